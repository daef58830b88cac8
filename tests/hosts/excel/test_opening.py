"""What the add-in does as a workbook opens."""

from types import SimpleNamespace

import pytest
from pyopenvba.interpreter import _values as vba

from tests.hosts.excel.simulator import without_attributes
from xlbounds.sheet.functions import FUNCTIONS


def test_opening_repairs_links_and_describes_the_functions(excel, modules):
    own, changed, described, hidden = r"C:\Me\XLSTART\xlbounds.xlam", [], {}, []
    links = [r"C:\Users\Ann\XLSTART\XLBounds.xlam", own, r"C:\rates.xlsx", r"C:\not_xlbounds.xlam"]
    excel.add_member(excel.book, "FullName", lambda _: own)
    excel.add_member(excel.book, "IsAddin", lambda _: False, lambda _, value: hidden.append(value))
    excel.add_member(excel.book, "LinkSources", lambda _, kind: vba.VBAArray([(1, 4)], items=links), None, ("kind",))
    excel.add_member(excel.book, "ChangeLink", lambda _, *change: changed.append(change), None, ("a", "b", "c"))

    def describe(_, Macro, Description, Category, ArgumentDescriptions=None):
        assert hidden == [False]
        described[Macro.partition("!")[2]] = (Description, Category, getattr(ArgumentDescriptions, "items", []))

    names = ("Macro", "Description", "Category", "ArgumentDescriptions")
    excel.add_member(excel.app.application, "MacroOptions", describe, None, names)
    source = without_attributes(modules["ThisWorkbook.cls"]).replace("WithEvents ", "").replace("Private Sub", "Sub")
    excel.app.add_module(source, name="Events")
    excel.app.run("Workbook_Open")
    assert changed == [(links[0], own, 1)] and hidden == [False, True]
    for name, function in FUNCTIONS.items():
        assert described[name] == (function.help, "xlbounds", [argument.help for argument in function.arguments])


@pytest.fixture
def book(excel):
    """A saved workbook with these formulas in P1:P3, and what is entered there."""
    state = SimpleNamespace(formulas=[], entered=[], saved=True)
    cells = excel.run('Set @ = Range("P1:P3")')

    def formula(target):
        address = target.vba_get("Address")
        return (
            vba.VBAArray([(1, 3), (1, 1)], items=state.formulas)
            if ":" in address
            else state.formulas[int(address[-1]) - 1]
        )

    def enter(_, text):
        assert not excel.run("@ = Application.EnableEvents")
        state.saved = False
        state.entered.append(text)

    excel.add_member(excel.book, "LinkSources", lambda _, kind: vba.EMPTY, None, ("kind",))
    excel.add_member(excel.book, "IsAddin", lambda _: False)
    excel.add_member(excel.book, "Saved", lambda _: state.saved, lambda _, saved: setattr(state, "saved", saved))
    excel.add_member(cells, "SpecialCells", lambda *_: cells, None, ("kind",))
    for member in ("Formula", "Formula2"):
        excel.add_member(cells, member, formula, enter)
    return state


@pytest.mark.parametrize(
    ("first", "shows", "entered"),
    [
        ("=BOWERS_UB(1,2,3)", "4", None),
        ("=BOWERS_UB(1,-2,3)", "CVErr(2036)", None),
        ("=IFERROR(OTHER_ONE(1),0)", "0", None),
        ("=BOWERS_UB(1,2,3)", "CVErr(2029)", "=BOWERS_UB(1,2,3)"),
        ("=_xludf.BOWERS_UB(1,2,3)", "4", "=BOWERS_UB(1,2,3)"),
        ("=IFERROR(bowers_ub(1,2,3),0)", "0", "=IFERROR(bowers_ub(1,2,3),0)"),
    ],
)
def test_unresolved_formulas_are_entered_again_in_silence(excel, book, first, shows, entered):
    book.formulas = [first, "=MY_BOWERS_UB(1)", "=LCR_BOUND(1,2,3)"]
    excel.run(f'Range("P1").Value = {shows}\nXlbRepairOnOpening ActiveWorkbook')
    assert book.entered == ([entered, "=LCR_BOUND(1,2,3)"] if entered else [])
    assert book.saved and not excel.app.dialogs
    assert excel.run("@ = Application.EnableEvents And Application.Calculation = xlCalculationAutomatic")


def test_the_macro_enters_all_our_formulas(excel, book):
    book.formulas = ["=BOWERS_UB(1,2,3)", "=OTHER(1)", "=1+XLB_WHY(A1)"]
    excel.app.run("XlbReenterFormulas")
    assert book.entered == book.formulas[::2] and "entered again: 2" in str(excel.app.dialogs)
    assert all("_" in name for name in FUNCTIONS), "the macro looks only at formulas with an underscore"
