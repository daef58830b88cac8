"""The best possible bound, and exact premiums, for treaties on the ranked claims.

Both start from: premium = integral over v in (0, 1) of Q(v) * w(v), where Q(v) is the claim size
exceeded with probability v. docs/methods.md derives w and the worst Q.
"""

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
from ..laws.counts import ClaimCount
from ..laws.sizes import named_law
from .kremer import claims_paid, kremer_upper, rank_weights

_TOLERANCE = 1e-7
_MOST_WORK = 200_000_000


class SharpBound(NamedTuple):
    """The bound, in money, and a claim-size distribution with the given moments that comes close to it."""

    premium: float
    worst_case: Distribution


def sharp_bound(weights: ArrayLike, count: ClaimCount, mu: float, sigma: float) -> SharpBound:
    """The least upper bound on the premium over all non-negative claim sizes with mean `mu` and standard
    deviation `sigma`, to 1e-6 relative and on the safe side. `weights` are as in `kremer_upper`.
    """
    c = rank_weights(weights)
    ceiling = float(kremer_upper(c, count, mu, sigma))
    cv = float(checks.coefficient_of_variation("sigma / mu", sigma / mu))
    if cv == 0:
        return SharpBound(ceiling, Distribution.of([mu], [1.0]))
    paid = claims_paid(c, count)
    previous = change = math.inf
    for _, width, w in _grids(c, count, cv):
        # Only a falling Q is a quantile function, so w counts through its nearest falling function.
        falling = optimize.isotonic_regression(w, weights=width, increasing=False).x
        mass = neyman(width, falling, cv * cv)
        value = float(mass @ falling)
        change, earlier = abs(value - previous), change
        error = max(change, earlier / 8, abs(float(width @ w) - paid))
        if error <= _TOLERANCE * value + 1e-15 * count.mean * abs(c[0]) + 1e-300:
            premium = min(mu * (value + 2 * error + _TOLERANCE * value), ceiling)
            return SharpBound(premium, _with_variance(mu * mass / width, width, mu, sigma))
        previous = value
    raise _unconverged()


def model_rate(distribution: str, weights: ArrayLike, count: ClaimCount, cv: float) -> float:
    """The exact premium under a named claim-size distribution, as a fraction of expected total claims.

    A normal claim size is not cut off at 0: negative claims are ranked and paid like any other.
    """
    c = rank_weights(weights)
    law = named_law(distribution, 1.0, cv, ("mean", "cv"))
    paid = claims_paid(c, count)
    previous = math.inf
    for v, width, w in _grids(c, count, cv):
        terms = (law.inverse_survival(v) - 1) * w * width
        value, size = paid + float(terms.sum()), paid + float(abs(terms).sum())
        if abs(value - previous) <= 1e-8 * size and abs(width @ w - paid) <= 1e-8 * (width @ abs(w)):
            return value / count.mean
        previous = value
    raise _unconverged()


def _unconverged() -> BoundsError:
    return BoundsError("The integral over the ranked claims did not converge. Use fewer distinct weights or counts.")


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
        remote = 1e10 * (mu + spare / mu)
        return Distribution.of([*values, remote], [*chances, spare / remote**2])
    return Distribution.of(values, chances)
