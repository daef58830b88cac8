"""The general moment problem: the greatest E payoff(z) over distributions with given moments.

Any polynomial above the payoff bounds it by its own expectation, which the moments give. The method is
column generation:

1. On a grid of points, a linear programme (HiGHS) gives the best distribution and, as its dual, a polynomial.
2. Between the points that polynomial may dip below the payoff. Lifting it by its worst dip gives a true
   bound, whatever the solver's tolerances.
3. Points are added at the dips, until the bound is within the promise of the distribution's own payoff.

A polynomial is an array of five coefficients, from the constant up.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ..common.arrays import Array
from ..common.errors import BoundsError
from ..common.programmes import optima
from .payoff import Payoff
from .space import Space

# The gap between bound and distribution at which we stop, and past which we refuse. The manual says 1e-6.
_AIM, PROMISE = 1e-7, 8e-7
# Three rounds are usual. One that has not closed the gap in thirty never does.
_ROUNDS = 30
# Mass this many times further out than anything else stands in for mass at infinity.
_FAR = 1e9
# New points lie these fractions of the local spacing either side of a dip. Each round then gains about four digits.
_NEARBY = np.outer([-1, 1], 0.3 ** np.arange(1, 5)).ravel()
# The margin is at least 1/7 in theory. This floor only keeps rounding from making it a divisor of 0.
_LEAST_MARGIN = 1e-3
# HiGHS' tolerances are absolute and stop at 1e-10. Scaling the programme up buys two more digits.
_MAGNIFIED = 100


class Solution(NamedTuple):
    """`bound` is above every mean payoff; the atoms come within `PROMISE` of it."""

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
    # Where an end only stands in for infinity, the polynomial is also checked far beyond it.
    beyond = np.clip(np.array(ends) * 1e6, space.a, space.b)
    best, gap, bound = None, math.inf, math.inf
    for _ in range(_ROUNDS):
        solved = _programme(z, rows, moments, margin, payoff)
        if solved is None:
            break
        dual, atoms, probabilities = solved
        lift, dips = _lift(dual @ rows, margin, payoff, np.append(z, beyond), ends)
        rounding = 1e-15 * float(abs(dual) @ abs(moments))
        bound = min(bound, float(dual @ moments) + lift + rounding)
        if abs(reached := bound - float(probabilities @ payoff(atoms))) < gap:
            best, gap = Solution(bound, atoms, probabilities), abs(reached)
        if gap < _AIM:
            break
        z = _more_points(z, atoms, dips, ends)
    if best is None or gap > PROMISE:
        raise BoundsError(
            "The bound could not be verified to 1e-6 sigma: the moments are extreme, or almost on the edge "
            "of what is possible. Round them, or leave out the highest.",
            kind="unverified",
        )
    return _with_split_atoms_merged(best, rows, moments, payoff, ends)


def _without_odd_moment(space: Space, payoff: Payoff) -> Solution:
    """On the whole line an odd top moment says nothing: a tiny mass far enough away supplies any amount of it."""
    bound, atoms, probabilities = maximise(replace(space, order=space.order - 1, skew=None), payoff)
    missing = (space.skew or 0.0) - float(probabilities @ atoms**space.order)
    remote = math.copysign(10 * _FAR * (1 + abs(missing)), missing)
    return Solution(bound, np.append(atoms, remote), np.append(probabilities, missing / remote**space.order))


def _non_negative_polynomials(space: Space) -> list[Array]:
    """For each end of each moment's feasible range, the polynomial that is 0 on the one distribution left there.

    Each is non-negative on [a, b]: its roots are ends of the range, or double. Its expectation is the
    distance of that moment from that end.
    """
    a, b = space.a, space.b
    found: list[Array] = []

    def add(sign: int, *roots: float) -> None:
        if all(map(math.isfinite, roots)):
            found.append(np.pad(sign * polynomial.polyfromroots(roots), (0, 4 - len(roots))).astype(float))

    if space.order == 1:
        add(+1, a)  # the least mean: all at a
        add(-1, b)  # the greatest: all at b
    if space.order >= 2:
        add(+1, 0, 0)  # the least variance: all at the mean
        add(-1, a, b)  # the greatest: all at the ends
    if space.skew is not None:
        add(+1, a, -1 / a, -1 / a)  # the least skewness: two atoms, one at a
        add(-1, b, -1 / b, -1 / b)  # the greatest: two atoms, one at b
    if space.order == 4:
        skew = -space.tilt / 2 if space.skew is None else space.skew
        left, right = ((skew + sign * math.hypot(skew, 2)) / 2 for sign in (-1, 1))
        add(+1, left, left, right, right)  # the least kurtosis: two atoms
        if math.isfinite(b - a):
            middle = -(space.tilt + a + b) / 2 if space.skew is None else space.steepest()[1]
            add(-1, a, b, middle, middle)  # the greatest: the ends and one atom between
    return found


def _margin(space: Space, rows: Array, moments: Array) -> Array:
    """A positive polynomial with expectation 1, large wherever the moments leave room for little mass.

    It scales the programme's columns, and it is the shape by which the dual is lifted.
    """
    # The rows are triangular, so the expectation of each power follows; an unknown z**3 counts as 0.
    powers = np.zeros(5)
    powers[[np.flatnonzero(row)[-1] for row in rows]] = moments
    powers[4] -= space.tilt * powers[3]
    total = np.array([1.0, 0, 0, 0, 0])
    for shape in _non_negative_polynomials(space):
        if (expected := shape @ powers) > 0:
            total += shape / expected
    margin: Array = total / (total @ powers)
    return margin


def _first_points(space: Space, payoff: Payoff) -> tuple[tuple[float, float], Array]:
    """Finite ends, and a grid that holds a distribution which fits the moments."""
    marks = [x for x in (*payoff.kinks(), space.a, space.b, space.skew or 0.0, 0.0) if math.isfinite(x)]
    size = 1 + max(map(abs, marks)) + abs(space.fourth) ** 0.5
    finite = replace(space, a=max(space.a, -_FAR * size), b=min(space.b, _FAR * size))
    seeds = [*payoff.kinks(), 0.0, finite.a, finite.b]
    if space.order >= 2:
        # The atoms of the extreme distributions. Mixing those reaches every feasible set of moments.
        seeds += [-1 / finite.a, -1 / finite.b, *finite.flattest(), *finite.steepest()]
    # Even to four deviations, then geometric past the last mark, then a point a decade. Later rounds fill it in.
    ladder = np.concatenate([np.linspace(0, 4, 21), np.geomspace(4, 10 * size, 24), size * 10.0 ** np.arange(2, 8)])
    # Neighbours of the seeds give rounding some room. Far out they would be the same column twice.
    close = [x + step * (1 + abs(x)) for x in seeds if abs(x) < 100 * size for step in (-1e-2, -1e-4, 1e-4, 1e-2)]
    return (finite.a, finite.b), np.unique(np.clip([*ladder, *-ladder, *seeds, *close], finite.a, finite.b))


def _more_points(z: Array, atoms: Array, dips: Array, ends: tuple[float, float]) -> Array:
    """Add points around the dual's dips and the present atoms, in steps of the local spacing."""
    spots = np.concatenate([dips, atoms])
    right = np.clip(np.searchsorted(z, spots), 1, z.size - 2)
    spacing = z[right + 1] - z[right - 1]
    around = spots[:, None] + spacing[:, None] * _NEARBY
    return np.unique(np.clip([*z, *dips, *around.flat], *ends))


def _programme(
    z: Array, rows: Array, moments: Array, margin: Array, payoff: Payoff
) -> tuple[Array, Array, Array] | None:
    """The dual, atoms and probabilities of the best distribution on the points z."""
    powers = polynomial.polyvander(z, 4)
    size = np.maximum(powers @ margin, _LEAST_MARGIN)
    columns = (powers @ rows.T) / size[:, None]
    # Orthonormal rows keep HiGHS' absolute tolerances meaningful when the moments span ten digits.
    q, r = np.linalg.qr(columns)
    target = np.linalg.solve(r.T, moments)
    gains = payoff(z) / size
    # Five rows need a few dozen steps. More means cycling.
    for result in optima(-gains * _MAGNIFIED, 2000, A_eq=q.T * _MAGNIFIED, b_eq=target * _MAGNIFIED):
        used = result.x > 0
        # HiGHS can call a solution optimal that an ill-conditioned basis has spoiled.
        if np.allclose(result.x[used] @ columns[used], moments, rtol=1e-8, atol=1e-8):
            return np.linalg.solve(r, -result.eqlin.marginals), z[used], result.x[used] / size[used]
    return None


def _lift(curve: Array, margin: Array, payoff: Payoff, z: Array, ends: tuple[float, float]) -> tuple[float, Array]:
    """The least multiple of the margin that lifts the curve above the payoff, and where the curve dips.

    That is the greatest (payoff - curve) / margin, found by Dinkelbach's iteration: lift by the greatest
    ratio so far, and look again where the lifted curve runs parallel to the payoff.
    """

    def ratio(x: Array) -> Array:
        powers = polynomial.polyvander(x, 4)
        result: Array = (payoff(x) - powers @ curve) / np.maximum(powers @ margin, _LEAST_MARGIN)
        return result

    # The floor covers what lies beyond the far ends, and keeps the lifted curve's top coefficient positive.
    floor = 2 / _FAR
    lift = max(float(ratio(z).max()), 0.0) + floor
    dips = []
    for _ in range(50):
        spots = np.clip(payoff.tangencies(curve + lift * margin), *ends)
        ratios = ratio(spots)
        dips.append(spots[ratios > floor])
        if not (ratios > lift).any():
            return lift, np.concatenate([dips[0], dips[-1]])
        # One per cent too much ends the iteration in a few steps, where it would otherwise only converge.
        lift = float(ratios.max()) * 1.01 + floor
    return math.inf, np.concatenate(dips)


def _with_split_atoms_merged(
    solution: Solution, rows: Array, moments: Array, payoff: Payoff, ends: tuple[float, float]
) -> Solution:
    """A true atom between two grid points comes out split over both. Show it as one, if that is as good."""
    z, p = solution.atoms, solution.probabilities
    # The widest split that the last round leaves is well under 2% of a deviation.
    apart = np.diff(z) > 0.02 * (1 + abs(z[1:]))
    if apart.all():
        return solution
    group = np.concatenate([[0], np.cumsum(apart)])
    mass = np.bincount(group, p).astype(float)
    restored = _with_moments(np.bincount(group, p * z) / mass, mass, rows, moments, ends, payoff.kinks())
    if restored is None or abs(solution.bound - restored[1] @ payoff(restored[0])) >= PROMISE:
        return solution
    return Solution(solution.bound, *restored)


def _with_moments(
    z: Array, mass: Array, rows: Array, moments: Array, ends: tuple[float, float], kinks: list[float]
) -> tuple[Array, Array] | None:
    """Merging lost a little of the higher moments. Newton's method restores them by the least relative
    change of the probabilities and the atoms. Atoms at the ends and kinks stay where they are.
    """
    movable = ~np.isin(z, [*ends, *kinks]) * (1 + abs(z))
    slopes = rows[:, 1:] * np.arange(1, 5)
    size = 1 + abs(moments)
    # The residual starts below 1e-3 and is squared at each step, so three steps reach rounding.
    for _ in range(4):
        powers = polynomial.polyvander(z, 4)
        by_mass, by_place = rows @ powers.T * mass, slopes @ powers[:, :4].T * mass * movable
        residual = (moments - by_mass.sum(axis=1)) / size
        if abs(residual).max() < 1e-12:
            return (z, mass) if (mass > 0).all() else None
        step = np.linalg.lstsq(np.hstack([by_mass, by_place]) / size[:, None], residual)[0]
        mass, z = mass * (1 + step[: z.size]), np.clip(z + step[z.size :] * movable, *ends)
    return None
