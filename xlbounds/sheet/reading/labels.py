"""Class labels, such as "0–250", "$800 to $1,000", "(0, 250]", "Under 250" and "1000+"."""

import math
import re

from . import numbers

_BELOW = re.compile(r"(?:under|below|less than|up to|upto|<=?|≤) ?(.+)|(.+?) (?:or|and|&) (?:less|under|below)")
_ABOVE = re.compile(
    r"(?:over|above|more than|greater than|from|>=?|≥) ?(.+)|(.+?) ?(?:\+|-|plus|(?:or|and|&) (?:more|over|above|up))"
)
_BRACKETS = re.compile(r"[\[(\]](.+)[\])\[]")
_BETWEEN = re.compile(r" ?(?:-+ ?<?|to under|up to|to <|to|\.\.|~|<=? ?x ?<=?|< ?x ?≤|≤ ?x ?<) ?")
_OPEN = re.compile(r"\+?(inf|infinity|∞)|\+|-|unlimited|none|no limit|open|((and|or|&) )?(more|over|above|up)")


def is_open(text: str) -> bool:
    """Whether the text stands for no upper edge."""
    return bool(_OPEN.fullmatch(numbers.plain_text(text)))


def parse(label: str, point: str) -> tuple[float, float] | None:
    """The lower and upper edge, given the decimal mark, or None if there is not exactly one reading."""
    text = numbers.plain_text(label)
    if len(text) > 100:
        return None
    if inside := _BRACKETS.fullmatch(text):
        text = inside[1]
        cuts = list(re.finditer(r" ?; ?| ?, ", text)) or list(re.finditer(r",", text)) or list(_BETWEEN.finditer(text))
    else:
        text = re.sub(r"^(from|over|above|>) ?(?=.*(to|-) ?\D?\d)", "", text)
        cuts = list(_BETWEEN.finditer(text))
    readings = set()
    for cut in cuts:
        low, rest = numbers.parse(text[: cut.start()].strip(), point), text[cut.end() :].strip()
        high = math.inf if is_open(rest) else numbers.parse(rest, point)
        if low is not None and high is not None:
            readings.add((low, high))
    if len(readings) > 1:
        readings = {(low, high) for low, high in readings if low <= high}
    if readings:
        return readings.pop() if len(readings) == 1 else None
    for pattern in (_BELOW, _ABOVE):
        if (found := pattern.fullmatch(text)) and (edge := numbers.parse(found[1] or found[2], point)) is not None:
            return (0.0, edge) if pattern is _BELOW else (edge, math.inf)
    return None


def is_label(cell: object) -> bool:
    return isinstance(cell, str) and bool(parse(cell, ".") or parse(cell, ","))
