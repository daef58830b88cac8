"""Lists of numbers: claims, past counts, weights, widths and edges."""

import math
import re
from functools import partial
from itertools import chain, pairwise
from typing import Any

import numpy as np

from ...core.common.arrays import Array
from ...core.common.checks import show
from ..cells import VALUE, CellError, Grid, quote
from . import layout, numbers
from .layout import Layout, Row

# Words that a list's own header may have.
_OWN = {
    "claims": "loss(es)?|amounts?|sizes?|claims?|paid|incurred|costs?|severity|payments?|values?",
    "past_counts": "counts?|claims|losses|numbers?|no|n|frequency|values?",
    "weights": "weights?|values?",
    "widths": "widths?|values?",
    "edges": "edges?|bins?|values?",
}
# The whole header of a column that only labels the entries.
_LABEL = r"(\w+ )?(year|period|quarter|month|date|id|ref|rank|position|band)\.?|ay|uy"
_CLAIM_LABEL = r"(claim|loss|policy)? ?(no|nr|number|#)\.?|claim"
_MISSING = ("n/a", "na", "nan", "inf", "null", "-", "?", "nil", "none", "tba", "tbc", "tbd", "unknown", "pending")
_UNITS = r"\(.*\)|\[.*\]|(in )?(\W|[a-z]{3})? ?('?000s?|k|m|thousands|millions)?"
_SUMMARY = r"(\w+ |sub-?)?(totals?|sum)|totals? (of )?claims|average|avg|mean|median|count|max(imum)?|min(imum)?"
# Here an entry's place is its meaning.
_BY_PLACE = ("weights", "widths")


def read_list(grid: Grid, name: str) -> Array:
    """The numbers in a row or a column, which may have a title, a header, labels, blanks and a total."""
    cells = list(chain.from_iterable(grid)) if 1 in (len(grid), len(grid[0])) else []
    if len(cells) > 1000 and name not in _BY_PLACE and (values := _long_column(cells, name)) is not None:
        return _unless_bare_total(values, name)

    rows = layout.filled_rows(grid, name)
    found = _find(layout.turned(rows), name, "column") if _is_sideways(rows, name) else _find(rows, name, "row")
    column = _own_column(found)
    found = _without_summaries(found, column)
    if name in _BY_PLACE:
        _check_places(found, column)

    def reader(point: str) -> Array:
        values = np.array([numbers.read(row.cells[column], found.where(row), point) for row in found.rows])
        found.check_total(column, math.fsum(values), point)
        return values

    values = numbers.consistently(reader, (row.cells[column] for row in found.rows), name)
    return values if found.total else _unless_bare_total(values, name)


def _is_own(cell: Any, name: str) -> bool:
    return isinstance(cell, str) and bool(layout.role(numbers.plain_text(cell), {"own": _OWN[name]}))


def _is_entry(text: str, name: str) -> bool:
    """Whether text stands for an entry, even a spoilt one such as "25,000*", and so is no title."""
    plain = numbers.plain_text(text)
    if plain in _MISSING or numbers.looks_numeric(text):
        return True
    if _is_own(text, name) or re.fullmatch(_UNITS, plain):
        return False
    return bool(re.match(r"\W*\d(?!st|nd|rd|th)|\S+ \W?(?!(19|20)\d\d\b)\d[\d.,]{2,}\W?$", plain))


def _find(rows: list[Row], name: str, unit: str) -> Layout:
    found = layout.find(rows, name, unit, partial(_is_entry, name=name), enough=1)
    above = [row for row in rows if row.number < found.rows[0].number and row != found.total]
    if above and above[-1].filled == 1 and above[-1].number == found.rows[0].number - 1:
        place, word = next((i, cell) for i, cell in enumerate(above[-1].cells) if cell is not None)
        under_header = len(above) > 1 and _is_own(above[-2].cells[place], name)
        # Among labels, a lone word may label a blank first entry.
        among_labels = name in _BY_PLACE and found.width > 1 and not any(found.header[1:])
        harmless = _is_own(word, name) or re.fullmatch(_UNITS, numbers.plain_text(word))
        if (under_header or among_labels) and not harmless:
            raise CellError(VALUE, f"{found.where(above[-1])} has {quote(word)} but no number. Give one, or remove it.")
    return found


def _is_sideways(rows: list[Row], name: str) -> bool:
    """By where the list's header stands, or else by which way more numbers run."""
    numeric = [sum(map(numbers.looks_numeric, row.cells)) for row in rows]
    first = next((i for i, count in enumerate(numeric) if count), 0)
    if first and rows[first - 1].filled > 1 and (own := sum(_is_own(cell, name) for cell in rows[first - 1].cells)):
        return own == numeric[first] > 2 and len(rows) == first + 1
    beside = [n for row, n in zip(rows[:10], numeric, strict=False) if n and any(_is_own(x, name) for x in row.cells)]
    return (len(beside) == 1 and beside[0] > 1 and len(rows) < 10) or max(numeric) > sum(map(bool, numeric))


def _long_column(cells: list[Any], name: str) -> Array | None:
    """A quick way through many floats under a few rows of words. None if there is anything else."""
    head, tail = cells[:50], [cell for cell in cells[50:] if cell is not None]
    if set(map(type, tail)) - {float} or not any(type(cell) is float for cell in head):
        return None
    found = _find(layout.filled_rows([[cell] for cell in head], name), name, "row")
    start = [row.cells[0] for row in found.rows]
    values = np.array(start + tail) if not found.total and set(map(type, start)) == {float} else None
    return values if values is not None and np.isfinite(values).all() else None


def _own_column(found: Layout) -> int:
    """The one column of numbers that is not headed as labels."""
    labels = f"{_LABEL}|{_CLAIM_LABEL}" if found.name == "claims" else _LABEL
    numeric = [i for i in range(found.width) if any(numbers.looks_numeric(row.cells[i]) for row in found.rows)]
    unlabelled = [i for i, title in enumerate(found.header) if not re.fullmatch(labels, title)]
    candidates = [i for i in numeric if i in unlabelled]
    if len(candidates) > 1 or (len(numeric) > 1 and not candidates):
        raise CellError(VALUE, f"{found.name} has {len(numeric)} columns of numbers. Select one row or one column.")
    titled = [i for i in unlabelled if _is_own(found.header[i], found.name)]
    return (candidates or titled or numeric or [found.width - 1])[-1]


def _without_summaries(found: Layout, column: int) -> Layout:
    """Set aside a last row that lacks the others' label and holds their sum. Refuse other summaries."""
    if found.width == 1:
        return found
    for row in found.rows:
        for cell in row.cells:
            if isinstance(cell, str) and re.fullmatch(_SUMMARY, numbers.plain_text(cell).rstrip(":")):
                raise CellError(VALUE, f"{found.where(row)} is marked {quote(cell)}. Select only the entries.")
    labelled = len(found.rows) > 2 and all(row.filled > 1 for row in found.rows[:-1])
    return found.with_bare_total(column) if labelled else found


def _check_places(found: Layout, column: int) -> None:
    """A blank could be a 0 or nothing at all, and ranks beside the entries must be their places."""
    for before, row in pairwise(found.rows):
        if row.number > before.number + 1:
            where = f"{found.name}, {found.unit} {before.number + 1}"
            raise CellError(VALUE, f"{where} is blank. Enter 0 there, or close the gap.")
    for place, row in enumerate(found.rows, 1):
        for cell in (*row.cells[:column], *row.cells[column + 1 :]):
            if numbers.looks_numeric(cell) and numbers.read_alone(cell, found.where(row)) != place:
                raise CellError(VALUE, f"{found.where(row)} is ranked {quote(cell)}. List every rank in order, from 1.")


def _unless_bare_total(values: Array, name: str) -> Array:
    """A last entry that is the sum of the others is probably their total, but could be a very bad year."""
    others = values[:-1]
    telling = np.count_nonzero(others) >= 4 and (name == "claims" or (name == "past_counts" and values[-1] >= 20))
    if telling and math.isclose(others.sum(), values[-1], rel_tol=1e-9):
        raise CellError(
            VALUE,
            f"{name}: the last entry, {show(values[-1])}, is the sum of the others. If it is a total, "
            'leave it out or write "Total" beside it. If not, move it up the list.',
        )
    return values
