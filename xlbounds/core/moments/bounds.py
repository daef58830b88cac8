"""Bounds on a layer premium from whatever is known of the loss: moments, range and mode."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import Real, Side, elementwise, plain
from ..common.errors import BoundsError
from ..common.results import Distribution
from . import two_moments
from .solver import Payoff, maximise
from .space import REMOTE, Facts, Space, locate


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
) -> Real:
    """The sharp bound on a layer's premium over all distributions that fit the facts given.

    `kurt` is excess kurtosis; `mode` means unimodal with that mode. Arguments broadcast. With only a
    mean, a variance and a range the bound is in closed form (Cox 1991). Otherwise it is within
    1e-6 sigma of sharp, on the safe side.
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
    """A distribution that fits the facts and comes within 1e-6 sigma of `moment_bound`.

    With a mode, each atom stands for a uniform piece between the mode and its value. Where the bound
    is only approached, a remote atom of tiny probability carries part of the top moment.
    """
    upper = checks.is_upper(side)
    checks.cover(t, limit, share)
    limit = limit if share else 0.0
    facts = Facts(*_checked(mu, sigma, min_loss, max_loss, skew, kurt, mode))
    if skew is None and kurt is None and mode is None and isinstance(locate(facts), Space):
        _closed_form(upper, t, limit, *facts[:4])
        return two_moments.extremal(upper, facts.mu, facts.sigma, t, limit, facts.low, facts.high)
    return _solve(upper, t, limit, facts)[1]


def _checked(
    mu: ArrayLike, sigma: ArrayLike | None, low: ArrayLike, high: ArrayLike, *shape: ArrayLike | None
) -> list[Any]:
    """The fields of `Facts`, each a float, an array or None."""
    checks.finite("min_loss", np.where(np.equal(low, -math.inf), 0.0, low))
    checks.finite("max_loss", np.where(np.equal(high, math.inf), 0.0, high))
    names = ("skew", "kurt", "mode")
    return [
        checks.finite("mu", mu),
        None if sigma is None else checks.non_negative("sigma", sigma),
        plain(low),
        plain(high),
        *(None if x is None else checks.finite(name, x) for name, x in zip(names, shape, strict=True)),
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
        raise BoundsError("From mu alone, with no range, the bound is infinite. Give sigma, min_loss or a limit.")
    return plain(bound)


def _bound(upper: bool, t: float, limit: float, *known: Any) -> float:
    return _solve(upper, t, limit, Facts(*known))[0]


def _solve(upper: bool, t: float, limit: float, facts: Facts) -> tuple[float, Distribution]:
    space = locate(facts)
    if isinstance(space, Space) and facts.sigma is None and not upper and limit == math.inf:
        # The payoff is convex, so Jensen's inequality puts all the mass on the mean.
        space = Distribution.of([space.centre], [1.0])
    if isinstance(space, Distribution):
        mode = None if facts.mode is None else facts.mode - t
        return float(space.probabilities @ Payoff(0.0, limit, mode, 1.0)(space.values - t)), space

    # The wider bounds keep the safety margin from ever making an extra fact look harmful.
    wide = _closed_form(upper, t, limit, *facts[:4])
    certain = min(max(facts.mu - t, 0.0), limit) if limit == math.inf else 0.0

    def standard(x: float) -> float:
        return (x - space.centre) / space.scale

    unit = (facts.sigma or max(space.scale, abs(space.centre - facts.mu))) * (1 if upper else -1)
    top = standard(t + limit)
    if top > space.b or (facts.sigma and top > REMOTE):
        top = math.inf
    mode = None if facts.mode is None else standard(facts.mode)
    bound, atoms, probabilities = maximise(space, Payoff(standard(t), top, mode, space.scale / unit))
    bound = bound * unit + min(max(space.centre - t, 0.0), limit)
    values = np.clip(space.centre + space.scale * atoms, facts.low, facts.high)
    bound = max(min(bound, float(wide)), certain) if upper else max(bound, float(wide))
    return bound, Distribution.of(values, probabilities)
