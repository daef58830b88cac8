import itertools
from dataclasses import dataclass
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, stats

from tests.support import close, generators
from xlbounds import BoundsError, Risk, xlsl_covariance, xlsl_price
from xlbounds.core.xlsl import inversion
from xlbounds.core.xlsl import price as xlsl
from xlbounds.core.xlsl.portfolio import Portfolio, StopLoss
from xlbounds.core.xlsl.risks import Group, Rule, checked_groups
from xlbounds.templates import published

EXAMPLE = [Risk(10, "normal", 1e5, 1e5, 2e5)]
MIXED = [Risk(30, "gamma", 10, 12, 30), Risk(12, "lognormal", 25, 40, 60), Risk(3, "pareto", 80, 60, 150)]


@pytest.mark.parametrize("row", published.HUERLIMANN)
def test_table_7_1(row):
    n, retention, ratio, *printed = row
    printed[2] = 90_986 if printed[2] == 90_886 else printed[2]  # a misprint: it is the sum of the two before
    parts = xlsl_price([Risk(n, "normal", 1e5, 1e5, retention)], ratio * n * 1e5, method="safe")
    assert [part.net_premium for part in parts] == close(printed[:3], abs=1)
    assert [part.loading_factor for part in parts] == close(printed[3:], abs=1e-3)


def test_the_exact_price_of_the_papers_example():
    xl, sl, total = xlsl_price(EXAMPLE, 1.2e6)
    assert [sl.net_premium, total.price] == close([19_273, 213_996], abs=0.5)
    assert xl.price + sl.price == close(total.price, rel=1e-14)


def test_a_simulated_portfolio_has_the_same_prices():
    rng, years = np.random.default_rng(3), 400_000
    x = np.hstack([rng.gamma(0.5, 20, (years, 6)), rng.normal(30, 10, (years, 2))])
    kept = np.minimum(x, [25] * 6 + [np.inf] * 2).sum(axis=1)
    u, v, dividend = x.sum(axis=1) - kept, np.maximum(kept - 120, 0), np.maximum(120 - kept, 0)
    cov = np.cov([x.sum(axis=1), u + v, u, v, -dividend])
    loading = cov[0, 1] / cov[0, 4] * dividend.mean()
    expected = [u.mean() + loading * cov[1, 2] / cov[1, 1], v.mean() + loading * cov[1, 3] / cov[1, 1]]
    priced = xlsl_price([Risk(6, "gamma", 10, 200**0.5, 25), Risk(2, "normal", 30, 10)], 120)
    assert [priced.xl.price, priced.sl.price] == close(expected, rel=0.02)


def two_risks_by_quadrature(groups, d):
    """E V and Cov[U, V], by integrating one risk's layer premium over the other's quantiles."""
    a, b = groups

    def premium(group, t):
        return group.law.layer(t, group.retention - t) if t < group.retention else 0.0

    def integrand(v):
        return premium(b, d - min(float(a.law.inverse_survival(np.array(v))), a.retention))

    kinks = [a.law.survival(x) for x in (a.retention, d - b.low, d - b.retention) if np.isfinite(x)]
    marks = [v for v in (*kinks, *10.0 ** -np.arange(1, 16)) if 0 < v < 1]
    mean = integrate.quad(integrand, 0, 1, points=marks, epsabs=1e-14, epsrel=1e-10, limit=900, full_output=True)[0]
    pairs = [(g, other) for g, other in ((a, b), (b, a)) if g.ceded[0]]
    return mean, sum(g.ceded[0] * (premium(other, d - g.retention) - mean) for g, other in pairs)


@pytest.mark.parametrize(
    ("first", "second", "d"),
    [
        (("gamma", 5, 5, 12), ("lognormal", 4, 6, 6), 9),
        (("gamma", 1, 10, 7 * np.pi), ("gamma", 2, 9, 5 * np.e), 17),  # shapes of 0.01 and 0.05
        (("gamma", 1, 5, 20), ("gamma", 1, 5, 20), 20),  # d on a corner, with a spike against it
        (("lognormal", 1e6, 2e6, 3e6), ("gamma", 1, 1, 3), 1e6),  # sizes a million apart
        (("lognormal", 1e6, 2e6, 3e6), ("gamma", 1, 1, 3), 3e6 + 1),
        (("pareto", 10, 30, np.inf), ("normal", 5, 8, 9), 200),  # no XL on a heavy tail
        (("pareto", 10, 5, 1e9), ("pareto", 3, 2, 4), 9),
        (("normal", 0, 1, 7), ("normal", 0, 1, 0.5), 1),  # an XL that hardly ever pays
    ],
)
def test_two_risks_against_quadrature(first, second, d):
    groups = checked_groups([Risk(1, *first), Risk(1, *second)])
    cover = StopLoss(Portfolio(groups), d)
    assert [cover.mean_v, cover.cov_uv] == close(two_risks_by_quadrature(groups, d), rel=1e-6)


@given(generators)
def test_random_pairs_against_quadrature(rng):
    families = rng.choice(["normal", "gamma", "lognormal", "pareto"], 2)
    means = rng.lognormal(0, 1.5, 2)
    risks = [
        Risk(1, family, m, m * rng.lognormal(0, 0.7), m * rng.choice([np.inf, rng.uniform(1, 6)]))
        for family, m in zip(families, means, strict=True)
    ]
    p = Portfolio(checked_groups(risks))
    d = max(p.mean_s + p.var_s**0.5 * rng.uniform(-1, 3), 0)
    cover, (mean, covariance) = StopLoss(p, d), two_risks_by_quadrature(p.groups, d)
    assert cover.mean_v == close(mean, rel=1e-6, abs=1e-9 * p.var_x**0.5)
    assert cover.cov_uv == close(covariance, rel=1e-6, abs=1e-9 * p.var_x)


@pytest.mark.parametrize(("n", "shape"), [(1, 0.02), (5, 3), (100_000, 0.25)])
@pytest.mark.parametrize("v", [1 - 1e-4, 0.5, 1e-3, 1e-12])
def test_no_xl_on_gamma_risks_is_a_gamma_stop_loss(n, shape, v):
    a = n * shape
    d = max(stats.gamma.isf(v, a), 1e-9)
    call = a * stats.gamma.sf(d, a + 1) - d * stats.gamma.sf(d, a)
    put = d * stats.gamma.cdf(d, a) - a * stats.gamma.cdf(d, a + 1)
    # Cov[X, g(X)] = a * E g'(X size-biased), for a gamma of scale 1
    price = call + put * stats.gamma.sf(d, a + 1) / stats.gamma.cdf(d, a + 1)
    xl, sl, _ = xlsl_price([Risk(n, "gamma", shape, shape**0.5)], d)
    assert [sl.net_premium, sl.price] == close([call, price], rel=1e-6)
    assert xl == (0, 0, None)


@dataclass(frozen=True)
class Atoms(Group):
    """A group of discrete risks, which `law.x` and `law.p` describe."""

    def capped(self, cap, depth=0):
        rule = Rule(np.minimum(self.law.x, cap), np.log(self.law.p))
        return SimpleNamespace(rule=rule, refined=lambda tilt, width: rule)


def discrete_law(x, p):
    def moments(t):
        return p @ np.maximum(x - t, 0), p @ np.maximum(x - t, 0) ** 2

    return SimpleNamespace(
        x=x, p=p, mean=p @ x, sd=(p @ (x - p @ x) ** 2) ** 0.5, low=x.min(), stop_loss_moments=moments
    )


def check_against_enumeration(groups, d):
    singles = [group for group in groups for _ in range(int(group.number))]
    x = np.array(list(itertools.product(*(g.law.x for g in singles))))
    chance = np.prod(list(itertools.product(*(g.law.p for g in singles))), axis=1)
    kept = np.minimum(x, [g.retention for g in singles]).sum(axis=1)
    u, v = x.sum(axis=1) - kept, np.maximum(kept - d, 0)
    true = chance @ (u * v) - (chance @ u) * (chance @ v)

    p = Portfolio(groups)
    cover, slack = StopLoss(p, d), 1e-7
    assert [cover.mean_v, cover.cov_uv] == close([chance @ v, true], rel=1e-6, abs=1e-9)
    # Each bound alone, since `covariance` widens them to hold its own exact value.
    lower, upper = xlsl.two_moment_bounds(p, d)
    assert lower - slack <= true <= min(upper, xlsl.jensen_upper(cover), xlsl.simple_upper(cover)) + slack
    simple, refined, exact, _ = xlsl.covariance(p, d)
    assert simple[0] <= refined[0] <= exact <= refined[1] <= simple[1]
    return true, refined


@given(generators)
def test_bounds_nest_around_the_enumerated_covariance(rng):
    groups = []
    for _ in range(rng.integers(1, 4)):
        x = np.sort(rng.choice(np.arange(rng.choice([0, -4]), 12), 3, replace=False)).astype(float)
        retention = float(rng.integers(max(x[0], 0), max(x[2], 1)))
        groups.append(Atoms(float(rng.integers(1, 3)), discrete_law(x, rng.dirichlet([2, 2, 2])), retention))
    check_against_enumeration(groups, rng.integers(0, sum(g.number * g.retention for g in groups) + 1) + 0.5)


def test_the_case_that_breaks_the_printed_5_20():
    x = discrete_law(np.array([0.0, 2, 9]), np.array([0.2, 0.2, 0.6]))
    y = discrete_law(np.array([10.0, 11]), np.array([0.5, 0.5]))
    true, refined = check_against_enumeration([Atoms(1, x, 2), Atoms(1, y, 11)], 3)
    assert [true, *refined] == close([1.68] * 3)  # (5.20) claims at least 7.98


@pytest.mark.parametrize("d", [20, 700, 900, 1500])
def test_continuous_bounds_nest_and_scale(d):
    simple, refined, exact, _ = xlsl_covariance(MIXED, d)
    assert simple[0] <= refined[0] <= exact <= refined[1] <= simple[1]
    assert refined[1] < 1.25 * exact
    cents = [Risk(n, family, *(100 * x for x in amounts)) for n, family, *amounts in MIXED]
    assert xlsl_price(cents, 100 * d).sl.price == close(100 * xlsl_price(MIXED, d).sl.price, rel=1e-6)


def test_the_safe_recipe_bounds_the_total_but_not_the_xl_part():
    safe, exact = (xlsl_price(EXAMPLE, 1.2e6, method=method) for method in ("safe", "exact"))
    assert safe.total.price > exact.total.price and safe.sl.price > exact.sl.price
    assert safe.xl.price < exact.xl.price
    with pytest.raises(BoundsError, match="void"):
        xlsl_price(EXAMPLE, 5e5, method="safe")


def test_no_deductible_gives_the_limit_mean_plus_variance_over_mean():
    risks = [Risk(4, "gamma", 10, 12, 30)]
    assert xlsl_price(risks, 0).total.price == close(40 + 4 * 144 / 40)
    assert xlsl_price(risks, 1e-5).total.price == close(40 + 4 * 144 / 40, rel=1e-6)
    assert xlsl_price(risks, 0, market_price=55).total.price == close(55)


def test_a_deductible_beyond_all_that_is_kept_leaves_the_xl():
    at_top, just_below = xlsl_price(EXAMPLE, 2e6), xlsl_price(EXAMPLE, 2e6 - 0.1)
    assert at_top.sl == (0, 0, None)
    assert at_top.total.price == close(just_below.total.price, rel=1e-6)
    assert xlsl_covariance(EXAMPLE, 3e6).exact == 0


def test_a_grid_that_cannot_be_refined_enough_gives_no_number(monkeypatch):
    monkeypatch.setattr(inversion, "_MOST_FREQUENCIES", 256)
    with pytest.raises(BoundsError, match="could not be verified"):
        xlsl_price([Risk(2, "gamma", 1, 5, 20)], 20.01)


def test_too_many_rows_are_refused():
    with pytest.raises(BoundsError, match="most is 5,000"):
        xlsl_price(EXAMPLE * 5001, 1)


@pytest.mark.parametrize("z", [5, 60, 3900, 4100])
def test_a_deductible_far_below_normal_risks(z):
    # E D / Cov[X, d - D] is the normal's mean excess at z.
    with mpmath.workdps(50):
        rate = mpmath.npdf(z) / mpmath.ncdf(-z) - z
        expected = z + rate * mpmath.ncdf(z) + mpmath.npdf(z) - z * mpmath.ncdf(-z)
    price = xlsl_price([Risk(4, "normal", z / 4, 0.5)], 0).total
    assert price.price - price.net_premium == close(rate * mpmath.ncdf(z), rel=1e-6)
    assert price.price == close(expected)


def test_d_on_a_sum_of_different_retentions():
    risks = [Risk(2, "gamma", 1, 3, 2), Risk(2, "gamma", 1, 3, 3)]
    below, at, above = (xlsl_price(risks, d).sl.net_premium for d in (4.95, 5, 5.05))
    assert above < at < (below + above) / 2  # a stop-loss premium is convex


def test_a_negative_price_is_refused():
    with pytest.raises(BoundsError, match="market_price is so far below"):
        xlsl_price(EXAMPLE, 1.2e6, market_price=0)
