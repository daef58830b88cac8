"""The exact moments of an XL-SL programme, in Hürlimann's notation.

X is the total loss, U what the XL covers pay, S = X - U what is kept, V = (S - d)+ what the stop-loss
pays, and D = (d - S)+.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..common.arrays import Array
from ..common.errors import BoundsError
from .inversion import Pinning, RiskSum, Tail
from .risks import Group

_ACCURACY, _FAR_TAIL = 5e-7, 5e-10
# With d this many deviations of the normal risks below the rest, S < d means S = d, to 1e-7 of the gap.
_DEEPEST = 4000


class Portfolio:
    """The moments that do not depend on the stop-loss deductible."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = groups
        self.numbers = n = np.array([group.number for group in groups])
        self.mean_x, self.var_x = map(float, n @ [(g.law.mean, g.law.sd**2) for g in groups])
        self.mean_u, self.var_u = map(float, n @ [g.ceded for g in groups])
        self.kept_table = np.array([(*g.kept, g.low, g.high) for g in groups])
        self.mean_s, self.var_s, self.low, self.high = (n[:, None] * self.kept_table).sum(axis=0).tolist()
        self.cov_su = float(n @ [g.kept_with_ceded for g in groups])

    def without_xl(self) -> "Portfolio":
        return Portfolio([type(group)(group.number, group.law, math.inf) for group in self.groups])


class Pinned(NamedTuple):
    """The sums of a `Pinning` for the stop-loss premium, with their errors."""

    values: Array
    errors: Array


class StopLoss:
    """The stop-loss cover on what a portfolio keeps.

    The smaller of V and D is computed, and the other follows from V - D = S - d.
    """

    mean_v: float
    mean_d: float
    var_v: float
    cov_sv: float
    error: float

    def __init__(self, portfolio: Portfolio, d: float) -> None:
        self.portfolio, self.d = portfolio, d
        self._gap = d - portfolio.mean_s
        rounding = 1e-14 * abs(d)
        self._above = self._gap > 0 or d >= portfolio.high - rounding
        normal = [g for g in portfolio.groups if g.low == -math.inf]
        self._normal_sd = math.sqrt(sum(g.number * g.law.sd**2 for g in normal))
        floor = sum(g.number * (g.kept[0] if g.low == -math.inf else g.low) for g in portfolio.groups)
        floor -= _DEEPEST * self._normal_sd
        self._trivial = not floor + rounding < d < portfolio.high - rounding or portfolio.var_s == 0
        self._tail = Tail(0.0, np.zeros(2), np.zeros(2))
        self._beyond = np.zeros(len(portfolio.groups))
        if not self._trivial:
            self._cap()
        small, square = self._small_side()
        self.mean_v, self.mean_d = (small, small + self._gap) if self._above else (small - self._gap, small)
        variance, both = max(square - small * small, 0.0), self.mean_v * self.mean_d
        rest = max(portfolio.var_s - variance - 2 * both, 0.0)
        self.var_v, var_d = (variance, rest) if self._above else (rest, variance)
        self.cov_sv, self._cov_s_minus_d = self.var_v + both, var_d + both
        # Whether V is known to enough digits to divide by.
        (mean_error, square_error), known = self._unscaled(self._tail).errors, np.array([small, square])
        self.error = float(square_error + mean_error * (abs(self._gap) + 4 * small))
        self.resolved = not self._above or bool(small > 1e-290 and ([mean_error, square_error] <= 1e-6 * known).all())

    def _cap(self) -> None:
        """Cap each risk where it alone carries S past d. Beyond that V is linear, and the tail is analytic."""
        p = self.portfolio
        # S is sub-Gaussian downwards: it falls ten of these deviations with a chance below e**-50.
        squares = [g.law.sd**2 if g.low == -math.inf else g.kept[1] + (g.kept[0] - g.low) ** 2 for g in p.groups]
        reach = min(10 * math.sqrt(p.numbers @ squares), p.mean_s - p.low)
        room = 1.5 * (max(self._gap, 0) + reach)
        self._caps = np.array([min(g.retention, g.kept[0] + room) for g in p.groups])
        # To bring S down to d, each normal risk may have to fall this many of its own deviations.
        fall = max(-self._gap, 0) / self._normal_sd**2 if self._normal_sd else 0.0
        depths = [min(fall * g.law.sd, 2 * _DEEPEST) for g in p.groups]
        self._sum = RiskSum(
            p.numbers.tolist(), [g.capped(*x) for g, *x in zip(p.groups, self._caps, depths, strict=True)]
        )
        self._on_corner = _is_corner(self.d, p, self._caps)
        self._tail = self._sum.tail(self.d, self._above, on_corner=self._on_corner)
        self._verify(self._tail, math.sqrt(p.var_x) ** np.array([1, 2]))

    def _small_side(self) -> tuple[float, float]:
        """The mean and mean square of V if d is above the mean of S, and of D if not."""
        mean, square = self._unscaled(self._tail).values
        if self._above and not self._trivial:
            p = self.portfolio
            beyond, squares = np.array([_layer(g, c) for g, c in zip(p.groups, self._caps, strict=True)]).T
            self._beyond, total = beyond, p.numbers @ beyond
            given_cap = self._caps + self._sum.mean - self._sum.means - self.d
            mean += total
            square += p.numbers @ (squares - beyond**2 + 2 * beyond * given_cap) + total**2
        return max(float(mean), 0.0), max(float(square), 0.0)

    @staticmethod
    def _unscaled(tail: Tail) -> Pinned:
        return Pinned(tail.values * math.exp(tail.log_scale), tail.errors * math.exp(tail.log_scale))

    def _verify(self, tail: Tail, sizes: Array) -> None:
        n = sizes.size
        relative = tail.errors[:n] <= _ACCURACY * abs(tail.values[:n])
        if not (relative | (self._unscaled(tail).errors[:n] <= _FAR_TAIL * sizes)).all():
            raise _unverified()

    def _pinned_tail(self, pinning: Pinning) -> Tail:
        if self._trivial or not pinning.weights[0].any():
            return Tail(self._tail.log_scale, np.zeros(len(pinning.weights)), np.zeros(len(pinning.weights)))
        capped = Pinning(pinning.weights, np.minimum(pinning.points, self._caps))
        return self._sum.tail(self.d, self._above, capped, self._on_corner)

    def pinned(self, pinning: Pinning) -> Pinned:
        """The sums of weight * (E(V given that one risk keeps `point`) - E V)."""
        return self._for_v(pinning, self._pinned_tail(pinning))

    def _for_v(self, pinning: Pinning, tail: Tail) -> Pinned:
        values, errors = self._unscaled(tail)
        if not self._above:
            linear = pinning.points - [g.kept[0] for g in self.portfolio.groups]
        elif self._trivial:
            return Pinned(values, errors)
        else:
            linear = np.maximum(pinning.points - self._caps, 0) - self._beyond
        return Pinned(values + (pinning.weights * linear).sum(axis=1), errors)

    @cached_property
    def at_retention(self) -> Pinning:
        """U is paid only when a risk keeps its whole retention, so this pinning gives Cov[U, V]."""
        groups = self.portfolio.groups
        points = [g.retention if g.ceded[0] else g.kept[0] for g in groups]
        return Pinning(np.array([[g.number * g.ceded[0] for g in groups]]), np.array([points]))

    @cached_property
    def _ceded_tail(self) -> Tail:
        tail = self._pinned_tail(self.at_retention)
        self._verify(tail, np.array([self.portfolio.mean_u * math.sqrt(self.portfolio.var_x)]))
        return tail

    @cached_property
    def cov_uv(self) -> float:
        return max(float(self._for_v(self.at_retention, self._ceded_tail).values[0]), 0.0)

    def dividend_per_covariance(self) -> float:
        """E D / Cov[X, d - D], the variance loading of Hürlimann's (2.5). Both may be far below rounding."""
        p, tail, ceded = self.portfolio, self._tail, self._ceded_tail
        if self._above:
            dividend, covariance = self.mean_d, self._cov_s_minus_d + p.cov_su - self.cov_uv
        elif self._trivial:
            # In the limit, S falls short of d only by being d, or its least value, with no XL cover paying.
            varying = sum(g.number * g.ceded[0] for g in p.groups if g.high > g.low)
            dividend, covariance = 1.0, p.mean_s + varying - max(self.d, p.low)
        else:
            ratio = math.exp(ceded.log_scale - tail.log_scale)
            factors = np.array([-self._gap, 1, -ratio])
            dividend, covariance = tail.values[0], factors @ [*tail.values, ceded.values[0]]
            if (
                not dividend
                or abs(tail.tilt) * self._normal_sd > 2 * _DEEPEST
                or abs(factors) @ [*tail.errors, ceded.errors[0]] > _ACCURACY * covariance
            ):
                raise _unverified()
        if covariance <= 0 or p.var_s == 0:
            raise BoundsError("What is kept of these risks never varies, so no fair price exists. Give market_price.")
        return float(dividend / covariance)


def _is_corner(d: float, p: Portfolio, caps: Array) -> bool:
    """Whether d is what is kept when some risks are at their caps and the rest at their least.

    Among many risks such a point carries too little weight to matter.
    """
    corners = np.zeros(1)
    for group, cap in zip(p.groups, caps, strict=True):
        least = max(group.low, 0.0)
        if corners.size * (group.number + 1) > 100_000:
            return False
        steps = group.number * least + np.arange(group.number + 1) * (cap - least)
        corners = np.unique(np.add.outer(corners, steps))
    return bool((abs(corners - d) <= 1e-13 * d).any())


def _layer(group: Group, cap: float) -> tuple[float, float]:
    """The mean and mean square of what one risk keeps above the cap."""
    if cap >= group.retention:
        return 0.0, 0.0
    (mean, square), (over, over_square) = group.law.stop_loss_moments(cap), group.law.stop_loss_moments(group.retention)
    return mean - over, square - over_square - (2 * (group.retention - cap) * over if over else 0.0)


def _unverified() -> BoundsError:
    return BoundsError(
        "The exact result could not be verified to 1e-6: at d, the sum of these risks has detail too fine "
        "for the largest grid. Move d a little, or price the smallest risks apart."
    )
