import datetime
import math

import numpy as np
import pytest

from xlbounds import Risk, udfs
from xlbounds.sheet.cells import CellError
from xlbounds.sheet.reading.class_table import read_class_table
from xlbounds.sheet.reading.lists import read_list
from xlbounds.sheet.reading.risk_table import read_risks

_ = None
CLEAN = [[0, 250, 71], [250, 800, 1327], [800, 1000, 68], [1000, 12500, 25]]
COUNTS = [count for *_edges, count in CLEAN]
HEADER = ["From", "To", "Claims"]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def labelled(*labels):
    return [list(pair) for pair in zip(labels, COUNTS, strict=True)]


def changed(rows, row, column, value):
    rows = [list(cells) for cells in rows]
    rows[row][column] = value
    return rows


def classes(rows):
    table = read_class_table(rows, "table")
    return turned([table.lower, table.upper, table.counts])


FORMS = {
    "title, header, gap, total": [
        ["Dental 2025", _, _],
        [_, _, _],
        HEADER,
        *CLEAN[:2],
        ["", " ", _],
        *CLEAN[2:],
        ["TOTAL:", _, 1491],
    ],
    "a year as the title": [[2025, _, _], HEADER, *CLEAN],
    "margins": [["Title", _, _, _, _], *([_, *row, _] for row in [HEADER, *CLEAN]), ["Total", _, _, 1491, _]],
    "spacer column": [[a, b, _, n] for a, b, n in CLEAN],
    "bare total": [*CLEAN, [_, _, 1491]],
    "shuffled": [CLEAN[i] for i in (2, 0, 3, 1)],
    "reordered": [[" NUMBER of claims", "Upper limit", "Lower limit"], *(row[::-1] for row in CLEAN)],
    "units row": [["Claims", "To", "From"], ["(each)", "USD", "USD"], *(row[::-1] for row in CLEAN)],
    "named among others": [[*HEADER, "% of claims"], *([*row, 0.25] for row in CLEAN)],
    "unknown header": [["von", "bis", "Anzahl"], *CLEAN],
    "text": [[f" {x:,} " for x in row] for row in CLEAN],
    "continental text": [[f"{x:,}".replace(",", ".") for x in row] for row in CLEAN],
    "sideways": turned(CLEAN),
    "sideways, dressed": [["Title", *[_] * 5], *turned([HEADER, *CLEAN, ["Total", _, 1491]])],
    "dashes": labelled("0-250", "250 – 800", "800—1000", "1000 − 12500"),
    "money": labelled("$0 to $250", "$250 to $800", "$800 to $1,000", "$1,000 to $12,500"),
    "euros": labelled("0 € - 250 €", "250 € - 800 €", "800 € - 1.000 €", "1.000 € - 12.500 €"),
    "spaces and apostrophes": labelled("Under 250", "from 250 to 800", "800–1 000", "1'000–12'500"),
    "intervals": labelled("[0,250]", "(250, 800]", "(800, 1,000]", "]1,000; 12,500]"),
    "labels last": [row[::-1] for row in labelled("<250", "250-800", "800-1000", "1000-12500")],
    "labels sideways": turned([["Band", "Count"], *labelled("<=250", "250-800", "800-1000", "1000-12500")]),
    "as R cuts them": labelled("(0,250]", "(250,800]", "(800,1000]", "(1000,12500]"),
    "labels among others": [["Band", "Count", "%"], *([f"{a}-{b}", n, 0.25] for a, b, n in CLEAN)],
    "amounts headed claims": [["Claims ($)", "Policies"], *(row[1:] for row in CLEAN)],
    "not over": [["Not over", "Count"], *(row[1:] for row in CLEAN)],
    "upper edges": [row[1:] for row in CLEAN],
    "upper edges last": [["Frequency", "Bin"], *(row[:0:-1] for row in CLEAN)],
    "upper edges sideways": turned([row[1:] for row in CLEAN]),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_form_gives_the_clean_table(form):
    assert classes(FORMS[form]) == CLEAN


@pytest.mark.parametrize(
    "rows",
    [
        changed(CLEAN, 3, 1, _),
        changed(CLEAN, 3, 1, "and over"),
        labelled("Under 250", "250-800", "800-1000", "1000+"),
        labelled("up to 250", "250-800", "800-1,000", "over 1,000"),
        *([[title, "Claims"], *labelled(0, 250, 800, 1000)] for title in ("LowerBound", "Not less than", "Exceeding")),
        labelled(250, 800, 1000, "More"),
        labelled(250, 800, 1000, _),
        labelled(250, 800, 1000, ">1000"),
    ],
)
def test_open_top_classes(rows):
    assert classes(rows) == changed(CLEAN, 3, 1, math.inf)


@pytest.mark.parametrize("size", [1, 2, 3])
def test_small_tables_either_way_up(size):
    assert classes(CLEAN[:size]) == CLEAN[:size]
    assert classes([HEADER, *CLEAN[:size]]) == CLEAN[:size]
    if size > 1:
        assert classes(turned(CLEAN[:size])) == CLEAN[:size]
        assert classes(turned([HEADER, *CLEAN[:size]])) == CLEAN[:size]


@pytest.mark.parametrize(
    ("rows", "start", "says"),
    [
        (labelled(0, 250, 800, 1000), "#VALUE!", "lower or upper"),
        (labelled("0-1,500", "1,500-2,500", "2,500-3,500", "3,500-4,500"), "#VALUE!", "thousands"),
        (labelled("0-250", datetime.datetime(2024, 1, 5), "800-900", "900+"), "#VALUE!", "row 2"),
        (labelled("0-250", 45296.0, "800-900", "900+"), "#VALUE!", "row 2"),
        (labelled("0-2S0", "250-800", "800-900", "900+"), "#VALUE!", "row 1"),
        (changed(CLEAN, 0, 2, _), "#VALUE!", "row 1"),
        ([[_, _, 71], *CLEAN[1:]], "#VALUE!", "row 1"),
        (changed(CLEAN, 2, 2, "n/a"), "#VALUE!", "row 3"),
        (changed(CLEAN, 1, 1, _), "#VALUE!", "row 2"),
        (changed(CLEAN, 1, 2, True), "#VALUE!", "row 2"),
        ([*CLEAN[:2], ["see note", _, _], *CLEAN[2:]], "#VALUE!", "row 3"),
        ([*CLEAN, ["Total", _, 1500]], "#NUM!", "add up to 1491"),
        (changed(CLEAN, 1, 2, -1), "#NUM!", "row 2"),
        (changed(CLEAN, 0, 1, 300), "#NUM!", "overlaps"),
        ([*CLEAN, CLEAN[0]], "#NUM!", "overlaps"),
        ([[100, 300, 71], [250, 350, 327]], "#NUM!", "overlaps"),
        ([[a, b, n / 1491] for a, b, n in CLEAN], "#NUM!", "not shares"),
        ([["From", "To", "% of claims"], [0, 1, 60], [1, 2, 40]], "#NUM!", "count"),
        ([["Up to", "Cumulative count"], [1, 60], [2, 100]], "#NUM!", "own count"),
        ([[a, b, _] for a, b, _n in CLEAN[1:]], "#VALUE!", "no counts"),
        ([[*row, 1] for row in CLEAN], "#VALUE!", "4 columns"),
        ([["No.", *HEADER], *([i, *row] for i, row in enumerate(CLEAN))], "#VALUE!", "4 columns"),
        ([["Midpoint", "Count"], [50, 4], [150, 2]], "#VALUE!", "edges"),
        ([[100, 200], [5, 3]], "#VALUE!", "down or across"),
        ([[_, _, _]], "#VALUE!", "blank"),
    ],
)
def test_a_doubtful_form_gives_a_reason(rows, start, says):
    result = udfs.CHISQ_SL_UPPER(rows, 100, 3, 50)
    assert result.startswith(start) and says in result


@pytest.mark.parametrize("name", ["claims", "past_counts", "weights"])
@pytest.mark.parametrize(
    "rows",
    [
        [[12], [7], [2000]],
        [[12, 7, 2000]],
        [["Motor, 2020 to 2024"], [_], ["Value"], [" 12 "], ["7"], ["2 000"], [_], [""]],
        [["Motor 2025"], ["EUR 000"], [12], [7], [2000]],
        [["Table 1"], [12], [7], [2000]],
        [["Rank", "Each"], [1, 12], [2, 7], [3, 2000], [_, 2019]],
        [["Value", 12, 7, 2000, _]],
        [["Label", "Value"], ["a", 12], ["b", 7], ["c", 2000], ["Total", 2019]],
        [[_, 12, _], [_, 7, _], [_, 2000, _]],
        [["Title", _, _, _], ["Value", 12, 7, 2000]],
        [["Value"], [12], [7], [2000], ["Total"], [2019]],
    ],
)
def test_lists(rows, name):
    assert read_list(rows, name).tolist() == [12, 7, 2000]


def test_a_header_picks_the_column():
    for header in (["Claim #", "Cost"], ["Claim", "Paid to date"], ["Year", "Claims per year"]):
        assert read_list([header, [1, 500], [2, 700]], "claims").tolist() == [500, 700]
    assert read_list([["Year", "Claims"], [2023, 4], [2024, 9]], "past_counts").tolist() == [4, 9]
    assert read_list([["Year", 2022, 2023, 2024], ["Claims", 1, 4, 9]], "past_counts").tolist() == [1, 4, 9]
    assert read_list([["Date", "Loss"], [datetime.date(2024, 1, 5), 4]], "claims").tolist() == [4]
    assert read_list([["Year", "Claims"], [2024, 9]], "past_counts").tolist() == [9]


@pytest.mark.parametrize(
    ("rows", "name", "says"),
    [
        ([[2023, 4], [2024, 9], [2025, 3]], "past_counts", "2 columns"),
        ([["a", 4], ["b", _], ["c", 3]], "past_counts", "row 2 is blank"),
        ([[4], ["lots"], [3]], "claims", "row 2"),
        ([["n/a"], [4], [3]], "claims", "row 1"),
        ([["Loss"], ["about 120"], [4], [3]], "claims", "row 2"),
        ([["Loss"], ["NaN"], [4], [3]], "claims", "row 2"),
        *(([["Loss"], [x], [4], [3]], "claims", "row 2") for x in ("25,000*", ">10,000", "2000 est", "in dispute")),
        ([["Year", "Claims"], [2020, 5], [2021, 7], ["Total", 12], ["Average", 6]], "past_counts", "Total"),
        ([["Year", "Number of policies", "Losses"], [2020, 500, 7], [2021, 510, 9]], "past_counts", "3 columns"),
        ([["Largest", _], ["2nd", 0.5], ["3rd", 0.5]], "weights", "row 1"),
        ([["Rank", "Weight"], [1, 1], [2, 1], [5, 1]], "weights", "every rank"),
        ([["12O"], [4], [3]], "claims", "row 1"),
        ([[datetime.date(2024, 1, 5)], [4]], "claims", "date"),
        ([["1,500"], ["2,250"]], "claims", "thousands"),
        ([[10], [20], [35], [5], [70]], "claims", "sum of the others"),
        ([[1], [_], [1]], "weights", "row 2 is blank"),
        ([["a", 4], ["b", 3], ["Total", 8]], "claims", "add up to 7"),
    ],
)
def test_doubtful_lists(rows, name, says):
    with pytest.raises(CellError, match=says):
        read_list(rows, name)


def test_a_long_column_is_read_like_a_short_one():
    claims = np.random.default_rng(1).uniform(0, 100, 5000).tolist()
    rows = [["Loss"], *([x] for x in claims), [_]]
    assert read_list(rows, "claims").tolist() == claims
    with pytest.raises(CellError, match="row 4001"):
        read_list(changed(rows, 4000, 0, True), "claims")
    with pytest.raises(CellError, match="sum of the others"):
        read_list([*rows, [sum(claims)]], "claims")


RISKS = [[30, "gamma", 10, 12, 30], [12, "lognormal", 2500, 40, _]]
TITLES = ["Number of risks", "Distribution", "Mean", "Std dev", "XL retention"]


@pytest.mark.parametrize(
    "rows",
    [
        RISKS,
        [["Portfolio", _, _, _, _], TITLES, RISKS[0], [_] * 5, RISKS[1], [42, "Total", _, _, _]],
        [TITLES, *RISKS, ["Total", _, _, _, _]],
        [["30", " Gamma ", "10", "12.0", "30"], [12, "LOG-NORMAL", "$2,500", 40, "unlimited"]],
        [row[::-1] for row in [TITLES, *RISKS]],
        [[name, *row] for name, row in zip(["Line", "Motor", "Fire"], [TITLES, *RISKS], strict=True)],
        [*RISKS, [42, _, _, _, _]],
        turned([TITLES, *RISKS]),
        [[_, *row, _] for row in RISKS],
    ],
)
def test_risks(rows):
    assert read_risks(rows, "risks") == [Risk(30, "gamma", 10, 12, 30), Risk(12, "lognormal", 2500, 40, math.inf)]


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        (changed(RISKS, 1, 1, "weibull"), "#VALUE! risks, row 2: the distribution"),
        ([[30, "gamma", 10, _, 30]], "#VALUE! risks, row 1: the standard deviation is blank"),
        ([TITLES, *changed(RISKS, 1, 3, -1)], "#NUM! risks, row 3: the standard deviation"),
        *(([*changed([TITLES], 0, 3, x), *RISKS], "deviation instead") for x in ("Variance", "CoV", "σ²", "sdlog")),
        ([row[:3] for row in RISKS], "five columns"),
    ],
)
def test_doubtful_risks(rows, says):
    assert says in udfs.XLSL_PRICE(rows, 100)
