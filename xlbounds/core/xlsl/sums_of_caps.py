"""What the frequencies past a cut-off add to a stop-loss premium, when d is near a sum of caps.

The sum S has an atom or a spike at each point c where some risks are at their caps and the rest at
their least. To tell d from c takes frequencies up to about 1 / |d - c|, which an even grid cannot reach.
But there each risk's transform is one term for each of its ends (`Capped.ends`). Multiplied out, the
transform of S is the sum over c of exp(z c) G_c(z), and G_c does not oscillate. So the few c near d are
integrated on their own, by the trapezium rule in the logarithm of the frequency.
"""

import heapq
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.lazy import special
from .quadrature import Ends, Spectrum
from .transform import FLAT, RESOLVED, window

# The wave turns up to 2 * RESOLVED radians for each 1 in the logarithm, and the windows add 200. This step is under
# one turn of both together.
_STEP = 0.012
# With d on a sum of caps, the rest of the integral falls as 1 / frequency. It is followed this many times further.
_FURTHEST = 1e7
# The transform is 1 at frequency 0, so a point with less weight than this changes no result.
_LEAST_LOG_WEIGHT = math.log(1e-13)
# Limits on the work. A point that they leave out shows as a result that does not settle, and is refused.
_MOST_POINTS, _MOST_AT_CAP = 400, 100_000


class Factor(NamedTuple):
    """A group's `number` risks. `log_scale` is added to the logarithm of each one's transform.

    `weights` has the group's weight in each row of conditional sums, and `at_cap` says which of those
    rows hold the risk at its cap. Both are empty for the premium itself.
    """

    number: int
    ends: Ends
    log_scale: float
    weights: Array
    at_cap: Array


def frequencies(cut_offs: Array) -> Array:
    first, last = FLAT * cut_offs[0], 2 * _FURTHEST * cut_offs[-1]
    return np.asarray(np.exp(np.arange(math.log(first), math.log(last), _STEP)))


def near_points(factors: Sequence[Factor], z: Spectrum, d: float, cut_off: float) -> dict[float, Spectrum]:
    """For each c that this cut-off does not resolve: c - d, and rows of G_c at z.

    The first row is the transform of S, and the rest are those of the conditional sums.
    """
    reach, least = 2 * RESOLVED / cut_off, math.fsum(f.number * f.ends.low for f in factors)
    # Places are whole numbers of this, so that equal sums meet in whatever order they were added.
    unit = 2.0**-60 * (abs(d - least) + reach)
    first, last = round((d - least - reach) / unit), round((d - least + reach) / unit)
    groups = [_Group(factor, z, unit, last) for factor in factors]
    wanted = _places_on_the_way(groups, first, last)

    start = np.zeros((1 + factors[0].weights.size, z.size), dtype=complex)
    start[0] = 1
    reached = {0: start} if wanted[0] else {}
    for group, places in zip(groups, wanted[1:], strict=True):
        following: dict[int, Spectrum] = {}
        for k in group.log_weights:
            if sources := [place for place in reached if place + k * group.step in places]:
                term = group.term(k)
                for place in sources:
                    rows, there = reached[place], place + k * group.step
                    product = rows * term[0]
                    product[1:] += rows[0] * term[1:]  # the product rule, as in inversion.py
                    following[there] = following.get(there, 0) + product
        reached = following
    return {place * unit - (d - least): rows for place, rows in reached.items()}


def beyond(integrands: dict[float, Spectrum], omega: Array, cut_offs: Array) -> tuple[Array, Array]:
    """For each cut-off and row, 1 / pi times the integral past the cut-off; and each row's error."""
    total, error = np.zeros(1), np.zeros(1)
    for distance, rows in integrands.items():
        terms = (rows * np.exp(1j * omega * distance)).real * omega * _STEP / math.pi
        own = RESOLVED / max(abs(distance), RESOLVED / (_FURTHEST * cut_offs[-1]))
        once, twice = (
            (window(omega / np.maximum(cut_offs, end)[:, None]) - window(omega / cut_offs[:, None])) @ terms.T
            for end in (own, 2 * own)
        )
        # What is left after `twice` is at most the last doubling again. Large terms of both signs add rounding.
        total, error = total + twice, error + 2 * abs(twice - once)[-1] + 1e-13 * abs(terms).sum(axis=1)
    return total, error


class _Group:
    """The binomial expansion of a group's transform, by the number k of its risks that are at the cap."""

    def __init__(self, factor: Factor, z: Spectrum, unit: float, last: int) -> None:
        n, (low, top, at_low, at_top), log_scale, weights, at_cap = factor
        # Holding a constant risk changes nothing.
        weights = weights * at_top.any()
        tilt = float(z[0].real)
        self._n, self._weights, self._held = n, weights[:, None], np.log(weights * at_cap + 1e-300)[:, None]
        self._cap = tilt * top + log_scale
        self._low, self._top = np.log(at_low + 1e-300) + tilt * low + log_scale, np.log(at_top + 1e-300) + self._cap
        self.step = round((top - low) / unit)

        most = max(min(n, last // self.step) if self.step else n, 0)
        # A normal or a constant risk has only one end.
        k = np.array([n]) if not at_low.any() else np.arange(min(most, _MOST_AT_CAP) + 1 if at_top.any() else 1)
        low_size, top_size = self._low.real.max(), self._top.real.max()
        sizes = self._log_choices(k) + (n - k) * low_size + k * top_size
        if weights.any():
            held = self._held[0, 0] - math.log(weights[0] + 1e-300) + self._cap - top_size
            sizes = sizes + np.maximum(held + np.log(k / n + 1e-300), 0)
        heaviest = np.argsort(-sizes)[:_MOST_POINTS]
        self.log_weights = {int(k[i]): float(sizes[i]) for i in heaviest if sizes[i] > _LEAST_LOG_WEIGHT}

    def _log_choices(self, k: Any) -> Array:
        return np.asarray(-special.betaln(k + 1, self._n - k + 1) - math.log(self._n + 1))

    def term(self, k: int) -> Spectrum:
        """The k-th term of the transform, and below it the change in that term when one risk is held at its cap."""
        logs = self._log_choices(k) + (self._n - k) * self._low + k * self._top
        plain = np.exp(logs)
        held = np.exp(logs - self._top + self._cap + self._held) * (k / self._n) if k else 0.0
        return np.vstack([plain, held - self._weights * plain])


def _places_on_the_way(groups: Sequence[_Group], first: int, last: int) -> list[set[int]]:
    """Before any group and after each, the weighty partial sums of caps that can end from `first` to `last`."""
    still_to_come = sum(max(group.log_weights, default=0) * group.step for group in groups)
    stages = [{0: 0.0}]
    for group in groups:
        still_to_come -= max(group.log_weights, default=0) * group.step
        weights: dict[int, float] = {}
        for place, so_far in stages[-1].items():
            for k, own in group.log_weights.items():
                if first - still_to_come <= (there := place + k * group.step) <= last:
                    weights[there] = float(np.logaddexp(weights.get(there, -math.inf), so_far + own))
        heaviest = heapq.nlargest(_MOST_POINTS, weights.items(), key=lambda item: item[1])
        stages.append({place: weight for place, weight in heaviest if weight > _LEAST_LOG_WEIGHT})
    wanted = [set(stages[-1])]
    for group, stage in zip(groups[::-1], stages[-2::-1], strict=True):
        wanted.append(
            {place for place in stage if any(place + k * group.step in wanted[-1] for k in group.log_weights)}
        )
    return wanted[::-1]
