"""Bounds on a layer premium from a table of grouped claims (Xu and Bricker 2000)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks, limits
from ..common.arrays import Array, Real, Side, plain
from ..common.checks import show
from ..common.errors import BoundsError
from ..common.lazy import special
from ..common.results import Distribution
from . import chisquare


@dataclass(init=False)
class GroupedClaims:
    """Classes of claim size with their counts, from rows of (lower, upper, count) in any order.

    The top class may be open, with upper edge `math.inf`. Classes may be empty but may not overlap.
    """

    lower: tuple[float, ...]
    upper: tuple[float, ...]
    counts: tuple[float, ...]

    def __init__(self, rows: Iterable[Iterable[float]]) -> None:
        classes = sorted([(float(low), float(high), float(count)) for low, high, count in rows])
        if len(classes) > limits.CLASSES:
            raise BoundsError(f"table has {len(classes):,} classes; the most is {limits.CLASSES:,}. Merge some.")
        before = (-limits.MAGNITUDE, -limits.MAGNITUDE)
        for low, high, count in classes:
            if not (before[1] <= low < high <= limits.MAGNITUDE and 0 <= count < 1e15 and count.is_integer()):
                _check_class(before, low, high, count)
            before = low, high
        self.lower, self.upper, self.counts = zip(*classes, strict=True) if classes else ((), (), ())
        self.total: float = sum(self.counts)
        if self.total < 0.5:
            raise BoundsError("table has no claims: at least one count must be above 0.")


def span(low: float, high: float) -> str:
    return f"{show(low)} to {show(high)}" if high != math.inf else f"{show(low)} and over"


def _check_class(before: tuple[float, float], low: float, high: float, count: float) -> None:
    name = f"table: the class {span(low, high)}"
    checks.finite("table: an edge", [low, low if high == math.inf else high])
    if high < low:
        raise BoundsError(f"{name} ends before it starts. The columns are lower, upper, count.")
    # Edges made by formulas may differ in the last digit.
    if before[1] - low > 1e-14 * abs(low) or before == (low, high):
        raise BoundsError(f"{name} overlaps the class {span(*before)}. Each must start where another ends.")
    if not 0 <= count < 1e15:
        raise BoundsError(f"{name} has the count {show(count)}. A count must be from 0 to 1e15.")
    if abs(count - round(count)) > 1e-9:
        raise BoundsError(f"{name} has the count {show(count)}. Give whole claim counts, not shares.")


def group_claims(claims: ArrayLike, edges: ArrayLike) -> GroupedClaims:
    """Count claims between ascending edges. A claim on an edge goes to the class below, except on the first."""
    sizes = np.ravel(checks.finite("claims", claims))
    cuts = np.ravel(np.asarray(edges, dtype=float))
    if not 2 <= cuts.size <= limits.CLASSES + 1:
        raise BoundsError(f"edges must hold from 2 to {limits.CLASSES + 1:,} numbers, not {cuts.size:,}.")
    stalls = np.flatnonzero(~(cuts[1:] > cuts[:-1]))
    if stalls.size:
        raise BoundsError(f"edges must rise, but {show(cuts[stalls[0] + 1])} follows {show(cuts[stalls[0]])}.")
    outside = sizes[(sizes < cuts[0]) | (sizes > cuts[-1])]
    if outside.size:
        raise BoundsError(
            f"claims: {show(outside[0])} lies outside the edges, {span(cuts[0], cuts[-1])}. "
            f"Extend edges to cover {span(sizes.min(), sizes.max())}."
        )
    counts = np.bincount(np.searchsorted(cuts[1:], sizes), minlength=cuts.size - 1)
    return GroupedClaims(zip(cuts[:-1], cuts[1:], counts, strict=True))


def chisq_bound(
    side: Side,
    table: GroupedClaims,
    t: ArrayLike,
    c: ArrayLike | None = None,
    *,
    limit: ArrayLike = math.inf,
    share: ArrayLike = 1.0,
    modified: bool = False,
) -> Real:
    """The sharp bound on a layer's premium over all distributions whose chi-square statistic against
    `table` is at most `c` (Xu and Bricker 2000, with probabilities kept non-negative).

    The statistic is Pearson's, or with `modified` the one that divides by the observed counts. `c`
    defaults to the 95% point of chi-square on classes - 1 degrees of freedom. Numbers broadcast.
    """
    upper, t, radius, limit, share = _checked(side, table, t, c, limit, share, modified)
    if type(t) is float and type(radius) is float and type(limit) is float and type(share) is float:
        return share * _solve_one(upper, table, t, radius, limit if share else 0.0, modified)[0]
    terms = np.broadcast_arrays(t, radius, np.where(share, limit, 0.0))
    work = terms[0].size * len(table.counts)
    if work > limits.CLASSES_TIMES_RESULTS:
        raise BoundsError(
            f"table has too many classes for so many results: their product is {work:,} and the most is "
            f"{limits.CLASSES_TIMES_RESULTS:,}. Merge classes or ask for fewer results."
        )
    batches = np.array_split(np.reshape(terms, (3, -1)), 1 + work // 2_000_000, axis=1)
    values = [_solve_many(upper, table, batch, modified) for batch in batches if batch.size]
    return plain(share * np.concatenate([[], *values]).reshape(terms[0].shape))


def chisq_distribution(
    side: Side,
    table: GroupedClaims,
    t: float,
    c: float | None = None,
    *,
    limit: float = math.inf,
    share: float = 1.0,
    modified: bool = False,
) -> Distribution:
    """The distribution that attains `chisq_bound`, with one atom for each class."""
    upper, _, radius, *_ = _checked(side, table, t, c, limit, share, modified)
    t, limit = float(t), float(limit if share else 0.0)
    _, pays, ratios, spare = _solve_one(upper, table, t, float(radius), limit, modified, tolerance=1e-12)
    probabilities = np.array([ratios.get(pay, 0.0) for pay in pays]) * table.counts / table.total
    end = -1 if upper else 0
    probabilities[end] += max(spare, 0.0)
    values = np.array(table.upper if upper else table.lower)
    if values[-1] == math.inf:
        values[-1] = max(table.lower[-1], t + limit) if limit else table.lower[-1]
    return Distribution(values, probabilities / probabilities.sum())


@cache
def _default_c(classes: int) -> float:
    return float(special.chdtri(classes - 1, 0.05)) if classes > 1 else 0.0


def _checked(
    side: Side,
    table: GroupedClaims,
    t: ArrayLike,
    c: ArrayLike | None,
    limit: ArrayLike,
    share: ArrayLike,
    modified: bool,
) -> tuple[bool, Real, Real, Real, Real]:
    upper = checks.is_upper(side)
    t, limit, share = checks.cover(t, limit, share)
    c = _default_c(len(table.counts)) if c is None else checks.between("c", c, 0.0, 1e15, "be from 0 to 1e15")
    if upper and table.upper[-1] == math.inf and np.any(np.isinf(limit) & (share > 0)):
        raise BoundsError("The top class of table is open, so the bound is infinite. Give a limit or a top edge.")
    if modified and 0 in table.counts:
        i = table.counts.index(0)
        raise BoundsError(
            f"table: the class {span(table.lower[i], table.upper[i])} is empty, and the modified statistic "
            "divides by each count. Merge it with a neighbour, or use the CHISQ functions."
        )
    return upper, t, c / table.total, limit, share


def _solve_one(
    upper: bool, table: GroupedClaims, t: float, radius: float, limit: float, modified: bool, tolerance: float = 1e-6
) -> tuple[float, list[float], dict[float, float], float]:
    """The bound; each class's payment; for each payment, extremal over observed probability; and what
    an empty end class takes. A class's mass sits on the edge that suits the side.
    """
    pays = [0.0 if x <= t else x - t if x - t < limit else limit for x in (table.upper if upper else table.lower)]
    # Classes that pay the same move together, and most pay nothing.
    shares: dict[float, float] = {}
    for pay, count in zip(pays, table.counts, strict=True):
        if count:
            shares[pay] = shares.get(pay, 0.0) + count / table.total
    scale = (pays[-1] or 1.0) * (1 if upper else -1)
    p, payoff = list(shares.values()), [pay / scale for pay in shares]
    value, ratios, spare = _maximise(p, payoff, pays[-1 if upper else 0] / scale, radius, modified, tolerance)
    # A flat payoff has only its one value, which rounding must not blur.
    return (max(pays[0], min(float(value) * scale, pays[-1])), pays, dict(zip(shares, ratios, strict=True)), spare)


def _solve_many(upper: bool, table: GroupedClaims, terms: Array, modified: bool) -> Array:
    """The bound for each column of t, radius and limit."""
    t, radius, limit = terms
    pays = np.clip(np.array(table.upper if upper else table.lower)[:, None] - t, 0, limit)
    scale = np.where(pays[-1] > 0, pays[-1], 1.0) * (1 if upper else -1)
    p = [count / table.total for count in table.counts if count]
    payoff = list(pays[np.array(table.counts) > 0] / scale)
    value = _maximise(p, payoff, pays[-1 if upper else 0] / scale, radius, modified, 1e-6)[0]
    return np.asarray(np.clip(value * scale, pays[0], pays[-1]) + 0.0)


def _maximise(
    p: list[float], payoff: list[Any], best: Any, radius: Any, modified: bool, tolerance: float
) -> tuple[Any, Any, Any]:
    if not modified:
        return chisquare.pearson(p, payoff, best, radius, tolerance)
    shares, gains = np.array(p), np.transpose(payoff)
    q = chisquare.neyman(shares, gains, np.asarray(radius)[..., None])
    return (q * gains).sum(axis=-1), q / shares, 0.0
