"""Bounds on the aggregate stop-loss premium from a claim count, a mean claim and a largest claim."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import Real, elementwise
from ..common.checks import show
from ..common.errors import BoundsError
from ..laws.counts import ClaimCount
from . import uniform_sums


def verbeek_upper(count: ClaimCount, mean: ArrayLike, max_claim: ArrayLike, t: ArrayLike) -> Real:
    """The least upper bound on E(S - t)+ for unimodal claim sizes on [0, max_claim] (Verbeek 1977,
    extended to any count and to a mean above half the maximum). Numbers broadcast.
    """

    def bound(mean: float, top: float, t: float) -> float:
        if mean <= top / 2:
            return top * uniform_sums.stop_loss(count.thinned(2 * mean / top), 1.0, t / top)
        return top * uniform_sums.stop_loss(count, 2 * (top - mean) / top, t / top)

    return _each(bound, count, mean, max_claim, t)


def compound_upper(count: ClaimCount, mean: ArrayLike, max_claim: ArrayLike, t: ArrayLike) -> Real:
    """The least upper bound for any claim size: each claim is 0 or the maximum (Gagliardi and Straub 1974)."""
    return _each(lambda m, top, t: top * count.thinned(m / top).stop_loss(t / top), count, mean, max_claim, t)


def compound_lower(count: ClaimCount, mean: ArrayLike, max_claim: ArrayLike, t: ArrayLike) -> Real:
    """The greatest lower bound for any claim size: each claim is the mean."""
    return _each(lambda m, _, t: m * count.stop_loss(t / m), count, mean, max_claim, t)


def _each(
    bound: Callable[[float, float, float], float], count: ClaimCount, mean: ArrayLike, top: ArrayLike, t: ArrayLike
) -> Real:
    def one(mean: float, top: float, t: float) -> float:
        if mean > top:
            raise BoundsError(f"mean ({show(mean)}) must not be above max_claim ({show(top)}).")
        return bound(mean, top, t) if mean and t > 0 else max(count.mean * mean - t, 0.0)

    return elementwise(
        one, checks.non_negative("mean", mean), checks.non_negative("max_claim", top), checks.finite("t", t)
    )
