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
# More uniform claims than this never matter in a sum that goes to the recursion.
_RECURSION = 450
_NODES = np.arange(64) + 0.5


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
    total = mean * beyond + (linear * mean - k) * chance

    n = np.arange(first, linear, dtype=float)
    p = count.probabilities(first, linear - 1)
    short = (n - k <= _SMOOTH / 2) | (n * w <= 100)
    for route, chosen in ((_by_recursion, short & (p > 0)), (_by_contour, ~short & (p > 0))):
        if chosen.any():
            total += route(n[chosen], p[chosen], w, k)
    return total


def _by_recursion(n: Array, p: Array, w: float, k: float) -> float:
    """With j uniform claims among n, S - k is (n - k) less an Irwin-Hall sum of j terms."""
    most = int(min(n[-1], _RECURSION))
    weights = np.array([CountLaw(claims * w, -w).probabilities(0, most) for claims in n]) if w < 1 else None
    # put[i] is E(x[i] - sum of j uniforms)+, on points a whole step apart.
    x = np.arange(math.floor(k) + 1, n[-1] + 1) - k
    place = (n - math.floor(k) - 1).astype(int)
    own = dict(zip(n.tolist(), zip(p.tolist(), place.tolist(), strict=True), strict=True))
    padded = np.concatenate([[0.0], x])
    put, below = padded[1:], padded[:-1]
    total = 0.0
    for j in range(most + 1):
        if j:
            put[:] = np.where(x < j, (x * put + (j - x) * below) / (j + 1), x - j / 2)
        if weights is not None:
            total += float((p * weights[:, j]) @ put[place])
        elif j in own:
            total += own[j][0] * float(put[own[j][1]])
    return total


@cache
def _tilts() -> tuple[Array, Array, Array]:
    """Tilts theta, with exp(theta) and the rows E(U**j exp(theta U)) for j = 0, 1, 2."""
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
    keep = size > size.max() - 45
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
        uniform = np.where(small, z * np.polyval([1 / math.factorial(j) for j in range(10, 1, -1)], z), uniform)
    return uniform if w == 1 else w * uniform + (1 - w) * grown


def _invert(cumulant: Callable[[Any], Any], saddle: Any, variance: Any, k: float, mean: Any) -> Any:
    """E(S - k)+, as the integral of exp(cumulant(z) - z k) / z**2 up a vertical line, by the midpoint rule.

    Left of the pole at 0 the integral is E(k - S)+. Arguments are numbers, or arrays of one length.
    """
    theta = saddle / 2 + np.copysign(np.sqrt(saddle * saddle / 4 + 2 / variance), saddle)
    # The rule's error is the premium a whole period away, damped by exp(-theta * period).
    period = 12 * np.sqrt(variance) + 32 / abs(theta)
    z = theta + np.multiply.outer(_NODES, 2j * np.pi / period)
    integral = (np.exp(cumulant(z) - z * k) / (z * z)).real.sum(axis=0) * 2 / period
    return np.maximum(integral, 0) + (theta < 0) * (mean - k)
