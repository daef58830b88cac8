"""Groups of like risks under excess-of-loss cover, and the quadrature rules that stand for them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..common import checks, limits
from ..common.arrays import Array
from ..common.errors import BoundsError
from ..laws.sizes import Law, named_law

_SCORES = np.concatenate([np.arange(-8.0, 9), [10, 12, 14, 16, 19, 22, 25, 28, 31, 34, 37]])
_LADDER = np.array([math.erfc(z / math.sqrt(2)) / 2 for z in _SCORES])
_GAUSS = np.polynomial.legendre.leggauss(8)
_TOWARDS = 0.25 ** np.arange(1, 14)


class Risk(NamedTuple):
    """`number` like, independent risks, each with the XL retention `retention` (inf for no XL)."""

    number: float
    distribution: str
    mean: float
    sd: float
    retention: float = math.inf


class Rule(NamedTuple):
    """Nodes, and the logarithms of their probabilities, so that tilting can revive the far tail."""

    nodes: Array
    log_weights: Array


class Capped:
    """min(X, cap) for a continuous X: Gauss panels over the density, and atoms at the two ends.

    A normal X is followed `depth` standard deviations further down than its probabilities can be written.
    """

    def __init__(self, law: Law, cap: float, depth: float = 0.0) -> None:
        self._law = law
        self._edges = edges = _panel_edges(law, cap, depth) if law.sd and cap > law.low else np.empty(0)
        if edges.size < 2:
            self._ends = Rule(np.array([min(cap, law.mean)]), np.zeros(1))
            self.rule = self._ends
            return
        above = law.survival(edges[-1])
        inside = law.survival(edges[0]) - above
        if inside < 1e-3 and law.survival(edges[0]) > 0.5:
            # Nearly all is above the cap, so the difference has lost digits: weigh the density itself.
            whole = _panel_edges(law, math.inf)
            self._level = math.log(law.survival(whole[0])) - _log_total(self._panels(whole)[1])
        else:
            self._level = math.log(inside) - _log_total(self._panels(edges)[1])
        with np.errstate(divide="ignore"):
            self._ends = Rule(edges[[0, -1]], np.log([1 - law.survival(edges[0]), above]))
        nodes, log_mass = self._panels(edges)
        self._log_mass = log_mass + self._level
        self.rule = self._joined(nodes, self._log_mass)

    def _panels(self, starts: Array, widths: Array | None = None) -> tuple[Array, Array]:
        if widths is None:
            starts, widths = starts[:-1], np.diff(starts)
        nodes = starts[:, None] + widths[:, None] * (_GAUSS[0] + 1) / 2
        return nodes, self._law.log_density(nodes) + np.log(widths[:, None] * _GAUSS[1])

    def _joined(self, nodes: Array, log_mass: Array) -> Rule:
        log_weights = np.append(log_mass, self._ends.log_weights)
        return Rule(np.append(nodes, self._ends.nodes), log_weights - _log_total(log_weights))

    def refined(self, tilt: float, width: float) -> Rule:
        """A rule with no panel wider than `width`, without the panels that the tilt makes negligible."""
        if self._edges.size < 2:
            return self.rule
        tilted = self.rule.log_weights + tilt * self.rule.nodes
        starts, widths = self._edges[:-1], np.diff(self._edges)
        reach = self._log_mass.max(axis=1) + np.maximum(tilt * starts, tilt * self._edges[1:])
        keep = reach > tilted.max() - 42
        pieces = np.ceil(widths[keep] / width).astype(int)
        widths = np.repeat(widths[keep] / pieces, pieces)
        within = np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        nodes, log_mass = self._panels(np.repeat(starts[keep], pieces) + within * widths, widths)
        # Panels left out keep their coarse nodes, so that the weights still add up to 1.
        coarse = self.rule.nodes[:-2].reshape(self._log_mass.shape)
        return self._joined(
            np.concatenate([nodes, coarse[~keep]]), np.concatenate([log_mass + self._level, self._log_mass[~keep]])
        )


def _log_total(logs: Array) -> float:
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum())


def _panel_edges(law: Law, cap: float, depth: float = 0.0) -> Array:
    """Edges that follow the quantiles, and crowd towards each end, where a strong tilt puts the mass."""
    quantiles = law.inverse_survival(_LADDER)
    top = min(cap, float(quantiles[-1]))
    if law.low == -math.inf:
        deeper = law.mean - law.sd * np.arange(_SCORES[-1], _SCORES[-1] + depth + 1, 3)
        bottom = float(deeper[-1])
        marks = [quantiles, 2 * law.mean - quantiles, deeper]
    else:
        least = 1e-14 * min(law.mean, top - law.low)
        bottom = law.low or least
        marks = [quantiles, law.low + least * 2.0 ** np.arange(math.ceil(math.log2((top - law.low) / least)))]
    marks += [top - (top - bottom) * _TOWARDS, np.array([bottom, top])]
    return np.unique(np.clip(np.concatenate(marks), bottom, top)) if top > bottom else np.empty(0)


@dataclass(frozen=True)
class Group:
    """Like risks X, each split into the part kept, min(X, retention), and the part ceded."""

    number: float
    law: Law
    retention: float

    def capped(self, cap: float, depth: float = 0.0) -> Capped:
        return Capped(self.law, cap, depth)

    @cached_property
    def ceded(self) -> tuple[float, float]:
        """The mean and variance of one risk's ceded part."""
        if self.retention <= self.law.low:
            return self.law.mean - self.retention, self.law.sd**2
        mean, square = self.law.stop_loss_moments(self.retention)
        return mean, max(square - mean * mean, 0.0)

    @cached_property
    def kept_rule(self) -> tuple[Array, Array]:
        """The values of one risk's kept part, with their probabilities. The retention must be finite."""
        nodes, log_weights = self.capped(self.retention).rule
        return nodes, np.exp(log_weights)

    @cached_property
    def kept(self) -> tuple[float, float]:
        """The mean and variance of one risk's kept part."""
        if self.ceded[0] == 0:
            return self.law.mean, self.law.sd**2
        x, p = self.kept_rule
        mean = float(p @ x)
        return mean, float(p @ (x - mean) ** 2)

    @cached_property
    def kept_with_ceded(self) -> float:
        """The covariance of one risk's two parts."""
        if self.ceded[0] == 0:
            return 0.0
        x, p = self.kept_rule
        return self.ceded[0] * float(p @ (self.retention - x))

    @property
    def low(self) -> float:
        return min(self.law.low, self.retention)

    @property
    def high(self) -> float:
        return self.retention if self.law.sd else self.low


def checked_groups(risks: Iterable[Risk]) -> list[Group]:
    rows = list(risks)
    if len(rows) > limits.RISK_ROWS:
        raise BoundsError(f"risks has {len(rows):,} rows; the most is {limits.RISK_ROWS:,}. Group like risks.")
    groups = []
    for row, risk in enumerate(rows, 1):
        try:
            groups.append(checked_group(Risk(*risk)))
        except BoundsError as error:
            raise BoundsError(f"risks, row {row}: {error}") from None
    total = sum(group.number for group in groups)
    if not 1 <= total <= limits.RISKS:
        raise BoundsError(f"risks must hold from 1 to {limits.RISKS:,} risks in all, not {total:,.0f}.")
    return [group for group in groups if group.number]


def checked_group(risk: Risk) -> Group:
    return Group(
        float(checks.whole("the count", risk.number, 0, limits.RISKS)),
        named_law(risk.distribution, risk.mean, risk.sd, ("the mean", "the standard deviation")),
        float(checks.between("the XL retention", risk.retention, 0.0, math.inf, "be 0 or more")),
    )
