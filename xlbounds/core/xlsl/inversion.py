"""Stop-loss moments of a sum of independent bounded risks, by inverting its Laplace transform.

The line of integration passes near the saddle point, which keeps relative accuracy far into either
tail. Chernoff bounds set the period, so that wrap-around is below rounding. The number of frequencies
grows until results at successive cut-offs agree; if they never do, there is no result.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Array
from ..common.lazy import optimize, special
from .risks import Capped, Rule

_AIM, _ACCEPT = 1e-8, 3e-7
_TAYLOR = 11
_MOST_FREQUENCIES, _MOST_WORK = 1 << 19, 1 << 23


class Pinning(NamedTuple):
    """Rows of sums, over the risks, of weight * (premium with that risk held at its point - premium).

    Both arrays have a column for each group, and the weights include the group's size.
    """

    weights: Array
    points: Array


class Tail(NamedTuple):
    """Values, and estimates of their errors, in units of exp(log_scale), which may underflow."""

    log_scale: float
    values: Array
    errors: Array
    tilt: float = 0.0


class RiskSum:
    """S, the sum of `numbers[i]` independent copies of each `risks[i]`."""

    def __init__(self, numbers: Sequence[float], risks: Sequence[Capped]) -> None:
        self._numbers, self._risks = np.array(numbers), risks
        sizes = [risk.rule.nodes.size for risk in risks]
        self._starts, self._sizes = np.cumsum([0, *sizes[:-1]]), sizes
        nodes = np.concatenate([risk.rule.nodes for risk in risks])
        self._log_weights = np.concatenate([risk.rule.log_weights for risk in risks])
        weights = np.exp(self._log_weights)
        self.means = np.add.reduceat(weights * nodes, self._starts)
        self._offsets = nodes - np.repeat(self.means, sizes)
        self.mean = float(self._numbers @ self.means)
        self.low, self.high = (
            float(self._numbers @ end.reduceat(nodes, self._starts)) for end in (np.minimum, np.maximum)
        )
        self.variance = float(self._numbers @ np.add.reduceat(weights * self._offsets**2, self._starts))

    def tail(self, d: float, above: bool, pinning: Pinning | None = None, on_corner: bool = False) -> Tail:
        """The first two moments of (S - d)+, or of (d - S)+ if not `above`; or else the pinned sums of
        that premium, of which only the first must converge.

        `on_corner` says that d is exactly a sum of caps, where the error falls as a pure power.
        """
        if not self.low < d < self.high:
            # Beyond the rules' reach, every probability has underflowed.
            nothing = np.zeros(2 if pinning is None else len(pinning.weights))
            return Tail(0.0, nothing, nothing)
        tilt, period = self._contour(d, above, pinning)
        size = 256
        while True:
            z = tilt + 2j * np.pi / period * (np.arange(size) + 0.5)
            log_scale, integrands = self._integrands(z, d, period, pinning)
            if pinning is None:
                integrands = np.array([integrands, integrands * (2 if above else -2) / z])
            terms = (integrands / (z * z)).real * 2 / period
            estimates = np.array([terms[:, : size >> k] @ _window(size >> k) for k in (3, 2, 1, 0)])
            values, errors = _limit(estimates, on_corner)
            # A group's transform is raised to the power of its size, and its rounding with it.
            noise = 3e-16 * (30 + math.sqrt(self._numbers @ self._numbers)) * abs(terms).sum(axis=1)
            needed = slice(None) if pinning is None else slice(1)
            last = 4 * size > _MOST_FREQUENCIES or 4 * size * len(self._risks) > _MOST_WORK
            aim = _ACCEPT if last or size * len(self._risks) >= 1 << 16 else _AIM
            if (errors <= aim * abs(values) + noise)[needed].all() or last:
                return Tail(log_scale, values, errors + noise, tilt)
            size *= 4

    def _log_transforms(self, tilt: float) -> Array:
        """log E exp(tilt * (X - E X)) for one risk of each group."""
        exponents = self._log_weights + tilt * self._offsets
        top = np.maximum.reduceat(exponents, self._starts)
        exponents -= np.repeat(top, self._sizes)
        return np.asarray(top + np.log(np.add.reduceat(np.exp(np.maximum(exponents, -100)), self._starts)))

    def _contour(self, d: float, above: bool, pinning: Pinning | None) -> tuple[float, float]:
        """The tilt at which the integrand is least, and the period."""

        def chernoff(tilt: float) -> float:
            each = self._log_transforms(tilt)
            bound = float(self._numbers @ each) - tilt * (d - self.mean) - math.log(abs(tilt))
            if pinning is not None:
                shares = np.log(pinning.weights[0] / pinning.weights[0].sum() + 1e-300)
                bound += np.logaddexp.reduce([0, *(shares + tilt * (pinning.points[0] - self.means) - each)])
            return bound

        unit = (1 if above else -1) / math.sqrt(self.variance)
        best = optimize.minimize_scalar(
            lambda x: chernoff(unit * math.exp(x)), bounds=(-25, 25), options={"xatol": 2e-3}
        )
        tilt, log_scale = unit * math.exp(best.x), float(best.fun)

        def period(factors: tuple[float, ...]) -> float:
            return min((chernoff(tilt * f) - log_scale + 36) / abs(tilt * (f - 1)) for f in factors)

        return tilt, max(period((0.02, 0.6, 0.9)), period((1.1, 1.5, 3.0)))

    def _integrands(self, z: Any, d: float, period: float, pinning: Pinning | None) -> tuple[float, Any]:
        """A log scale, and the transform of S - d or of the pinned sums: one pass, by the product rule."""
        tilt = float(z[0].real)
        turn = z - tilt
        product = np.ones_like(z)
        pinned = np.zeros((0 if pinning is None else len(pinning.weights), z.size), dtype=complex)
        exponent = -z * (d - self.mean)
        for i, (number, risk) in enumerate(zip(self._numbers, self._risks, strict=True)):
            nodes, log_weights = risk.refined(tilt, period / z.size / 2)
            log_size, centre, transform = _transform(Rule(nodes - self.means[i], log_weights), tilt, period, z.size)
            others = transform ** (number - 1) if number > 1 else 1.0
            exponent += number * (log_size + turn * centre)
            if pinning is not None:
                pinned *= others * transform
                if (weights := pinning.weights[:, i, None]).any():
                    held = z * (pinning.points[:, i, None] - self.means[i]) - log_size - turn * centre
                    pinned += product * others * (np.exp(held + np.log(weights + 1e-300)) - weights * transform)
            product *= others * transform
        return float(exponent[0].real), (product if pinning is None else pinned) * np.exp(1j * exponent.imag)


def _transform(rule: Rule, tilt: float, period: float, size: int) -> tuple[float, float, NDArray[np.complex128]]:
    """The tilted rule's log mass and mean, and its characteristic function about that mean.

    Nodes fall in cells of a grid, and a Taylor series carries each from its cell's centre to where it
    really is. So limits need no common grid, and a risk far smaller than a cell loses nothing.
    """
    exponents = rule.log_weights + tilt * rule.nodes
    top = float(exponents.max())
    keep = exponents > top - 50
    weights = np.exp(exponents[keep] - top)
    mass = float(weights.sum())
    weights /= mass
    centre = float(weights @ rule.nodes[keep])
    cells = 4 * size
    position = (rule.nodes[keep] - centre) * (cells / period)
    nearest = np.rint(position)
    offset = position - nearest
    # The frequencies are the odd harmonics of twice the period.
    index = nearest.astype(np.int64) % (2 * cells)
    step = 1j * np.pi / cells * (2 * np.arange(size) + 1)
    total, power = np.zeros(size, dtype=complex), np.ones(size, dtype=complex)
    for order in range(_TAYLOR):
        if index.any():
            total += power * np.fft.rfft(np.bincount(index, weights, 2 * cells))[1 : 2 * size : 2].conj()
        else:
            total += power * weights.sum()
        weights = weights * offset
        power *= step / (order + 1)
    return top + math.log(mass), centre, total


def _window(size: int) -> Array:
    """1 at low frequencies, falling smoothly to 0, so that kinks away from d leave no ripple."""
    return np.asarray(special.erfc(16 * ((np.arange(size) + 0.5) / size - 0.65)) / 2)


def _limit(estimates: Array, on_corner: bool) -> tuple[Array, Array]:
    """The limit of estimates at doubling cut-offs, and its error."""
    steps = np.diff(estimates, axis=0)
    values, errors = estimates[-1], np.maximum(abs(steps[-1]), abs(steps[-2]) / 100)
    if on_corner:
        with np.errstate(all="ignore"):
            ratios = steps[1:] / steps[:-1]
            aitken = estimates[2:] + steps[1:] * ratios / (1 - ratios)
            change = abs(aitken[1] - aitken[0])
            better = ((ratios > 0) & (ratios < 0.55)).all(axis=0) & (change < errors)
        values, errors = np.where(better, aitken[1], values), np.where(better, change, errors)
    return values, errors
