"""Changing an input in memory before a recalculation, as `--set NAME=VALUE` and `--set NAME=@FILE` do."""

import datetime
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...sheet.cells import CellError
from ...sheet.reading import numbers
from .book import LAST_ROW, Area, Book, BookError
from .columns import LISTINGS, fitted
from .csv_file import read_csv

_ITEM = re.compile(r'\s*("(?:[^"]|"")*"|[^,;"]*?)\s*([,;]|\Z)')
# The dental template's range had this name, which hides the function CLAIMS_TABLE in a spreadsheet.
_RENAMED = {"claims_table": "grouped_claims"}


def apply(book: Book, settings: Iterable[str]) -> None:
    """Each setting is NAME=VALUE or NAME=@FILE."""
    for setting in settings:
        target, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise BookError(f"--set takes NAME=VALUE, not {setting}.")
        override(
            book,
            target,
            _from_file(book, target, Path(value[1:]).expanduser()) if value.startswith("@") else parse_rows(value),
        )


def _from_file(book: Book, target: str, path: Path) -> list[list[Any]]:
    area, key = _target(book, target)
    name = key[1] if key else ""
    rows = read_csv(path, one_column=area is None or area.shape[1] == 1, years_suffice=name in LISTINGS)
    try:
        return fitted(book, area, name, rows) if area else rows
    except BookError as error:
        raise BookError(f"{path}: {error}") from None


def _value(text: str) -> Any:
    """A number, TRUE, FALSE or a blank. Anything else stays text, even if it looks like a formula."""
    if len(text) > 1 and text[0] == '"' == text[-1]:
        return text[1:-1].replace('""', '"')
    if text.upper() in ("TRUE", "FALSE", ""):
        return text.upper() == "TRUE" if text else None
    try:
        return numbers.read_alone(text, "the value")
    except CellError:
        return text


def parse_rows(text: str) -> list[list[Any]]:
    """One value, or an array constant such as {0,10,5;10,20,3}."""
    text = text.strip()
    if not (text.startswith("{") and text.endswith("}")):
        return [[_value(text)]]
    rows: list[list[Any]] = [[]]
    inside, at = text[1:-1], 0
    while found := _ITEM.match(inside, at):
        rows[-1].append(_value(found[1]))
        if not found[2]:
            return rows
        rows += [[]] * (found[2] == ";")
        at = found.end()
    raise BookError(f"--set cannot read the array {text}.")


def _target(book: Book, target: str) -> tuple[Area | None, tuple[str | None, str] | None]:
    """The cells that a name or an address means, and the name's key if it is one."""
    first = next(iter(book.sheets))
    sheet, _, name = target.lower().rpartition("!")
    if (None, name) not in book.names and (None, _RENAMED.get(name, "")) in book.names:
        name = _RENAMED[name]
    keys = [key for key in book.names if key[1] == name and (not sheet or (key[0] or "").lower() == sheet.strip("'"))]
    if len(keys) > 1 and (None, name) not in keys:
        raise BookError(f"several sheets have the name {target}. Write it as Sheet!{target}.")
    if keys:
        key = (None, name) if (None, name) in keys else keys[0]
        return book.area(book.names[key], first), key
    if area := book.area(target, first):
        return area, None
    known = sorted(n for _, n in book.names if not n.startswith(("_xl", "report_", "curve_", "read_")))
    raise BookError(f"it has no name or cell {target}." + (f" Its names are {', '.join(known)}." if known else ""))


def override(book: Book, target: str, rows: list[list[Any]]) -> None:
    """Put the rows in the target's top left corner, and clear the rest of it."""
    area, key = _target(book, target)
    if area is None:
        value = rows[0][0]
        if key is None or len(rows) * len(rows[0]) > 1:
            raise BookError(f"{target} is not a range of cells, so it takes a single value.")
        book.changed.append(key[1])
        book.names[key] = (
            repr(value) if isinstance(value, float) else '"{}"'.format(str(value or "").replace('"', '""'))
        )
        return
    sheet = book.sheets[area.sheet]
    if area.shape[0] == LAST_ROW:
        # Whole columns start with the sheet's title and their header, which stay.
        figures = (row for (row, column), x in sheet.values.items() if area.holds(row, column) and type(x) is float)
        area = area._replace(top=min(figures, default=1))
    if len(rows) > area.shape[0] or max(map(len, rows)) > area.shape[1]:
        sizes = (*area.shape, len(rows), max(map(len, rows)))
        raise BookError("{} has room for only {:,} by {:,} values, not {:,} by {:,}.".format(target, *sizes))
    book.changed.append(area)
    for position in [p for p in (*sheet.values, *sheet.formulas) if area.holds(*p)]:
        sheet.values.pop(position, None)
        sheet.formulas.pop(position, None)
        sheet.dates.discard(position)
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            position = area.top + i, area.left + j
            if isinstance(value, datetime.date):
                sheet.dates.add(position)
                value = float(value.toordinal() - book.epoch.toordinal())
            if value is not None:
                sheet.values[position] = value
