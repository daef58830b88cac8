"""Numbers as people type them.

A comma or a point may be the decimal mark. Text is read under both, and accepted when just one
reading makes sense of a whole argument, or both agree.
"""

import contextlib
import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np

from ...core.common.errors import BoundsError
from ..cells import VALUE, CellError, is_blank, pass_error_on, quote

T = TypeVar("T")

_CODES = "usd|eur|gbp|chf|dkk|sek|nok|jpy|cny|inr|cad|aud|nzd|zar|brl|pln|kr\\.?|fr\\.|rs\\.?"
_CURRENCY = rf"(?:(?:us|[acr])?[$¢£¥₠-₿]|{_CODES})"
# The long patterns are compiled on first use, which keeps them off the first formula's time.
_AMOUNT = rf"([+-]?) ?{_CURRENCY}? ?([+-]?)([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]+)? ?(?:(%)|{_CURRENCY})?"
_DIGITS = {
    point: (
        # Plain digits, groups of three, or India's groups of two and then three.
        rf"([0-9]*|[1-9][0-9]{{0,2}}([{group}' ])[0-9]{{3}}(?:\2[0-9]{{3}})*"
        rf"|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}})"
        rf"(?:[{point}]([0-9]*))?"
    )
    for point, group in (".,", ",.")
}
_LOOKALIKES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("’‘ʼ", "'") | dict.fromkeys("\u200b\ufeff"))
# "1,500" and "1.500" are doubtful. "3.325" is not: nobody pads a decimal, but thousands are round.
_DOUBTFUL = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(,[0-9]{3}|\.[0-9]{2}0)(?![0-9.,]*[0-9])")
_HAS_MARK = re.compile(r"[.,][0-9]")


def plain_text(text: str) -> str:
    """Lower case, with single spaces and one kind of dash."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).lower().split())


def parse(text: str, point: str) -> float | None:
    """The amount in `plain_text`, given the decimal mark, or None."""
    found = re.fullmatch(_AMOUNT, text) if len(text) < 100 else None
    if not found or (found[1] and found[2]):
        return None
    digits = re.fullmatch(_DIGITS[point], found[3])
    # "EUR 000" is a heading for thousands.
    if not digits or not (digits[1] or digits[3]) or digits[0] == "000":
        return None
    whole = re.sub("[^0-9]", "", digits[1])
    value = float(f"{found[1] or found[2]}0{whole}.{digits[3] or 0}{found[4] or ''}")
    return (value / 100 if found[5] else value) if math.isfinite(value) else None


def looks_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        text = plain_text(cell)
        return parse(text, ".") is not None or parse(text, ",") is not None
    return isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool)


def read(cell: Any, where: str, point: str) -> float:
    """The number in a cell, or a CellError that says what is there instead."""
    if type(cell) is float and math.isfinite(cell):
        return cell
    pass_error_on(cell, where)
    if is_blank(cell):
        raise CellError(VALUE, f"{where} is blank. Give a number.")
    if isinstance(cell, str):
        value = parse(plain_text(cell), point)
        if value is not None:
            return value
        if looks_numeric(cell):
            raise unlike_the_others(cell, where)
    elif isinstance(cell, bool):
        raise CellError(VALUE, f"{where} is {str(cell).upper()}, which is not an amount. Give a number.")
    elif isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise CellError(VALUE, f"{where} is a date or time, not an amount. Retype it in a cell formatted as a number.")
    elif looks_numeric(cell):
        with contextlib.suppress(OverflowError, ValueError):
            if math.isfinite(cell):
                return float(cell)
    raise CellError(VALUE, f"{where} is {quote(cell)}, which is not a number.")


def unlike_the_others(cell: Any, where: str) -> CellError:
    reason = f"{where} is {quote(cell)}, whose decimal mark is unlike the others'. Use numbers."
    return CellError(VALUE, reason, kind="decimal mark")


def consistently(reader: Callable[[str], T], cells: Iterable[Any], name: str) -> T:
    """What `reader(decimal mark)` gives under the one mark that fits all the cells."""
    marked = [cell for cell in cells if isinstance(cell, str) and _HAS_MARK.search(cell)]
    if not marked:
        return reader(".")
    readings, failures = [], []
    for point in ".,":
        try:
            readings.append(reader(point))
        except (CellError, BoundsError) as failure:
            failures.append(failure)
    if not readings:
        # A reading that got as far as the numbers' meaning has the more useful complaint.
        raise min(failures, key=lambda failure: failure.kind == "decimal mark")
    if len(readings) == 2 and not np.all(readings[0] == readings[1]):
        doubtful = next((cell for cell in marked if _DOUBTFUL.search(cell)), None)
        # Dollars and pounds are written with a comma for the thousands.
        if doubtful and not re.search(r"(?<![rR])[$£] ?[0-9]+,", " ".join(marked)):
            raise CellError(
                VALUE,
                f"{name} holds the text {quote(doubtful)}, whose mark could be for thousands or for decimals. "
                "Enter it as a number, or leave the thousands mark out.",
            )
    return readings[0]


def read_alone(cell: Any, name: str) -> float:
    """The number in a cell that has no neighbours to settle its decimal mark."""
    return consistently(lambda point: read(cell, name, point), [cell], name)
