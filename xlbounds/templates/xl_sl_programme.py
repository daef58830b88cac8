"""xl_sl_programme.xlsx: excess of loss on each risk, with a stop-loss on the rest (Hürlimann 2001)."""

from collections.abc import Sequence

from ..core.laws.sizes import FAMILIES
from . import published
from .checks import Check, check_page
from .look import BLUE, NAVY, ORANGE, Line
from .page import COUNT, NOT_NEGATIVE, NUMBER, Page, Template, write_with_values

_EXAMPLE = [
    [30, "gamma", 10000, 12000, 30000],
    [12, "lognormal", 25000, 40000, 60000],
    [3, "pareto", 80000, 60000, 150000],
]
_PRINTED = ["XL net", "SL net", "XL-SL net", "XL loading", "SL loading", "XL-SL loading"]


def build() -> bytes:
    return write_with_values("The price of an XL-SL programme", _fill)


def _fill(template: Template) -> None:
    page = Page(
        template,
        "Your programme",
        [132, 122, 122, 122, 122, 18, 586],
        "The price of an XL-SL programme",
        "The CAPM fair price of excess-of-loss cover on each risk, with a stop-loss on the total that is "
        "kept, and its split between the two.",
        "It assumes independent risks with the distributions that you name: it is a price, not a bound. "
        "Yellow cells are yours to change.",
    )
    page.put("A4", "The stop-loss", "section")
    page.input("A5", "Deductible d", "deductible", 850000, NOT_NEGATIVE)
    page.input(
        "A6", "Market price", "market_price", None, NOT_NEGATIVE, "Of all the risks. Blank for the paper's fair price"
    )
    page.define("report_inputs", "A5:B6")

    def style(row: int, column: int) -> str:
        if row == 0:
            return "head" if column else "head left"
        return f"cell {'answer' * (row == 3)} {'three' if column >= 3 else 'amount'}"

    page.put("A7", "Exact price", "section")
    page.spill("A8:D11", '=XLSL_PRICE(risks,deductible,"exact",market_price)', style)
    page.define("report_price", "A8:D11")
    page.alert("A12:E13", ["A8", "D9", "D10"])
    page.put("A14", "How the XL and SL payments move together", "section")
    page.spill("A15:E18", "=XLSL_COV(risks,deductible)", style)
    page.define("report_covariance", "A15:E18")
    page.put("A20", "The risks: a row for each group of like ones. A blank retention means no XL.", "section")
    page.head("A21", ["Count", "Distribution", "Mean", "Standard deviation", "XL retention"], labelled=False)
    family = {"validate": "list", "source": list(FAMILIES)}
    page.input_table("risks", "A22:E1021", 14, _EXAMPLE, [COUNT, family, NUMBER, NOT_NEGATIVE, NOT_NEGATIVE])
    page.put(
        "G25:G28",
        "Without a market price, the fair price rises again at a high deductible. The paper's principle charges "
        "for the expected unused part of the deductible, which grows with d.",
        "note",
    )
    page.sheet.print_area("A1:G41")
    _curves(template, page)
    _table(template)
    _check(template)


def _curves(template: Template, front: Page) -> None:
    page = Page(template, "Curves", [130] * 5, "The price against the deductible")
    page.put("A3", "Against d", "section")
    page.head("A4", ["d", "XL-SL price", "SL price", "XL price", "XL-SL net premium"], labelled=False)
    for step, row in enumerate(range(5, 22)):
        priced = f'XLSL_PRICE(risks,$A{row},"exact",market_price)'
        cells = [f"=INDEX({priced},4,3)", f"=INDEX({priced},3,3)", f"=B{row}-C{row}", f"=INDEX({priced},4,2)"]
        page.row(f"A{row}", [f"=deductible*{12 + step}/20", *cells], "cell amount")
    page.define("curve_deductible", "A4:E21")
    series = [("XL-SL price", "B", NAVY, "solid"), ("SL price", "C", ORANGE, "solid"), ("XL price", "D", BLUE, "solid")]
    series.append(("XL-SL net premium", "E", NAVY, "dash"))
    lines = [Line(name, page.ref("A5:A21"), page.ref(f"{y}5:{y}21"), *pen) for name, y, *pen in series]
    front.chart("G4", (580, 400), "The price against the deductible", ("Deductible d", "Price"), lines)


def _paper_row(page: Page, row: int, case: Sequence[float], style: str) -> list[str]:
    """Write one of the paper's cases in columns A to F, and give the formulas of its six printed figures."""
    n, retention, ratio = case[:3]
    page.row(f"A{row}", [n, "normal", 100_000, 100_000, retention, round(ratio * n * 100_000)], style)
    return [f'=INDEX(XLSL_PRICE($A{row}:$E{row},$F{row},"safe"),{i},{j})' for j in (2, 4) for i in (2, 3, 4)]


def _table(template: Template) -> None:
    page = Page(
        template,
        "Table 7.1",
        [55, 80, 72, 72, 72, 90] + [84] * 3 + [66] * 3 + [84] * 4,
        "Hürlimann's Table 7.1, live, beside the exact prices",
        "The paper's safe recipe bounds the SL premium and the covariances. Its total is never below the "
        "exact price, but its XL price is a remainder and can be.",
    )
    page.put("G4", "The safe recipe", "section")
    page.put("N4", "Exact", "section")
    inputs = ["Count", "Distribution", "Mean", "Deviation", "Retention", "d"]
    page.head(
        "A5", [*inputs, *_PRINTED, "Safe price", "Exact SL net", "Exact price", "Safe / exact"], 32, labelled=False
    )
    for row, case in enumerate(published.HUERLIMANN, 6):
        page.row(f"G{row}", _paper_row(page, row, case, "cell whole right"), ["cell whole"] * 3 + ["cell three"])
        exact = [f"=INDEX(XLSL_PRICE($A{row}:$E{row},$F{row}),{place})" for place in ("3,2", "4,3")]
        cells = [f"=I{row}*(1+L{row})", *exact, f"=M{row}/O{row}"]
        page.row(f"M{row}", cells, ["cell whole", "cell whole", "cell whole answer", "cell two"])


def _check(template: Template) -> None:
    def gaps(ours: str, printed: str) -> str:
        return f"ABS({ours}17:{ours}28-{printed}31:{printed}42)"

    checks = [
        Check(
            f"{title}: largest gap in the twelve rows",
            0,
            f"MAX({gaps(column, column)})",
            1 if "net" in title else 0.001,
        )
        for title, column in zip(_PRINTED, "GHIJKL", strict=True)
    ]
    checks[2] = Check("XL-SL net: largest gap but one", 0, f"LARGE({gaps('I', 'I')},2)", 1)
    checks.append(
        Check(
            "XL-SL net: n = 10, L = 300,000, d = 1,200,000",
            90_886,
            "I20",
            1,
            "A misprint: the row's own XL and SL premiums add up to 90,986.",
            90_986,
        )
    )
    page = check_page(template, "Hürlimann (2001), Table 7.1", checks, more_columns=7)
    page.head(
        "A16", ["xlbounds:  count", "Distribution", "Mean", "Deviation", "Retention", "d", *_PRINTED], labelled=False
    )
    page.head("F30", ["As printed", *_PRINTED], labelled=False)
    for row, case in enumerate(published.HUERLIMANN, 17):
        styles = ["cell whole"] * 3 + ["cell three"]
        page.row(f"G{row}", _paper_row(page, row, case, "cell whole right"), styles)
        page.row(f"G{row + 14}", case[3:], styles)
