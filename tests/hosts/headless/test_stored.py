"""`calc` beside the answers that Excel stored."""

import pytest

from tests.hosts.headless.books import as_excel_saves, edited
from tests.support import workbook


def saved(formulas, calculation=""):
    """Formulas, each with the answer that Excel is to have stored."""

    def fill(book, sheet):
        book.define_name("rate", "=2")
        for cell, (formula, answer) in formulas.items():
            sheet.write_formula(cell, formula, None, answer)
        sheet.write("Z1", 3)

    return edited(as_excel_saves(workbook(fill)), {'fullCalcOnLoad="1"': calculation})


USER = {"B1": ("=BOWERS_UB(0,A2,0)", 0), "B2": ("=BOWERS_UB(0,2,0)", 1), "A2": ("=A1*2", 12)}


@pytest.mark.parametrize("formula", ["=MY_MACRO(Z1)", "=[1]Rates!A1", "=SUM((Z1,Z1))", '=VALUE("$6")', "=A1/2+3"])
def test_what_the_engine_cannot_do_takes_excels_answer_and_says_so(cells, formula):
    found = cells(saved({"A1": (formula, 6)} | USER))
    (warning,) = found["B1"]["warnings"]
    assert found["B1"]["value"] == 6 and "S!A1" in warning and "stored answer was used: 6" in warning
    assert "warnings" not in found["B2"]


def test_a_difference_is_shown_with_both_values(cells, calc):
    content = saved({"A1": ("=Z1+2", 6), "A9": ("=1+1", 3)} | USER)
    for options, value in (((), 5), (("--prefer-excel",), 6)):
        entry = cells(content, *options)["B1"]
        (warning,) = entry["warnings"]
        assert entry["value"] == value and "S!A1 gives 5 here, but 6 in Excel" in warning
    status, out, _ = calc(content)
    assert status == 0 and "Warnings\n  S!A1 gives 5" in out and "A9" not in out


@pytest.mark.parametrize(
    ("formula", "calculation", "options"),
    [
        ("=MY_MACRO(Z1)", 'fullCalcOnLoad="1"', []),
        ("=MY_MACRO(Z1)", 'calcMode="manual"', []),
        ("=MY_MACRO(Z1)", "", ["--set", "Z1=4"]),
        ("=MY_MACRO(Y1)", "", ["--set", "Z1=4"]),
        ("=MY_MACRO(S:S!Z1)", "", ["--set", "Z1=4"]),
        ("=MY_MACRO(rate)", "", ["--set", "rate=4"]),
        ("=MY_MACRO(OFFSET(X1,0,2))", "", ["--set", "Z1=4"]),
        ("=MY_MACRO(B2)", "", []),
        ('=MY_MACRO(INDIRECT("B2"))', "", []),
    ],
)
def test_an_answer_that_may_be_stale_is_never_used(cells, formula, calculation, options):
    found = cells(saved({"A1": (formula, 6), "Y1": ("=Z1", 3)} | USER, calculation), *options, "--prefer-excel")
    assert found["B1"]["value"] == "#NAME?" and "MY_MACRO" in found["B1"]["reason"]


def test_an_override_elsewhere_leaves_the_answer_good_and_causes_no_warning_of_its_own(cells):
    found = cells(saved({"A1": ("=MY_MACRO()", 6), "A2": ("=A1*Z1", 18), "B1": USER["B1"]}), "--set", "Z1=4")
    assert found["B1"]["value"] == 12 and len(found["B1"]["warnings"]) == 1
