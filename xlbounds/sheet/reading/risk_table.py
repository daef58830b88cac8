"""The table of risks in an XL-SL programme."""

import math

from ...core.common import limits
from ...core.common.errors import BoundsError
from ...core.laws.sizes import FAMILIES
from ...core.xlsl.risks import Risk, checked_group
from ..arguments import option, read_option
from ..cells import NUM, VALUE, CellError, Grid
from . import layout, numbers
from . import vocabulary as words
from .layout import Layout, Row
from .text import role

COLUMNS = ["count", "distribution", "mean", "standard deviation", "XL retention"]
_ADVICE = {
    "other moment": "Give the mean and standard deviation instead.",
    "term": "The XL covers here are unlimited and whole, with no other terms. Leave it out to price them so.",
}


def read_risks(grid: Grid, name: str) -> list[Risk]:
    rows = layout.filled_rows(grid, name)
    if len(rows) > limits.RISK_ROWS + 100:
        reason = f"{name} has {len(rows):,} rows; the most is {limits.RISK_ROWS:,}. Group like risks."
        raise CellError(NUM, reason, kind="size")
    # Upright, each distribution's name has numbers beside it.
    named = [row for row in rows if any(option(cell, FAMILIES) for cell in row.cells)]
    sideways = bool(named) and not any(numbers.looks_numeric(cell) for row in named for cell in row.cells)
    found = layout.find(
        layout.turned(rows) if sideways else rows,
        name,
        "column" if sideways else "row",
        lambda text: numbers.looks_numeric(text) or bool(option(text, FAMILIES)),
        enough=2,
    )
    found = found if found.width <= len(COLUMNS) else found.without_gaps()
    found = found.columns(_columns(found)).with_bare_total(0)

    def reader(point: str) -> list[Risk]:
        risks = [_risk(found, row, point) for row in found.rows]
        found.check_total(0, sum(risk.number for risk in risks), point)
        return risks

    return numbers.consistently(reader, (cell for row in found.rows for cell in row.cells), name)


def _columns(found: Layout) -> list[int]:
    """The column of each of `COLUMNS`, by its header. One with no known header keeps its usual place."""
    roles = {i: role(title, words.RISK_ROLES) for i, title in enumerate(found.header)}
    for i, kind in list(roles.items()):
        filled = [cell for cell in found.cells(i) if cell is not None]
        if kind in _ADVICE and filled:
            raise CellError(VALUE, f"{found.name} has a column headed {found.called(i)}. {_ADVICE[kind]}")
        if any(option(cell, FAMILIES) for cell in filled):
            roles[i] = "distribution"
        elif kind in ("harmless", "total", *_ADVICE) or (not kind and _holds_names(found, i)):
            del roles[i]
    for kind in COLUMNS:
        if len(twice := [i for i in roles if roles[i] == kind]) > 1:
            raise found.two_readings(twice, f"the {kind}")

    named = {kind: i for i, kind in roles.items() if kind}
    wanted = COLUMNS if len(roles) > 4 or COLUMNS[4] in named else COLUMNS[:4]
    if len(roles) > len(wanted) and len(named) >= 4:
        unknown = " and ".join(found.called(i) for i, kind in roles.items() if not kind)
        raise CellError(
            VALUE, f"{found.name} has figures that may be terms of the treaty, in {unknown}. Leave them out."
        )
    if len(roles) != len(wanted):
        raise CellError(VALUE, f"{found.name} must have five columns: {', '.join(COLUMNS)}.")
    if all(kind in (None, usual) for kind, usual in zip(roles.values(), wanted, strict=True)):
        return list(roles)
    spare = [i for i, kind in roles.items() if not kind]
    if len(spare) > 1:
        reason = f"{found.name}: the header does not say which column is which. Name them {', '.join(wanted)}."
        raise CellError(VALUE, reason)
    return [named[kind] if kind in named else spare[0] for kind in wanted]


def _holds_names(found: Layout, column: int) -> bool:
    """Names and notes. Beside a count, words may be a distribution that we do not know."""
    filled = [cell for cell in found.cells(column) if cell is not None]
    is_word = [isinstance(x, str) and not numbers.is_unlimited(x) and not layout.holds_amount(x) for x in filled]
    has_families = any(option(cell, FAMILIES) for row in found.rows for cell in row.cells)
    return bool(filled) and all(is_word) and has_families and not found.has_figures(column)


def _risk(found: Layout, row: Row, point: str) -> Risk:
    def number(column: int) -> float:
        return found.read(row, column, f"the {COLUMNS[column]}", point)

    family = read_option(row.cells[1], found.where(row, "the distribution"), FAMILIES)
    cap = row.cells[4] if len(row.cells) > 4 else None
    risk = Risk(
        number(0), family, number(2), number(3), math.inf if cap is None or numbers.is_unlimited(cap) else number(4)
    )
    try:
        checked_group(risk)
    except BoundsError as error:
        raise found.located(error, row) from None
    return risk
