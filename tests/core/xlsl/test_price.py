import mpmath
import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, stats

from tests.support import close, generators
from xlbounds import BoundsError, Risk, xlsl_covariance, xlsl_price
from xlbounds.core.xlsl import inversion
from xlbounds.core.xlsl.portfolio import Portfolio
from xlbounds.core.xlsl.risks import checked_groups
from xlbounds.core.xlsl.stop_loss import StopLoss
from xlbounds.templates import published

EXAMPLE = [Risk(10, "normal", 1e5, 1e5, 2e5)]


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
        (("gamma", 1, 5, 20), ("gamma", 1, 5, 20), 20),  # d on a retention, with a spike against it
        *[(("gamma", 2e4, 2e5, 1e6), ("gamma", 5e4, 4e5, 1e6), 1e6 + off) for off in (-100, -1, 1, 100)],
        (("gamma", 2e4, 2e5, 1e6), ("lognormal", 1e3, 1e5, 5e5), 5e5 + 3),
        (("gamma", 2e4, 2e5, 1e6), ("pareto", 20, 90, 5e5), 1e6 + 12),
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


def test_the_sums_of_caps_agree_with_a_grid_fine_enough_to_do_without_them(monkeypatch):
    risks = [Risk(3, "gamma", 2, 20, 100), Risk(2, "gamma", 3, 30, 50), Risk(1, "gamma", 1, 0, 7)]
    quick = xlsl_price(risks, 101.5)
    monkeypatch.setattr(inversion, "_KINKED", np.inf)
    assert np.ravel(quick) == close(np.ravel(xlsl_price(risks, 101.5)), rel=1e-6)


def test_the_safe_recipe_is_never_void_given_a_market_price():
    safe, exact = (xlsl_price(EXAMPLE, 5e5, method=method, market_price=1.3e6) for method in ("safe", "exact"))
    # Cov[X, Z] is taken as Var X, so the programme bears the whole of the market's loading.
    assert safe.total.price - safe.total.net_premium == close(3e5)
    assert safe.total.price > exact.total.price and safe.sl.price > exact.sl.price
