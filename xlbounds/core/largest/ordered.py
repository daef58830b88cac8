"""The best possible bound, and exact premiums, for treaties on the ranked claims.

Both start from: premium = integral over v in (0, 1) of Q(v) * w(v), where Q(v) is the claim size
exceeded with probability v. docs/methods.md derives w and the worst Q.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import Array
from ..common.errors import BoundsError
from ..common.lazy import optimize
from ..common.results import Distribution
from ..grouped.chisquare import neyman
from ..laws.counts import ClaimCount, checked_count
from ..laws.sizes import named_law
from .kremer import claims_paid, kremer_upper, rank_weights

# Three times this is added for safety, which stays inside the promised 1e-6.
_TOLERANCE = 1e-7
# A named distribution's terms can cancel, so its integral must settle to a hundredth of the promise.
_SETTLED = 1e-8
# Nodes times ranks times laws on one grid: about half a minute.
_MOST_WORK = 200_000_000


class SharpBound(NamedTuple):
    """The result of `sharp_bound`.

    Attributes
    ----------
    premium : float
        The bound, in money.
    worst_case : Distribution
        A claim size with the given moments whose premium comes close to it.
    """

    premium: float
    worst_case: Distribution


def sharp_bound(weights: ArrayLike, count: ClaimCount | float, mu: float, sigma: float) -> SharpBound:
    """The least upper bound on the premium of a treaty on the ranked claims, over all non-negative claim sizes.

    Parameters
    ----------
    weights : array_like
        The parts paid of the largest, second largest, ... claim. The rest get 0.
    count : ClaimCount or float
        The number of claims. A number is the mean of a Poisson count.
    mu, sigma : float
        The mean and standard deviation of one claim.

    Returns
    -------
    SharpBound
        The bound, to 1e-6 relative and on the safe side, and the claim size that gets there.

    Examples
    --------
    >>> import xlbounds as xb
    >>> premium, worst = xb.sharp_bound(xb.ecomor_weights(3), 100, mu=1000, sigma=900)
    >>> round(premium), round(worst.mean())
    (7044, 1000)
    """
    c, count = rank_weights(weights), checked_count(count)
    mu, sigma = checks.single("mu", mu), checks.single("sigma", sigma)
    kremers = float(kremer_upper(c, count, mu, sigma))
    cv = float(checks.coefficient_of_variation(sigma / mu, "sigma / mu"))
    if cv == 0:
        return SharpBound(kremers, Distribution.of([mu], [1.0]))
    bound, error, sizes, chances = by_quadrature(c, count, cv)
    # Where Kremer's bound is itself sharp, the margin for safety would carry ours past it.
    premium = checks.held_within(mu * bound, 0.0, kremers, mu * error)
    return SharpBound(premium, _with_variance(mu * sizes, chances, mu, sigma))


def by_quadrature(c: Array, count: ClaimCount, cv: float) -> tuple[float, float, Array, Array]:
    """For claims of mean 1: the bound, the most by which it is too high, and the worst sizes and their chances."""
    paid = claims_paid(c, count)
    previous = change = math.inf
    for _, width, w in _grids(c, count, cv):
        # Only a falling Q is a quantile function, so w counts through its nearest falling function.
        falling = optimize.isotonic_regression(w, weights=width, increasing=False).x
        # Q * width is a probability whose modified chi-square distance from `width` is cv**2.
        mass = neyman(width, falling, cv * cv)
        value = float(mass @ falling)
        change, earlier = abs(value - previous), change
        # Halving the grid divides the error by about 4, so a change under an eighth of the last is luck.
        error = max(change, earlier / 8, abs(float(width @ w) - paid))
        allowed = _TOLERANCE * value + 1e-15 * count.mean * abs(c[0]) + 1e-300  # w's own rounding, and underflow
        if error <= allowed:
            return value + 2 * error + _TOLERANCE * value, 4 * allowed, mass / width, width
        previous = value
    raise _unconverged()


def sharp_rate(weights: ArrayLike, count: ClaimCount | float, cv: float) -> float:
    """`sharp_bound` as a rate, to set beside `lcr_bound` and `model_rate`.

    Parameters
    ----------
    weights : array_like
        The parts paid of the largest, second largest, ... claim. The rest get 0.
    count : ClaimCount or float
        The number of claims. A number is the mean of a Poisson count.
    cv : float
        The standard deviation of one claim, over its mean.

    Returns
    -------
    float
        The bound, as a fraction of expected total claims.

    Examples
    --------
    >>> import xlbounds as xb
    >>> round(xb.sharp_rate(xb.lcr_weights(3), 100, cv=0.9), 4)
    0.1564
    """
    count, cv = checked_count(count), float(checks.coefficient_of_variation(checks.single("cv", cv)))
    return sharp_bound(weights, count, 1.0, cv).premium / count.mean


def model_rate(distribution: str, weights: ArrayLike, count: ClaimCount | float, cv: float) -> float:
    """The exact premium of a treaty on the ranked claims, under a named claim size.

    Parameters
    ----------
    distribution : {"normal", "gamma", "lognormal", "pareto"}
        A normal claim is not cut off at 0: negative claims are ranked and paid like any other.
    weights : array_like
        The parts paid of the largest, second largest, ... claim. The rest get 0.
    count : ClaimCount or float
        The number of claims. A number is the mean of a Poisson count.
    cv : float
        The standard deviation of one claim, over its mean.

    Returns
    -------
    float
        The premium, as a fraction of expected total claims, to 1e-6 relative.

    Examples
    --------
    >>> import xlbounds as xb
    >>> round(xb.model_rate("gamma", [1], xb.claim_count(2, var_N=0), cv=1), 4)
    0.75
    """
    c, count = rank_weights(weights), checked_count(count)
    law = named_law(distribution, 1.0, cv, ("mean", "cv"))
    cv = law.sd
    paid = claims_paid(c, count)
    previous = math.inf
    for v, width, w in _grids(c, count, cv):
        terms = (law.inverse_survival(v) - 1) * w * width
        value, size = paid + float(terms.sum()), paid + float(abs(terms).sum())
        if abs(value - previous) <= _SETTLED * size and abs(width @ w - paid) <= _SETTLED * (width @ abs(w)):
            return value / count.mean
        previous = value
    raise _unconverged()


def _unconverged() -> BoundsError:
    message = "The integral over the ranked claims did not converge. Use fewer distinct weights or counts."
    return BoundsError(message, kind="unverified")


def _grids(c: Array, count: ClaimCount, cv: float) -> Iterator[tuple[Array, Array, Array]]:
    """Ever finer rules on (0, 1): the nodes v, their widths, and w(v).

    Nodes are even in asinh(logit v), crowding where the treaty's last rank falls and w changes fastest.
    """
    steps = c - np.append(c[1:], 0.0)
    ranks = np.flatnonzero(steps).tolist()

    def weight(v: Array) -> Array:
        # A claim at v has rank j + 1 when j others are larger; each step down in the weights costs its size.
        w = np.zeros_like(v)
        for chance, law in count.parts:
            if law.mean:
                w += chance * law.mean * (c[0] - sum(steps[i] * law.others_reach(i + 1, v) for i in ranks))
        return w

    busiest = max(law.mean + max(law.dispersion, 0) for _, law in count.parts)
    centre = math.log(c.size / max(count.mean - c.size, math.sqrt(c.size)))
    scale = 2 / math.sqrt(c.size)
    # Below e**-70 a claim's share of the premium, the root of v, is rounding. Above odds of e**36, v rounds to 1.
    first = math.asinh((-70 - math.log((1 + busiest) * (1 + cv * cv)) - centre) / scale)
    last = math.asinh((36 - centre) / scale)
    size, w = 256, np.empty(0)
    while size <= 1 << 20 and size * len(ranks) * len(count.parts) <= _MOST_WORK:
        position = np.linspace(first, last, size + 1)
        odds = np.exp(centre + scale * np.sinh(position))
        v = odds / (1 + odds)
        width = v / (1 + odds) * np.cosh(position)
        w = np.insert(w, np.arange(1, w.size), weight(v[1::2])) if w.size else weight(v)
        yield v, width / width.sum(), w
        size *= 2


def _with_variance(values: Array, chances: Array, mu: float, sigma: float) -> Distribution:
    """Where w is flat on top, the worst case leaves variance unused: park it in one remote claim."""
    spare = sigma**2 - float(chances @ (values - mu) ** 2)
    if spare > 1e-9 * sigma**2:
        # So far out that its share of the mean is 1e-10.
        remote = 1e10 * (mu + spare / mu)
        return Distribution.of([*values, remote], [*chances, spare / remote**2])
    return Distribution.of(values, chances)
