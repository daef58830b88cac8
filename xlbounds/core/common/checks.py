"""Range checks on arguments. Each names the argument and the first value at fault."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import limits
from .arrays import Real, plain
from .errors import BoundsError

_SMALLEST = math.ulp(0.0)


def show(value: float) -> str:
    """A number as a reason quotes it: with enough digits to be typed back in."""
    return f"{value + 0.0:.12g}"


def between(name: str, value: ArrayLike, low: float, high: float, must: str) -> Real:
    if type(value) is float and low <= value <= high:
        return value
    array = np.asarray(value, dtype=float)
    bad = ~((array >= low) & (array <= high))
    if bad.any():
        first = array[bad][0]
        if abs(first) > limits.MAGNITUDE and limits.MAGNITUDE in (high, -low):
            must = f"be no larger than {limits.MAGNITUDE:g} in size"
        raise BoundsError(f"{name} must {must}, not {show(first)}.")
    return plain(array)


def finite(name: str, value: ArrayLike) -> Real:
    return between(name, value, -limits.MAGNITUDE, limits.MAGNITUDE, "be a finite number")


def non_negative(name: str, value: ArrayLike) -> Real:
    return between(name, value, 0.0, limits.MAGNITUDE, "be 0 or more")


def positive(name: str, value: ArrayLike) -> Real:
    return between(name, value, _SMALLEST, limits.MAGNITUDE, "be above 0")


def whole(name: str, value: ArrayLike, low: float, high: float) -> Real:
    """A whole number, forgiving the rounding that a formula leaves."""
    if type(value) is float and value.is_integer() and low <= value <= high:
        return value
    array = np.asarray(finite(name, value))
    nearest = np.rint(array)
    bad = (abs(array - nearest) > 1e-9) | (nearest < low) | (nearest > high)
    if bad.any():
        span = f"from {low:,.0f} to {high:,.0f}" if high < limits.MAGNITUDE else f"of {low:,.0f} or more"
        raise BoundsError(f"{name} must be a whole number {span}, not {show(array[bad][0])}.")
    return plain(nearest)


def cover(t: ArrayLike, limit: ArrayLike, share: ArrayLike) -> tuple[Real, Real, Real]:
    """The terms of a cover that pays share * min(max(X - t, 0), limit)."""
    return (
        finite("t", t),
        between("limit", limit, 0.0, math.inf, "be 0 or more"),
        between("share", share, 0.0, 1.0, "be from 0 to 1 (80% is 0.8)"),
    )


def is_upper(side: str) -> bool:
    if side not in ("upper", "lower"):
        raise BoundsError(f'side must be "upper" or "lower", not {side!r}.')
    return side == "upper"


def coefficient_of_variation(name: str, value: ArrayLike) -> Real:
    return between(name, value, 0.0, limits.CV, f"be from 0 to {limits.CV:,}")


def expected_claims(value: ArrayLike) -> Real:
    most = limits.EXPECTED_CLAIMS
    return between("EN", value, _SMALLEST, most, f"be above 0 and at most {most:,}")
