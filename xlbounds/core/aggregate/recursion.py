"""Bounds on a treaty's premium by a recursion over the claims. Claims lie from 0 to 1.

For a payoff f of the year's total, let u_0 = f and u_k(s) = max E u_(k-1)(s + Y) over all claims Y with the
given moments. Then the sum of P(N = k) u_k(0) is at least E f(S). It is sharp if each claim's distribution
may depend on the total so far, and so is a bound for like, independent claims.

For a premium p, f is what the treaty pays less the reinstatement premiums, and the treaty is fair when E f(S) = p.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Array
from ..laws.counts import ClaimCount
from .one_claim import OneClaim
from .terms import Terms

# The manual promises 1%, or this much of the expected layer losses.
_ACCURACY, _FAR_TAIL = 0.01, 1e-6
# The lattice's error falls at least as fast as its step. Estimated so, it may be this much, which leaves room
# for the root in p and for each thing that is left out to cost `_LEFT_OUT` of the promise.
_SETTLED, _LEFT_OUT = 0.8 * _ACCURACY, 0.03
# The first lattice has this many cells to the limit. Each may be this many times finer than asked, to fit the terms.
_CELLS, _LEEWAY = 20, 1.2
# With very many claims it may have fewer. Fewer than this, or than one to a deviation, would do no better than
# the total's moments.
_FEWEST_CELLS = 5
# Work is counted in nodes times cells, at about 9 ns. Each node, and each step, also costs this many.
_PER_NODE, _PER_STEP = 50, 50_000
# Under two seconds with sigma. A bound with sigma may need the one without it as well, which is quicker.
_MOST_WORK, _MOST_WITHOUT_SIGMA = 200_000_000, 80_000_000
# About 50 ms.
_CHEAP = 5_000_000
# A premium may be a dozen times as sensitive to the limit, so claims may overshoot it by this much.
_OVERSHOOT = 4e-4
# More claims would use that up on the coarsest lattice.
_MOST_CLAIMS = 2_500
# Nodes times cells in one step, which leaves room for twenty such steps.
_MOST_AT_ONCE = 12_000_000


class _OutOfWork(Exception):
    """The next step would pass a limit on time or memory."""


@dataclass
class Recursion:
    """Bounds from above with `sign` 1, and from below with -1. `sd` is None if it is not known."""

    count: ClaimCount
    mean: float
    sd: float | None
    terms: Terms
    sign: int
    nodes: int = 0
    work: int = 0

    @property
    def _work_left(self) -> int:
        return (_MOST_WORK if self.sd else _MOST_WITHOUT_SIGMA) - self.work

    def _affordable(self, span: float, steps: int) -> float:
        """The finest lattice that the work left allows, if the windows of all the steps span so many limits in all."""
        room = max(self._work_left - steps * _PER_STEP, 0) / max(span, 1.0)
        return (math.sqrt(_PER_NODE**2 / 4 + room) - _PER_NODE / 2) / _LEEWAY

    def _negligible(self, premium: float) -> float:
        return _LEFT_OUT * max(_ACCURACY * premium, _FAR_TAIL * self.count.mean * self.mean)

    def premium(self, outer: float, guess: float) -> float:
        """The tightest bound that the limit on work allows, which is `outer` if that is none.

        Every lattice gives a valid bound. Two of them show how fine the next must be.
        """
        best, slope, before = outer, 0.0, None
        # Two cells to a deviation, since a lattice too coarse for the claims can give the same useless bound twice.
        density = min(max(_CELLS, 2 / self.sd if self.sd else 0), math.sqrt(_MOST_AT_ONCE))
        try:
            steps = self._chances(self._negligible(min(best, guess)))[0].size
            # A window is at most four deviations of the total either side of the edges, and ends at 0.
            edges = self.terms.edges[self.terms.edges < steps]
            window = min(np.ptp(edges) + 8 * (self.sd or self.mean) * math.sqrt(steps), edges[-1]) if edges.size else 0
            affordable = self._affordable(steps * (window + 1), steps)
            density = min(density, affordable)
            while density >= max(_FEWEST_CELLS, 1 / self.sd if self.sd else 0):
                started = self.nodes
                claim = OneClaim(self.mean, self.sd, self._fitted(density, affordable if before else 0))
                bound, guess, slope, tries = self._root(claim, self._negligible(min(best, guess)), guess, slope)
                best = self.sign * min(self.sign * best, self.sign * bound)
                finer = 2.0
                if before:
                    error = abs(bound - before[1]) * before[0] / (claim.density - before[0])
                    allowed = _SETTLED / _ACCURACY * self._negligible(best) / _LEFT_OUT
                    # Two coarse lattices can agree by luck, so a third is tried while that is cheap.
                    if error <= allowed and (self.work > _CHEAP or claim.density > 4 * _CELLS):
                        return best
                    # The error usually falls a little faster than that, and each lattice should be worth its cost.
                    finer = min(max((error / allowed) ** 0.8, 1.5 if self.work > _CHEAP else 3), 8)
                affordable = self._affordable((self.nodes - started) / tries / claim.density, steps)
                if affordable < _LEEWAY * claim.density:
                    return best
                before, density = (claim.density, bound), min(claim.density * finer, affordable)
        except _OutOfWork:
            pass
        return best

    def _fitted(self, least: float, affordable: float) -> float:
        """A density of nodes a little above this, with the places where u bends as near to nodes as may be.

        Those are the terms' edges, less whole total losses and less the claims that recur: the mean if that is
        all we know, and else the small claim that goes with a total loss.
        """
        marks = [1.0, *self.terms.edges[self.terms.edges < _MOST_CLAIMS]]
        if self.sd is None:
            # Any lattice has the mean on a node, so claims overshoot the limit. It is worth a much finer one to
            # stop that.
            most = max(least * _LEEWAY, min(affordable, 40 * _CELLS))
            options = np.arange(math.ceil(least * self.mean), math.ceil(most * self.mean) + 1) / self.mean
            overshoot = np.ceil(options * (1 - 1e-12)) / options - 1
            options = options[overshoot <= max(_OVERSHOOT, overshoot.min())]
            options = options[options <= options[0] * _LEEWAY]
            misfit = 0 * options
        else:
            options = np.arange(math.ceil(least), math.ceil(least * _LEEWAY) + 1.0)
            small = options * (self.mean - self.sd**2 / (1 - self.mean))
            # It recurs on every claim, and the fewer cells it spans, the more a misfit counts.
            misfit = abs(small - np.rint(small)) * (4 + 8 / np.maximum(small, 0.25))
        places = np.outer(options, marks)
        density = float(options[(misfit + abs(places - np.rint(places)).sum(axis=1)).round(9).argmin()])
        if density * density > _MOST_AT_ONCE:
            raise _OutOfWork
        return density

    def _chances(self, negligible: float) -> tuple[Array, float]:
        """P(N = k) for as many k as matter, and the expected number of claims in the other years."""
        if self.count.mean > _MOST_CLAIMS:
            raise _OutOfWork
        last = min(self.count.ceiling(), _MOST_CLAIMS)
        chances = self.count.probabilities(0, last)
        chance, beyond = self.count.tail(last + 1)
        claims = np.append(chances * np.arange(last + 1), chance * (last + 1) + beyond)
        later = np.cumsum(claims[::-1])[::-1][1:]
        k = min(int(np.searchsorted(-later, -negligible / self.mean)), last)
        return chances[: k + 1], float(later[k])

    def _root(self, claim: OneClaim, negligible: float, p: float, slope: float) -> tuple[float, float, float, int]:
        """A bound on the fair premium; an estimate of it, and of how fast the surplus falls; and the tries taken.

        For any claims the surplus E f(S) - p falls with p at 1 + the expected reinstatement premium. So a bound
        on the surplus at any p gives one on the premium. The secant method brings p near enough to lose little by it.
        A `slope` of 0 is one not yet measured.
        """
        edges, rates = self.terms
        paid_for = rates > 0
        steepest = 1 + min(float(rates[paid_for] @ np.diff(edges)[paid_for]), rates.max() * self.count.mean * self.mean)
        bounds: list[float] = []
        before = None
        while True:
            try:
                surplus = self.sign * self._expected(claim, negligible, self.sign * (1 - p * rates)) - p
            except _OutOfWork:
                if not bounds:
                    raise
                return self.sign * min(bounds), p, slope, len(bounds)
            bounds.append(self.sign * (p + surplus / (1 if self.sign * surplus > 0 else steepest)))
            if before and p != before[0]:
                slope = min(max((before[1] - surplus) / (p - before[0]), 1.0), steepest)
            before, p = (p, surplus), max(p + surplus / (slope or math.sqrt(steepest)), 0.0)
            near = abs(self.sign * bounds[-1] - p) <= 4 * self._negligible(p)
            if near or not p or len(bounds) == 8:
                return self.sign * min(bounds), p, slope, len(bounds)

    def _expected(self, claim: OneClaim, negligible: float, slopes: Array) -> float:
        """A bound from above on E f(S), for the f that is 0 up to the first edge and has these slopes in the bands.

        Only a window of u_k is kept. To its left u_k is 0, and to its right a line. Nodes at either end that are
        within `least` of those are dropped, and `least` is added to the result for each step that may do so.
        """
        chances, later = self._chances(negligible)
        cells, density, last = claim.cells, claim.density, chances.size - 1
        least = negligible / max(last, 1)
        # In the years left out, f is at most its steepest slope times S.
        total = max(float(slopes.max()), 0.0) * self.mean * later
        # Edges that so few claims cannot reach do not matter.
        reached = self.terms.edges < last
        if not reached.any():
            return total
        edges, slopes = self.terms.edges[reached], np.append(slopes, 0.0)[reached]
        # Node i stands for the total origin + i / density. The edge at which f bends down most is on a node.
        origin = float(edges[np.diff(slopes, prepend=0.0).argmin()])
        zero, rise = -origin * density, float(slopes[-1]) / density
        if (edges[-1] - edges[0] + 1) * cells * cells > _MOST_AT_ONCE:
            raise _OutOfWork
        first, u = _on_lattice((edges - origin) * density, slopes / density)
        line = u[-1] - rise * (first + u.size - 1)
        basis = np.tile(claim.first_basis, (u.size, 1))
        for k, chance in enumerate(chances[1:], 1):
            # A claim can reach the window from `cells` nodes below it, but no total is below 0.
            added = max(min(cells + 1, first - math.floor(zero)), 0)
            first, end = first - added, first + u.size
            u = np.concatenate([np.zeros(added), u, line + rise * np.arange(end, end + cells + 1)])
            basis = np.concatenate([np.repeat(basis[:1], added, axis=0), basis, basis[-1:]])
            self.nodes += len(basis)
            self.work += len(basis) * (cells + _PER_NODE) + _PER_STEP
            if self._work_left < 0 or len(basis) * cells > _MOST_AT_ONCE:
                raise _OutOfWork
            u, line = claim.step(u, basis, least), line + rise * density * self.mean
            nodes = np.arange(first, first + u.size)
            at_zero = np.interp(zero, nodes, u, left=0.0, right=line + rise * zero)
            total += chance * (float(at_zero) + k * least)

            start = min(int(np.argmax(np.append(abs(u) > least, True))), u.size - 1)
            stop = max(u.size - int(np.argmax(np.append(abs(u - line - rise * nodes)[::-1] > least, True))), start + 1)
            # One node more at each end keeps the cells there, between the window and what lies outside it, as
            # they were.
            start, stop = max(start - 1, 0), min(stop + 1, u.size)
            first, u, basis = first + start, u[start:stop], basis[start:stop]
        return total


def _on_lattice(edges: Array, slopes: Array) -> tuple[int, Array]:
    """The first node, and values whose interpolation is nowhere below f. Edges and slopes are measured in cells."""
    first = math.floor(edges[0]) - 1
    nodes = np.arange(first, math.ceil(edges[-1]) + 2)
    values = np.clip(nodes[:, None] - edges, 0, np.diff(edges, append=math.inf)) @ slopes
    for edge, bend in zip(edges, np.diff(slopes, prepend=0.0), strict=True):
        # A chord passes under a downward bend between two nodes.
        node, part = divmod(edge - first, 1)
        if bend < 0 and min(part, 1 - part) > 0:
            values[int(node) : int(node) + 2] -= bend * part * (1 - part)
    return first, values
