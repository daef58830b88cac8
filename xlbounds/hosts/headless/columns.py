"""Putting a CSV file's columns where a named range wants them."""

import re
from typing import Any

from ...sheet.cells import CellError, quote
from ...sheet.functions import FUNCTIONS
from ...sheet.reading.text import folded, role
from ...sheet.reading.vocabulary import CLASS_ROLES
from .book import Area, Book, BookError

Rows = list[list[Any]]

# The ranges of a template that take one amount for each claim, from a file that may have more.
LISTINGS = ("listing", "claims")
# Ranges that plain formulas read by place, so that nothing else would heed a header. Each column's title is
# followed by its other names.
_BY_PLACE = {
    "tower": (
        "limit|cover|width",
        "retention|attachment(?: point)?|priority|excess|xs",
        "annual deductible|aad|(?:annual )?aggregate deductible",
        "reinstatements|(?:number|no[.]?) of reinstatements",
        "their rate|rate|reinstatement (?:rate|premium)",
    ),
    "exposure": ("year|(?:accident|underwriting|treaty) year", "exposure|(?:subject |earned )?premium|gnpi"),
}


def fitted(book: Book, area: Area, name: str, rows: Rows) -> Rows:
    """The rows as the range should hold them."""
    if name in LISTINGS and len(rows[0]) > area.shape[1]:
        # References and names have no room, so the columns are chosen as a function would choose them.
        read = FUNCTIONS["XLB_READ"](rows, name)
        if isinstance(read, CellError):
            raise BookError(read.reason)
        return list(read[1:])
    rows = rows[next(i for i, row in enumerate(rows) if any(cell is not None for cell in row)) :]
    above = [book.sheets[area.sheet].values.get((area.top - 1, column)) for column in range(area.left, area.right + 1)]
    titles, own = ([folded(x) if isinstance(x, str) else None for x in row] for row in (rows[0], above))
    if own == [names.partition("|")[0] for names in _BY_PLACE.get(name, ())]:
        # The header is the last line before the figures.
        start = next((i for i, row in enumerate(rows) if float in map(type, row)), 0)
        if not (headers := [row for row in rows[:start] if any(row)]):
            return rows
        rows = [headers[-1], *rows[start:]]
        # Only the first column, of the layers' names, may go without a title.
        titles = [_own_title(str(x or "name" * (not i)), _BY_PLACE[name]) for i, x in enumerate(rows[0])]
    elif (
        len(rows) < 2
        or None in titles
        or not set(titles) <= set(own)
        # Part of a header, such as "From" without "To", may be what tells a function how to read the rest.
        or (len(titles) < len(own) and role(rows[0][0], CLASS_ROLES) in ("lower", "upper", "claims"))
    ):
        return rows
    if len(set(titles)) < len(titles):
        raise BookError("two of its columns have titles that mean the same. Leave one out.")
    places = [titles.index(title) if title in titles else None for title in own]
    return [[None if place is None else row[place] for place in places] for row in rows[1:]]


def _own_title(title: str, columns: tuple[str, ...]) -> str:
    # A layer's name is no input.
    for names in (*columns, "layer|name"):
        if re.fullmatch(names, folded(title).replace("_", " ")):
            return names.partition("|")[0]
    known = ", ".join(names.partition("|")[0] for names in columns)
    raise BookError(f"there is no place for the column {quote(title)}. The columns are {known}.")
