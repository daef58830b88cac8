"""What a layer pays, as the moment solver sees it: in standard units, and averaged over a uniform piece."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from ..common.arrays import Array
from ..common.results import mean_clip


@dataclass(frozen=True)
class Payoff:
    """weight * E clip(X, t, u) given z, where X is z, or is uniform between the mode and z.

    It is measured from clip(0, t, u), so that a remote layer costs no digits.
    """

    t: float
    u: float
    mode: float | None
    weight: float

    def __call__(self, z: Array) -> Array:
        base = min(max(0.0, self.t), self.u)
        if self.mode is None:
            return self.weight * (np.clip(z, self.t, self.u) - base)
        return self.weight * mean_clip(z - base, self.mode - base, self.t - base, self.u - base)

    def kinks(self) -> list[float]:
        return [x for x in (self.t, self.u, self.mode) if x is not None and math.isfinite(x)]

    def tangencies(self, curve: Array) -> Array:
        """Points that include all those where the payoff and the polynomial `curve` have equal slopes.

        The payoff has one formula below t, one from t to u, and one above u. Each gives a polynomial
        equation. A root that is complex, or outside its own piece, is only one more point to try.
        """
        slope = curve[1:] * np.arange(1, curve.size)
        pieces = [(False, False), (True, False), (True, True)][: 3 if self.u < math.inf else 2]
        return np.concatenate([np.roots(self._equal_slopes(slope, *piece)[::-1]).real for piece in pieces])

    def _equal_slopes(self, slope: Array, past_t: bool, past_u: bool) -> Array:
        """The polynomial that is 0 where this piece of the payoff has the given slope."""
        rise = self.weight * (past_t - past_u)
        if self.mode is None:
            return np.asarray(polynomial.polysub(slope, [rise]), dtype=float)
        # The piece is rise * z / 2 + pole / (z - m) + a constant, with a term of `pole` for each kink between m and z.
        m = self.mode
        pole = (past_t - int(m > self.t)) * (m - self.t) ** 2 / 2
        if self.u < math.inf:
            pole -= (past_u - int(m > self.u)) * (m - self.u) ** 2 / 2
        equation: Array = np.convolve(polynomial.polysub(slope, [rise / 2]), [m * m, -2 * m, 1]).astype(float)
        equation[0] += self.weight * pole
        return equation
