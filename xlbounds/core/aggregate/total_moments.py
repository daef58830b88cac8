"""Quick bounds on what each band of the year's total S pays. Claims lie from 0 to 1.

Given n claims, S has a known mean, variance and range, so the two-moment bounds apply. So do the compound
bounds on each stop-loss premium. These hold for any number of claims, but are wider than the recursion's.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..common.arrays import Array, Real
from ..laws.counts import ClaimCount
from ..moments.two_moments import layer_bound
from .terms import Terms

# Counts times bands that are taken one by one: about half a second. Past it, a law counts by its moments alone.
_MOST_COUNTS = 1_000_000


def all_or_nothing(count: ClaimCount, mean: float, edges: Array) -> Array:
    """E(S - edge)+ when each claim is 0 or 1, which makes it greatest."""
    return _stop_losses(count.thinned(mean), edges)


def all_at_the_mean(count: ClaimCount, mean: float, edges: Array) -> Array:
    """E(S - edge)+ when each claim is the mean, which makes it least."""
    return mean * _stop_losses(count, edges / mean)


def _stop_losses(count: ClaimCount, edges: Array) -> Array:
    """E(N - edge)+. A wide count's tail is slow to sum, so edges that lie close together share one."""
    near = edges[(edges - edges[0]) * len(count.parts) * edges.size < _MOST_COUNTS]
    if near.size < 2 or near[-1] > count.ceiling():
        return np.array([count.stop_loss(edge) for edge in edges])
    first, last = math.floor(near[0]), math.ceil(near[-1])
    chance, beyond = count.tail(last + 1)
    within = np.maximum(np.arange(first, last + 1) - near[:, None], 0) @ count.probabilities(first, last)
    return np.append(
        beyond + (last + 1 - near) * chance + within, [count.stop_loss(edge) for edge in edges[near.size :]]
    )


def band_bounds(
    count: ClaimCount, mean: float, sd: float | None, edges: Array, most: Array, least: Array
) -> tuple[Array, Array]:
    """The least and the most that each band can pay. `most` and `least` are the two functions above."""
    low, high = np.zeros(edges.size - 1), np.zeros(edges.size - 1)
    for chance, n, var_n, top in _counts(count, edges.size - 1):
        spread = None if sd is None else np.sqrt(n * sd * sd + var_n * mean * mean)
        for i, (start, width) in enumerate(zip(edges[:-1], np.diff(edges), strict=True)):
            low[i] += chance @ layer_bound(False, n * mean, spread, start, width, 0.0, top)
            high[i] += chance @ layer_bound(True, n * mean, spread, start, width, 0.0, top)
    return np.maximum(low, least[:-1] - most[1:]), np.minimum(high, most[:-1] - least[1:])


def _counts(count: ClaimCount, bands: int) -> Iterator[tuple[Array, Array, Real, Real]]:
    """Cases, with the chance of each and the mean, variance and greatest value of its count."""
    fixed = np.array([(weight, law.mean) for weight, law in count.parts if law.dispersion == -1]).reshape(-1, 2)
    yield fixed[:, 0], fixed[:, 1], 0.0, fixed[:, 1]
    for weight, law in count.parts:
        if law.dispersion > -1:
            last = law.ceiling()
            # Forty deviations below the mean, or a Poisson's if that is more, every probability underflows.
            first = max(math.floor(law.mean - 40 * math.sqrt(max(law.mean, law.variance))), 0)
            if (last - first) * bands > _MOST_COUNTS:
                yield np.array([weight]), np.array([law.mean]), law.variance, math.inf
            else:
                n = np.arange(first, last + 1.0)
                yield weight * law.probabilities(first, last), n, 0.0, n


def premium_bound(upper: bool, terms: Terms, low: Array, high: Array) -> float:
    """The most, or the least, that the premium can be when each band pays from `low` to `high`.

    By Dinkelbach's iteration: a band raises the premium p if its rate is below 1 / p. Each round settles a band.
    """
    premium = terms.premium(high if upper else low)
    for _ in terms.rates:
        premium = terms.premium(np.where((premium * terms.rates < 1) == upper, high, low))
    return premium
