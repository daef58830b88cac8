import numpy as np
import pytest
from hypothesis import given, settings
from scipy import integrate, stats

import xlbounds as xb
from tests.core.aggregate.treaties import by_convolution, random_count, random_terms
from tests.support import close, generators
from xlbounds.core.aggregate import pareto
from xlbounds.templates import published


@pytest.mark.parametrize(("aad", "reinstatements", "rates", "printed"), published.SUNDT)
def test_sundts_figures(aad, reinstatements, rates, printed):
    ours = xb.treaty_pareto(0.5, 100, 1.2, 100, 100, aad=aad, reinstatements=reinstatements, rates=rates)
    assert ours == close(printed, rel=5e-4)  # he prints four digits, from a lattice of his own


@settings(max_examples=settings.default.max_examples // 4)
@given(generators)
def test_against_plain_convolution(rng):
    count, annual, alpha, t = random_count(rng), random_terms(rng), rng.uniform(0.3, 3), rng.uniform(0.3, 2)
    threshold = t * rng.uniform(0.7, 1.3)
    # Rounding to the nearest of 3,000 cells is good to about 1e-6.
    passing = stats.pareto(alpha, scale=threshold).sf(t + (np.arange(3000) + 0.5) / 3000)
    expected = by_convolution(count, -np.diff([1, *passing, 0]), annual)
    assert xb.treaty_pareto(
        count, 7 * threshold, alpha, 7 * t, 7, **annual | {k: 7 * annual[k] for k in ("aad", "aal")}
    ) == close(7 * expected, rel=2e-5, abs=1e-7)


@pytest.mark.parametrize("alpha", [0.01, 1, 1.000001, 2, 40])
@pytest.mark.parametrize(("t", "aad"), [(10, 0), (10, 13.7), (3, 7), (3, 7.01), (25, 30.5)])
def test_two_claims_against_quadrature(alpha, t, aad):
    law = stats.pareto(alpha, scale=10)

    def layer(start):
        """E(Y - start)+ for one claim's payment."""
        inside = max(start, 0)
        marks = [min(max(10 - t, inside), 30)]
        return (
            inside
            - start
            + (
                integrate.quad(lambda y: law.sf(t + y), inside, 30, points=marks, epsrel=1e-11, epsabs=0)[0]
                if start < 30
                else 0
            )
        )

    # E(Y + Y' - aad)+, by parts in Y.
    def passing(y):
        return 1.0 if y > aad else law.sf(t + aad - y) * (aad - y < 30)

    marks = np.clip([10 - t, aad, aad - 30, aad + t - 10], 0, 30)
    expected = (
        layer(aad)
        + integrate.quad(lambda y: law.sf(t + y) * passing(y), 0, 30, points=marks, epsrel=1e-11, epsabs=0)[0]
    )
    assert xb.treaty_pareto(xb.claim_count(2, 0), 10, alpha, t, 30, aad=aad) == close(
        expected, rel=1e-6, abs=1e-16 * layer(0)
    )


@pytest.mark.parametrize(
    ("count", "aad"), [(1e-9, 0.3), (0.5, 14.2), (300, 130), (1e5, 69_600), (xb.claim_count(30, 900), 200.5)]
)
def test_refining_further_changes_nothing_even_far_in_the_tail(count, aad, monkeypatch):
    usual = xb.treaty_pareto(count, 1, 1, 1, 1, aad=aad, reinstatements=3, rates=1)
    monkeypatch.setattr(pareto, "_SETTLED", 2e-9)
    monkeypatch.setattr(pareto, "_LEFT_OUT", 34)
    assert (
        usual == close(xb.treaty_pareto(count, 1, 1, 1, 1, aad=aad, reinstatements=3, rates=1), rel=1e-6) and usual > 0
    )


def test_total_losses_far_in_the_tail_are_a_poisson_stop_loss():
    assert xb.treaty_pareto(2, 50, 1.5, 10, 5, aad=151) == close(xb.compound_lower(2, 5, 5, 151), rel=1e-6)


def test_an_unlimited_layer():
    assert xb.treaty_pareto(3, 10, 2, 20, np.inf) == close(3 * 100 / 20)
    assert xb.treaty_pareto(3, 10, 3, 20, np.inf, aad=15) == close(
        xb.treaty_pareto(3, 10, 3, 20, 2e4, aad=15, aal=1e5), rel=1e-5
    )
    with pytest.raises(xb.BoundsError, match="infinite"):
        xb.treaty_pareto(3, 10, 1, 20, np.inf)


def test_a_lattice_that_cannot_be_refined_enough_gives_no_number(monkeypatch):
    monkeypatch.setattr(pareto, "_MOST_NODES", 2000)
    with pytest.raises(xb.BoundsError, match="could not be verified"):
        xb.treaty_pareto(5, 1, 1.5, 1, 50, aad=3)
