"""The number of claims in a period: one model for aggregate and largest-claims covers alike."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks, limits
from ..common.arrays import Array
from ..common.checks import show
from ..common.errors import BoundsError
from .count_laws import CountLaw


@dataclass(frozen=True)
class ClaimCount:
    """A claim-count model, as a mixture of laws. Make one with `claim_count`."""

    parts: tuple[tuple[float, CountLaw], ...]

    @property
    def mean(self) -> float:
        return sum(weight * law.mean for weight, law in self.parts)

    @property
    def is_poisson(self) -> bool:
        return len(self.parts) == 1 and self.parts[0][1].dispersion == 0

    def thinned(self, kept: float) -> "ClaimCount":
        return ClaimCount(tuple((weight, law.thinned(kept)) for weight, law in self.parts))

    def probabilities(self, first: int, last: int) -> Array:
        """P(N = n) for n from first to last."""
        return sum((w * law.probabilities(first, last) for w, law in self.parts), np.zeros(last - first + 1))

    def ceiling(self) -> int:
        return max(law.ceiling() for _, law in self.parts)

    def tail(self, start: int) -> tuple[float, float]:
        """P(N >= start) and E(N - start)+."""
        chance, premium = sum(weight * np.array(law.tail(start)) for weight, law in self.parts)  # type: ignore[misc]
        return float(chance), float(premium)

    def stop_loss(self, k: float) -> float:
        """E(N - k)+ for any real k."""
        if k <= 0 or k > self.ceiling():
            return max(self.mean - k, 0.0)
        chance, premium = self.tail(math.ceil(k))
        return premium + (math.ceil(k) - k) * chance


def claim_count(
    EN: float | None = None, var_N: float | None = None, past_counts: ArrayLike | None = None
) -> ClaimCount:
    """Poisson with mean `EN`; or, with `var_N`, negative binomial (above `EN`), binomial (below) or
    fixed (0); or, with `past_counts` alone, each past period's count with equal probability.
    """
    if past_counts is not None:
        if EN is not None or var_N is not None:
            raise BoundsError("past_counts sets the whole claim count: leave EN and var_N blank, or leave it out.")
        return _empirical(past_counts)
    if EN is None:
        raise BoundsError("Give EN, the expected number of claims, or past_counts.")
    mean = float(checks.expected_claims(EN))
    dispersion = 0.0 if var_N is None else (float(checks.non_negative("var_N", var_N)) - mean) / mean
    if abs(dispersion) < 1e-14:
        dispersion = 0.0
    elif dispersion > limits.COUNT_DISPERSION:
        raise BoundsError(f"var_N must be at most {limits.COUNT_DISPERSION:,} times EN, not {show(var_N or 0)}.")
    elif dispersion < 0:
        mean, dispersion = _binomial(mean, dispersion)
    return ClaimCount(((1.0, CountLaw(mean, dispersion)),))


def _binomial(mean: float, dispersion: float) -> tuple[float, float]:
    trials = mean / -dispersion
    nearest = max(round(trials), 1)
    if abs(dispersion + mean / nearest) <= 1e-9:
        return (nearest, -1.0) if mean > nearest * (1 - 1e-14) else (mean, -mean / nearest)
    fitting = [n for n in (math.floor(trials), math.ceil(trials)) if n >= mean]
    raise BoundsError(
        f"var_N below EN means a binomial count, and none has var_N = {show(mean * (1 + dispersion))} with "
        f"EN = {show(mean)}. The nearest valid var_N is {' or '.join(show(mean - mean * mean / n) for n in fitting)}."
    )


def _empirical(past_counts: ArrayLike) -> ClaimCount:
    counts = np.ravel(checks.whole("past_counts: each count", past_counts, 0, limits.EXPECTED_CLAIMS))
    if counts.size > limits.PAST_PERIODS:
        raise BoundsError(f"past_counts has {counts.size:,} periods; the most is {limits.PAST_PERIODS:,}.")
    if not counts.any():
        raise BoundsError("past_counts must include a period with at least one claim.")
    tally = Counter(counts.tolist())
    return ClaimCount(tuple((times / counts.size, CountLaw(n, -1.0)) for n, times in sorted(tally.items())))
