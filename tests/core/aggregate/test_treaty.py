import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import optimize, stats

import xlbounds as xb
from tests.core.aggregate.treaties import by_convolution, payments, random_count, random_terms
from tests.support import close, generators
from xlbounds.core.aggregate import recursion, terms
from xlbounds.core.aggregate.one_claim import OneClaim

FEW = settings(max_examples=settings.default.max_examples // 2)


def ends(count, *claim, **annual):
    return [xb.treaty_bound(side, count, *claim, **annual) for side in ("lower", "upper")]


@FEW
@given(generators)
def test_any_discrete_claim_lies_inside_and_sigma_only_narrows(rng):
    # 211 is prime, so these claims are off the recursion's lattices. Two or three atoms come nearest to the bounds.
    atoms = rng.choice([0, 211, *rng.integers(1, 211, 3)], rng.choice([2, 2, 3, 5]), replace=False)
    chances = np.bincount(atoms, rng.dirichlet(np.full(atoms.size, 2)), 212)
    y, count, annual = np.arange(212) / 211, random_count(rng), random_terms(rng)
    mean = chances @ y
    sigma, true = np.sqrt(chances @ (y - mean) ** 2), by_convolution(count, chances, annual)
    (wide_lower, wide_upper), (lower, upper) = (ends(count, mean, sd, 1, **annual) for sd in (None, sigma))
    assert lower - 1e-9 <= true <= upper + 1e-9
    assert wide_lower <= lower + 1e-12 and upper <= wide_upper + 1e-12


@given(generators)
@pytest.mark.parametrize("known", ["mean", "both"])
def test_one_step_covers_totals_and_claims_between_the_nodes(known, rng):
    mean = rng.uniform(0.1, 0.9)
    sd = np.sqrt(mean * (1 - mean)) * rng.uniform(0.05, 0.98) if known == "both" else None
    claim = OneClaim(mean, sd, 8 if sd else round(8 * mean) / mean)
    u = np.cumsum(np.cumsum(rng.normal(size=claim.cells + 5) * (rng.random(claim.cells + 5) < 0.5)))
    v = claim.step(u, np.tile(claim.first_basis, (5, 1)), 0.0)
    for s in rng.uniform(0, 4, 2):
        y = np.concatenate([np.linspace(0, 1, 161), np.clip((np.arange(u.size) - s) / claim.density, 0, 1)])
        moments = [1, mean, mean**2 + sd**2] if sd else [1, mean]
        gains = np.interp(s + y * claim.density, np.arange(u.size), u)
        best = -optimize.linprog(-gains, A_eq=np.vander(y, len(moments), increasing=True).T, b_eq=moments).fun
        assert best <= np.interp(s, np.arange(5), v) + 1e-7


def by_every_triple(sign, count, mean, sigma, annual, cells=40):
    """The recursion for claims on a lattice, by trying every three atoms. It is inside the exact one."""
    triples = np.array(list(itertools.combinations(range(cells + 1), 3)))
    a, b, c = (np.roll(triples, i, axis=1) / cells - mean for i in range(3))
    chances = (sigma**2 + b * c) / (a - b) / (a - c)
    fits = (chances >= -1e-12).all(axis=1)
    mixes = np.zeros((fits.sum(), cells + 1))
    np.put_along_axis(mixes, triples[fits], chances[fits], axis=1)
    weights = count.probabilities(0, 9)

    def surplus(p):
        paid, factor = payments(np.arange(9 * cells + 1) / cells, **annual)
        u, total = sign * (paid - p * factor), 0.0
        for weight in weights[1:]:
            u = (np.lib.stride_tricks.sliding_window_view(u, cells + 1) @ mixes.T).max(axis=1)
            total += weight * u[0]
        return sign * total - p

    return optimize.brentq(surplus, 0, 9, xtol=1e-7)


@pytest.mark.parametrize(("side", "sign"), [("upper", 1), ("lower", -1)])
@pytest.mark.parametrize(
    "annual", [(1.5, np.inf, np.inf, [0]), (0.5, 0.75, np.inf, [0]), (1, np.inf, 2, [0.5, 1]), (0, 2.5, np.inf, [1])]
)
def test_within_one_per_cent_of_the_recursion_by_brute_force(side, sign, annual):
    annual, count = dict(zip(["aad", "aal", "reinstatements", "rates"], annual, strict=True)), xb.claim_count(3, 2)
    inner = by_every_triple(sign, count, 0.4, 0.3, annual)
    assert 0 <= sign * (xb.treaty_bound(side, count, 0.4, 0.3, 1, **annual) / inner - 1) <= 0.01


def test_sundts_layer_from_its_moments_alone():
    layer = stats.pareto(1.2, scale=100)
    mean, square = (layer.expect(lambda x, k=k: (x - 100) ** k, ub=200) + 100**k * layer.sf(200) for k in (1, 2))
    lower, upper = ends(0.5, mean, np.sqrt(square - mean**2), 100, reinstatements=1, rates=1)
    assert 24.9 < lower < 24.98 < upper < 25.06


def test_closed_forms_are_exact():
    compound = [f(20, 2500, 1e4, 7e4) for f in (xb.compound_lower, xb.compound_upper)]
    assert ends(20, 2500, None, 1e4, aad=7e4) == close(compound)
    assert ends(20, 2500, None, 1e4, aal=7e4) == close(5e4 - np.array(compound[::-1]))
    assert ends(20, 2500, 0, 1e4, aad=7e4) == close([compound[0]] * 2)
    assert ends(20, 2500, np.sqrt(2500 * 7500), 1e4, aad=7e4) == close([compound[1]] * 2)
    assert ends(20, 2500, 2000, 1e4, rates=1) == close([5e4 / 6] * 2)
    one = [xb.moment_bound(side, 40, 25, 30, limit=45, max_loss=100) for side in ("lower", "upper")]
    assert ends(xb.claim_count(1, 0), 40, 25, 100, aad=30, aal=45) == close(one)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_recursion_alone_is_well_inside_the_compound_bounds(sign):
    plain = terms.terms_of(1, 7, np.inf, np.inf, np.zeros(1))
    alone = recursion.Recursion(xb.claim_count(20), 0.25, 0.2, plain, sign).premium(np.inf if sign > 0 else 0, 0.07)
    # A search over like, independent claims found from 0.0662 to 0.0771. The compound bounds are 0.022 and 0.255.
    assert (0.0771 < alone < 0.0835) if sign > 0 else (0.058 < alone < 0.0662)


def test_results_scale_with_the_currency():
    big = ends(3, 65e7, 37e7, 1e9, aad=1e9, reinstatements=2, rates=[0.5, 1])
    assert big == close(np.multiply(ends(3, 0.65, 0.37, 1, aad=1, reinstatements=2, rates=[0.5, 1]), 1e9), rel=1e-6)


@pytest.mark.parametrize(
    "count", [xb.claim_count(1e7), xb.claim_count(1e5, 1e8), xb.claim_count(past_counts=[9e4, 11e4])]
)
def test_counts_too_large_for_the_recursion_still_get_a_bound(count):
    # Claims of 0 or 0.4, with a mean of 0.1, have the compound bound's premium for that maximum.
    aad = 0.1 * count.mean * 1.0005
    true = xb.compound_upper(count, 0.1, 0.4, aad) - xb.compound_upper(count, 0.1, 0.4, aad + 500)
    lower, upper = ends(count, 0.1, np.sqrt(0.03), 1, aad=aad, aal=500)
    assert 0 < lower <= true * (1 + 1e-9) and true <= upper * (1 + 1e-9) < 4 * true


@pytest.mark.parametrize(
    ("claim", "annual", "says"),
    [
        ((165, None, 100), {}, "mean .* above limit"),
        ((65, 60, 100), {}, "sigma is 60.*at most 47.69"),
        ((65, 30, np.inf), {}, "limit must be finite"),
        ((65, 30, 100), {"reinstatements": 1, "rates": [1, 1, 1]}, "rates lists 3 rates, but reinstatements is 1"),
        ((65, 30, 100), {"aal": 400, "rates": [1, 1]}, "rates lists 2 rates, but aal allows 3"),
        ((65, 30, 100), {"rates": [1, 1]}, "reinstatements is blank"),
        ((65, 30, 100), {"rates": 100}, "100% is 1"),
        ((65, 30, 100), {"reinstatements": 1.5}, "whole"),
    ],
)
def test_contradictions_are_named(claim, annual, says):
    with pytest.raises(xb.BoundsError, match=says):
        xb.treaty_bound("upper", 3, *claim, **annual)


def test_many_paid_reinstatements_are_no_looser_than_free_ones_imply():
    """Of recoveries R, from 2.88 / 3.88 to all are reinstated, which bounds the premium by the free one."""
    claim, annual = (117.5, 0.1338, None, 1), {"aad": 16.26, "aal": 3.88}
    least, most = ends(*claim, **annual, rates=1)
    free = ends(*claim, **annual)
    assert 0.99 * free[0] / (1 + free[0]) <= least and most <= 1.01 * free[1] / (1 + free[1] * 2.88 / 3.88)
