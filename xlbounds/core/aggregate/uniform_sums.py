"""Stop-loss premiums for sums of claims that are uniform on (0, 1) with probability w, and 1 otherwise.

Verbeek's Bessel series gives the same numbers, but cancels hopelessly in double precision. Here
short sums come from a recursion with no negative terms, and long ones from a contour integral
through the saddle point.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..common.arrays import Array
from ..common.lazy import special
from ..laws.count_laws import CountLaw
from ..laws.counts import ClaimCount

# With this many uniform claims the transform has died away (to e**-45) before its second peak.
_SMOOTH = 60
# A fixed count with fewer expected uniform claims than this may have too few for that.
_SMOOTH_IF_FIXED = 100
# More uniform claims than this never matter in a sum that goes to the recursion.
_RECURSION = 450
# A term below e**-45 of the largest is lost in rounding, even among thousands.
_NEGLIGIBLE = 45
# With the period below, 64 frequencies reach nine standard deviations of the transform's central peak.
_NODES = np.arange(64) + 0.5
# (e**z - 1) / z - 1, over z, from its highest power down. Below |z| = 0.05 these terms reach rounding.
_SERIES = [1 / math.factorial(j) for j in range(10, 1, -1)]


def stop_loss(count: ClaimCount, w: float, k: float) -> float:
    """E(S - k)+, where S is the sum of `count` such claims."""
    mean = 1 - w / 2
    if k <= 0:
        return count.mean * mean - k
    if count.is_poisson and count.mean * w >= _SMOOTH:
        return _poisson(count.mean, w, k)
    ceiling = count.ceiling()
    if k >= ceiling:
        return 0.0

    # From `linear` claims on, S falls short of k with a chance below e**-40 (Bernstein), and under
    # `first` it passes k with a chance that underflows (Hoeffding).
    variance = w / 3 - w * w / 4
    linear = math.ceil((k + 40 + 9 * math.sqrt(variance * (k + 200) / mean)) / mean)
    first = max(math.floor(k) + 1, math.floor((k - 20 * math.sqrt(k / mean)) / mean))
    chance, beyond = count.tail(linear)
    # For those counts (S - k)+ is S - k. The counts between need the sum's distribution.
    total = mean * beyond + (linear * mean - k) * chance

    n = np.arange(first, linear, dtype=float)
    p = count.probabilities(first, linear - 1)
    # The transform is no use where few claims are uniform, or where k is near the most that S can be.
    short = (n - k <= _SMOOTH / 2) | (n * w <= _SMOOTH_IF_FIXED)
    for route, chosen in ((_by_recursion, short & (p > 0)), (_by_contour, ~short & (p > 0))):
        if chosen.any():
            total += route(n[chosen], p[chosen], w, k)
    return total


def _by_recursion(n: Array, p: Array, w: float, k: float) -> float:
    """The sum of p * E(S - k)+ over the counts n.

    If j of n claims are uniform, S - k is x = n - k less a sum of j uniforms, by symmetry. So we need
    put_j(x) = E(x - sum of j uniforms)+, which follows de Boor's recursion for splines:

        put_j(x) = (x * put_(j-1)(x) + (j - x) * put_(j-1)(x - 1)) / (j + 1) for x < j, and else x - j / 2.
    """
    most = int(min(n[-1], _RECURSION))
    x = np.arange(math.floor(k) + 1, n[-1] + 1) - k
    place = (n - math.floor(k) - 1).astype(int)
    # chances[i, j] is the probability of n[i] claims, of which j are uniform.
    if w < 1:
        chances = p[:, None] * np.array([CountLaw(claims * w, -w).probabilities(0, most) for claims in n])
    else:
        chances = p[:, None] * (n[:, None] == np.arange(most + 1))
    put, total = x, float(chances[:, 0] @ x[place])
    for j in range(1, most + 1):
        a_step_below = np.concatenate([[0.0], put[:-1]])
        put = np.where(x < j, (x * put + (j - x) * a_step_below) / (j + 1), x - j / 2)
        total += float(chances[:, j] @ put[place])
    return total


@cache
def _tilts() -> tuple[Array, Array, Array]:
    """Tilts theta, with exp(theta) and the rows E(U**j exp(theta U)) for j = 0, 1, 2."""
    # The saddle point need only be roughly right, so it is interpolated here. Past 200, e**theta nears overflow.
    side = np.geomspace(1e-4, 200, 1000)
    theta = np.concatenate([-side[::-1], side])
    return theta, np.exp(theta), np.array([special.hyp1f1(j + 1, j + 2, theta) / (j + 1) for j in range(3)])


def _tilted_moments(w: float) -> tuple[Array, Array]:
    theta, atom, uniform = _tilts()
    return theta, uniform if w == 1 else w * uniform + (1 - w) * atom


def _poisson(rate: float, w: float, k: float) -> float:
    tilts, moments = _tilted_moments(w)
    saddle = np.interp(k / rate, moments[1], tilts)
    variance = rate * np.interp(saddle, tilts, moments[2])
    return float(_invert(lambda z: rate * _transform_less_one(z, w), saddle, variance, k, rate * (1 - w / 2)))


def _by_contour(n: Array, p: Array, w: float, k: float) -> float:
    tilts, (m0, m1, m2) = _tilted_moments(w)
    saddle = np.interp(k / n, m1 / m0, tilts)
    variance = n * np.interp(saddle, tilts, m2 / m0 - (m1 / m0) ** 2)
    # Chernoff's bound shows which counts can matter.
    upward = np.maximum(saddle, 1e-12)
    size = np.log(p) + n * np.log1p(_transform_less_one(upward, w)) - upward * k
    keep = size > size.max() - _NEGLIGIBLE
    n, p = n[keep], p[keep]

    def cumulant(z: Any) -> Any:
        return n * special.log1p(_transform_less_one(z, w))

    return float(p @ _invert(cumulant, saddle[keep], variance[keep], k, n * (1 - w / 2)))


def _transform_less_one(z: Any, w: float) -> Any:
    """E exp(z * claim) - 1, with its relative accuracy kept near z = 0."""
    grown = np.expm1(z)
    uniform = (grown - z) / z
    small = abs(z) < 0.05
    if small.any():
        uniform = np.where(small, z * np.polyval(_SERIES, z), uniform)
    return uniform if w == 1 else w * uniform + (1 - w) * grown


def _invert(cumulant: Callable[[Any], Any], saddle: Any, variance: Any, k: float, mean: Any) -> Any:
    """E(S - k)+, as the integral of exp(cumulant(z) - z k) / z**2 up a vertical line, by the midpoint rule.

    Left of the pole at 0 the integral is E(k - S)+. Arguments are numbers, or arrays of one length.
    """
    # The saddle point of the whole integrand, 1 / z**2 included, for a normal S. It keeps clear of the pole.
    theta = saddle / 2 + np.copysign(np.sqrt(saddle * saddle / 4 + 2 / variance), saddle)
    # The rule's error is the premium a whole period away, damped by exp(-theta * period): twelve deviations
    # and e**-32 put it below rounding on either side.
    period = 12 * np.sqrt(variance) + 32 / abs(theta)
    z = theta + np.multiply.outer(_NODES, 2j * np.pi / period)
    integral = (np.exp(cumulant(z) - z * k) / (z * z)).real.sum(axis=0) * 2 / period
    return np.maximum(integral, 0) + (theta < 0) * (mean - k)
