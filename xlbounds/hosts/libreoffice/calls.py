"""Our functions as Calc calls them: a reference comes as rows, and a typed or computed value as itself."""

from collections.abc import Sequence
from typing import Any

from ...sheet.cells import VALUE, CellError, too_many_cells
from ...sheet.functions import FUNCTIONS
from ...sheet.recent import recall

# In place of a range with too many cells to read.
VAST = object()


def call(name: str, values: Sequence[Any]) -> Any:
    function = FUNCTIONS[name]
    for argument, value in zip(function.arguments, values, strict=False):
        if value is VAST:
            return too_many_cells(argument.name)
        if value == 0 and argument.optional and not argument.zero_is_default:
            reason = (
                f"{argument.name} is skipped or 0, which LibreOffice cannot tell apart. "
                'Write "" to leave it out. For 0, write "0" in quotes or refer to a cell.'
            )
            return CellError(VALUE, reason, argument=argument.name)
    return recall(function, values)
