"""Bounds on a layer premium from whatever is known of the loss: moments, range and mode."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import FloatOrArray, Real, Side, elementwise, plain
from ..common.errors import BoundsError
from ..common.results import Distribution
from . import two_moments
from .payoff import Payoff
from .solver import PROMISE, maximise
from .space import REMOTE, Facts, Space, locate

# The solver is good to 1e-6 of its unit, so a unit of at most this many limits gives 1e-4 of the limit.
_LIMITS_IN_A_UNIT = 100
# The least width, against its distance from the mean, at which a layer's two ends differ by seven digits.
_THINNEST = 1e-9
_NAMES = ("mu", "sigma", "min_loss", "max_loss", "skew", "kurt", "mode")


def moment_bound(
    side: Side,
    mu: ArrayLike,
    sigma: ArrayLike | None,
    t: ArrayLike,
    *,
    limit: ArrayLike = math.inf,
    share: ArrayLike = 1.0,
    min_loss: ArrayLike = 0.0,
    max_loss: ArrayLike = math.inf,
    skew: ArrayLike | None = None,
    kurt: ArrayLike | None = None,
    mode: ArrayLike | None = None,
) -> FloatOrArray:
    """The sharp bound on a layer's premium over all distributions that fit the facts given.

    Parameters
    ----------
    side : {"upper", "lower"}
    mu, sigma : array_like
        The mean of the loss, and its standard deviation or None.
    t : array_like
        The retention.
    limit, share : array_like, optional
        The layer pays `share * min(max(X - t, 0), limit)`.
    min_loss, max_loss : array_like, optional
        The range of the loss. Either may be infinite.
    skew, kurt : array_like, optional
        The skewness, and the excess kurtosis (0 for a normal distribution).
    mode : array_like, optional
        Given, it says that the distribution has a single peak, there.

    Returns
    -------
    float or ndarray
        The bound. The numbers broadcast. From a mean, a variance and a range it is in closed form
        (Cox 1991). With more, it is within 1e-6 sigma and 1e-4 of the limit of sharp, on the safe side.

    Examples
    --------
    >>> import xlbounds as xb
    >>> round(xb.moment_bound("upper", 100, 60, t=150), 2)
    14.05
    >>> round(xb.moment_bound("lower", 100, 60, t=150, skew=1.2, kurt=2.16), 2)
    4.14
    """
    upper = checks.is_upper(side)
    t, limit, share = checks.cover(t, limit, share)
    limit = plain(np.where(share, limit, 0.0))
    facts = _checked(mu, sigma, min_loss, max_loss, skew, kurt, mode)
    if skew is None and kurt is None and mode is None:
        return plain(share * _closed_form(upper, t, limit, *facts[:4]))
    return share * elementwise(partial(_bound, upper), t, limit, *facts)


def moment_distribution(
    side: Side,
    mu: float,
    sigma: float | None,
    t: float,
    *,
    limit: float = math.inf,
    share: float = 1.0,
    min_loss: float = 0.0,
    max_loss: float = math.inf,
    skew: float | None = None,
    kurt: float | None = None,
    mode: float | None = None,
) -> Distribution:
    """The distribution that attains `moment_bound`, to its accuracy.

    Parameters
    ----------
    side : {"upper", "lower"}
    mu, sigma : float
        The mean of the loss, and its standard deviation or None.
    t : float
        The retention.
    limit, share : float, optional
        The layer pays `share * min(max(X - t, 0), limit)`.
    min_loss, max_loss : float, optional
        The range of the loss. Either may be infinite.
    skew, kurt : float, optional
        The skewness, and the excess kurtosis (0 for a normal distribution).
    mode : float, optional
        Given, it says that the distribution has a single peak, there.

    Returns
    -------
    Distribution
        With a mode, it is made of uniform pieces between the mode and each value. Where the bound is
        only approached, a remote value of tiny probability carries part of the top moment.

    Examples
    --------
    >>> import xlbounds as xb
    >>> worst = xb.moment_distribution("upper", 100, 60, t=150, mode=64)
    >>> round(worst.mean(), 2), round(worst.premium(150), 2)
    (100.0, 12.45)
    """
    upper = checks.is_upper(side)
    t, limit = checks.single_cover(t, limit, share)
    given = zip(_NAMES, _checked(mu, sigma, min_loss, max_loss, skew, kurt, mode), strict=True)
    facts = Facts._make(x if x is None else checks.single(name, x) for name, x in given)
    if skew is None and kurt is None and mode is None and isinstance(locate(facts), Space):
        _closed_form(upper, t, limit, *facts[:4])
        return two_moments.extremal(upper, facts.mu, facts.sigma, t, limit, facts.low, facts.high)
    return _solve(upper, t, limit, facts)[1]


def _checked(
    mu: ArrayLike, sigma: ArrayLike | None, low: ArrayLike, high: ArrayLike, *shape: ArrayLike | None
) -> list[Any]:
    """The fields of `Facts`, each a float, an array or None."""
    low, high = checks.floats("min_loss", low), checks.floats("max_loss", high)
    checks.finite("min_loss", np.where(np.equal(low, -math.inf), 0.0, low))
    checks.finite("max_loss", np.where(np.equal(high, math.inf), 0.0, high))
    return [
        checks.finite("mu", mu),
        None if sigma is None else checks.non_negative("sigma", sigma),
        plain(low),
        plain(high),
        *(None if x is None else checks.finite(name, x) for name, x in zip(_NAMES[4:], shape, strict=True)),
    ]


def _closed_form(upper: bool, t: Real, limit: Real, mu: Real, sigma: Real | None, low: Real, high: Real) -> Real:
    with np.errstate(invalid="ignore"):
        doubtful = ~(np.sqrt(mu - low) * np.sqrt(high - mu) > (0.0 if sigma is None else sigma))
    if doubtful.any():
        # `locate` accepts the boundary and words the refusal of the rest.
        columns = [np.broadcast_to(np.array(x), doubtful.shape)[doubtful].tolist() for x in (mu, sigma, low, high)]
        for m, s, a, b in zip(*columns, strict=True):
            locate(Facts(m, s, a, b, None, None, None))
    bound = two_moments.layer_bound(upper, np.clip(mu, low, high), sigma, t, limit, low, high)
    if np.isinf(bound).any():
        message = "From mu alone, with no range, the bound is infinite. Give sigma, min_loss or a limit."
        raise BoundsError(message, kind="infinite", argument="sigma")
    return plain(bound)


def _bound(upper: bool, t: float, limit: float, *known: Any) -> float:
    return _solve(upper, t, limit, Facts(*known))[0]


def _solve(upper: bool, t: float, limit: float, facts: Facts) -> tuple[float, Distribution]:
    space = locate(facts)
    if isinstance(space, Space) and facts.sigma is None and not upper and limit == math.inf:
        # The payoff is convex, so Jensen's inequality puts all the mass on the mean.
        space = Distribution.of([space.centre], [1.0])
    if isinstance(space, Distribution):
        only = space._replace(mode=facts.mode)
        return only.premium(t, limit), only

    # The solver's safety margin must not make an extra fact look harmful, so two moments' bounds also apply.
    wide = float(_closed_form(upper, t, limit, *facts[:4]))
    bound, error, extremal = by_solver(upper, t, limit, facts, space)
    return checks.held_within(bound, *((0.0, wide) if upper else (wide, limit)), error), extremal


def by_solver(upper: bool, t: float, limit: float, facts: Facts, space: Space) -> tuple[float, float, Distribution]:
    """The solver's bound in money, the most by which it errs to the safe side, and its distribution."""

    def standard(x: float) -> float:
        return (x - space.centre) / space.scale

    start, end = standard(t), standard(t + limit)
    unit = facts.sigma or max(space.scale, abs(space.centre - facts.mu))
    if 0 < limit * _LIMITS_IN_A_UNIT < unit:
        # A thin layer pays its limit times a probability, which is solved for. Stretching the layer down
        # only raises that probability, and stretching it up only lowers it.
        least = _THINNEST * (1 + abs(start))
        start, end = (min(start, end - least), end) if upper else (start, max(end, start + least))
        unit, slope = limit * _LIMITS_IN_A_UNIT, limit / (end - start)
        at_centre = slope * min(max(-start, 0.0), end - start)
    else:
        if end > space.b or (facts.sigma and end > REMOTE):
            end = math.inf
        slope, at_centre = space.scale, min(max(space.centre - t, 0.0), limit)
    signed_unit = unit if upper else -unit
    mode = None if facts.mode is None else standard(facts.mode)
    bound, atoms, probabilities = maximise(space, Payoff(start, end, mode, slope / signed_unit))
    values = np.clip(space.centre + space.scale * atoms, facts.low, facts.high)
    # Twice the promise, for the primal's own tolerance, and the rounding of a sum that is mostly certain.
    error = 2 * PROMISE * unit + 1e-14 * at_centre
    return bound * signed_unit + at_centre, error, Distribution.of(values, probabilities, facts.mode)
