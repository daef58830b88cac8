"""A clean table, dressed at random as people dress theirs, gives the clean table or a refusal: never another."""

import datetime
import math

import numpy as np
import pytest
from hypothesis import given, settings

from tests.support import generators
from xlbounds import udfs

MANY = settings(max_examples=settings.default.max_examples * 8)


def pick(rng, *options):
    return options[rng.integers(len(options))]


AMOUNTS = [
    "{:.0f}".format,
    "{:,.0f}".format,
    "${:,.0f}".format,
    "USD {:,.0f}".format,
    lambda x: f"{x:,.0f} €".replace(",", "."),
    lambda x: f"{x:,.0f}".replace(",", "."),
    lambda x: f"{x:,.0f}".replace(",", " "),
    lambda x: f"{x / 1e3:.12g}k",
    lambda x: f"£{x / 1e6:.12g}m",
    lambda x: f"{x / 1e6:.12g} Mio".replace(".", ","),
    lambda x: f"₹{x / 1e5:.12g} lakh",
]
WORDINGS = [
    ("Under {1}", "{0} - {1}", "{0}+"),
    ("Up to {1}", "{0} to {1}", "{0} and higher"),
    ("Less than {1}", "At least {0} but less than {1}", "{0} or more"),
    ("X ≤ {1}", "{0} < X ≤ {1}", "X > {0}"),
    ("bis {1}", "über {0} bis {1}", "über {0}"),
    ("moins de {1}", "de {0} à {1}", "{0} et plus"),
    ("hasta {1}", "entre {0} y {1}", "más de {0}"),
]
COUNTS = ["Count", "Number of claims", "Claims", "Anzahl", "Nombre de sinistres", "Occurrences in interval", "Xyz"]
TOTALS = [
    "Total losses",
    "Sum of Paid",
    "Losses",
    "Incurred",
    "Ground-up losses",
    "Schadenaufwand",
    "Claims ($)",
    "Qrs",
]
AVERAGES = ["Average claim", "Mean size", "Severity", "Coût moyen", "Tuv"]


def dressed_table(rng):
    """The clean rows, and a header and rows that either say the same or have no class counts at all."""
    n = rng.integers(3, 8)
    edges = [0, *sorted(rng.choice([1, 2.5, 5, 10, 20, 25, 50, 100, 250, 500], n - 1, replace=False) * 1e3), math.inf]
    lows, highs = np.array(edges[:-1]), np.array(edges[1:])
    counts = np.maximum(np.rint(rng.uniform(30, 900) * 0.55 ** np.arange(n) * rng.uniform(0.5, 1.5, n)), 1)
    means = np.rint(lows + (np.minimum(highs, 2 * lows + 900) - lows) * rng.uniform(0.1, 0.8, n))
    show, form = pick(rng, *AMOUNTS), pick(rng, "pair", "pair", "labels", "labels", "lower", "upper", "thresholds")
    cell = pick(rng, float, float, show)
    top = pick(rng, None, "∞", "Inf", "and over")
    lower = pick(rng, "From", "Lower bound", "von", "Min"), [cell(x) for x in lows]
    upper = pick(rng, "To", "Upper limit", "bis", "Max"), [*(cell(x) for x in highs[:-1]), top]
    own = pick(rng, *COUNTS), counts.tolist()
    if form == "labels":
        first, middle, last = pick(rng, *WORDINGS)
        prefix = pick(rng, "", "", "{}. ", "0{}: ", "{}) ")
        texts = [
            prefix.format(i + 1)
            + (first if not a else last if b == math.inf else middle).format(show(a), show(b) if b < math.inf else "")
            for i, (a, b) in enumerate(zip(lows, highs, strict=True))
        ]
        columns = [(pick(rng, "Size of loss", "Band", "Row Labels", "Schadenhöhe", "Importe"), texts)]
    elif form == "thresholds":
        columns = [(pick(rng, "Threshold", "Excess of", "Claims over", "Deductible"), lower[1])]
        own = pick(rng, "Count", "Number of claims exceeding", "Claims above"), counts[::-1].cumsum()[::-1].tolist()
    else:
        columns = {"pair": [lower, upper], "lower": [lower], "upper": [upper]}[form]
    extras = [(pick(rng, *TOTALS), (counts * means).tolist()), (pick(rng, *AVERAGES), means.tolist())]
    extras += [("% of claims", (counts / counts.sum()).tolist()), ("Notes", ["checked"] * n)]
    columns += [own] * (rng.random() < 0.8) + [extra for extra in extras if rng.random() < 0.35]
    if rng.random() < 0.4:
        columns = [columns[i] for i in rng.permutation(len(columns))]
    rows = [[title for title, _ in columns], *map(list, zip(*(cells for _, cells in columns), strict=True))]
    if rng.random() < 0.15:
        rows = list(map(list, zip(*rows, strict=True)))
    if rng.random() < 0.3:
        rows.insert(0, [pick(rng, "Exhibit 4: motor 2024", "Losses over $1,000"), *[None] * (len(rows[0]) - 1)])
    return [[a, "unlimited" if b == math.inf else b, c] for a, b, c in zip(lows, highs, counts, strict=True)], rows


@MANY
@given(generators)
def test_a_table(rng):
    clean, rows = dressed_table(rng)
    read = udfs.XLB_READ(rows, "table")
    assert "fault in" not in read if isinstance(read, str) else [row[:3] for row in read[1:]] == clean, rows


def dressed_listing(rng):
    n = rng.choice([4, 9, 70])
    amounts = np.rint(rng.lognormal(12, 1, n) / 1e3 + 3) * 1e3 + pick(rng, 0, 0, 345)
    show = pick(rng, float, float, *AMOUNTS)
    cells = [show(x) for x in amounts]
    if rng.random() < 0.15:
        cells[0] = pick(rng, "{:.0f} (paid)", "c. {:,.0f}", "Loss of {:.0f}", "XYZ {:,.0f}").format(amounts[0])
    elif rng.random() < 0.1:
        cells = [f"XYZ {x:,.0f}" for x in amounts]
    years = rng.integers(2010, 2025, n).tolist()
    others = [
        (pick(rng, "Year", "UW Yr", "Year of loss", "Schadenjahr", "Qrs"), years),
        (pick(rng, "Date", "LossDate", "Tuv"), [pick(rng, str, lambda x: x)(datetime.date(y, 3, 9)) for y in years]),
        (pick(rng, "Claim no", "claim_id", "Claim Reference", "Claim", "Wxy"), list(range(70010, 70010 + n))),
        (pick(rng, "Insured", "Cause of loss"), ["Acme"] * n),
    ]
    columns = [
        (pick(rng, "Loss", "Gross", "FGU loss", "Importe", "Abc"), cells),
        *(x for x in others if rng.random() < 0.4),
    ]
    columns = [columns[i] for i in rng.permutation(len(columns))]
    rows = list(map(list, zip(*(cells for _, cells in columns), strict=True)))
    header = [[title for title, _ in columns]] * (rng.random() < 0.8)
    title = [[pick(rng, "Large losses 2010-24", "Claims above 1m"), *[None] * (len(columns) - 1)]] * (
        rng.random() < 0.3
    )
    return amounts.tolist(), title + header + rows


@MANY
@given(generators)
def test_a_listing(rng):
    clean, rows = dressed_listing(rng)
    read = udfs.XLB_READ(rows, "claims")
    assert "fault in" not in read if isinstance(read, str) else [x for (x,) in read[1:]] == clean, rows


@pytest.mark.parametrize(("dress", "kind", "least"), [(dressed_table, "table", 0.6), (dressed_listing, "claims", 0.65)])
def test_most_are_read(dress, kind, least):
    """Refusing everything would pass the tests above."""
    results = [udfs.XLB_READ(dress(np.random.default_rng(seed))[1], kind) for seed in range(300)]
    assert sum(isinstance(result, list) for result in results) > least * len(results)
