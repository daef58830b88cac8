"""The premium under a named distribution, to set beside the bounds."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from ..common import checks
from ..common.arrays import FloatOrArray, elementwise
from ..laws.sizes import named_law


def model_premium(
    distribution: str,
    mu: ArrayLike,
    sigma: ArrayLike,
    t: ArrayLike,
    *,
    limit: ArrayLike = math.inf,
    share: ArrayLike = 1.0,
) -> FloatOrArray:
    """A layer's exact premium under a named distribution.

    Parameters
    ----------
    distribution : {"normal", "gamma", "lognormal", "pareto"}
        The Pareto is the single-parameter one.
    mu, sigma : array_like
        The mean and standard deviation of the loss.
    t : array_like
        The retention.
    limit, share : array_like, optional
        The layer pays `share * min(max(X - t, 0), limit)`.

    Returns
    -------
    float or ndarray
        The premium. The numbers broadcast.

    Examples
    --------
    >>> import xlbounds as xb
    >>> round(xb.model_premium("gamma", 2, 1, t=3), 4)
    0.1165
    """
    t, limit, share = checks.cover(t, limit, share)
    mu, sigma = checks.finite("mu", mu), checks.non_negative("sigma", sigma)
    return share * elementwise(lambda m, s, t, w: named_law(distribution, m, s).layer(t, w), mu, sigma, t, limit)
