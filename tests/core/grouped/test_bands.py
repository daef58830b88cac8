import numpy as np
import pytest
from hypothesis import given
from scipy import optimize

from tests.support import close, generators, premium
from xlbounds import BoundsError, band_bound, chisq_bound


def random_table(rng):
    claims = rng.pareto(1.2, rng.choice([8, 300]))
    edges = np.concatenate([[0], np.sort(rng.lognormal(0, 1, 5)), [rng.choice([np.inf, 1e3 + claims.max()])]])
    index = np.searchsorted(edges[1:], claims)
    return (
        claims,
        index,
        np.transpose([edges[:-1], edges[1:], np.bincount(index, None, 6), np.bincount(index, claims, 6)]),
    )


@given(generators)
def test_any_distribution_with_those_class_means_is_inside_and_the_range_is_narrower(rng):
    claims, index, table = random_table(rng)
    t, limit, counts = rng.lognormal(), rng.lognormal(), table[:, 2]
    q = rng.dirichlet(counts + 1) * (counts > 0)
    q /= q.sum()
    c = claims.size * np.sum((counts[q > 0] / claims.size) ** 2 / q[q > 0]) - claims.size
    for chances, radius in ((q[index] / counts[index], max(c, 0)), (np.full(claims.size, 1 / claims.size), 0)):
        lower, upper = (band_bound(side, table, t, radius, limit=limit) for side in ("lower", "upper"))
        wide = [chisq_bound(side, table, t, radius, limit=limit) for side in ("lower", "upper")]
        assert (np.diff([wide[0], lower, premium(claims, chances, t, limit), upper, wide[1]]) >= -1e-9).all()
    assert band_bound("upper", table * [1e6, 1e6, 1, 1e6], t * 1e6, 0, limit=limit * 1e6) == close(
        upper * 1e6, abs=1e-6
    )


@pytest.mark.parametrize(("side", "sign"), [("upper", -1), ("lower", 1)])
@pytest.mark.parametrize(("t", "limit"), [(12, 10), (5, 30), (30, np.inf)])
def test_one_class_against_a_linear_programme(side, sign, t, limit):
    x = np.arange(10.0, 51)
    plain = optimize.linprog(sign * np.clip(x - t, 0, limit), A_eq=[x**0, x], b_eq=[1, 20])
    assert band_bound(side, [(10, 50, 10, 200)], t, limit=limit) == close(sign * plain.fun, abs=1e-12)


def test_an_open_class_needs_no_limit_unless_it_is_empty():
    assert band_bound("upper", [(0, 10, 8, 40), (10, np.inf, 2, 60)], 15, 0) == close(0.2 * 20)
    empty = [(0, 10, 8, 40), (10, np.inf, 0, 0)]
    assert band_bound("upper", empty, 5, 0) == close(2.5)
    with pytest.raises(BoundsError, match="open and empty"):
        band_bound("upper", empty, 5)


@pytest.mark.parametrize(
    ("row", "says"), [((10, 50, 4, 240), "10 to 50 has the mean 60"), ((10, 50, 0, 9), "10 to 50 has no claims")]
)
def test_an_impossible_total_names_its_class(row, says):
    with pytest.raises(BoundsError, match=says):
        band_bound("lower", [(0, 10, 8, 40), row], 5)
