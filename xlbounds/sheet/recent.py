"""Recent slow results. A spreadsheet repeats its calls: on each key in the function wizard, and for each spill."""

import hashlib
import pickle
from collections.abc import Sequence
from time import perf_counter
from typing import Any

from .cells import CellError
from .function import MOST_RESULT_CELLS, Function

# Seconds. A quicker call costs little more than its trip from the spreadsheet.
_SLOW = 0.01
# For each function. At 32 bytes a number, that is at most 2 MB.
_MOST_RESULTS, _MOST_CELLS = 32, 2_000
# A longer range takes as long to recognise as to price.
_MOST_ROWS = 10_000

_recent: dict[str, dict[bytes, Any]] = {}


def recall(function: Function, values: Sequence[Any]) -> Any:
    """The function's result, from memory if the same call was lately slow."""
    # A closed form is quicker than looking it up.
    if function.vectorised and function.most_results == MOST_RESULT_CELLS:
        return function(*values)
    kept = _recent.get(function.name)
    if kept and (key := _key(values)) in kept:
        kept[key] = kept.pop(key)
        return _copy(kept[key])
    started = perf_counter()
    result = function(*values)
    if perf_counter() - started >= _SLOW and _worth_keeping(result) and (key := _key(values)):
        kept = _recent.setdefault(function.name, {})
        kept[key] = _copy(result)
        if len(kept) > _MOST_RESULTS:
            del kept[next(iter(kept))]
    return result


def _key(values: Sequence[Any]) -> bytes:
    """Empty if there can be none. A pickle tells TRUE from 1, as == does not."""
    if any(isinstance(x, list | tuple) and len(x) > _MOST_ROWS for x in values):
        return b""
    try:
        return hashlib.sha256(pickle.dumps(values)).digest()
    except (pickle.PicklingError, TypeError, AttributeError):
        return b""


def _worth_keeping(result: Any) -> bool:
    rows = result if isinstance(result, list) else [[result]]
    # A fault such as a lack of memory may not happen again.
    faults = (x for row in rows for x in row if isinstance(x, CellError) and x.kind == "internal")
    return len(rows) * len(rows[0]) <= _MOST_CELLS and not any(faults)


def _copy(result: Any) -> Any:
    if isinstance(result, list):
        return [[_copy(x) for x in row] for row in result]
    # A raised error holds on to its frames, and so to their arrays.
    return CellError(result.code, result.reason, kind=result.kind) if isinstance(result, CellError) else result
