"""The moments of a portfolio under excess-of-loss cover, in Hürlimann's notation.

X is the total loss, U what the XL covers pay, S = X - U what is kept, V = (S - d)+ what the stop-loss
pays, D = (d - S)+, and Z = U + V the whole programme.
"""

import math
from collections.abc import Sequence

import numpy as np

from .risks import Group


class Portfolio:
    """The moments that do not depend on the stop-loss deductible."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = groups
        self.numbers = n = np.array([group.number for group in groups])
        self.mean_x, self.var_x = map(float, n @ [(g.law.mean, g.law.sd**2) for g in groups])
        self.mean_u, self.var_u = map(float, n @ [g.ceded for g in groups])
        # For one risk of each group: the mean, variance, least and most of what it keeps. Each adds up over risks.
        self.kept_table = np.array([(*g.kept, g.low, g.high) for g in groups])
        self.mean_s, self.var_s, self.low, self.high = (n[:, None] * self.kept_table).sum(axis=0).tolist()
        self.cov_su = float(n @ [g.kept_with_ceded for g in groups])

    @property
    def normal_sd(self) -> float:
        """The standard deviation of the risks that have no least value, together."""
        return math.sqrt(sum(g.number * g.law.sd**2 for g in self.groups if g.low == -math.inf))

    def without_xl(self) -> "Portfolio":
        return Portfolio([type(group)(group.number, group.law, math.inf) for group in self.groups])
