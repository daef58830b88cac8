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
# Small enough to change no result, large enough that its square and its logarithm exist.
_NIL = 1e-60
# A smaller radius moves no probability by as much as its rounding.
_LEAST_RADIUS = 1e-30


def pearson(
    p: Sequence[float], payoff: Sequence[Any], best: Any, radius: Any, tolerance: float = 1e-6
) -> tuple[Any, list[Any], Any]:
    """Maximise sum(q * payoff) subject to sum((q - p)**2 / q) <= radius (Xu and Bricker 2000, section 4).

    The classes given all have claims; `best` is the top payoff of any class, empty ones included.
    Payoffs lie in [-1, 1]. Each is a float, or all are arrays with an element for each problem.

    Returns the dual value, which is on the safe side and off by about `tolerance` squared; q / p; and the
    probability left over for an empty class that pays `best`.
    """
    xp: Any = _FLOATS if type(best) is float else np
    gaps = [best - g for g in payoff]
    mean = variance = 0.0
    for share, gap in zip(p, gaps):
        mean += share * gap
    for share, gap in zip(p, gaps):
        variance += share * (gap - mean) * (gap - mean)
    exact = radius < _LEAST_RADIUS
    radius = xp.maximum(radius, _LEAST_RADIUS)

    # Newton's method on log(divergence) against log(s), inside a bracket. The dual variable is best + s.
    guess = xp.sqrt(variance / radius) / 2 + _NIL
    low, high = xp.log(_NIL * _NIL + 0 * guess), xp.log(2 * (guess + 1 / xp.sqrt(radius)))
    x = xp.log(guess * guess / (guess + mean + mean * mean / guess))
    x = xp.maximum(x, low)
    for _ in range(200):
        s = xp.exp(x)
        roots, a, divergence, fall = _pearson_terms(p, gaps, s, xp.sqrt)
        step = xp.log((divergence + _NIL * _NIL) / radius) * (divergence + _NIL * _NIL) / (s * fall + _NIL**3)
        low, high = xp.where(step > 0, x, low), xp.where(step > 0, high, x)
        # The optimum is at s = 0 only if the radius is still not used up there.
        done = (abs(step) < tolerance) | (high - low < 1e-12) | ((s < _NIL * 1e-30) & (step <= 0))
        if xp.all(done):
            break
        inside = (low < x + step) & (x + step < high)
        x = xp.where(done, x, xp.where(inside, x + step, (low + high) / 2))
    else:
        raise BoundsError("The chi-square bound did not converge. Try a c nearer to the number of classes.")

    a = a / (1 + radius)
    ratios = [a / root for root in roots]
    spare = xp.where(exact, 0.0, (radius - divergence) / (1 + radius))
    value = spare * (best + s)
    for share, ratio, g in zip(p, ratios, payoff):
        value = value + share * ratio * g
    return value, ratios, spare


def _pearson_terms(p: Sequence[float], gaps: list[Any], s: Any, sqrt: Any) -> tuple[list[Any], Any, Any, Any]:
    """For q proportional to p / sqrt(s + gap): those roots, their mean, q's divergence, and minus its slope."""
    roots = [sqrt(s + gap) for gap in gaps]
    a = b = divergence = fall = 0.0
    for share, root in zip(p, roots):
        a += share * root
        b += share / root
    # Sums of squares: a * b - 1 and its derivative cancel when the radius is small.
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
