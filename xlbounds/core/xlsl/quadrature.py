"""A capped risk as a quadrature rule: Gauss-Legendre panels over its density, and an atom at each end."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Array
from ..laws.sizes import Law

Spectrum = NDArray[np.complex128]

# Panel edges stand at the quantiles of these normal scores. Past 37 a probability underflows.
_SCORES = np.concatenate([np.arange(-8.0, 9), [10, 12, 14, 16, 19, 22, 25, 28, 31, 34, 37]])
_TAIL_CHANCES = np.array([math.erfc(z / math.sqrt(2)) / 2 for z in _SCORES])
# Eight nodes integrate four radians of a wave, or a power over a doubling, to about 1e-12.
_GAUSS = np.polynomial.legendre.leggauss(8)
# Panels shrink by quarters towards the cap, down to 1e-8 of the range.
_TOWARDS_THE_CAP = 0.25 ** np.arange(1, 14)
# Under a tilt, a panel below e**-42 of the heaviest is lost in rounding.
_NEGLIGIBLE = 42

# The panels of `Capped.ends`, in radians of the wave. They shrink towards 0, where a density may be infinite.
_RADIANS = np.concatenate([[0.0], 0.25 ** np.arange(12, -1, -1), np.arange(4, 101, 4)])
_WAVE_NODES = (_RADIANS[:-1, None] + np.diff(_RADIANS)[:, None] * (_GAUSS[0] + 1) / 2).ravel()
# Fading the density out over 10 radians, around 50, changes its transform by exp(-10**2 / 4): 1e-11.
_FADE = np.array([math.erfc((y - 50) / 10) / 2 for y in _WAVE_NODES])
_WAVE_WEIGHTS = (np.diff(_RADIANS)[:, None] * _GAUSS[1]).ravel() * _FADE * np.exp(1j * _WAVE_NODES)


class Rule(NamedTuple):
    """Nodes, and the logarithms of their probabilities, so that tilting can revive the far tail."""

    nodes: Array
    log_weights: Array


class Ends(NamedTuple):
    """At high frequencies a risk's transform is at_low * exp(z * low) + at_top * exp(z * top)."""

    low: float
    top: float
    at_low: Spectrum
    at_top: Spectrum


class Capped:
    """min(X, cap) for a continuous X.

    A normal X is followed `depth` standard deviations further down than its probabilities can be written.
    """

    def __init__(self, law: Law, cap: float, depth: float = 0.0) -> None:
        self._law = law
        self._edges = edges = _panel_edges(law, cap, depth) if law.sd and cap > law.low else np.empty(0)
        if edges.size < 2:
            self._atoms = Rule(np.array([min(cap, law.mean)]), np.zeros(1))
            self.rule = self._atoms
            return
        # `log_density` leaves out a constant. `_level` supplies it, from the probability inside the panels.
        above = law.survival(edges[-1])
        inside = law.survival(edges[0]) - above
        if inside < 1e-3 and law.survival(edges[0]) > 0.5:
            # Nearly all is above the cap, so the difference has lost digits: weigh the density itself.
            whole = _panel_edges(law, math.inf)
            self._level = math.log(law.survival(whole[0])) - _log_total(self._panels(whole)[1])
        else:
            self._level = math.log(inside) - _log_total(self._panels(edges)[1])
        with np.errstate(divide="ignore"):
            self._atoms = Rule(edges[[0, -1]], np.log([1 - law.survival(edges[0]), above]))
        nodes, log_mass = self._panels(edges)
        self._log_mass = log_mass + self._level
        self.rule = self._joined(nodes, self._log_mass)

    def _panels(self, starts: Array, widths: Array | None = None) -> tuple[Array, Array]:
        if widths is None:
            starts, widths = starts[:-1], np.diff(starts)
        nodes = starts[:, None] + widths[:, None] * (_GAUSS[0] + 1) / 2
        return nodes, self._law.log_density(nodes) + np.log(widths[:, None] * _GAUSS[1])

    def _joined(self, nodes: Array, log_mass: Array) -> Rule:
        log_weights = np.append(log_mass, self._atoms.log_weights)
        return Rule(np.append(nodes, self._atoms.nodes), log_weights - _log_total(log_weights))

    def split(self, pieces: int) -> Rule:
        """The rule with each panel cut into equal pieces."""
        if self._edges.size < 2:
            return self.rule
        widths = np.diff(self._edges)[:, None] / pieces
        starts = self._edges[:-1, None] + widths * np.arange(pieces)
        nodes, log_mass = self._panels(starts.ravel(), np.repeat(widths, pieces))
        return self._joined(nodes, log_mass + self._level)

    def refined(self, tilt: float, width: float) -> Rule:
        """A rule with no panel wider than `width`, without the panels that the tilt makes negligible."""
        if self._edges.size < 2:
            return self.rule
        tilted = self.rule.log_weights + tilt * self.rule.nodes
        starts, widths = self._edges[:-1], np.diff(self._edges)
        reach = self._log_mass.max(axis=1) + np.maximum(tilt * starts, tilt * self._edges[1:])
        keep = reach > tilted.max() - _NEGLIGIBLE
        pieces = np.ceil(widths[keep] / width).astype(int)
        widths = np.repeat(widths[keep] / pieces, pieces)
        within = np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        nodes, log_mass = self._panels(np.repeat(starts[keep], pieces) + within * widths, widths)
        # Panels left out keep their coarse nodes, so that the weights still add up to 1.
        coarse = self.rule.nodes[:-2].reshape(self._log_mass.shape)
        return self._joined(
            np.concatenate([nodes, coarse[~keep]]), np.concatenate([log_mass + self._level, self._log_mass[~keep]])
        )

    def ends(self, z: Spectrum) -> Ends | None:
        """The transform at the rising frequencies z, split between the two ends. None if a peak between them counts.

        A smooth stretch of density cancels itself against a fast wave. So the transform is that of the
        uncapped density near its bottom, plus the cap's atom, less that of the density just past the cap.
        """
        law, nothing = self._law, np.zeros_like(z)
        if self._edges.size < 2:
            return Ends(self.rule.nodes[0], self.rule.nodes[0], nothing + 1, nothing)
        # A peak over four deviations from the bottom could lie where the density is faded out. It is smooth
        # only once a deviation spans 8 radians, where a normal's transform is e**-32.
        if 4 * law.sd < law.mean - law.low and law.sd * z[0].imag < 8:
            return None
        radian = 1 / z.imag[:, None]
        distances = _WAVE_NODES * radian

        def integral(start: float, nodes: slice) -> Spectrum:
            logs = law.log_density(start + distances[:, nodes]) + self._level + z[0].real * distances[:, nodes]
            return np.asarray((np.exp(logs) * radian) @ _WAVE_WEIGHTS[nodes])

        top = float(self._edges[-1])
        at_top = law.survival(top) - integral(top, slice(None))
        if law.low == -math.inf:
            return Ends(top, top, nothing, at_top)
        # The first panel may hold an infinite density, but the wave hardly turns across it.
        first = 1 - np.array([law.survival(law.low + x) for x in _RADIANS[1] / z.imag])
        return Ends(law.low, top, first + integral(law.low, slice(_GAUSS[0].size, None)), at_top)


def _log_total(logs: Array) -> float:
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum())


def _panel_edges(law: Law, cap: float, depth: float = 0.0) -> Array:
    """Edges that follow the quantiles, and crowd towards each end, where a strong tilt puts the mass."""
    quantiles = law.inverse_survival(_TAIL_CHANCES)
    top = min(cap, float(quantiles[-1]))
    if law.low == -math.inf:
        deeper = law.mean - law.sd * np.arange(_SCORES[-1], _SCORES[-1] + depth + 1, 3)
        bottom = float(deeper[-1])
        marks = [quantiles, 2 * law.mean - quantiles, deeper]
    else:
        # Closer than this to the bottom, a loss is the bottom to within rounding.
        least = 1e-14 * min(law.mean, top - law.low)
        bottom = law.low or least
        marks = [quantiles, law.low + least * 2.0 ** np.arange(math.ceil(math.log2((top - law.low) / least)))]
    marks += [top - (top - bottom) * _TOWARDS_THE_CAP, np.array([bottom, top])]
    return np.unique(np.clip(np.concatenate(marks), bottom, top)) if top > bottom else np.empty(0)
