"""large_loss_tower.xlsx: a tower of excess-of-loss layers, priced from a listing of large losses."""

from . import published
from .checks import Check, check_page
from .large_loss_listing import listing_page
from .large_loss_warnings import warnings
from .look import BLUE, GREEN, NAVY, ORANGE, PALE, Axis, Line
from .page import COUNT, FRACTION, NOT_NEGATIVE, NUMBER, POSITIVE, Page
from .writing import Template

TITLE = "A tower priced from a loss listing"
_TOWER: list[list[float | None]] = [
    [1_500_000, 1_500_000, 1_500_000, 4, 0],
    [2_000_000, 3_000_000, None, 3, 0.5],
    [5_000_000, 5_000_000, None, 2, 1],
    [10_000_000, 10_000_000, None, 1, 1],
    [20_000_000, 25_000_000, None, 1, 1],
]
_LAYERS = 8
# The first rows of the tower and of its rates on line, and of the same layers on the Working sheet.
_TOP, _RATES, _WORKING = 15, 26, 16
_RESULTS = "HIJKLM"
_POINTS = 30


def fill(template: Template) -> None:
    front = Page(
        template,
        "Quote",
        [46, 104, 104, 96, 100, 84, 52, 96, 96, 96, 96, 96, 96],
        "A tower priced from a loss listing",
        "The burning cost's range allows for sampling error, for any distribution of claims. It is before the "
        "annual terms.",
        "The premium's range is after them, for any distribution too, but it takes the listing's frequency, mean "
        "and deviation as exact.",
    )
    listing_page(template)
    working = Page(
        template,
        "Working",
        [190] + [104] * 10,
        "Working",
        "From the listing to each layer's figures, and what the charts draw.",
    )
    _assumptions(front, working)
    _layers(front, working)
    _tower_chart(front, working)
    _tail_chart(front, working)
    front.sheet.print_area("A1:M52")
    front.sheet.set_portrait()
    _check(template)


def _assumptions(front: Page, page: Page) -> None:
    """The inputs, each with the figure in use beside it."""
    front.put("A4", "Assumptions", "section")
    for cell in ("E4", "L4"):
        front.put(cell, "In use", "hint right bottom")
    fit = "SUMPRODUCT(LN(1+(indexed>fit_start)*(indexed/fit_start-1)))"
    left = [
        (
            "Reporting threshold",
            "threshold",
            POSITIVE,
            "edge",
            "threshold_used",
            "MIN(claim_amounts)",
            "smallest claim",
        ),
        ("First year", "first_year", COUNT, "year", "year_from", "MIN(claim_years)", "the listing's"),
        ("Last year", "last_year", COUNT, "year", "year_to", "MAX(claim_years)", "the listing's"),
        ("Year priced", "next_year", COUNT, "year", "year_priced", "year_to+1", "the next"),
    ]
    right = [
        ("Fit the Pareto above", "fit_above", POSITIVE, "edge", "fit_start", "inflated_threshold", ""),
        (
            "Pareto alpha",
            "alpha",
            POSITIVE,
            "two",
            "alpha_used",
            f'IF(fit_claims>0,fit_claims/{fit},"none")',
            "fitted",
        ),
    ]
    for entries, (first, last, used, hint) in ((left, "ACEF"), (right, "IJLM")):
        for row, (label, name, rule, style, in_use, otherwise, source) in enumerate(entries, 6):
            front.input_beside(f"{first}{row}:{last}{row}", label, name, None, rule, style)
            front.put(
                f"{used}{row}",
                f'=IF({name}="",{otherwise},{name})',
                f"cell right {'amount' if style == 'edge' else style}",
            )
            front.define(in_use, f"{used}{row}")
            front.put(f"{hint}{row}", f'=IF({name}="","{source}","")', "hint")
    front.input_beside("A5:C5", "Claims inflation, a year", "inflation", 0.04, NUMBER | {"value": -1}, "round%")
    front.input_beside("I5:J5", "Confidence", "confidence", 0.95, FRACTION, "round%")
    front.put("I8:K8", "Threshold at next year's level")
    front.put("L8", "=inflated_threshold", "cell amount")
    front.put("I9:K9", "Years of next year's exposure")
    front.put("L9", "=exposed_years", "cell two right")
    front.define("report_assumptions", "A5:E9")

    page.put("A4", "The listing", "section")
    figures = [
        (
            "Inflated threshold",
            "inflated_threshold",
            "threshold_used*MAX((1+inflation)^(year_priced-year_from),(1+inflation)^(year_priced-year_to))",
            "amount",
        ),
        ("Claims read", "claims_read", "COUNT(claim_amounts)", "whole"),
        ("Claims in the years used", "claims_used", "SUMPRODUCT(--(factors>0))", "whole"),
        ("Claims in the Pareto fit", "fit_claims", "SUMPRODUCT(--(indexed>fit_start))", "whole"),
        ("Largest, at next year's level", "largest", "MAX(indexed)", "amount"),
    ]
    for row, (label, name, formula, style) in enumerate(figures, 5):
        page.row(f"A{row}", [label, f"={formula}"], ["cell", f"cell {style}"])
        page.define(name, f"B{row}")
    page.put("C5", "Above this, no year's listing misses a claim", "hint")
    page.put("C8", "Alpha is their number over the sum of LN(claim / start), Hill's estimate", "hint")
    read = (
        '="Read: "&FIXED(claims_read,0)&" claims, adding up to "&FIXED(SUM(claim_amounts),0)&". In the years '
        'used: "&FIXED(claims_used,0)&"."'
    )
    front.put("A10:M10", read, "read")


def _layers(front: Page, page: Page) -> None:
    bottom = _TOP + _LAYERS - 1
    front.put("A13", "The tower, a year", "section")
    front.put("H13:J13", "Burning cost, before the annual terms", "group")
    front.put("K13:M13", "Net premium, after them", "group")
    results = ["Burning cost", "Lower end", "Upper end", "Lowest", "Highest", "Pareto"]
    terms = ["Limit", "Retention", "Annual deductible", "Reinstatements", "Their rate"]
    front.head("A14", ["Layer", *terms, "Hits", *results], 32)
    rules = [POSITIVE, NOT_NEGATIVE, NOT_NEGATIVE, COUNT, NOT_NEGATIVE]
    front.input_table(
        "tower", f"B{_TOP}:F{bottom}", _LAYERS, _TOWER, rules, styles=["input edge"] * 4 + ["input round%"]
    )
    front.define("report_tower", f"A14:M{bottom}")
    front.put(
        f"A{bottom + 1}",
        "Blank reinstatements are unlimited, and a blank rate is free. Premiums are paid up front, with no loading.",
        "hint",
    )
    front.put(f"A{_RATES - 2}", "The same as rates on line", "section")
    front.head(f"A{_RATES - 1}", ["Layer", *terms[:2], "", "", "", "", *results])
    front.define("report_rates", f"A{_RATES - 1}:M{_RATES + _LAYERS - 1}")

    page.put(f"A{_WORKING - 2}", "What each layer pays on a claim that hits it", "section")
    page.head(f"A{_WORKING - 1}", ["Layer", "In use", "Hits", "Total losses", "Hits a year", "Mean", "Deviation"])
    for i in range(_LAYERS):
        row, own = _TOP + i, _WORKING + i
        limit, t = (f"Quote!${column}${row}" for column in "BC")
        partial = f"(indexed>{t})*(indexed<{t}+{limit})"
        figures = [
            f"=COUNTA(Quote!B{row}:F{row})>0",
            f"=IF(B{own},SUMPRODUCT(--(indexed>{t}+0)),0)",
            f"=IF(C{own}>0,SUMPRODUCT(--(indexed>={t}+{limit})),0)",
            f"=C{own}/exposed_years",
            f"=IF(C{own}>0,(SUMPRODUCT({partial}*(indexed-{t}))+D{own}*{limit})/C{own},0)",
            f"=IF(C{own}>0,SQRT((SUMPRODUCT({partial}*(indexed-{t}-F{own})^2)+D{own}*({limit}-F{own})^2)/C{own}),0)",
        ]
        page.row(f"A{own}", [i + 1, *figures], ["cell left", "cell", "cell", "cell", "cell three", "cell amount"])

        used, hits, frequency, mean, sd = (f"Working!${column}${own}" for column in "BCEFG")
        layer, annual = f"indexed,C{row},B{row},1,exposed_years", f'B{row},D{row},"",E{row},F{row}'
        calls = [hits, f"BURN_COST({layer})", *(f"BURN_{side}({layer},confidence)" for side in ("LOWER", "UPPER"))]
        calls += [
            f'IF({hits}>0,TREATY_{side}({frequency},{mean},{sd},{annual}),"no hits")' for side in ("LOWER", "UPPER")
        ]
        calls.append(
            f'IF(fit_claims>0,TREATY_PARETO(fit_claims/exposed_years,fit_start,alpha_used,C{row},{annual}),"no fit")'
        )
        front.put(f"A{row}", f'=IF({used},{i + 1},"")', "cell left")
        priced = [f'=IF({used},IF(Working!$H${own}="",{call},NA()),"")' for call in calls]
        front.row(f"G{row}", priced, ["cell whole", "cell answer money right"])
        unfit = (
            f'IF(AND(B{own},COUNT(Quote!B{row}:C{row})<2),"Layer {i + 1}: give its limit and retention as numbers.","")'
        )
        page.put(f"H{own}", f'=IF(listing_fault<>"",listing_fault,{unfit})', "hint")
        named = [f"=A{row}", *(f'=IF({used},{column}{row},"")' for column in "BC"), *[None] * 4]
        rates = [f"=IF(N({column}{row})>0,{column}{row}/$B{row},{column}{row})" for column in _RESULTS]
        front.row(f"A{_RATES + i}", [*named, *rates], ["cell left", *["cell edge"] * 6, "cell percent right"])
    warnings(front, page, range(_TOP, _TOP + _LAYERS), _WORKING)


def _tower_chart(front: Page, page: Page) -> None:
    top = _WORKING + _LAYERS + 3
    page.put(f"A{top - 2}", "The tower's chart: rates on line, and the heights at which they are drawn", "section")
    page.head(
        f"A{top - 1}",
        ["Layer", "Burning cost", "Lower end", "Upper end", "Lowest", "Highest", "Pareto", *["Height"] * 4],
    )
    lines = []
    for i in range(_LAYERS):
        row = top + i

        # A chart would draw a blank at 0, so a layer that lacks a figure repeats the layer before.
        def kept(has: str, value: str, column: str, row: int = row) -> str:
            return f"=IF(ISNUMBER(Quote!{has}{_RATES + row - top}),{value},{f'{column}{row - 1}' if row > top else 0})"

        rates = [
            kept(source, f"Quote!{source}{_RATES + i}", column)
            for source, column in zip(_RESULTS, "BCDEFG", strict=True)
        ]
        heights = [kept("H", f"{i + 1}+0.22", "H"), f"=H{row}", kept("K", f"{i + 1}", "J"), f"=J{row}"]
        page.row(f"A{row}", [i + 1, *rates, *heights], ["cell left", *["cell percent"] * 6, "cell"])
        page.put(f"L{row}", kept("M", f"{i + 1}-0.22", "L"))
        lines.append(
            Line("Confidence range" * (not i), page.ref(f"C{row}:D{row}"), page.ref(f"H{row}:I{row}"), PALE, "bar")
        )
    page.put(f"L{top - 1}", "Height", "head")

    def column(letter: str) -> str:
        return page.ref(f"{letter}{top}:{letter}{top + _LAYERS - 1}")

    lines.append(Line("Burning cost", column("B"), column("H"), NAVY, "points"))
    lines += [
        Line("Premium range" * (row == top), page.ref(f"E{row}:F{row}"), page.ref(f"J{row}:K{row}"), ORANGE, "dots")
        for row in range(top, top + _LAYERS)
    ]
    lines.append(Line("Pareto premium", column("G"), column("L"), GREEN, "points"))
    axes: dict[str, Axis] = {"x_axis": {"num_format": "0%", "min": 0}, "y_axis": {"major_unit": 1, "min": 0}}
    front.chart("A35", (586, 340), "The tower and its ranges", ("Rate on line", "Layer"), lines, "0;;", **axes)


def _tail_chart(front: Page, page: Page) -> None:
    top = _WORKING + 2 * _LAYERS + 6
    page.put(f"A{top - 2}", "The tail's chart: claims a year of at least each size", "section")
    page.head(f"A{top - 1}", ["Size", "Times the start", "Listing", "Pareto"], labelled=False)
    for step, row in enumerate(range(top, top + _POINTS)):
        # A little under the largest claim, so that rounding cannot leave it out. A log axis has no 0.
        size = f"=MIN(fit_start,largest)*MAX(largest/fit_start,1)^({step}/{_POINTS - 1})*0.999999"
        pareto = f"=IF(fit_claims>0,fit_claims/exposed_years*B{row}^-alpha_used,C{row})"
        cells = [size, f"=MAX(A{row}/fit_start,1)", f'=COUNTIF(indexed,">="&A{row})/exposed_years', pareto]
        page.row(f"A{row}", cells, ["cell amount", "cell two", "cell three"])
    x, seen, fitted = (page.ref(f"{column}{top}:{column}{top + _POINTS - 1}") for column in "BCD")
    lines = [Line("The listing", x, seen, BLUE, "points"), Line("Pareto", x, fitted, GREEN)]
    axes = {"x_axis": {"log_base": 10, "num_format": "General"}, "y_axis": {"log_base": 10, "crossing": "min"}}
    titles = ("Claim size, in multiples of the fit's start", "Claims a year above it")
    front.chart("H35", (572, 340), "The listing's tail against the Pareto", titles, lines, "General", **axes)


def _check(template: Template) -> None:
    checks = [
        Check(
            f"Deductible {aad}, {times} reinstatement{'s' * (times != 1)}" + f" at {rate:.0%}" * bool(times),
            printed,
            f'TREATY_PARETO(0.5,100,1.2,100,100,{aad},"","{times}",{rate})',
            float(f"{5e-4 * printed:.1g}"),
        )
        for aad, times, rate, printed in published.SUNDT
    ]
    checks += [
        Check(
            f"One at 100%, from mean and deviation: {extreme}",
            24.98,
            f'TREATY_{side}(0.5,64.7247,37.3269,100,0,"",1,1)',
            0.1,
            "No distribution with his layer's mean and deviation is further than this from his figure.",
        )
        for side, extreme in (("LOWER", "lowest"), ("UPPER", "highest"))
    ]
    source = "Sundt (1991): 100 xs 100, with 0.5 Pareto claims a year above 100 and an alpha of 1.2"
    check_page(template, source, checks)
