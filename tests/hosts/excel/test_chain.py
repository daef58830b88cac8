"""From the shipped VBA, through xlwings' real CallUDF, into our functions and back."""

import pytest

import xlbounds
from tests.support import close
from xlbounds.sheet.functions import FUNCTIONS
from xlbounds.templates import published

NUM, VALUE, NA = "Error 2036", "Error 2015", "Error 2042"


def why(excel, cell, shows):
    excel.run(f'Range("{cell}").Value = CVErr({shows[6:]})')
    return excel.call(f'XLB_WHY(Range("{cell}"))', "Y9")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("BOWERS_UB(100, 20, 100)", 10),
        ("BOWERS_UB(100, 20, 100, , 0.8)", 8),
        ('BOWERS_UB(100, Range("A1"), 100, Range("K9"), "")', 10),
        ("BOWERS_UB(100, 20, 100, 0)", 0),
        ("MOMENT_SL_UPPER(4, , 7, , , , 10)", pytest.approx(1.2)),
        ('BOWERS_UB(100, Range("A1:A2"), 100)', [[10], [20]]),
        ('BOWERS_UB(100, Range("A1:B1"), 100)', [[10, 30]]),
        ('BOWERS_UB(100, Range("A1:A2"), 100, , Array(1, 0.5))', [[10, 5], [20, 10]]),
        ('BOWERS_UB(100, Range("A:A"), 100)', [[10], [20]]),
        ("XLB_VERSION()", xlbounds.__version__),
        ('BOWERS_UB(100, Range("K9"), 100)', VALUE),
        ("BOWERS_UB(100, -1, 100)", NUM),
        ("MOMENT_SL_UPPER(4, 2)", VALUE),
        ("BOWERS_UB(100, CVErr(2042), 100)", NA),
        ("BOWERS_UB(100, CVErr(2045), 100)", "Error 2045"),
        ('BOWERS_UB(100, Range("E1"), 100)', VALUE),
        ('BOWERS_UB(100, Range("A1,A2"), 100)', VALUE),
        ('BOWERS_UB(100, Range("B1:F1"), 100)', [[30, VALUE, "Error 2007", VALUE, VALUE]]),
        ('BOWERS_UB(100, Range("A1:B2"), 100)', [[10, 30], [20, VALUE]]),
        ('BOWERS_UB(100, Range("A2:A3"), 100)', [[20], [VALUE]]),
        ('MOMENT_SL_DIST("upper", 5, 0, 1)', [[5, 1]]),
    ],
)
def test_values_and_errors_cross_in_every_shape(excel, expression, expected):
    assert excel.call(expression) == expected
    # One call, with no workbook or caller for xlwings to look into.
    assert [len(call) for call in excel.machine.calls] == [3]


def test_a_table_in_whole_columns(excel):
    for i, row in enumerate([["From", "To", "Claims"], *published.DENTAL]):
        for column, value in zip("HIJ", row, strict=True):
            excel.sheet.set_value(f"{column}{i + 3}", value)
    assert excel.call('CHISQ_SL_UPPER(Range("H:J"), 750, 3.325)') == close(40.568363, abs=1e-6)
    assert len(excel.machine.calls[0][2][0]) == 13


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_each_wrapper_passes_its_arguments_in_order(excel, function):
    numbers = range(1, len(function.arguments) + 1)
    excel.call(f"{function.name}({', '.join(map(str, numbers))})")
    assert excel.machine.calls == [("xlbounds.udfs", function.name, tuple(numbers))]


def test_xlb_why(excel):
    excel.run('Range("Z1").Value = CVErr(2036)')
    excel.call("BOWERS_UB(100, -1, 100)")
    assert why(excel, "Z1", NUM) == "sigma must be 0 or more, not -1."
    assert "No xlbounds function" in why(excel, "Z1", NA)
    assert "No xlbounds function" in why(excel, "Z2", NUM)
    assert excel.call('XLB_WHY(Range("A1"))') == ""
    assert excel.call("XLB_WHY(3)") == VALUE


def test_xlb_why_on_an_element_of_a_spill(excel):
    anchor = excel.run('Set @ = Range("M1")')
    excel.add_member(anchor, "SpillParent", lambda _: anchor)
    excel.call('BOWERS_UB(100, Range("B1:F1"), 100)', "M1")
    assert "abc" in why(excel, "N1", VALUE)
    assert "date" in why(excel, "P1", VALUE)


def test_one_python_from_the_users_own_installation(excel):
    excel.call("BOWERS_UB(100, 20, 100)")
    excel.app.add_workbook()
    excel.call("LCR_BOUND(1, 100, 1)")
    assert excel.machine.commands == [
        r'"C:\Users\Zoe B\Local\xlbounds\env-12\Scripts\pythonw.exe" -I -c '
        "\"import xlbounds.udfs, xlwings; xlwings.serve('$(CLSID)')\" 1"
    ]


def test_it_restarts_once_if_python_has_died(excel):
    excel.call("BOWERS_UB(100, 20, 100)")
    excel.machine.servers[0].alive = False
    assert excel.call("BOWERS_UB(100, 40, 100)") == 20
    excel.machine.servers[1].alive, excel.machine.dies_at_once = False, True
    assert excel.call("BOWERS_UB(100, 40, 100)") == NA
    assert len(excel.machine.commands) == 3


@pytest.mark.parametrize(
    ("fault", "reason", "starts"),
    [
        ({"starts": False}, "Python process. Error message: Access is denied. Run", 1),
        ({"has_dll": False}, "DLL", 0),
        ({"files": {}}, "not installed", 0),
        ({"files": {r"C:\Users\Zoe B\Local\xlbounds\current.txt": r"env-1\..\x"}}, "not installed", 0),
    ],
)
def test_a_failed_start_is_tried_once_and_shows_no_dialog(excel, fault, reason, starts):
    vars(excel.machine).update(fault)
    excel.run('Range("Z1").Value = CVErr(2042)')
    assert [excel.call("BOWERS_UB(100, 20, 100)") for _ in range(3)] == [NA] * 3
    assert len(excel.machine.commands) == starts and not excel.app.dialogs
    assert reason in why(excel, "Z1", NA)


def test_an_installation_for_all_users_comes_first(excel):
    excel.machine.files[r"C:\Program Files\xlbounds\current.txt"] = "env-12"
    assert excel.call("BOWERS_UB(100, 20, 100)") == 10
    assert excel.machine.commands[0].startswith(r'"C:\Program Files\xlbounds\env-12\Scripts')


def test_a_live_python_that_fails_a_call_is_kept(excel, windows_xlwings, monkeypatch):
    monkeypatch.delattr(windows_xlwings.udfs, "LCR_BOUND")
    assert (excel.call("LCR_BOUND(1, 100, 1)"), excel.call("BOWERS_UB(100, 20, 100)")) == (NA, 10)
    assert len(excel.machine.commands) == 1


def test_a_vast_range_is_never_read(excel):
    excel.run('Range("Z1").Value = CVErr(2036)')
    assert excel.call('BOWERS_UB(100, Range("A2:X1000000"), 100)') == NUM and not excel.machine.calls
    assert "more than 5,000,000 cells" in why(excel, "Z1", NUM)
    assert excel.call("BOWERS_UB(100, 20, 100)") == 10


@pytest.mark.parametrize(
    ("formula", "failing", "mended"),
    [
        ("=BOWERS_UB(a)+SQRT(b)", "BOWERS_UB(1, -1, 1)", "BOWERS_UB(1, 1, 1)"),
        ("=BOWERS_UB(a)+BOWERS_UB(b)", "Array(BOWERS_UB(1, -1, 1), BOWERS_UB(1, 1, 1))", "BOWERS_UB(1, 1, 1)"),
        ("=BOWERS_UB(a)+LCR_BOUND(b)", "Array(BOWERS_UB(1, -1, 1), LCR_BOUND(1, 9, 1))", "BOWERS_UB(1, 1, 1)"),
        ("=LCR_BOUND(BOWERS_UB(a))", "LCR_BOUND(1, 9, BOWERS_UB(1, -1, 1))", "LCR_BOUND(1, 9, BOWERS_UB(1, 1, 1))"),
    ],
)
def test_a_reason_lasts_until_its_own_call_succeeds(excel, formula, failing, mended):
    excel.add_member(excel.run('Set @ = Range("Z1")'), "Formula", lambda _: formula)
    excel.call(failing)
    assert "sigma must be" in why(excel, "Z1", NUM)
    excel.call(mended)
    assert "No xlbounds function" in why(excel, "Z1", NUM)
