"""The shapes of claim from which any measure of claim sizes is mixed, as far as some layers can tell.

A layer's payment is linear between the layers' ends, so claims at those ends are enough. One more shape
stands for vast, rare claims, which only an unlimited layer notices. Above the size `falling` the density may
not rise, so there the shapes are uniform from `falling` to any z (Khinchin), and payments are quadratic in z
between the ends. A shape's own size is arbitrary, since any amount of it may be mixed in.
"""

import math

import numpy as np

from ..common.arrays import Array


class Shapes:
    """Each method gives payments with a row for each layer. No claim is above `top`."""

    def __init__(self, limit: Array, retention: Array, falling: float, top: float) -> None:
        self._limit, self._retention, self._falling = limit[:, None], retention[:, None], falling
        ends = np.unique([*retention, *(retention + limit), falling, top])
        self._ends = ends[(ends <= top) & (ends < math.inf)]
        self._unbounded = top == math.inf
        # The stretches of z between the ends. The last may go on for ever.
        above = self._ends[self._ends >= falling]
        self._starts = above if self._unbounded else above[:-1]
        self._lengths = np.diff([*above, math.inf])[: self._starts.size]

    def _atoms(self, sizes: Array) -> Array:
        return np.clip(sizes - self._retention, 0, self._limit)

    def uniform(self, z: Array) -> Array:
        """A density of 1 from `falling` to z pays the integral of a layer's payoff over those sizes."""
        start = np.maximum(self._retention, self._falling)
        paid = np.minimum(start - self._retention, self._limit)
        span = np.maximum(z - start, 0)
        rising = np.minimum(span, self._limit - paid)
        result: Array = paid * span + rising * (span - rising / 2)
        return result

    def first(self) -> Array:
        """Enough for an exact answer with no falling density, and a start with one."""
        shapes = [self._atoms(self._ends[self._ends <= self._falling])]
        unlimited = np.isinf(self._limit)
        if self._unbounded:
            shapes.append(unlimited.astype(float))
        if self._starts.size:
            lengths = np.where(np.isinf(self._lengths), self._starts + (self._starts == 0), self._lengths)
            shapes.append(self.uniform((self._starts + np.outer([0.25, 0.5, 0.75, 1], lengths)).ravel()))
        if self._starts.size and self._unbounded:
            # Far enough out, a uniform claim is a total loss to every limited layer.
            shapes.append(self.uniform(self._starts[-1] + lengths[-1] * np.geomspace(3, 1e12, 12)))
        return np.hstack(shapes)

    def stationary(self, above: Array, below: Array) -> Array:
        """Sizes z that include each one between the ends where (above @ payments) / (below @ payments) is greatest."""
        if not self._starts.size:
            return self._starts
        value, slope = self.uniform(self._starts), self._atoms(self._starts)
        curve = ((self._retention <= self._starts) & (self._starts < self._retention + self._limit)) / 2
        # On each stretch the ratio is (n0 + n1 h + n2 h**2) / (d0 + d1 h + d2 h**2), with h = z - start.
        n0, n1, n2 = (above @ x for x in (value, slope, curve))
        d0, d1, d2 = (below @ x for x in (value, slope, curve))
        a, b, c = n2 * d1 - n1 * d2, n2 * d0 - n0 * d2, n1 * d0 - n0 * d1
        with np.errstate(all="ignore"):
            # The roots of a h**2 + 2 b h + c, in the form that does not cancel.
            q = -(b + np.copysign(np.sqrt(b * b - a * c), b))
            h = np.array([q / a, c / q])
        found: Array = (self._starts + h)[(h > 0) & (h < np.minimum(self._lengths, 1e15 * (1 + self._starts)))]
        return found
