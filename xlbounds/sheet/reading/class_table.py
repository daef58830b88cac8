"""A table of grouped claims, in any of the forms that docs/input.md lists."""

import math
from itertools import chain, pairwise
from typing import Any, TypeAlias

from ...core.common import limits
from ...core.common.errors import BoundsError
from ...core.grouped.table import GroupedClaims
from ..cells import COM_CODES_BELOW, NUM, VALUE, CellError, Grid, quote
from . import labels, layout, numbers
from .layout import Layout, Row

Classes: TypeAlias = list[tuple[float, float, float]]

_COLUMNS = ["lower", "upper", "count"]
_BELOW, _ABOVE = (
    r"under|below|less than|<=?|≤",
    r"over|above|greater than|more than|exceed\w*|excess|>=?|≥",
)
# In order of precedence. A role's name is its first word.
_ROLES = {
    "share": r"%|per ?cent\w*|pct|shares?|proportions?|relative|probabilit(y|ies)|cumul\w*|cum",
    "midpoint": r"mid|mid-? ?points?|cent(re|er)",
    "edge of both ends": r"from.*to",
    "lower by negation": rf"not? ({_BELOW})",
    "upper by negation": rf"not? ({_ABOVE})",
    "lower": rf"lower\w*|low|lo|lb|from|min|minimum|start\w*|left|at least|{_ABOVE}",
    "upper": rf"upper\w*|high|hi|ub|to|max|maximum|end\w*|right|at most|{_BELOW}",
    "count": r"counts?|freq\w*|observed|(numbers?|no\.?|nr\.?|num|#) ?(of \w+|claims|losses)",
    "edge": r"amounts?|sizes?|edges?|bins?|limits?|bounds?|bands?|class(es)?|ranges?|intervals?",
    # These may head the counts, but also amounts or serial numbers.
    "maybe": r"claims|losses|numbers?|no|nr|num|n|#",
}


def read_class_table(grid: Grid, name: str) -> GroupedClaims:
    if len(grid[0]) == 3 and len(grid) > 3 and set(map(type, chain.from_iterable(grid))) <= {float, int}:
        # The usual form, read at once. Anything amiss is found again below, with its row.
        try:
            table = GroupedClaims(grid)
            if table.lower[0] > COM_CODES_BELOW:
                return table
        except (BoundsError, OverflowError):
            pass

    rows = layout.filled_rows(grid, name)
    if max(len(rows), rows[-1].filled) > limits.CLASSES + 100:
        raise CellError(NUM, f"{name} has more than {limits.CLASSES:,} classes. Merge some.")
    upright = layout.find(rows, name, "row", _is_datum, enough=min(2, max(row.filled for row in rows)))
    if len(upright.rows) > 3:
        return _read(upright)
    return _either_way(upright, rows)


def _is_datum(text: str) -> bool:
    return numbers.looks_numeric(text) or labels.is_label(text)


def _either_way(upright: Layout, rows: list[Row]) -> GroupedClaims:
    """A table of up to three rows may be lying on its side."""
    sideways = layout.find(layout.turned(rows), upright.name, "column", _is_datum, enough=min(2, len(rows)))
    if len(sideways.rows) > 3 >= sideways.width and upright.without_gaps().width > 3:
        return _read(sideways)
    try:
        # A small table counts as sideways only if it is in perfect order that way.
        other: GroupedClaims | None = _read(sideways, in_order=True)
    except (CellError, BoundsError):
        other = None
    try:
        table = _read(upright)
    except (CellError, BoundsError):
        if other is None or (upright.width == 2 and _edges_twice(upright.rows)):
            raise
        return other
    if other is not None and not any(upright.header):
        try:
            _read(upright, in_order=True)
        except CellError:
            raise CellError(
                VALUE, f"{upright.name} can be read down or across. Add a header, or sort its classes."
            ) from None
    return table


def _read(found: Layout, in_order: bool = False) -> GroupedClaims:
    found, roles = _chosen_columns(found)

    def reader(point: str) -> GroupedClaims:
        classes = (_three_columns if found.width == 3 else _two_columns)(found, roles, point)
        if in_order and (len(classes) < 2 or any(a[1] != b[0] for a, b in pairwise(classes))):
            raise CellError(VALUE, f"{found.name} is not in order.")
        try:
            return GroupedClaims(classes)
        except BoundsError as error:
            raise _with_row(error, found) from None

    return numbers.consistently(reader, (cell for row in found.rows for cell in row.cells), found.name)


def _chosen_columns(found: Layout) -> tuple[Layout, list[str | None]]:
    """The two or three columns to read, and what the header says of each."""
    packed = found.without_gaps()
    labelled = [i for i in range(packed.width) if any(labels.is_label(row.cells[i]) for row in packed.rows)]
    # A blank column between two of numbers may be the upper edges, left out.
    found = packed if found.width > 3 or labelled else found
    roles = [(layout.role(title, _ROLES) or "").partition(" ")[0] or None for title in found.header]
    sure = "count" in roles
    among_edges = any(role in ("lower", "upper", "edge") for role in roles) or labelled
    if not sure and roles.count("maybe") == 1 and among_edges:
        roles[roles.index("maybe")] = "count"

    # From among other columns only if none of those could be the counts.
    if roles.count("count") == 1 and (sure or None not in roles):
        if roles.count("lower") == 1 == roles.count("upper") and found.width > 3:
            found, roles = found.columns([roles.index(role) for role in _COLUMNS]), [*_COLUMNS]
        elif len(labelled) == 1 and found.width > 2 and not {"lower", "upper"} & set(roles):
            found, roles = found.columns([labelled[0], roles.index("count")]), ["edge", "count"]
    if found.width not in (2, 3):
        raise CellError(
            VALUE,
            f"{found.name} has {found.width} {'columns' if found.unit == 'row' else 'rows'}. Select three "
            "(lower edge, upper edge, count) or two (class, count).",
        )
    for role, code, advice in (("share", NUM, "own count of claims"), ("midpoint", VALUE, "edges")):
        if role in roles:
            title = quote(found.header[roles.index(role)])
            raise CellError(code, f"{found.name} has a column headed {title}. Give each class's {advice}.")
    return found, roles


def _with_row(error: BoundsError, found: Layout) -> CellError:
    """The core counts the classes; a user counts the rows of the range."""
    if error.row is None:
        return CellError.of(error)
    row = found.rows[error.row - 1]
    return CellError(NUM, f"{found.where(row)}: {error.detail}", kind=error.kind, row=row.number)


def _counted(found: Layout, column: int, point: str) -> tuple[list[Row], list[float]]:
    """The rows of classes and their counts. A last row with nothing but the sum is a total too."""
    rows = found.rows
    counts = [numbers.read(row.cells[column], f"{found.where(row)}: the count", point) for row in rows]
    if not found.total and len(rows) > 2 and rows[-1].filled == 1 and counts[-1] == sum(counts[:-1]):
        return rows[:-1], counts[:-1]
    found.check_total(column, sum(counts), point)
    return rows, counts


def _is_open(cell: Any) -> bool:
    return cell is None or cell == math.inf or (isinstance(cell, str) and labels.is_open(cell))


def _three_columns(found: Layout, roles: list[str | None], point: str) -> Classes:
    lower, upper, count = layout.order(found, roles, _COLUMNS)
    rows, counts = _counted(found, count, point)
    lows = [numbers.read(row.cells[lower], f"{found.where(row)}: the lower edge", point) for row in rows]
    top = max(lows)
    highs = [
        math.inf
        if low == top and _is_open(row.cells[upper])
        else numbers.read(row.cells[upper], f"{found.where(row)}: the upper edge", point)
        for row, low in zip(rows, lows, strict=True)
    ]
    return list(zip(lows, highs, counts, strict=True))


def _two_columns(found: Layout, roles: list[str | None], point: str) -> Classes:
    labelled = [sum(labels.is_label(row.cells[i]) for row in found.rows) for i in (0, 1)]
    if any(labelled):
        edge = int(labelled[1] > labelled[0])
    elif {"lower", "upper"} <= set(roles) or _edges_twice(found.rows):
        raise CellError(VALUE, f"{found.name} has lower and upper edges but no counts. Select the counts too.")
    else:
        edge = int(
            (roles[0] == "count" and roles[1] != "count") or (roles[0] is None and roles[1] in ("lower", "upper"))
        )
    rows, counts = _counted(found, 1 - edge, point)
    cells = [(row.cells[edge], f"{found.where(row)}: the class") for row in rows]
    if 2 * labelled[edge] > len(rows) or labelled[edge] > 1:
        spans = [_label(cell, where, point) for cell, where in cells]
    else:
        spans = _from_edges(cells, roles[edge], found.name, point)
    return [(low, high, count) for (low, high), count in zip(spans, counts, strict=True)]


def _edges_twice(rows: list[Row]) -> bool:
    return len(rows) > 1 and all(a.cells[1] == b.cells[0] and a.cells[1] is not None for a, b in pairwise(rows))


def _label(cell: Any, where: str, point: str) -> tuple[float, float]:
    if isinstance(cell, str) and (edges := labels.parse(cell, point)):
        return edges
    if labels.is_label(cell):
        raise numbers.unlike_the_others(cell, where)
    if cell in (0, "0") and cell is not False:
        return 0.0, 0.0
    seen = "blank" if cell is None else quote(cell)
    raise CellError(VALUE, f'{where} is {seen}. Write it as text, like "0-250", "Under 250" or "1000+".')


def _from_edges(cells: list[tuple[Any, str]], role: str | None, name: str, point: str) -> list[tuple[float, float]]:
    """Classes from one edge each: upper edges from 0, unless the header says that they are lower edges."""
    edges = []
    for i, (cell, where) in enumerate(cells):
        if labels.is_label(cell):
            low, high = _label(cell, where, point)
            edges.append(low if role == "lower" else high)
        elif role != "lower" and _is_open(cell) and (cell is not None or i == len(cells) - 1):
            edges.append(math.inf)
        else:
            edges.append(numbers.read(cell, where, point))
    ranked = sorted(edges)
    if role != "lower" and (ranked[0] < 0 or (ranked[0] == 0 and role != "upper")):
        raise CellError(
            VALUE,
            f"{name} has one column of edges and they start at {ranked[0]:g}, so they could be lower or upper "
            'edges. Head the column "Lower" or "Upper", or give both.',
        )
    neighbours = pairwise([*ranked, math.inf] if role == "lower" else [0.0, *ranked])
    spans = dict(zip(ranked, neighbours, strict=True))
    for (cell, where), edge in zip(cells, edges, strict=True):
        if labels.is_label(cell) and _label(cell, where, point) != spans[edge]:
            raise CellError(VALUE, f"{where} is {quote(cell)}, which does not fit the other edges. Use one form.")
    return [spans[edge] for edge in edges]
