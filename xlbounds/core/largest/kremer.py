"""Kremer's (1988) bounds for treaties on the ranked claims. A rate is a fraction of expected total claims.

Claims are not negative, so no treaty pays more than they do: every bound is capped there.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks, limits
from ..common.arrays import Array, Real, elementwise, plain
from ..common.checks import show
from ..common.errors import BoundsError
from ..laws.counts import ClaimCount, claim_count


def lcr_weights(p: float) -> Array:
    """The weights of the treaty that pays the `p` largest claims."""
    return np.ones(int(checks.whole("p", p, 1, limits.RANKS)))


def ecomor_weights(p: float) -> Array:
    """The weights of the treaty that pays each claim's excess over the `p`-th largest."""
    weights = lcr_weights(p)
    weights[-1] = 1 - weights.size
    return weights


def checked_weights(weights: ArrayLike, widths: Array | None = None) -> Array:
    """Weights that pay from nothing to all of the claims, whatever their sizes."""
    c = np.ravel(checks.finite("weights", weights))
    if not 1 <= c.size <= limits.RANKS:
        raise BoundsError(f"weights must hold from 1 to {limits.RANKS:,} numbers, not {c.size:,}.")
    if widths is not None and widths.size != c.size:
        raise BoundsError(f"widths has {widths.size} numbers and weights has {c.size}: give one width for each.")
    size = np.ones(c.size) if widths is None else widths
    paid, claims = np.cumsum(c * size), np.cumsum(size)
    bad = np.flatnonzero((paid < -1e-12 * claims) | (paid > claims * (1 + 1e-12)))
    if bad.size:
        i = bad[0]
        fault = "less than nothing" if paid[i] < 0 else "more than the claims"
        raise BoundsError(
            f"weights can pay {fault} at position {i + 1}: up to there they add to {show(paid[i])}, "
            f"which must be from 0 to {show(claims[i])}."
        )
    return c


def rank_weights(weights: ArrayLike) -> Array:
    """Checked weights on single ranks, without trailing zeros: the later ranks get 0 anyway."""
    c = checked_weights(weights)
    return c[: np.flatnonzero(c).max(initial=0) + 1]


def lcr_bound(p: ArrayLike, EN: ArrayLike, cv: ArrayLike) -> Real:
    """Kremer's rate bound (4.8) for the `p` largest claims, for any count with mean `EN`. Arguments broadcast."""
    p, mean = checks.whole("p", p, 1, limits.MAGNITUDE), checks.expected_claims(EN)
    cv = checks.coefficient_of_variation("cv", cv)
    s = np.minimum(p, mean) / mean
    return plain(np.minimum(s + cv * np.sqrt(s * (1 - s)), 1))


def lcr_bound_termwise(p: ArrayLike, EN: ArrayLike, cv: ArrayLike) -> Real:
    """Kremer's rate bound (4.9) for Poisson counts, which bounds each ranked claim alone. Arguments broadcast."""
    ranks = np.asarray(checks.whole("p", p, 1, limits.RANKS), dtype=int)
    mean, cv = checks.expected_claims(EN), checks.coefficient_of_variation("cv", cv)
    j = np.arange(1, ranks.max(initial=1))
    # C(2j - 2, j - 1) / 2**(2j - 1), term by term
    terms = np.cumprod(np.concatenate([[0.5], (2 * j - 1) / (2 * j)]))
    return plain(np.minimum(ranks / mean + cv / np.sqrt(mean) * np.cumsum(np.sqrt(terms))[ranks - 1], 1))


def ecomor_bound(p: ArrayLike, EN: ArrayLike, cv: ArrayLike) -> Real:
    """Kremer's Theorem 1 for ECOMOR and Poisson counts, as a rate. Arguments broadcast."""

    def rate(p: float, mean: float, cv: float) -> float:
        return float(kremer_upper(ecomor_weights(p), claim_count(mean), 1.0, cv)) / mean

    return elementwise(rate, plain(p), plain(EN), checks.coefficient_of_variation("cv", cv))


def kremer_upper(weights: ArrayLike, count: ClaimCount, mu: ArrayLike, sigma: ArrayLike) -> Real:
    """Kremer's Theorem 1, in money. `weights` apply to the largest, second largest, ... claim."""
    c = rank_weights(weights)
    mu, sigma = checks.positive("mu", mu), checks.non_negative("sigma", sigma)
    n = np.arange(1, c.size + 1)
    # n * sum((c - mean c)**2) for n claims, about the first weight so that equal weights give exactly 0
    spread = np.maximum(n * np.cumsum((c - c[0]) ** 2) - np.cumsum(c - c[0]) ** 2, 0)
    chances, beyond = rank_chances(count, c.size)
    variance = chances @ spread + beyond * (c @ c)
    return plain(np.minimum(claims_paid(c, count) * mu + np.sqrt(variance) * sigma, count.mean * mu))


def rank_chances(count: ClaimCount, ranks: int) -> tuple[Array, float]:
    """The chances of 1, 2, ... and at least `ranks` claims, and the expected number beyond `ranks`."""
    chances = count.probabilities(1, ranks)
    chances[-1], beyond = count.tail(ranks)
    return chances, beyond


def claims_paid(weights: Array, count: ClaimCount) -> float:
    """The premium when every claim is 1."""
    return max(float(rank_chances(count, weights.size)[0] @ np.cumsum(weights)), 0.0)


def kremer_rate(weights: ArrayLike, cv: ArrayLike, widths: ArrayLike | None = None) -> Real:
    """Kremer's Theorem 2: the limiting rate bound in a large portfolio, when `weights` apply to bands
    of the ranked claims. The bands are equal unless `widths`, summing to 1, is given.
    """
    cv = checks.coefficient_of_variation("cv", cv)
    bands = None if widths is None else np.ravel(checks.non_negative("widths", widths))
    if bands is not None and abs(bands.sum() - 1) > 1e-9:
        raise BoundsError(f"widths must add up to 1, not {show(bands.sum())}.")
    c = checked_weights(weights, bands)
    mean = max(np.average(c, weights=bands), 0.0)
    return plain(np.minimum(mean + cv * np.sqrt(np.average((c - mean) ** 2, weights=bands)), 1))
