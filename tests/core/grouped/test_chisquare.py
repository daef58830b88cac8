import mpmath
import numpy as np
import pytest
from hypothesis import given
from scipy import optimize

from tests.support import close, generators, premium
from xlbounds import BoundsError, GroupedClaims, chisq_bound, chisq_distribution, group_claims
from xlbounds.templates import published

DENTAL = GroupedClaims(published.DENTAL)


def statistic(table, q, modified):
    observed, expected = np.array(table.counts), table.total * q
    divisor = observed if modified else expected
    return np.sum((observed - expected)[divisor > 0] ** 2 / divisor[divisor > 0])


def test_xu_and_brickers_example():
    assert chisq_bound("upper", DENTAL, 750, 3.325) == close(40.568363, abs=5e-7)
    assert chisq_bound("lower", DENTAL, 750, 3.325) == close(6.4885016, abs=5e-8)
    assert chisq_bound("upper", DENTAL, 750, 3.325, modified=True) == close(39.67518, abs=5e-6)  # printed 39.6753
    assert chisq_bound("lower", DENTAL, 750, 3.325, modified=True) == close(6.2120, abs=1e-4)
    for side, printed in (
        ("upper", published.DENTAL_UPPER_DISTRIBUTION),
        ("lower", published.DENTAL_LOWER_DISTRIBUTION),
    ):
        assert chisq_distribution(side, DENTAL, 750, 3.325).probabilities == close(printed, abs=1e-7)


def test_the_default_c_is_the_95_per_cent_point():
    assert chisq_bound("upper", DENTAL, 750) == close(chisq_bound("upper", DENTAL, 750, 16.918977604620))


def test_probabilities_stay_non_negative_where_the_printed_closed_form_fails():
    # (5.13) gives 2.2171 and -0.2635.
    assert chisq_bound("lower", DENTAL, 750, [30, 60], modified=True) == close([2.2360, 0.9576], abs=5e-5)


def random_case(rng, modified):
    size = rng.integers(1, 9)
    edges = np.cumsum(rng.lognormal(0, 2, size + 1))
    counts = np.floor(10 ** rng.uniform(0 if modified else -1, rng.choice([1, 7]), size))
    counts[rng.integers(size)] += 1
    table = GroupedClaims(zip(edges[:-1], edges[1:], counts, strict=True))
    return (table, float(rng.uniform(0, edges[-1])), 10 ** rng.uniform(-6, 5), float(rng.choice([np.inf, edges[0]])))


def dual_in_arbitrary_precision(table, pays, c):
    """The minimum over lambda of Xu and Bricker's (4.13), by ternary search."""
    total = mpmath.mpf(table.total)

    def dual(x):
        lam = max(pays) + mpmath.exp(x)
        roots = sum(n * mpmath.sqrt(lam - g) for n, g in zip(table.counts, pays, strict=True))
        return lam - roots**2 / (total * (total + c))

    low, high = mpmath.mpf(-75), mpmath.mpf(40)
    for _ in range(65):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, right) if dual(left) < dual(right) else (left, high)
    return dual(low)


@given(generators)
@pytest.mark.parametrize(("side", "sign"), [("upper", 1), ("lower", -1)])
def test_pearson_against_the_dual_in_arbitrary_precision(side, sign, rng):
    table, t, c, limit = random_case(rng, False)
    pays = sign * np.clip(np.array(getattr(table, side)) - t, 0, limit)
    with mpmath.workdps(90):
        expected = sign * dual_in_arbitrary_precision(table, [mpmath.mpf(g) for g in pays], c)
    assert chisq_bound(side, table, t, c, limit=limit) == close(
        expected, abs=1e-14 * abs(pays).max() * (sign < 0) + 1e-25
    )


@pytest.mark.parametrize(("side", "sign"), [("upper", -1), ("lower", 1)])
@pytest.mark.parametrize("c", [3, 60, 900])
def test_modified_against_a_general_optimiser(side, sign, c):
    pays = np.clip(np.array(getattr(DENTAL, side)) - 420, 0, 600) / 600
    found = optimize.minimize(
        lambda q: sign * pays @ q,
        np.array(DENTAL.counts) / DENTAL.total,
        method="SLSQP",
        bounds=[(0, 1)] * 10,
        constraints=[
            {"type": "eq", "fun": lambda q: q.sum() - 1},
            {"type": "ineq", "fun": lambda q: 1 - statistic(DENTAL, q, True) / c},
        ],
        options={"ftol": 1e-12, "maxiter": 500},
    )
    assert chisq_bound(side, DENTAL, 420, c, limit=600, modified=True) == close(600 * sign * found.fun, abs=1e-4)


@given(generators)
@pytest.mark.parametrize("modified", [False, True])
def test_bounds_hold_are_attained_and_scale(modified, rng):
    table, t, c, limit = random_case(rng, modified)
    terms = {"limit": limit, "modified": modified}
    lower, upper = (chisq_bound(side, table, t, c, **terms) for side in ("lower", "upper"))
    slack = 1e-12 * table.upper[-1]
    for side, bound in (("lower", lower), ("upper", upper)):
        x, q = chisq_distribution(side, table, t, c, **terms)
        assert q.min() >= 0 and statistic(table, q, modified) <= c * (1 + 1e-6)
        assert premium(x, q, t, limit) == close(bound, abs=slack)
        assert chisq_bound(side, table, [t, 0.0], c, **terms)[0] == close(bound, abs=slack)

    q = rng.dirichlet(np.array(table.counts) + 0.5)
    inside = premium(rng.uniform(table.lower, table.upper), q, t, limit)
    own = statistic(table, q, modified)
    assert chisq_bound("lower", table, t, own, **terms) - slack <= inside
    assert inside <= chisq_bound("upper", table, t, own, **terms) + slack

    thousands = GroupedClaims(np.transpose([table.lower, table.upper, table.counts]) * [1e3, 1e3, 1])
    assert chisq_bound("upper", thousands, 1e3 * t, c, limit=1e3 * limit, modified=modified) == close(1e3 * upper)


def test_an_empty_top_class_takes_mass():
    # With everything seen in one class, the other may hold c / (N + c).
    table = GroupedClaims([(0, 10, 40), (10, 200, 0)])
    assert chisq_bound("upper", table, 10, 10) == close(190 * 10 / 50)
    with pytest.raises(BoundsError, match="10 to 200 is empty"):
        chisq_bound("upper", table, 10, 10, modified=True)


def test_an_open_class_needs_a_limit():
    table = GroupedClaims([(0, 10, 30), (10, np.inf, 10)])
    with pytest.raises(BoundsError, match="limit"):
        chisq_bound("upper", table, 5)
    assert chisq_bound("upper", table, 20, 0, limit=8) == close(2)
    assert chisq_distribution("upper", table, 20, 0, limit=8).values.tolist() == [10, 28]


def test_claims_on_an_edge_go_below():
    assert group_claims([0, 5, 5.01, 10], [0, 5, 10]).counts == (2, 2)
    with pytest.raises(BoundsError, match="11 lies outside"):
        group_claims([1, 11], [0, 5, 10])
    with pytest.raises(BoundsError, match="must rise"):
        group_claims([1], [0, 5, 5])


@pytest.mark.parametrize(("counts", "c"), [((9000, 70000, 1), 5e4), ((40000, 40000, 2), 2e5), ((1e6, 1e6, 2), 1e5)])
def test_a_thin_top_class_and_a_large_c(counts, c):
    # Newton's first step overshoots towards 0 here.
    table = GroupedClaims(zip([0, 100, 500], [100, 500, 1000], counts, strict=True))
    with mpmath.workdps(90):
        expected = dual_in_arbitrary_precision(table, [mpmath.mpf(g) for g in table.upper], c)
    assert chisq_bound("upper", table, [0, 0], c) == close([expected] * 2)
    assert premium(*chisq_distribution("upper", table, 0, c), 0) == close(expected)


@pytest.mark.parametrize("field", ["lower", "upper", "counts", "total"])
def test_a_table_cannot_be_changed(field):
    with pytest.raises(AttributeError):
        setattr(GroupedClaims(published.DENTAL), field, (1.0,) * 10)
