"""Closed-form bounds on a layer premium from a mean, or a mean and a variance, on any range.

Bowers (1969) and Cox (1991) are special cases; docs/methods.md lists the cases. In the helpers the
mean is 0, the range is [a, b] and the layer is [t, u], of the given width.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import Array, FloatOrArray, Real, plain
from ..common.results import Distribution

# Mass this many times further out than anything else is within 1e-8 of mass at infinity.
_FAR = 1e8


def bowers_upper(
    mu: ArrayLike, sigma: ArrayLike, t: ArrayLike, *, limit: ArrayLike = math.inf, share: ArrayLike = 1.0
) -> FloatOrArray:
    """The least upper bound on a layer's premium from a mean and a standard deviation (Bowers 1969).

    Parameters
    ----------
    mu, sigma : array_like
        The mean and standard deviation of the loss, which may be negative.
    t : array_like
        The retention.
    limit, share : array_like, optional
        The layer pays `share * min(max(X - t, 0), limit)`.

    Returns
    -------
    float or ndarray
        The bound over all distributions on the real line. The numbers broadcast.

    Examples
    --------
    >>> import xlbounds as xb
    >>> xb.bowers_upper(100, 20, t=[100, 115])
    array([10.,  5.])
    """
    mu, sigma = checks.finite("mu", mu), checks.non_negative("sigma", sigma)
    t, limit, share = checks.cover(t, limit, share)
    gap = t - mu
    reach = np.hypot(sigma, gap)
    with np.errstate(all="ignore"):
        # (reach - gap) / 2, as a sum of positive terms on either side of the mean.
        unlimited = np.fmax(sigma * (sigma / (reach + abs(gap))), 0) / 2 + np.maximum(-gap, 0)
        limited = limit / (1 + np.fmax(np.divide(gap + limit, sigma), 0) ** 2)
    return plain(share * np.where(limit >= reach, unlimited, limited))


def layer_bound(upper: bool, mu: Real, sigma: Real | None, t: Real, limit: Real, low: Real, high: Real) -> Array:
    """The sharp bound on E min((X - t)+, limit) for X in [low, high]. The moments must be feasible."""
    a, b, start, width, certain = _centred(mu, t, limit, low, high)
    no_spread = (a == 0) | (b == 0)
    with np.errstate(all="ignore"):
        if sigma is None:
            bound = (_mean_upper if upper else _mean_lower)(a, b, start, width)
        else:
            # Rounding can carry a variance on the boundary just past it.
            s = np.fmin(sigma, np.sqrt(-a) * np.sqrt(b))
            bound = s * (_upper if upper else _lower)(a / s, b / s, start / s, width / s)
            no_spread = no_spread | (s == 0)
    bound = np.where(width > 0, np.clip(bound, 0, width), 0.0)
    return np.where(no_spread, np.clip(mu - t, 0, limit), certain + bound)


def _centred(mu: Real, t: Real, limit: Real, low: Real, high: Real) -> tuple[Array, Array, Array, Array, Array]:
    """The range and the part of the layer inside it, about the mean, and what is paid for certain."""
    certain = np.clip(np.subtract(low, t), 0, limit)
    start = np.clip(t, low, high)
    width = np.minimum(limit - certain, high - start)
    return np.subtract(low, mu), np.subtract(high, mu), start - mu, width, certain


def _mean_upper(a: Array, b: Array, t: Array, width: Array) -> Array:
    u = t + width
    return np.select([(u <= 0) | np.isinf(a), np.isinf(width)], [width, -a], width * (-a / (u - a)))


def _mean_lower(a: Array, b: Array, t: Array, width: Array) -> Array:
    return np.select([t >= 0, np.isinf(width)], [0.0, -t], width * (-t / (b - t)))


def _upper(a: Array, b: Array, t: Array, width: Array) -> Array:
    u = t + width
    # Atoms at a, u and b: the chance of u or more.
    three = np.where(np.isinf(a), 1.0, (-a - (1 + a * u) / (b - a)) / (u - a))
    y, paid = _upper_atom(a, t, width)
    return np.select([u <= -1 / b, u < -1 / a], [width, width * three], paid / (1 + y * y))


def _upper_atom(a: Array, t: Array, width: Array) -> tuple[Array, Array]:
    """The higher of two atoms, and what the layer pays there: Bowers' point, kept in the layer and the range."""
    reach = np.hypot(1, t)
    bowers = np.where(t > 0, t + reach, 1 / (reach - t))
    y = np.clip(bowers, -1 / a, t + width)
    return y, np.clip(reach, -1 / a - t, width)


def _lower(a: Array, b: Array, t: Array, width: Array) -> Array:
    # Atoms at a, t and b: the chance of b.
    three = np.where(np.isinf(a), -t, (1 + t * a) / (b - a)) * np.where(np.isinf(b), 0.0, width / (b - t))
    x = _lower_atom(b, t, width)
    two = np.where(np.isinf(width), -t, (x - t + x * x * width) / (1 + x * x))
    return np.select([t >= -1 / a, t > -1 / b], [0.0, three], two)


def _lower_atom(b: Array, t: Array, width: Array) -> Array:
    u = t + width
    reach = np.hypot(1, u)
    return np.clip(np.where(u > 0, -1 / (u + reach), u - reach), t, -1 / b)


def extremal(
    upper: bool, mu: float, sigma: float | None, t: float, limit: float, low: float, high: float
) -> Distribution:
    """A distribution that attains `layer_bound`, or comes within 1e-6 sigma of it.

    The moments must lie strictly inside their feasible ranges.
    """
    centred = _centred(mu, t, limit, low, high)[:4]
    if sigma is None:
        atoms = _mean_atoms(upper, *map(float, centred))
    else:
        with np.errstate(all="ignore"):
            atoms = [sigma * x for x in _variance_atoms(upper, *(x / sigma for x in centred))]
    values = np.clip(mu + np.array(atoms), low, high)
    return Distribution.of(values, matching_probabilities(atoms, sigma or 0.0))


def _far_ends(a: float, b: float, scale: float) -> tuple[float, float]:
    """Finite stand-ins for the ends of the range, where a bound needs mass that runs off to infinity."""
    return (a if a > -math.inf else -_FAR * scale), (b if b < math.inf else _FAR * scale)


def _mean_atoms(upper: bool, a: float, b: float, t: float, width: float) -> list[float]:
    u = t + width
    a, b = _far_ends(a, b, max((abs(x) for x in (a, b, t, u) if math.isfinite(x)), default=0) or 1)
    if width == 0 or (u <= 0 if upper else (t >= 0 or u >= b)):
        return [0.0]
    return [a, min(u, b)] if upper else [t, b]


def _variance_atoms(upper: bool, a: Array, b: Array, t: Array, width: Array) -> list[float]:
    u = t + width
    scale = 1 + max(float(abs(x)) for x in (a, b, t, u) if np.isfinite(x))
    far_a, far_b = _far_ends(float(a), float(b), scale * scale)
    if width == 0:
        one = np.clip(-1.0, a, -1 / b)
    elif upper:
        if -1 / far_b < u < -1 / far_a:
            return [far_a, float(u), far_b]
        one = u if u < 0 else _upper_atom(a, t, width)[0]
    else:
        if -1 / far_b < t < -1 / far_a:
            return [far_a, float(t), far_b]
        one = t if t > 0 or u >= b else _lower_atom(b, t, width)
    return [float(one), float(-1 / one)]


def matching_probabilities(atoms: list[float], sigma: float) -> list[float]:
    """The probabilities that give up to three atoms the mean 0, and three the variance sigma squared."""
    if len(atoms) == 1:
        return [1.0]
    if len(atoms) == 2:
        x, y = atoms
        return [y / (y - x), x / (x - y)]
    turns = (atoms[i:] + atoms[:i] for i in range(3))
    return [(sigma * sigma + y * z) / (x - y) / (x - z) for x, y, z in turns]
