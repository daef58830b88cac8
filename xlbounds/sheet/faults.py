"""Whose fault a failure is: the input's, or ours."""

import traceback
from pathlib import Path
from typing import Any

import numpy as np

from ..core.common.errors import BoundsError
from .cells import NUM, VALUE, CellError

# No currency has amounts outside 1 / _EXTREME to _EXTREME, and their fourth powers near a float's limits.
_EXTREME = 1e30


def as_cell_error(error: Exception, function: str, arguments: Any) -> CellError:
    if isinstance(error, CellError):
        return error
    if isinstance(error, BoundsError):
        return CellError.of(error)
    if isinstance(error, ArithmeticError | ValueError) and _holds_an_extreme(arguments):
        reason = "The arguments are too far apart in size to compute with. Check their units."
        return CellError(NUM, reason, kind="range")
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return CellError(
        VALUE,
        f"{function} failed through a fault in xlbounds, not in your input. Please report the formula, with this: "
        f"{type(error).__name__} in {Path(frame.filename).name}, line {frame.lineno}: {str(error)[:200]}",
        kind="internal",
    )


def _holds_an_extreme(value: Any) -> bool:
    if isinstance(value, int | float | np.ndarray):
        size: Any = abs(value)
        return bool(np.any(((size > 0) & (size < 1 / _EXTREME)) | ((size > _EXTREME) & (size < np.inf))))
    parts = value if isinstance(value, dict) else getattr(value, "__dict__", None)
    return any(map(_holds_an_extreme, parts.values() if parts else value if isinstance(value, list | tuple) else ()))
