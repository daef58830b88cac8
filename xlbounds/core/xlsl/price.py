"""Hürlimann's price for an XL-SL programme, and bounds on the covariance of its two parts.

portfolio.py sets the notation. Z = U + V is the whole programme.
"""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np

from ..common import checks
from ..common.checks import show
from ..common.errors import BoundsError
from ..moments.two_moments import bowers_upper, layer_bound
from .inversion import Pinning
from .portfolio import Portfolio, StopLoss
from .risks import Risk, checked_groups


class Price(NamedTuple):
    """`loading_factor` is price / net_premium - 1, or None if the net premium is too near 0 to divide by."""

    net_premium: float
    price: float
    loading_factor: float | None


class ProgrammePrice(NamedTuple):
    xl: Price
    sl: Price
    total: Price


class Covariance(NamedTuple):
    """Ranges for Cov[U, V]. Dividing by `sd_product` gives correlations; it is None if U or V hardly varies."""

    simple: tuple[float, float]
    refined: tuple[float, float]
    exact: float
    sd_product: float | None


def xlsl_price(
    risks: Iterable[Risk], d: float, *, method: Literal["exact", "safe"] = "exact", market_price: float | None = None
) -> ProgrammePrice:
    """The CAPM fair price of XL on each risk plus a stop-loss at `d` on the rest (Hürlimann, (2.1) and (2.4)).

    `market_price` is the price of all the risks, by default from his (2.5). "exact" is good to 1e-6
    relative, or raises BoundsError. "safe" is his section 7, which bounds the total and the SL part.
    """
    if method not in ("exact", "safe"):
        raise BoundsError(f'method must be "exact" or "safe", not {method!r}.')
    d = float(checks.non_negative("d", d))
    p = Portfolio(checked_groups(risks))
    if p.var_x == 0:
        raise BoundsError("risks: every standard deviation is 0, so there is no risk to price.")
    margin = None if market_price is None else float(checks.non_negative("market_price", market_price)) - p.mean_x
    mean_v, resolved, loading, parts = (_exact if method == "exact" else _safe)(p, d, margin)

    def price(net: float, share: float, divisible: bool) -> Price:
        return Price(net, net + loading * share, loading * share / net if divisible and net > 1e-290 else None)

    xl, sl = (part / (sum(parts) or 1.0) for part in parts)
    if min(p.mean_u + loading * xl, mean_v + loading * sl) < -1e-9 * math.sqrt(p.var_x):
        raise BoundsError(
            f"market_price is so far below the expected loss, {show(p.mean_x)}, that a price is negative."
        )
    whole = resolved or p.mean_u > 1e-3 * math.sqrt(p.var_x) or p.mean_u > 1e7 * mean_v
    return ProgrammePrice(price(p.mean_u, xl, True), price(mean_v, sl, resolved), price(p.mean_u + mean_v, 1, whole))


def _exact(p: Portfolio, d: float, margin: float | None) -> tuple[float, bool, float, tuple[float, float]]:
    """E V, whether it is resolved, the loading, and numbers in proportion to the parts' shares of it."""
    cover = StopLoss(p, d)
    cov_xz = p.var_u + p.cov_su + cover.cov_sv + cover.cov_uv
    rate = cover.dividend_per_covariance() if margin is None else margin / p.var_x
    return cover.mean_v, cover.resolved, rate * cov_xz, (p.var_u + cover.cov_uv, cover.var_v + cover.cov_uv)


def _safe(p: Portfolio, d: float, margin: float | None) -> tuple[float, bool, float, tuple[float, float]]:
    gross = StopLoss(p.without_xl(), d).cov_sv
    cov_xz = p.var_u + p.cov_su + gross
    if cov_xz >= p.var_x * (1 - 1e-6):
        raise BoundsError(
            f'The "safe" recipe is void at d = {show(d)}: its bound on Cov[X,Z] reaches Var[X]. '
            'Raise d or the XL retentions, or use "exact".'
        )
    if margin is not None and margin < 0:
        raise BoundsError(f'The "safe" recipe needs a market_price of at least the expected loss, {show(p.mean_x)}.')
    sd = math.sqrt(p.var_s)
    mean_v, mean_d = float(bowers_upper(p.mean_s, sd, d)), float(bowers_upper(d, sd, p.mean_s))
    rate = mean_d / (p.var_x - cov_xz) if margin is None else margin / p.var_x
    return mean_v, True, rate * cov_xz, (p.var_u, gross)


def xlsl_covariance(risks: Iterable[Risk], d: float) -> Covariance:
    """Hürlimann's simple bounds (4.3) on Cov[U, V], the tightest valid refined bounds, and the exact value."""
    return covariance(Portfolio(checked_groups(risks)), float(checks.non_negative("d", d)))


def covariance(p: Portfolio, d: float) -> Covariance:
    cover = StopLoss(p, d)
    if p.mean_u == 0:
        return Covariance((0.0, 0.0), (0.0, 0.0), 0.0, None)
    # Bounds can touch the exact value, where quadrature error decides the order. Widening is always safe.
    exact = cover.cov_uv
    simple = max(simple_upper(cover), exact)
    lower, upper = two_moment_bounds(p, d)
    refined = min(lower, exact), max(min(upper, jensen_upper(cover), simple), exact)
    sd_product = math.sqrt(p.var_u) * math.sqrt(cover.var_v)
    return Covariance((0.0, simple), refined, exact, sd_product if cover.resolved and sd_product else None)


def simple_upper(cover: StopLoss) -> float:
    """(4.3): Cov[X, (X - d)+] - Cov[S, V]."""
    gross = StopLoss(cover.portfolio.without_xl(), cover.d)
    return gross.cov_sv - cover.cov_sv + gross.error + cover.error


def two_moment_bounds(p: Portfolio, d: float) -> tuple[float, float]:
    """A risk's term is its XL premium times a mean layer premium of the other risks' sum Y. The sharp
    layer bounds from Y's mean, variance and range improve on (5.6), (5.7) and (5.9).
    """
    lower = upper = 0.0
    for i, group in enumerate(p.groups):
        if group.ceded[0]:
            others = p.numbers - (np.arange(p.numbers.size) == i)
            mean, variance, low, high = (others[others > 0, None] * p.kept_table[others > 0]).sum(axis=0).tolist()
            x, chance = group.kept_rule
            terms = (
                min(max(mean, low), high),
                math.sqrt(variance),
                d - group.retention,
                group.retention - x,
                low,
                high,
            )
            lower += group.number * group.ceded[0] * float(chance @ layer_bound(False, *terms))
            upper += group.number * group.ceded[0] * float(chance @ layer_bound(True, *terms))
    return lower, upper


def jensen_upper(cover: StopLoss) -> float:
    """The smaller of (5.13) with (5.14), which is Jensen's inequality in Y, and Jensen's inequality in the
    risk itself, which improves on (5.25). Neither needs the risks to be non-negative.
    """
    p, (weights, retentions) = cover.portfolio, cover.at_retention
    below, typical, in_y = np.zeros(len(p.groups)), retentions[0].copy(), 0.0
    for i, group in enumerate(p.groups):
        if group.ceded[0]:
            x, chance = group.kept_rule
            chance = np.where(x < group.retention, chance, 0.0)
            if chance.any():
                below[i], typical[i] = chance.sum(), chance @ x / chance.sum()
            in_y += weights[0, i] * float(chance @ np.maximum(p.mean_s - group.kept[0] + x - cover.d, 0))
    weights = weights * below
    (top, middle), errors = cover.pinned(Pinning(np.vstack([weights, weights]), np.vstack([retentions, typical])))
    return float(min(top + weights.sum() * cover.mean_v - in_y + errors[0], top - middle + errors.sum()))
