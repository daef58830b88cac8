"""Changing an input in memory before a recalculation, as `--set NAME=VALUE` does."""

import re
from typing import Any

from ...sheet.cells import CellError
from ...sheet.reading import numbers
from .book import Area, Book, BookError

_ITEM = re.compile(r'\s*("(?:[^"]|"")*"|[^,;"]*?)\s*([,;]|\Z)')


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
    keys = [key for key in book.names if key[1] == name and (not sheet or (key[0] or "").lower() == sheet.strip("'"))]
    if len(keys) > 1 and (None, name) not in keys:
        raise BookError(f"several sheets have the name {target}. Write it as Sheet!{target}.")
    if keys:
        key = (None, name) if (None, name) in keys else keys[0]
        return book.area(book.names[key], first), key
    if area := book.area(target, first):
        return area, None
    known = sorted(n for _, n in book.names if not n.startswith(("_xl", "report_", "curve_")))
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
    if len(rows) > area.shape[0] or max(map(len, rows)) > area.shape[1]:
        raise BookError("{} has room for only {} by {} values.".format(target, *area.shape))
    book.changed.append(area)
    sheet = book.sheets[area.sheet]
    for position in [p for p in (*sheet.values, *sheet.formulas) if area.holds(*p)]:
        sheet.values.pop(position, None)
        sheet.formulas.pop(position, None)
        sheet.dates.discard(position)
    for i, row in enumerate(rows):
        sheet.values.update({(area.top + i, area.left + j): x for j, x in enumerate(row) if x is not None})
