"""Years and dates beside a list of claims. Only the year is ever needed, so 01/02/2024 is not in doubt."""

import datetime
import re
from typing import Any

from ..cells import quote, refusal
from . import numbers
from .text import folded

# Wide enough for any loss listing, and narrow enough that few amounts fall inside.
FIRST_YEAR, LAST_YEAR = 1950, 2100
_YEAR = "(19[5-9][0-9]|20[0-9][0-9])"
_TIME = r"(?:[ t]+[0-9]{1,2}:[0-9:.]+ ?(?:[ap]m|z|[+-][0-9:]+)?)?"
_PART = r"(?:[0-9]{1,2}(?:st|nd|rd|th|er)?|[a-z]{3,10})"
_GAP = r"(?:[-/., ]+(?:de )?)"
_WITH_YEAR = (
    rf"{_YEAR}{_GAP}{_PART}{_GAP}{_PART}{_TIME}|(?:[a-z]{{3,10}},? )?(?:{_PART}{_GAP}){{1,2}}{_YEAR}{_TIME}"
    rf"|(?:ay|uy|py|fy|q[1-4]) ?{_YEAR}|{_YEAR}(?: ?q[1-4]|[-/][0-9]{{2}}|/20[0-9][0-9])?|[0-9]{{2}}[a-z]{{3}}{_YEAR}"
    rf"|{_YEAR}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])"
)
_SHORT_YEAR = rf"[0-9]{{1,2}}(?P<gap>[-/. ]){_PART}(?P=gap)[0-9]{{2}}{_TIME}"
# Excel's day 0, and the days of the years above.
_EPOCH = datetime.date(1899, 12, 30)
_SERIALS = range((datetime.date(FIRST_YEAR, 1, 1) - _EPOCH).days, (datetime.date(LAST_YEAR, 1, 1) - _EPOCH).days)


def is_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return not numbers.looks_numeric(cell) and bool(re.fullmatch(f"{_WITH_YEAR}|{_SHORT_YEAR}", folded(cell)))
    return isinstance(cell, datetime.date)


def is_year(cell: Any) -> bool:
    value = numbers.peek(cell, ".")
    return value is not None and value.is_integer() and FIRST_YEAR <= value <= LAST_YEAR


def read_year(cell: Any, where: str) -> float:
    """The year of a year, a date, a date that has lost its format, or a date written as text."""
    if isinstance(cell, datetime.date):
        # A year typed into a cell formatted for dates shows as a day in 1905. Its number is read below.
        cell = float(cell.toordinal() - _EPOCH.toordinal())
    value = None if isinstance(cell, str) else numbers.peek(cell, ".")
    if value is not None and int(value) in _SERIALS:
        return float((_EPOCH + datetime.timedelta(value)).year)
    text = folded(str(cell)) if value is None else f"{value:.12g}"
    if found := re.fullmatch(_WITH_YEAR, text):
        return float(next(filter(None, found.groups())))
    if re.fullmatch(_SHORT_YEAR, text):
        raise refusal(where, f"is {quote(cell)}, whose year could be its first part or its last. Give it four digits.")
    raise refusal(where, f"is {'blank' if cell is None else quote(cell)}. Give a year, such as 2024, or a date.")
