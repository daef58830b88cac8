"""Finding the data in a range: past titles, a header, blank rows and margins, and a total."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.common.checks import show
from ..cells import NUM, VALUE, CellError, Grid, is_blank, pass_error_on
from . import numbers

_TOTAL = re.compile(r"(grand )?(totals?|sum)\b.*|all( classes| claims| risks| years)?:?")


class Row(NamedTuple):
    """Cells, with their row's number in the range."""

    number: int
    cells: Sequence[Any]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count(None)


class Layout(NamedTuple):
    """A table cut down to the columns from its first to its last used one."""

    name: str
    unit: str
    header: list[str]
    rows: list[Row]
    total: Row | None

    @property
    def width(self) -> int:
        return len(self.header)

    def where(self, row: Row) -> str:
        return f"{self.name}, {self.unit} {row.number}"

    def columns(self, chosen: Sequence[int]) -> "Layout":
        def cut(row: Row) -> Row:
            return Row(row.number, [row.cells[i] for i in chosen])

        header = [self.header[i] for i in chosen]
        return Layout(self.name, self.unit, header, list(map(cut, self.rows)), self.total and cut(self.total))

    def without_gaps(self) -> "Layout":
        """The table without its wholly blank columns."""
        used = [i for i, title in enumerate(self.header) if title or any(r.cells[i] is not None for r in self.rows)]
        return self if len(used) == self.width else self.columns(used)

    def with_bare_total(self, column: int) -> "Layout":
        """The table with its last row as the total, if that row holds nothing but a number in `column`."""
        *entries, last = self.rows
        if entries and not self.total and last.filled == 1 and numbers.looks_numeric(last.cells[column]):
            return self._replace(rows=entries, total=last)
        return self

    def check_total(self, column: int, found: float, point: str) -> None:
        """A total that disagrees means that rows are missing from the range, or counted twice."""
        if self.total and numbers.looks_numeric(cell := self.total.cells[column]):
            stated = numbers.read(cell, self.where(self.total), point)
            if not math.isclose(stated, found, rel_tol=1e-6, abs_tol=1e-9):
                raise CellError(
                    NUM,
                    f"{self.where(self.total)}: the total is {show(stated)}, but the entries add up to "
                    f"{show(found)}. Select all of them, or mend the total.",
                )


def filled_rows(grid: Grid, name: str) -> list[Row]:
    """The rows that are not blank, with None in each blank cell. An error anywhere passes through."""
    rows, width = [], len(grid[0])
    for number, cells in enumerate(grid, 1):
        if cells.count(None) < width:
            for cell in cells:
                if type(cell) is not float and cell is not None:
                    pass_error_on(cell, f"{name}, row {number}")
            cleaned = [None if type(cell) is not float and is_blank(cell) else cell for cell in cells]
            if cleaned.count(None) < width:
                rows.append(Row(number, cleaned))
    if not rows:
        raise CellError(VALUE, f"{name} is blank. Select the cells that hold it.")
    return rows


def turned(rows: list[Row]) -> list[Row]:
    """The columns that are not blank, as rows. A title above a sideways table is left out."""
    start = next((i for i, row in enumerate(rows) if row.filled > 1 or any(map(numbers.looks_numeric, row.cells))), 0)
    rows = rows[start:]
    columns = enumerate(zip(*(row.cells for row in rows), strict=True), 1)
    return [Row(number, cells) for number, cells in columns if cells.count(None) < len(cells)]


def find(rows: list[Row], name: str, unit: str, is_datum: Callable[[Any], bool], enough: int) -> Layout:
    """Set aside the titles, header and total. The data start at the first row with `enough` data in it.

    Any other row stays among the data, so that it is refused if it cannot be read.
    """

    def data_in(row: Row) -> int:
        return sum(cell is not None and (not isinstance(cell, str) or is_datum(cell)) for cell in row.cells)

    start = next((i for i, row in enumerate(rows) if data_in(row) >= enough), len(rows))
    words = [i for i, row in enumerate(rows[:start]) if not data_in(row)]
    headers = [i for i in words if rows[i].filled >= enough]
    if enough == 1:
        # A lone word is a list's header only if nothing nearer is.
        headers = [i for i in headers if rows[i].filled > 1 or i == headers[-1]]
    # Above a header even a bare year is a title. Elsewhere only words are.
    first = headers[-1] + 1 if headers else 0
    while first < start and first in words:
        first += 1
    body = rows[first:]
    total = body.pop() if len(body) > 1 and _is_total(body[-1]) else None
    if len(body) > 2 and total is None and body[-2].filled == 1 == body[-1].filled and _is_total(body[-2]):
        # In a single column the word stands above its figure.
        total, _ = body.pop(), body.pop()
    if len(body) > 1 and total is None and _is_total(body[0]):
        total = body.pop(0)
    if not body:
        raise CellError(VALUE, f"{name} holds no numbers. Select the cells that hold it.")

    # A header may run over several rows, with units or group names.
    stacked = [rows[i].cells for k, i in enumerate(headers[::-1]) if rows[i].number == rows[headers[-1]].number - k]
    width = range(len(body[0].cells))
    top = [numbers.plain_text(" ".join(cells[i] or "" for cells in reversed(stacked))) for i in width]
    used = [i for i in width if any(row.cells[i] is not None for row in body)]
    if sum(map(bool, top)) > 1:
        used += [i for i, title in enumerate(top) if title]
    layout = Layout(name, unit, top, body, total)
    chosen = range(min(used), max(used) + 1)
    return layout if len(chosen) == len(top) else layout.columns(chosen)


def _is_total(row: Row) -> bool:
    return any(isinstance(cell, str) and _TOTAL.fullmatch(numbers.plain_text(cell)) for cell in row.cells)


def role(title: str, vocabulary: Mapping[str, str]) -> str | None:
    """The first role with one of its words, a regular expression, in a column's title."""
    spaced = title.replace("_", " ")
    return next((name for name, words in vocabulary.items() if re.search(rf"(?<!\w)({words})(?!\w)", spaced)), None)


def order(layout: Layout, found: Sequence[str | None], wanted: Sequence[str]) -> list[int]:
    """The column of each wanted role: as the header has them, or in the usual order if it does not object."""
    named = [name for name in found if name in wanted]
    if all(found[wanted.index(name)] == name for name in named):
        return list(range(len(wanted)))
    spare = [i for i, name in enumerate(found) if name not in wanted]
    if len(set(named)) < len(named) or len(spare) > 1:
        raise CellError(
            VALUE, f"{layout.name}: the header does not say which column is which. Name them {', '.join(wanted)}."
        )
    return [found.index(name) if name in named else spare[0] for name in wanted]
