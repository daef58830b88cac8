import mpmath
import numpy as np
import pytest
from hypothesis import given
from scipy import optimize, stats

from tests.support import close, generators
from xlbounds import BoundsError, burn_bound, burn_cost
from xlbounds.core.experience import gamma_sums


def ends(claims, t, **terms):
    return [burn_bound(side, claims, t, **terms) for side in ("lower", "upper")]


@pytest.mark.parametrize("confidence", [0.01, 0.95, 0.999999])
@pytest.mark.parametrize(
    ("hits", "n"), [(0, 1), (1, 1), (1, 2), (4, 50), (1, 10**6), (400_000, 10**6), (99_998, 10**5)]
)
def test_total_losses_give_clopper_pearson_and_garwood(hits, n, confidence):
    claims, rest = np.repeat([9.0, 0.0], [hits, n - hits]), (1 - confidence) / 2
    lower = stats.beta.ppf(rest, hits, n - hits + 1) if hits else 0
    upper = stats.beta.isf(rest, hits + 1, n - hits) if hits < n else 1
    assert ends(claims, 1, limit=1, confidence=confidence) == close([lower, upper], rel=1e-8)
    yearly = [stats.gamma.ppf(rest, hits) if hits else 0, stats.gamma.isf(rest, hits + 1)]
    assert ends(claims, 1, limit=2, years=4, confidence=confidence) == close(np.divide(yearly, 2), rel=1e-8)


def varsi(values, m):
    """P(random mean <= m), by Varsi's (1973) recurrence, which adds only positive terms."""
    below, above = values[values <= m] - m, values[values > m] - m
    a = np.append(1.0, np.zeros(above.size))
    for x in below:
        for j, y in enumerate(above, 1):
            a[j] = (y * a[j] - x * a[j - 1]) / (y - x)
    return a[-1]


def random_payments(rng):
    n = int(rng.choice([1, 2, 3, 8, 25]))
    return [
        rng.uniform(0, 1, n),
        np.clip(rng.pareto(1.2, n) - 1, 0, 1),
        10 ** rng.uniform(-12, 0, n),
        rng.choice([0, 0.25, 0.5, 1], n),
        1 - 10 ** rng.uniform(-9, -1, n),
    ][rng.integers(5)]


@given(generators)
def test_per_claim_against_varsis_recurrence(rng):
    pays, rest = random_payments(rng), rng.choice([0.4, 0.025, 1e-4])
    for end, extra, level in zip(
        ends(pays, 0, limit=1, confidence=1 - 2 * rest), (0, 1), (rest, 1 - rest), strict=True
    ):
        values = np.append(pays, extra)
        if np.ptp(values):
            assert varsi(values, end * (1 - 1e-8)) <= level <= varsi(values, end * (1 + 1e-8))
        else:
            assert end == extra


@given(generators)
def test_per_year_against_partial_fractions_in_arbitrary_precision(rng):
    pays = 10 ** rng.uniform(rng.choice([-0.01, -1, -9]), 0, rng.choice([1, 2, 5, 12]))

    def passes(values, x):
        with mpmath.workdps(120):
            v = [mpmath.mpf(value) for value in values]
            return mpmath.fsum(mpmath.exp(-x / a) * mpmath.fprod(a / (a - b) for b in v if b != a) for a in v)

    for end, values, level in zip(ends(pays, 0, limit=1, years=1), (pays, [*pays, 1]), (0.975, 0.025), strict=True):
        assert passes(values, end * (1 + 1e-8)) <= level <= passes(values, end * (1 - 1e-8))


@pytest.mark.parametrize("years", [None, 7])
@pytest.mark.parametrize("kind", ["pareto", "clustered", "one giant"])
def test_merging_many_claims_changes_nothing(kind, years, monkeypatch):
    rng = np.random.default_rng(5)
    claims = {
        "pareto": rng.pareto(0.9, 6000),
        "clustered": 5 + rng.exponential(1e-3, 6000),
        "one giant": np.append(rng.uniform(0, 1, 6000), 9e5),
    }[kind]
    quick = ends(claims, 0, limit=1e6, years=years)
    monkeypatch.setattr(gamma_sums, "_MANY", np.inf)
    assert quick == close(ends(claims, 0, limit=1e6, years=years), rel=1e-9)


@pytest.mark.parametrize("outliers", [(0.0, 0.0, 0.0), (0.1, 0.1, 0.1, 1.0), (1.0,) * 4])
def test_a_few_outliers_among_many_equal_claims(outliers):
    # The integrand falls on one side near the saddle point and on the other further out.
    pays = np.append(np.full(300, 0.4), outliers)
    expected = optimize.brentq(lambda m: varsi(np.append(pays, 1), m) - 0.975, 0.39, 0.5, xtol=1e-13)
    assert burn_bound("upper", pays, 0, limit=1) == close(expected, rel=1e-8)


LAWS = {
    # The layer is 10 xs 5. Each law has its way of drawing claims, and its true premium.
    "pareto": (lambda rng, n: 1 + rng.pareto(1.5, n), 2 * (5**-0.5 - 15**-0.5)),
    "two points": (lambda rng, n: np.where(rng.random(n) < 0.3, 15, 6), 3.7),
    "almost never hit": (lambda rng, n: np.where(rng.random(n) < 0.01, 99, 0), 0.1),
}


@pytest.mark.parametrize("years", [None, 5])
@pytest.mark.parametrize("law", LAWS)
def test_coverage(law, years):
    (draw, true), rng, runs = LAWS[law], np.random.default_rng(11), 400
    samples = [draw(rng, rng.poisson(30) if years else 30) for _ in range(runs)]
    lower, upper = np.transpose([ends(claims, 5, limit=10, years=years, confidence=0.8) for claims in samples])
    true *= 30 / years if years else 1
    # Each side may miss 10% of the time. This many misses would happen by chance once in a thousand.
    assert max((lower > true).sum(), (upper < true).sum()) <= stats.binom.isf(1e-3, runs, 0.1)


@given(generators)
def test_the_range_holds_the_burning_cost_and_scales(rng):
    claims, years, k = rng.pareto(1.3, 40), rng.choice([None, 3.5]), 10 ** rng.uniform(-6, 12)
    lower, upper = ends(claims, 1, limit=4, years=years)
    assert lower <= burn_cost(claims, 1, limit=4, years=years) < upper
    assert ends(k * claims, k, limit=4 * k, share=0.5, years=years) == close([k * lower / 2, k * upper / 2], rel=1e-8)


def test_no_claims_at_all_still_price_a_year():
    assert ends([], 5, limit=10, years=4) == close([0, 10 * np.log(40) / 4], rel=1e-8)
    with pytest.raises(BoundsError, match="empty"):
        burn_cost([], 5)


def test_the_upper_end_needs_a_limit():
    assert burn_bound("lower", [7], 5) == close(2 * 0.025, rel=1e-8)
    with pytest.raises(BoundsError, match="Give a limit"):
        burn_bound("upper", [7], 5)
