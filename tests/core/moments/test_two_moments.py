import mpmath
import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, stats

from tests.support import close, generators, premium
from xlbounds import BoundsError, bowers_upper, model_premium, moment_bound, moment_distribution
from xlbounds.core.moments.payoff import Payoff
from xlbounds.core.moments.solver import maximise
from xlbounds.core.moments.space import Space
from xlbounds.templates import published


def test_bowers_table_1():
    k, bound, normal, gamma, pareto = np.transpose(published.BOWERS_1)
    printed = {"rel": 0, "abs": 5.1e-5}
    assert bowers_upper(0, 1, k) == close(bound, **printed)
    assert model_premium("normal", 0, 1, k) == close(normal, **printed)
    assert model_premium("gamma", 2, 1, 2 + k) == close(gamma, **printed)  # shape 4
    assert model_premium("pareto", 3**0.5, 1, 3**0.5 + k) == close(pareto, **printed)  # alpha 3


def test_bowers_table_2():
    k, _, bound = np.transpose(published.BOWERS_2)
    assert bowers_upper(100, 67.947, 100 + 67.947 * k) == close(bound, rel=2e-4)  # four digits printed


@pytest.mark.parametrize("k", [-1e12, -1e6, -3, 0, 1e-9, 3, 1e6, 1e12, 1e99])
def test_no_cancellation_in_either_tail(k):
    with mpmath.workdps(250):
        assert bowers_upper(0, 1, k) == close((mpmath.sqrt(1 + mpmath.mpf(k) ** 2) - k) / 2, rel=1e-14)


def test_a_layer_below_the_mean_can_be_paid_in_full():
    # Bowers' case 3 gives 0.5 here, but -1 or +1 with equal odds always pays 1.
    assert bowers_upper(0, 1, -2, limit=1) == premium([-1, 1], [0.5, 0.5], -2, 1) == 1


def test_coxs_formulas():
    mu, var, b, t = 4, 4, 10, np.linspace(0, 10, 101)
    upper = np.select(
        [t <= (var + mu**2) / (2 * mu), t <= (b**2 - var - mu**2) / (2 * (b - mu))],
        [mu * (var + mu**2 - t * mu) / (var + mu**2), (mu - t + np.sqrt((mu - t) ** 2 + var)) / 2],
        (b - t) * var / ((b - mu) ** 2 + var),
    )
    # The last branch starts at mu + var / mu, not at the printed var / mu.
    lower = np.select([t <= mu - var / (b - mu), t <= mu + var / mu], [mu - t, (var + mu**2 - t * mu) / b], 0)
    assert moment_bound("upper", mu, 2, t, max_loss=b) == close(upper, abs=1e-14)
    assert moment_bound("lower", mu, 2, t, max_loss=b) == close(lower, abs=1e-14)


def random_terms(rng):
    low, high = rng.choice([-np.inf, -1.1, -4]), rng.choice([np.inf, 1.2, 7])
    return 2 * rng.normal(), {"limit": rng.choice([np.inf, rng.lognormal()]), "min_loss": low, "max_loss": high}


@given(generators)
@pytest.mark.parametrize(("side", "sign"), [("upper", 1), ("lower", -1)])
def test_closed_forms_agree_with_the_linear_programme(side, sign, rng):
    t, terms = random_terms(rng)
    space = Space(0, 1, terms["min_loss"], terms["max_loss"], 2)
    solved = sign * maximise(space, Payoff(t, t + terms["limit"], None, sign)).bound + np.clip(-t, 0, terms["limit"])
    assert moment_bound(side, 0, 1, t, **terms) == close(solved, abs=1e-6)


@given(generators)
@pytest.mark.parametrize("side", ["upper", "lower"])
@pytest.mark.parametrize("sigma", [1.0, None])
def test_the_extremal_distribution_fits_and_attains(side, sigma, rng):
    t, terms = random_terms(rng)
    if sigma is None and terms["min_loss"] == -np.inf:
        terms["limit"] = 2.0
    x, p = moment_distribution(side, 0, sigma, t, **terms)
    assert [p.sum(), p @ x] == close([1, 0], abs=1e-9)
    assert sigma is None or p @ x**2 == close(1)
    assert terms["min_loss"] <= x[0] <= x[-1] <= terms["max_loss"]
    assert premium(x, p, t, terms["limit"]) == close(moment_bound(side, 0, sigma, t, **terms), abs=1e-6)


@given(generators)
def test_bowers_is_the_moment_bound_on_the_whole_line_in_any_currency(rng):
    t, limit, k = 3 * rng.normal(), rng.choice([np.inf, rng.lognormal()]), 10 ** rng.uniform(-9, 12)
    expected = moment_bound("upper", 1, 2, t, limit=limit, min_loss=-np.inf)
    assert bowers_upper(k, 2 * k, t * k, limit=limit * k, share=0.3) == close(0.3 * k * expected, rel=1e-12)


def test_mean_alone_on_the_whole_line_is_infinite():
    with pytest.raises(BoundsError, match="infinite"):
        moment_bound("upper", 1, None, 2, min_loss=-np.inf)


SCIPY_LAWS = {
    "normal": stats.norm(10, 4),
    "gamma": stats.gamma(0.3, scale=7),
    "lognormal": stats.lognorm(1.2, scale=3),
    "pareto": stats.pareto(2.6, scale=5),
}


@pytest.mark.parametrize("name", SCIPY_LAWS)
@pytest.mark.parametrize(("t", "limit"), [(-3, 5), (0, 1e-9), (4, 3), (12, 1e-7), (12, np.inf), (90, np.inf)])
def test_model_premium_is_the_integral_of_scipys_survival_function(name, t, limit):
    law = SCIPY_LAWS[name]
    kinks = {"points": np.clip([-t, 5 - t], 0, limit)} if limit < np.inf else {}
    expected = integrate.quad(lambda y: law.sf(t + y), 0, limit, epsabs=0, epsrel=1e-11, limit=300, **kinks)[0]
    assert model_premium(name, law.mean(), law.std(), t, limit=limit) == close(expected)
