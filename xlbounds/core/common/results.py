"""The distribution that attains a bound."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .arrays import Array, FloatOrArray, Real, plain


class _Pair(NamedTuple):
    values: Array
    probabilities: Array


class Distribution(_Pair):
    """A distribution of losses. It unpacks as the pair `values, probabilities`.

    Parameters
    ----------
    values, probabilities : ndarray
        The points, ascending, and the probability of each.
    mode : float, optional
        Without it the distribution is discrete. With it, each probability is spread evenly between the
        mode and its value, so `probabilities @ values` is not the mean: use `mean` and `premium`.

    Examples
    --------
    >>> import xlbounds as xb
    >>> worst = xb.moment_distribution("upper", 100, 30, 140)
    >>> worst
    Distribution(values=[90, 190], probabilities=[0.9, 0.1])
    >>> values, probabilities = worst
    """

    mode: float | None = None

    def __new__(cls, values: Array, probabilities: Array, mode: float | None = None) -> Distribution:
        self = super().__new__(cls, values, probabilities)
        self.__dict__["mode"] = mode
        return self

    @classmethod
    def of(cls, values: ArrayLike, probabilities: ArrayLike, mode: float | None = None) -> Distribution:
        """Sort the points, merge equal ones and drop those with no probability."""
        distinct, position = np.unique(np.asarray(values, dtype=float), return_inverse=True)
        mass = np.bincount(position, np.asarray(probabilities, dtype=float)).astype(float)
        return cls(distinct[mass > 0], mass[mass > 0], mode)

    def mean(self) -> float:
        """The expected loss.

        Returns
        -------
        float

        Examples
        --------
        >>> import xlbounds as xb
        >>> round(xb.moment_distribution("upper", 100, 60, 150, mode=64).mean(), 3)
        100.0
        """
        centre = float(np.dot(self.probabilities, self.values))
        return centre if self.mode is None else (centre + self.mode) / 2

    def premium(self, t: ArrayLike, limit: ArrayLike = math.inf, share: ArrayLike = 1.0) -> FloatOrArray:
        """The expected payment of a layer.

        Parameters
        ----------
        t, limit, share : array_like
            The layer pays `share * min(max(X - t, 0), limit)`. They broadcast.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import xlbounds as xb
        >>> round(xb.moment_distribution("upper", 100, 60, 150, mode=64).premium(150), 2)
        12.45
        """
        t, limit, share = checks.cover(t, limit, share)
        start, width = np.expand_dims(t, -1), np.expand_dims(limit, -1)
        over = np.asarray(self.values) - start
        pays = np.clip(over, 0, width) if self.mode is None else mean_clip(over, self.mode - start, 0.0, width)
        return plain(share * (pays @ self.probabilities))

    def _replace(self, **changes: Any) -> Distribution:
        return Distribution(**{**self._asdict(), "mode": self.mode, **changes})

    def __repr__(self) -> str:
        pieces = "" if self.mode is None else f", mode={self.mode:.6g}"
        return f"Distribution(values={_brief(self.values)}, probabilities={_brief(self.probabilities)}{pieces})"


def _brief(numbers: Array) -> str:
    texts = [f"{x:.6g}" for x in numbers]
    return f"[{', '.join(texts if len(texts) <= 10 else [*texts[:3], '...', *texts[-3:]])}]"


def mean_clip(one_end: Real, other_end: Real, floor: Real, ceiling: Real) -> Array:
    """E clip(X, floor, ceiling), for X uniform between the two ends. Only the ceiling may be infinite."""
    low, high = np.minimum(one_end, other_end), np.maximum(one_end, other_end)
    start, end = np.clip(floor, low, high), np.clip(ceiling, low, high)
    # The parts of the piece below the floor, between the two, and above the ceiling.
    area = floor * (start - low) + (end - start) * (start + end) / 2 + np.minimum(ceiling, high) * (high - end)
    width = high - low
    return np.where(width > 0, area / np.where(width > 0, width, 1), np.clip(low, floor, ceiling))
