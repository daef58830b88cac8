"""The types that every subject shares."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Real: TypeAlias = float | Array
Side: TypeAlias = Literal["upper", "lower"]


class BoundsError(ValueError):
    """Input is out of range, no distribution fits it, or no finite, verified answer exists."""


class Distribution(NamedTuple):
    """A discrete distribution, with its values ascending."""

    values: Array
    probabilities: Array

    @classmethod
    def of(cls, values: ArrayLike, probabilities: ArrayLike) -> "Distribution":
        """Sort the atoms, merge equal ones and drop those with no probability."""
        distinct, position = np.unique(np.asarray(values, dtype=float), return_inverse=True)
        mass = np.bincount(position, np.asarray(probabilities, dtype=float)).astype(float)
        return cls(distinct[mass > 0], mass[mass > 0])


def plain(result: ArrayLike) -> Real:
    """A float for scalar input, an array otherwise."""
    array = np.asarray(result, dtype=float)
    return array if array.ndim else float(array)


def elementwise(function: Callable[..., float], *arguments: Any) -> Real:
    """Broadcast a function of floats. An argument that is None stays None."""
    if not any(isinstance(argument, np.ndarray) for argument in arguments):
        return function(*arguments)
    cases = np.broadcast(*arguments)
    results = [function(*(x if x is None else float(x) for x in case)) for case in cases]
    return np.array(results, dtype=float).reshape(cases.shape)
