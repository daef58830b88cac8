"""The general moment problem, as a linear programme on HiGHS with its points generated from the dual.

The dual is a polynomial above the payoff. Whatever the solver's tolerances, lifting its polynomial by
the worst shortfall gives a true bound, and its primal solution shows how sharp that bound is.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ..common.arrays import Array
from ..common.errors import BoundsError
from ..common.lazy import optimize
from .space import Space

_AIM, _PROMISE = 1e-7, 8e-7
_ROUNDS = 30
# Mass this many times further out than anything else stands in for mass at infinity.
_FAR = 1e9
_NEARBY = np.outer([-1, 1], 0.3 ** np.arange(1, 5)).ravel()


@dataclass(frozen=True)
class Payoff:
    """weight * E clip(X, t, u) given z, where X is z, or is uniform between the mode and z."""

    t: float
    u: float
    mode: float | None
    weight: float

    def __call__(self, z: Array) -> Array:
        point = np.clip(z, self.t, self.u)
        # Measured from the payoff at 0, so that a remote layer costs no digits.
        base = min(max(0.0, self.t), self.u)
        if self.mode is None:
            return self.weight * (point - base)
        low, high = np.minimum(z, self.mode), np.maximum(z, self.mode)
        start, end = np.clip(self.t, low, high), np.clip(self.u, low, high)
        area = (self.t - base) * (start - low) + (end - start) * ((start + end) / 2 - base)
        if self.u < math.inf:
            area = area + (self.u - base) * (high - end)
        width = high - low
        return self.weight * np.where(width > 0, area / np.where(width > 0, width, 1), point - base)

    def corners(self) -> list[float]:
        return [x for x in (self.t, self.u, self.mode) if x is not None and math.isfinite(x)]

    def tangencies(self, curve: Array) -> Array:
        """Points that include all those where the payoff and the polynomial have equal slopes."""
        slope = curve[1:] * np.arange(1, 5)
        equations = []
        for past_t, past_u in ((0, 0), (1, 0), (1, 1))[: 2 + (self.u < math.inf)]:
            rise = self.weight * (past_t - past_u)
            if self.mode is None:
                equations.append(slope - [rise, 0, 0, 0])
                continue
            # On this piece the payoff is rise * z / 2 + pole / (z - mode) + a constant.
            m = self.mode
            pole = (past_t - (m > self.t)) * (m - self.t) ** 2 / 2
            if self.u < math.inf:
                pole -= (past_u - (m > self.u)) * (m - self.u) ** 2 / 2
            equation = np.convolve(slope - [rise / 2, 0, 0, 0], [m * m, -2 * m, 1])
            equation[0] += self.weight * pole
            equations.append(equation)
        return np.concatenate([np.roots(equation[::-1]).real for equation in equations])


class Solution(NamedTuple):
    """`bound` is above every mean payoff; the atoms come within 1e-6 of it."""

    bound: float
    atoms: Array
    probabilities: Array


def maximise(space: Space, payoff: Payoff) -> Solution:
    """The greatest mean payoff over the space."""
    if space.order % 2 and math.isinf(space.a) and math.isinf(space.b):
        return _without_odd_moment(space, payoff)
    rows, moments = space.constraints()
    margin = _margin(space, rows, moments)
    ends, z = _first_points(space, payoff)
    beyond = np.clip(np.array(ends) * 1e6, space.a, space.b)
    best, gap = None, math.inf
    bound = math.inf
    for _ in range(_ROUNDS):
        solved = _programme(z, rows, moments, margin, payoff)
        if solved is None:
            break
        dual, atoms, probabilities = solved
        lift, worst = _shortfall(dual @ rows, margin, payoff, np.append(z, beyond), ends)
        bound = min(bound, float(dual @ moments) + lift + 1e-15 * float(abs(dual) @ abs(moments)))
        if abs(reached := bound - float(probabilities @ payoff(atoms))) < gap:
            best, gap = Solution(bound, atoms, probabilities), abs(reached)
        if gap < _AIM:
            break
        z = _more_points(z, atoms, worst, ends)
    if best is None or gap > _PROMISE:
        raise BoundsError(
            "The bound could not be verified to 1e-6 sigma: the moments are extreme, or almost on the edge "
            "of what is possible. Round them, or leave out the highest."
        )
    return _tidied(best, rows, moments, payoff, ends)


def _without_odd_moment(space: Space, payoff: Payoff) -> Solution:
    """On the whole line an odd top moment says nothing: a speck of mass far away can supply any amount."""
    bound, atoms, probabilities = maximise(replace(space, order=space.order - 1, skew=None), payoff)
    missing = (space.skew or 0.0) - float(probabilities @ atoms**space.order)
    speck = math.copysign(10 * _FAR * (1 + abs(missing)), missing)
    return Solution(bound, np.append(atoms, speck), np.append(probabilities, missing / speck**space.order))


def _margin(space: Space, rows: Array, moments: Array) -> Array:
    """A positive polynomial with expectation 1, large wherever the moments leave room for little mass.

    It scales the programme's columns, and it is the shape by which the dual is lifted.
    """
    a, b = space.a, space.b
    shapes: list[tuple[float, list[float]]] = [(1, [])]
    if space.order == 1:
        shapes += [(1, [a]), (-1, [b])]
    if space.order >= 2:
        shapes += [(1, [0, 0]), (-1, [a, b])]
    if space.skew is not None:
        shapes += [(1, [a, -1 / a, -1 / a]), (-1, [b, -1 / b, -1 / b])]
    if space.order == 4:
        skew = -space.tilt / 2 if space.skew is None else space.skew
        shapes.append((1, [(skew + sign * math.hypot(skew, 2)) / 2 for sign in (-1, -1, 1, 1)]))
        if math.isfinite(b - a):
            middle = -(space.tilt + a + b) / 2 if space.skew is None else space.steepest()[1]
            shapes.append((-1, [a, b, middle, middle]))
    # The rows are triangular, so the expectation of each power follows; an unknown z**3 counts as 0.
    powers = np.zeros(5)
    powers[[np.flatnonzero(row)[-1] for row in rows]] = moments
    powers[4] -= space.tilt * powers[3]
    total = np.zeros(5)
    for sign, roots in shapes:
        if all(map(math.isfinite, roots)):
            shape = sign * polynomial.polyfromroots(roots)
            if (expected := shape @ powers[: shape.size]) > 0:
                total[: shape.size] += shape / expected
    margin: Array = total / (total @ powers)
    return margin


def _first_points(space: Space, payoff: Payoff) -> tuple[tuple[float, float], Array]:
    """Finite ends, and a grid that holds a distribution which fits the moments."""
    marks = [x for x in (*payoff.corners(), space.a, space.b, space.skew or 0.0, 0.0) if math.isfinite(x)]
    size = 1 + max(map(abs, marks)) + abs(space.fourth) ** 0.5
    finite = replace(space, a=max(space.a, -_FAR * size), b=min(space.b, _FAR * size))
    seeds = [*payoff.corners(), 0.0, finite.a, finite.b]
    if space.order >= 2:
        seeds += [-1 / finite.a, -1 / finite.b, *finite.flattest(), *finite.steepest()]
    ladder = np.concatenate([np.linspace(0, 4, 21), np.geomspace(4, 10 * size, 24), size * 10.0 ** np.arange(2, 8)])
    # Far out, neighbouring points would be the same column twice.
    close = [x + step * (1 + abs(x)) for x in seeds if abs(x) < 100 * size for step in (-1e-2, -1e-4, 1e-4, 1e-2)]
    return (finite.a, finite.b), np.unique(np.clip([*ladder, *-ladder, *seeds, *close], finite.a, finite.b))


def _more_points(z: Array, atoms: Array, worst: Array, ends: tuple[float, float]) -> Array:
    """Add points around the dual's shortfalls and the present atoms, in steps of the local spacing."""
    spots = np.concatenate([worst, atoms])
    right = np.clip(np.searchsorted(z, spots), 1, z.size - 2)
    spacing = z[right + 1] - z[right - 1]
    around = spots[:, None] + spacing[:, None] * _NEARBY
    return np.unique(np.clip([*z, *worst, *around.flat], *ends))


def _programme(
    z: Array, rows: Array, moments: Array, margin: Array, payoff: Payoff
) -> tuple[Array, Array, Array] | None:
    """The dual, atoms and probabilities of the best distribution on the points z."""
    powers = polynomial.polyvander(z, 4)
    size = np.maximum(powers @ margin, 1e-3)
    columns = (powers @ rows.T) / size[:, None]
    # Orthonormal rows keep HiGHS' absolute tolerances meaningful when the moments span ten digits.
    q, r = np.linalg.qr(columns)
    target = np.linalg.solve(r.T, moments)
    gains = payoff(z) / size
    for method, tolerance in (("highs-ds", 1e-10), ("highs-ipm", 1e-9), ("highs-ds", 1e-8)):
        result = optimize.linprog(  # type: ignore[call-overload]
            -gains * 100,
            A_eq=q.T * 100,
            b_eq=target * 100,
            method=method,
            options={
                "presolve": False,
                "primal_feasibility_tolerance": tolerance,
                "dual_feasibility_tolerance": tolerance,
                "maxiter": 2000,
            },
        )
        if result.status == 0:
            used = result.x > 0
            # HiGHS can call a solution optimal that an ill-conditioned basis has spoiled.
            if np.allclose(result.x[used] @ columns[used], moments, rtol=1e-8, atol=1e-8):
                return np.linalg.solve(r, -result.eqlin.marginals), z[used], result.x[used] / size[used]
    return None


def _shortfall(curve: Array, margin: Array, payoff: Payoff, z: Array, ends: tuple[float, float]) -> tuple[float, Array]:
    """The least multiple of the margin that lifts the curve above the payoff, and where it falls short."""

    def ratio(x: Array) -> Array:
        powers = polynomial.polyvander(x, 4)
        result: Array = (payoff(x) - powers @ curve) / np.maximum(powers @ margin, 1e-3)
        return result

    # The floor covers what lies beyond the far ends, and keeps the lifted curve's top coefficient positive.
    floor = 2 / _FAR
    lift = max(float(ratio(z).max()), 0.0) + floor
    worst = []
    for _ in range(50):
        spots = np.clip(payoff.tangencies(curve + lift * margin), *ends)
        ratios = ratio(spots)
        worst.append(spots[ratios > floor])
        if not (ratios > lift).any():
            return lift, np.concatenate([worst[0], worst[-1]])
        lift = float(ratios.max()) * 1.01 + floor
    return math.inf, np.concatenate(worst)


def _tidied(solution: Solution, rows: Array, moments: Array, payoff: Payoff, ends: tuple[float, float]) -> Solution:
    """Merge each pair of grid points that straddles one true atom, if the moments can then be restored."""
    z, p = solution.atoms, solution.probabilities
    apart = np.diff(z) > 0.02 * (1 + abs(z[1:]))
    if apart.all():
        return solution
    group = np.concatenate([[0], np.cumsum(apart)])
    mass = np.bincount(group, p).astype(float)
    z = np.bincount(group, p * z) / mass
    free = ~np.isin(z, [*ends, *payoff.corners()]) * (1 + abs(z))
    slopes = rows[:, 1:] * np.arange(1, 5)
    size = 1 + abs(moments)
    for _ in range(4):
        powers = polynomial.polyvander(z, 4)
        shares = rows @ powers.T * mass
        jacobian = np.hstack([shares, slopes @ powers[:, :4].T * mass * free]) / size[:, None]
        residual = (moments - shares.sum(axis=1)) / size
        if abs(residual).max() < 1e-12:
            sharp = abs(solution.bound - mass @ payoff(z)) < _PROMISE
            return Solution(solution.bound, z, mass) if sharp and (mass > 0).all() else solution
        step = np.linalg.lstsq(jacobian, residual)[0]
        mass, z = mass * (1 + step[: z.size]), np.clip(z + step[z.size :] * free, *ends)
    return solution
