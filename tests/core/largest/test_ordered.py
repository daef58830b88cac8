import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, optimize, special, stats

import xlbounds as xb
from tests.support import close, generators
from xlbounds.core.largest import ordered
from xlbounds.templates import published

PARETO_CV = 1.25**-0.5


@pytest.mark.parametrize("alpha", published.KREMER)
def test_kremers_tables(alpha):
    printed = np.array(published.KREMER[alpha])
    if alpha == 3.5:
        printed[1, 1] = 5.34  # printed 5.94
    ours = xb.lcr_bound(np.arange(1, 8), np.c_[published.KREMER_COUNTS], (alpha * (alpha - 2)) ** -0.5)
    assert 100 * ours == close(printed, abs=0.0125)  # the print is up to one unit out in its last place


def test_ecomor_is_4_10_in_a_large_portfolio_and_more_in_a_small_one():
    assert xb.ecomor_bound(3, 100, 0.5) == close(0.5 * (6 / 100) ** 0.5)
    exact = xb.model_rate("gamma", xb.ecomor_weights(3), xb.claim_count(2), 0.1)
    assert 0.1 * (6 / 2) ** 0.5 < exact <= xb.ecomor_bound(3, 2, 0.1)


def test_theorem_1_against_its_definition():
    c, chances = [1, 0.5, -1, 0.25], stats.nbinom(8, 0.4).pmf(np.arange(300))
    padded = np.pad(c, (0, 300))
    mean = sum(p * padded[:n].sum() for n, p in enumerate(chances))
    variance = sum(p * n * n * padded[:n].var() for n, p in enumerate(chances) if n)
    assert xb.kremer_upper(c, xb.claim_count(12, 30), 5, 4) == close(5 * mean + 4 * variance**0.5)


def test_theorem_2_gives_4_8():
    assert xb.kremer_rate([1, 0], 0.7, [0.03, 0.97]) == close(xb.lcr_bound(3, 100, 0.7))


@pytest.mark.parametrize("n", [2, 10, 1000, 1_000_000])
def test_a_fixed_count_gives_the_hartley_david_bound(n):
    # It holds on the whole line; its worst case is non-negative while cv**2 <= (n - 1)**2 / (2n - 1).
    expected = 10 + 3 * (n - 1) / (2 * n - 1) ** 0.5
    assert expected <= xb.sharp_bound([1], xb.claim_count(n, 0), 10, 3).premium <= expected * (1 + 1e-6)


@pytest.mark.parametrize(("EN", "p", "cv"), [(0.1, 1, 3), (5, 2, 3), (100, 3, 0.9), (1e6, 1000, 20), (1200, 1000, 0.5)])
def test_lcr_against_the_dual_by_adaptive_quadrature(EN, p, cv):
    def dual(b):
        # In claims x = EN * v; w / EN is the chance that fewer than p others are larger.
        end = min(special.gammainccinv(p, b), EN) if b > 0 else EN
        marks = np.clip(p + np.sqrt(p) * np.array([-8, 0, 8, 40]), 0, end)
        square = integrate.quad(lambda x: (special.gammaincc(p, x) - b) ** 2, 0, end, points=marks, epsrel=1e-12)[0]
        return b + np.sqrt((1 + cv**2) * square / EN)

    expected = optimize.minimize_scalar(dual, bounds=(-3, 1), options={"xatol": 1e-12}).fun
    rate = xb.sharp_bound(xb.lcr_weights(p), xb.claim_count(EN), 1, cv).premium / EN
    assert expected * (1 - 1e-9) <= rate <= expected * (1 + 1e-6)


def test_how_far_the_sharp_bound_beats_kremers():
    count = xb.claim_count(100)
    sharp = [xb.sharp_bound(w, count, 1, PARETO_CV).premium for w in (xb.lcr_weights(1), xb.ecomor_weights(3))]
    assert sharp == close([7.26, 7.00], abs=0.005)
    assert [xb.lcr_bound(1, 100, PARETO_CV), xb.ecomor_bound(3, 100, PARETO_CV)] == close([0.0990, 0.2191], abs=5e-5)


@pytest.mark.parametrize("weights", [[1, 1], [1, 1, -2], [0, 1, 0.5]])
def test_a_simulation_under_the_worst_case_reaches_the_bound(weights):
    rng, years = np.random.default_rng(7), 100_000
    bound, (values, chances) = xb.sharp_bound(weights, xb.claim_count(6), 10, 8)
    assert values.min() >= 0
    assert [chances.sum(), chances @ values, chances @ (values - 10) ** 2] == close([1, 10, 64], rel=1e-8)
    claims = rng.choice(values, (years, 25), p=chances) * (np.arange(25) < rng.poisson(6, (years, 1)))
    paid = -np.sort(-claims)[:, : len(weights)] @ weights
    assert paid.mean() == close(bound, abs=4 * paid.std() / years**0.5)


def test_variance_that_cannot_help_is_parked_far_out():
    _, (values, chances) = xb.sharp_bound([0, 1], xb.claim_count(10), 1, 30)
    assert [chances @ values, chances @ (values - 1) ** 2] == close([1, 900], rel=1e-8)


@given(generators)
def test_exact_is_below_sharp_is_below_kremer(rng):
    EN, p, cv = 10 ** rng.uniform(-1, 6), int(10 ** rng.uniform(0, 3)), 10 ** rng.uniform(-1.5, 1.5)
    count = [
        xb.claim_count(EN),
        xb.claim_count(EN, EN * 10 ** rng.uniform(0, 2)),
        xb.claim_count(np.ceil(EN), 0),
        xb.claim_count(past_counts=1 + rng.poisson(EN * rng.lognormal(0, 0.5, 5))),
    ][rng.integers(4)]
    own = np.diff(np.arange(6) * rng.random(6))
    for weights in (xb.lcr_weights(p), xb.ecomor_weights(p), own):
        sharp = xb.sharp_bound(weights, count, 1, cv).premium
        exact = xb.model_rate(rng.choice(["gamma", "lognormal", "pareto"]), weights, count, cv) * count.mean
        # `sharp_bound` is held to Kremer's, so it is the quadrature alone that is set against his.
        alone = ordered.by_quadrature(np.array(weights), count, cv)[0]
        assert exact <= sharp + 1e-9 and alone <= xb.kremer_upper(weights, count, 1, cv) * (1 + 1e-6) + 1e-14 * EN
        assert xb.sharp_bound(weights, count, 1e7, cv * 1e7).premium == close(1e7 * sharp, rel=1e-6)
    rate = xb.sharp_bound(xb.lcr_weights(p), count, 1, cv).premium / count.mean / (1 + 1e-6)
    assert rate <= xb.lcr_bound(p, count.mean, cv)
    assert not count.is_poisson or rate <= xb.lcr_bound_termwise(p, EN, cv)


@pytest.mark.parametrize("EN", [0.1, 100, 1e6])
def test_pareto_rates_against_ammeters_closed_form(EN):
    j, alpha = np.arange(1, 6), 2.5
    ranked = EN ** (1 / alpha) * special.gammainc(j - 1 / alpha, EN) * special.gamma(j - 1 / alpha) / special.gamma(j)
    for weights in (xb.lcr_weights(5), xb.ecomor_weights(5)):
        expected = ranked @ weights / (EN * alpha / (alpha - 1))
        assert xb.model_rate("pareto", weights, xb.claim_count(EN), PARETO_CV) == close(expected, rel=1e-8)


def test_a_normal_claim_is_not_cut_off_at_zero():
    # The larger of two normal claims has the mean mu + sigma / sqrt(pi).
    assert xb.model_rate("normal", [1], xb.claim_count(2, 0), 3) == close((1 + 3 / np.pi**0.5) / 2)


@pytest.mark.parametrize(
    ("weights", "reason"),
    [([1, -2], "less than nothing at position 2"), ([0, 1, 2.5], "more than the claims at position 3")],
)
def test_invalid_weights_name_the_position(weights, reason):
    with pytest.raises(xb.BoundsError, match=reason):
        xb.sharp_bound(weights, xb.claim_count(5), 1, 1)


def test_a_treaty_that_can_take_everything():
    # w is flat on top to within rounding, which must not pass for a slope.
    count = xb.claim_count(past_counts=[612, 700, 1100, 1789, 2100])
    for p in range(975, 985):
        assert xb.sharp_bound(xb.lcr_weights(p), count, 1, 17).premium == close(count.mean, rel=1e-6)


def test_a_quadrature_that_contradicts_kremer_gives_no_number(monkeypatch):
    monkeypatch.setattr(ordered, "kremer_upper", lambda *arguments: 7.2)  # the sharp bound is 7.26
    with pytest.raises(xb.BoundsError, match="must agree"):
        xb.sharp_bound([1], 100, 1, PARETO_CV)
