"""The largest mean payoff over distributions q near observed shares p, in two chi-square senses.

`radius` is the statistic's ceiling divided by the number of claims.
"""

# zip's `strict` would cost a sixth of a cell's time here.
# ruff: noqa: B905

import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..common.arrays import Array, Real
from ..common.errors import BoundsError

# `pearson` runs on floats for one cell and on arrays for a spill: on ten classes, numpy's overhead
# would cost five times the arithmetic.
_FLOATS = SimpleNamespace(
    sqrt=math.sqrt, log=math.log, exp=math.exp, maximum=max, all=bool, where=lambda c, x, y: x if c else y
)
# Small enough to change no result, large enough that its cube and its logarithm exist.
_NIL = 1e-60
# A smaller radius moves no probability by as much as its rounding.
_LEAST_RADIUS = 1e-30
# Newton's method needs about three. Bisection alone would cross the whole bracket in fifty.
_MOST_STEPS = 200


def pearson(
    p: Sequence[float], payoff: Sequence[Any], best: Any, radius: Any, tolerance: float
) -> tuple[Any, list[Any], Any]:
    """Maximise sum(q * payoff) subject to sum((q - p)**2 / q) <= radius (Xu and Bricker 2000, section 4).

    The classes given all have claims; `best` is the top payoff of any class, empty ones included.
    Payoffs lie in [-1, 1]. Each is a float, or all are arrays with an element for each problem.

    With gap = best - payoff, the answer is the least over s >= 0 of their dual (4.13),

        best + s - (sum of p * sqrt(s + gap))**2 / (1 + radius),

    and q is proportional to p / sqrt(s + gap). Any s gives a valid bound.

    Returns that value, off by about `tolerance` squared; q / p; and the probability left over for an
    empty class that pays `best`.
    """
    xp: Any = _FLOATS if type(best) is float else np
    gaps = [best - g for g in payoff]
    exact = radius < _LEAST_RADIUS
    radius = xp.maximum(radius, _LEAST_RADIUS)
    s, roots, mean_root, divergence = _best_shift(p, gaps, radius, tolerance, xp)

    # The dual again, as a sum of q * payoff, because its two terms cancel when s is large.
    level = mean_root / (1 + radius)
    ratios = [level / root for root in roots]
    spare = xp.where(exact, 0.0, (radius - divergence) / (1 + radius))
    value = spare * (best + s)
    for share, ratio, g in zip(p, ratios, payoff):
        value = value + share * ratio * g
    return value, ratios, spare


def _best_shift(p: Sequence[float], gaps: list[Any], radius: Any, tolerance: float, xp: Any) -> tuple[Any, ...]:
    """The s at which q's divergence from p uses up the radius, with the first three of `_pearson_terms` there.

    The divergence falls with s, nearly as a power. So this is Newton's method on log(divergence / radius)
    against x = log(s), which bisects whenever a step would leave the bracket [low, high].
    """
    mean = variance = 0.0
    for share, gap in zip(p, gaps):
        mean += share * gap
    for share, gap in zip(p, gaps):
        variance += share * (gap - mean) * (gap - mean)
    # For large s the divergence is variance / (2 * (s + mean))**2, so s is near `reach` - mean.
    reach = xp.sqrt(variance / radius) / 2 + _NIL
    # No gap is above 2, so at `high` the divergence is below the radius.
    low, high = xp.log(_NIL * _NIL + 0 * reach), xp.log(2 * (reach + 1 / xp.sqrt(radius)))
    # This is reach - mean to second order, but always positive.
    x = xp.maximum(xp.log(reach * reach / (reach + mean + mean * mean / reach)), low)
    for _ in range(_MOST_STEPS):
        s = xp.exp(x)
        roots, mean_root, divergence, fall = _pearson_terms(p, gaps, s, xp.sqrt)
        step = xp.log((divergence + _NIL * _NIL) / radius) * (divergence + _NIL * _NIL) / (s * fall + _NIL**3)
        low, high = xp.where(step > 0, x, low), xp.where(step > 0, high, x)
        # If the radius is not used up even at s = 0, the optimum is there, and an empty class takes the rest.
        at_zero = (s < _NIL**1.5) & (step <= 0)
        done = (abs(step) < tolerance) | (high - low < 1e-12) | at_zero
        if xp.all(done):
            return s, roots, mean_root, divergence
        inside = (low < x + step) & (x + step < high)
        x = xp.where(done, x, xp.where(inside, x + step, (low + high) / 2))
    message = "The chi-square bound did not converge. Try a c nearer to the number of classes."
    raise BoundsError(message, kind="unverified", argument="c")


def _pearson_terms(p: Sequence[float], gaps: list[Any], s: Any, sqrt: Any) -> tuple[list[Any], Any, Any, Any]:
    """For q proportional to p / sqrt(s + gap): those roots, their mean, q's divergence, and minus its slope."""
    roots = [sqrt(s + gap) for gap in gaps]
    # With a and b the means of the roots and of their reciprocals, the divergence is a * b - 1.
    a = b = divergence = fall = 0.0
    for share, root in zip(p, roots):
        a += share * root
        b += share / root
    # That and its derivative cancel when the radius is small, so both are taken as sums of squares.
    ratio = b / a
    for share, root in zip(p, roots):
        weight = share / root
        off = root - a
        divergence += weight * off * off
        off = 1 / root - ratio * root
        fall += weight * off * off
    return roots, a, divergence / a, fall * a / 2


def neyman(p: Array, payoff: Array, radius: Real) -> Array:
    """The q >= 0 that maximises sum(q * payoff) subject to sum((q - p)**2 / p) <= radius, along the last axis.

    q / p is linear in the payoff where it is positive. A class that comes out negative is 0 at the
    optimum too, so such classes are dropped until none is left.
    """
    gaps = payoff.max(axis=-1, keepdims=True) - payoff
    kept = np.broadcast_to(p, gaps.shape)
    while True:
        mass = kept.sum(axis=-1, keepdims=True)
        off = gaps - (kept * gaps).sum(axis=-1, keepdims=True) / mass
        # Again, since the first centring's rounding can be as large as the whole spread.
        off -= (kept * off).sum(axis=-1, keepdims=True) / mass
        variance = (kept * off * off).sum(axis=-1, keepdims=True) / mass
        room = np.maximum(radius * mass - (p - kept).sum(axis=-1, keepdims=True), 0)
        q: Array = kept / mass * (1 - off * np.sqrt(room / np.where(variance > 0, variance, np.inf)))
        if not (q < 0).any():
            return q + 0.0
        kept = np.where(q < 0, 0.0, kept)
