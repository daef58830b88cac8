import datetime

import numpy as np
import pytest

import xlbounds as xb
from tests.support import close
from tests.templates.support import named, plotted, reused

RNG = np.random.default_rng(4)
YEARS, SIZES = RNG.integers(2010, 2020, 300), (1 + RNG.pareto(1.4, 300)).round(3)
LISTING = [
    ["Date", "Loss"],
    *([datetime.date(y, 3, 9), x] for y, x in zip(YEARS.tolist(), SIZES.tolist(), strict=True)),
]
TOWER = [[5.0, 5.0, 3.0, 2.0, 1.0], [None] * 5, [20.0, 10.0, None, None, None], [100.0, 9000.0, None, 1.0, 1.0]]
EXPOSURE = [[float(year), year - 2000.0] for year in range(2011, 2022)]


def tower(**inputs):
    return reused("large_loss_tower", **{"listing": LISTING, "tower": TOWER} | inputs)


def test_every_figure_against_the_python_api():
    done = tower(
        inflation=0.05, threshold=1.0, first_year=2011.0, last_year=2018.0, next_year=2021.0, exposure=EXPOSURE
    )
    claims = (SIZES * 1.05 ** (2021 - YEARS))[(YEARS >= 2011) & (YEARS <= 2018)]
    years, start = sum(range(11, 19)) / 21, 1.05**10
    fitted = claims[claims > start]
    alpha = 1 / np.log(fitted / start).mean()
    _, first, blank, _, unhit, *_ = named(done, "report_tower")

    pays, annual = np.minimum(claims[claims > 5] - 5, 5), {"aad": 3, "reinstatements": 2, "rates": 1}
    burn = [xb.burn_bound(side, claims, 5, limit=5, years=years) for side in ("lower", "upper")]
    after = [
        xb.treaty_bound(side, pays.size / years, pays.mean(), pays.std(), 5, **annual) for side in ("lower", "upper")
    ]
    pareto = xb.treaty_pareto(fitted.size / years, start, alpha, 5, 5, **annual)
    assert first[6:] == close([pays.size, pays.sum() / years, *burn, *after, pareto], rel=1e-6)
    assert named(done, "report_rates")[1][7:] == close(np.divide(first[7:], 5))
    assert blank[6:] == [""] * 7
    assert unhit[6:12] == [0, 0, 0, pytest.approx(100 * np.log(40) / years), "no hits", "no hits"]
    assert named(done, "report_notes") == [
        [f"Read: 300 claims, adding up to {SIZES.sum():,.0f}. In the years used: {claims.size}."],
        [""],
        [""],
    ]
    assert all(values.dtype.kind in "fi" for values in plotted(done, "large_loss_tower").values())


def test_a_retention_below_the_inflated_threshold_is_warned_of_and_alpha_can_be_set():
    done = tower(inflation=0.2, alpha=2.0)
    assert "below the threshold" in named(done, "report_notes")[2][0] and named(done, "alpha_used") == [[2]]


def test_five_thousand_claims():
    rows = [[2000.0 + i % 20, 1.0 + i / 500] for i in range(5000)]
    done = tower(listing=[["Year", "Amount"], *rows], inflation=0.0, tower=[[1.0, 10.5, None, None, None]])
    assert named(done, "report_tower")[1][6] == sum(x > 10.5 for _, x in rows)


@pytest.mark.parametrize(
    ("inputs", "says"),
    [
        ({"exposure": EXPOSURE}, "must have each year used"),
        ({"listing": [*LISTING, [2019.0, "n/a"]]}, "listing, row 302"),
        ({"tower": [[None, 5.0]]}, "Layer 1: give its limit"),
    ],
)
def test_bad_input_is_explained_on_the_first_screen(inputs, says):
    assert says in named(tower(errors=True, **inputs), "report_notes")[1][0]
