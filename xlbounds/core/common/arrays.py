"""Numbers or arrays of them: the types, and broadcasting."""

from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Real: TypeAlias = float | Array
# What a public function returns: a float for numbers, an array for arrays. As a union it would make
# every caller who checks types narrow it first.
FloatOrArray: TypeAlias = Any
Side: TypeAlias = Literal["upper", "lower"]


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
