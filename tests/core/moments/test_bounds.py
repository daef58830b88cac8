import numpy as np
import pytest
from hypothesis import given
from scipy import optimize, stats

from tests.support import close, generators, premium
from xlbounds import BoundsError, moment_bound, moment_distribution
from xlbounds.core.moments import bounds, solver
from xlbounds.core.moments.space import Facts, Space, locate

NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)


def spread(values, probabilities, mode, cuts=()):
    """Atoms that reproduce uniform pieces from the mode exactly, for moments and for payoffs with these kinks."""
    if mode is None:
        return values, probabilities
    x, p = [], []
    for value, chance in zip(values, probabilities, strict=True):
        low, high = sorted([value, mode])
        edges = np.unique(np.clip([low, high, *cuts], low, high))
        if edges.size == 1:
            x, p = [*x, low], [*p, chance]
        for a, width in zip(edges[:-1], np.diff(edges), strict=True):
            x, p = [*x, *(a + width * (NODES + 1) / 2)], [*p, *(chance * WEIGHTS / 2 * width / (high - low))]
    return np.array(x), np.array(p)


def shape(x, p):
    mu = p @ x
    sigma = np.sqrt(p @ (x - mu) ** 2)
    return mu, sigma, p @ ((x - mu) / sigma) ** 3, p @ ((x - mu) / sigma) ** 4 - 3


def random_case(rng):
    size = rng.choice([2, 3, 5, 40])
    values, chances = rng.lognormal(0, rng.choice([0.5, 2]), size), rng.dirichlet(np.full(size, 2))
    mode = rng.choice([None, 0.0, float(np.median(values))])
    mu, sigma, skew, kurt = shape(*spread(values, chances, mode))
    t, limit = mu + 2 * sigma * rng.normal(), rng.choice([np.inf, sigma * rng.lognormal()])
    facts = {"max_loss": values.max() * rng.choice([1, 3]), "skew": skew, "kurt": kurt, "mode": mode}
    true = premium(*spread(values, chances, mode, [t, t + limit]), t, limit)
    return (mu, sigma, t), limit, facts, true


@given(generators)
def test_each_fact_narrows_a_range_that_holds_the_true_premium(rng):
    terms, limit, facts, true = random_case(rng)
    sigma, known, previous = terms[1], {"limit": limit}, (0, np.inf)
    for name in [None, *rng.permutation(list(facts))]:
        known |= {name: facts[name]} if name else {}
        lower, upper = (moment_bound(side, *terms, **known) for side in ("lower", "upper"))
        assert lower - 1e-9 * sigma <= true <= upper + 1e-9 * sigma
        assert previous[0] - 1e-6 * sigma <= lower <= upper + 1e-9 * sigma <= previous[1] + 1e-6 * sigma
        previous = lower, upper


@given(generators)
@pytest.mark.parametrize("side", ["upper", "lower"])
def test_the_extremal_distribution_fits_the_facts_and_attains_the_bound(side, rng):
    (mu, sigma, t), limit, facts, _ = random_case(rng)
    facts = {name: value for name, value in facts.items() if rng.random() < 0.7}
    worst = moment_distribution(side, mu, sigma, t, limit=limit, **facts)
    x, p = spread(*worst, facts.get("mode"), [t, t + limit])
    own = shape(x, p)
    assert [p.sum(), *own[:2]] == close([1, mu, sigma], rel=1e-6)
    assert [facts.get("skew", own[2]), facts.get("kurt", own[3])] == close(own[2:], rel=1e-6, abs=1e-6)
    assert 0 <= x.min() <= x.max() <= facts.get("max_loss", np.inf)
    assert premium(x, p, t, limit) == close(moment_bound(side, mu, sigma, t, limit=limit, **facts), abs=1e-6 * sigma)


@given(generators)
def test_results_scale_with_the_currency(rng):
    terms, limit, facts, _ = random_case(rng)
    k = 2.0 ** rng.integers(-30, 40)
    scaled = {name: v * k if name in ("max_loss", "mode") and v else v for name, v in facts.items()}
    assert moment_bound("upper", *(k * x for x in terms), limit=k * limit, **scaled) == close(
        k * moment_bound("upper", *terms, limit=limit, **facts), abs=1e-6 * k * terms[1]
    )


@pytest.mark.parametrize(("side", "sign"), [("upper", -1), ("lower", 1)])
def test_against_a_plain_linear_programme_on_a_fine_grid(side, sign):
    z = np.linspace(-2, 6, 4001)
    plain = optimize.linprog(sign * np.clip(z - 0.8, 0, 2), A_eq=z ** np.arange(5)[:, None], b_eq=[1, 0, 1, 1.2, 5.5])
    bound = moment_bound(side, 0, 1, 0.8, limit=2, min_loss=-2, max_loss=6, skew=1.2, kurt=2.5)
    assert 0 <= sign * (sign * plain.fun - bound) < 3e-6  # the grid falls short by its step squared


@pytest.mark.parametrize("top", ["largest", "none"])
@pytest.mark.parametrize("k", [0, 1, 10, 40])
def test_heavy_tailed_claims(top, k):
    claims = stats.pareto(1.05).isf((np.arange(4000) + 0.5) / 4000)
    p = np.full(claims.size, 1 / claims.size)
    mu, sigma, skew, kurt = shape(claims, p)
    assert skew > 30 and kurt > 1500 and claims.max() > mu + 55 * sigma
    facts = {"min_loss": 1, "max_loss": claims.max() if top == "largest" else np.inf, "skew": skew, "kurt": kurt}
    t = mu + k * sigma
    lower, upper = (moment_bound(side, mu, sigma, t, **facts) for side in ("lower", "upper"))
    assert lower <= premium(claims, p, t) <= upper
    assert premium(*moment_distribution("upper", mu, sigma, t, **facts), t) == close(upper, abs=1e-6 * sigma)


@pytest.mark.parametrize(
    ("sigma", "facts", "expected"),
    [
        (0, {"skew": 3, "mode": 4}, 1),
        (24**0.5, {"max_loss": 10}, 0.4 * 7),
        (2, {"skew": 0, "kurt": -2}, 1.5),  # 2 or 6
        (2, {"skew": -1.5}, 0.8 * 2),  # 0 or 5
        (4 / 3**0.5, {"mode": 0, "kurt": -1.2}, 25 / 16),  # uniform on (0, 8)
    ],
)
def test_on_the_boundary_one_distribution_is_left(sigma, facts, expected):
    assert [moment_bound(side, 4, sigma, 3, **facts) for side in ("lower", "upper")] == close([expected] * 2)


@pytest.mark.parametrize("distance", [1e-12, 1e-9, 1e-6])
def test_close_to_the_boundary(distance):
    lower, upper = (moment_bound(side, 4, 2, 3, skew=0, kurt=-2 + distance) for side in ("lower", "upper"))
    assert 1.5 - 1e-5 < lower <= 1.5 + 1e-6 and 1.5 - 1e-6 <= upper < 1.5 + 1e-5


@pytest.mark.parametrize(
    ("mu", "sigma", "facts", "reason"),
    [
        (11, 1, {"max_loss": 10}, "mu is 11.*from 0 to 10"),
        (5, 6, {"max_loss": 10}, "sigma is 6.*from 0 to 5"),
        (4, 2, {"skew": -2}, "skew is -2.*at least -1.5"),
        (4, 2, {"skew": 2, "kurt": 0}, "kurt is 0.*at least 2"),
        (4, 2, {"max_loss": 8, "kurt": 5}, "kurt is 5.*from -2 to 1"),
        (4, 1, {"mode": 1}, "sigma is 1.*mode.*at least 1.732"),
        (5, 5, {"max_loss": 10, "skew": 1}, "skew is 1.*must be 0"),
        (4, None, {"skew": 1}, "give sigma"),
        (4, 2, {"mode": -1}, "mode must lie"),
        (4, 2, {"min_loss": 5, "max_loss": 3}, "min_loss"),
    ],
)
def test_impossible_facts_name_the_culprit_and_its_range(mu, sigma, facts, reason):
    with pytest.raises(BoundsError, match=reason):
        moment_bound("upper", mu, sigma, 3, **facts)


def test_mean_and_mode_alone_give_verbeeks_worst_claim():
    # Uniform on (0, 10) with probability 0.4, and 0 otherwise: Verbeek's (4).
    assert moment_bound("upper", 2, None, 5, max_loss=10, mode=0) == close(0.2 * 0.5 * 5, abs=1e-6)


@pytest.mark.parametrize("t", [150, 1e7])
def test_mean_and_mode_with_no_maximum_stay_on_the_safe_side(t):
    # Pieces from the mode to 0 and to a remote b pay 120 / b * b / 2 in the limit.
    assert 60 <= moment_bound("upper", 100, None, t, mode=80) <= 60 + 1e-4


def test_facts_that_differ_from_others_by_next_to_nothing():
    assert moment_bound("upper", 100 + 1e-14, None, 120, max_loss=300, mode=100) == close(27, abs=1e-4)
    unlimited = moment_bound("upper", 100, 50, 150, skew=1, kurt=3)
    assert moment_bound("upper", 100, 50, 150, skew=1, kurt=3, max_loss=1e20, limit=1e99) == close(unlimited)


@given(generators)
def test_the_distribution_knows_its_own_mean_and_premium(rng):
    (mu, sigma, t), limit, facts, _ = random_case(rng)
    worst = moment_distribution("upper", mu, sigma, t, limit=limit, **facts)
    assert worst.mode == facts["mode"] and worst.mean() == close(mu, rel=1e-6)
    for start in (t, 0.0, mu):
        expected = premium(*spread(*worst, worst.mode, [start, start + limit]), start, limit)
        assert worst.premium(start, limit, 0.5) == close(expected / 2, abs=1e-14 * sigma)


@given(generators)
@pytest.mark.parametrize(("side", "sign"), [("upper", 1), ("lower", -1)])
def test_the_solver_alone_is_safe_and_within_the_two_moment_bound(side, sign, rng):
    (mu, sigma, t), limit, known, true = random_case(rng)
    facts = Facts(mu, sigma, 0.0, known["max_loss"], known["skew"], None, known["mode"])
    if isinstance(space := locate(facts), Space):
        bound, _, _ = bounds.by_solver(side == "upper", t, limit, facts, space)
        wide = moment_bound(side, mu, sigma, t, limit=limit, max_loss=facts.high)
        assert sign * true - 1e-9 * sigma <= sign * bound <= sign * wide + 1e-6 * sigma


def test_a_solver_that_contradicts_the_closed_form_gives_no_number(monkeypatch):
    monkeypatch.setattr(bounds, "maximise", lambda *a: solver.maximise(*a)._replace(bound=0.3))
    with pytest.raises(BoundsError, match="must agree"):
        moment_bound("upper", 100, 60, 150, skew=1.2)


@pytest.mark.parametrize("rounds", [1, 2, 3, 4])
def test_a_solver_cut_short_keeps_its_promise_or_refuses(rounds, monkeypatch):
    cases = [((100, 60, t), {"skew": 1.2, "kurt": 2.16}) for t in range(60, 300, 30)]
    sharp = [moment_bound("upper", *terms, **facts) for terms, facts in cases]
    monkeypatch.setattr(solver, "_ROUNDS", rounds)
    refused = 0
    for (terms, facts), expected in zip(cases, sharp, strict=True):
        try:
            assert moment_bound("upper", *terms, **facts) == close(expected, abs=60e-6)
        except BoundsError as error:
            refused += error.kind == "unverified"
    assert refused or rounds > 1


@pytest.mark.parametrize("limit", [1e3, 1, 1e-3])
@pytest.mark.parametrize("z", [-0.5, 0, 1, 5])
def test_a_thin_layer_gives_the_chebyshev_markov_bounds(z, limit):
    # The most that one point can hold is 1 / (v M^-1 v), for the moment matrix M and v = (1, z, z**2).
    # The two bounds on the chance of passing that point differ by just so much.
    moments, v = [1, 0, 1, 0.5, 3.5], z ** np.arange(3.0)
    atom = 1 / (v @ np.linalg.solve([moments[i : i + 3] for i in range(3)], v))
    terms = {"limit": limit, "skew": 0.5, "kurt": 0.5, "min_loss": -np.inf}
    lower, upper = (moment_bound(side, 1e8, 2e7, 1e8 + 2e7 * z, **terms) for side in ("lower", "upper"))
    assert (upper - lower) / limit == close(atom, abs=2e-4)
