"""The table of risks in an XL-SL programme."""

import math

from ...core.common import limits
from ...core.common.errors import BoundsError
from ...core.laws.sizes import FAMILIES
from ...core.xlsl.risks import Risk, checked_group
from ..arguments import option, read_option
from ..cells import NUM, VALUE, CellError, Grid, quote
from . import layout, numbers
from .layout import Layout, Row

UNLIMITED = ("unlimited", "none", "no limit")
_ROLES = {
    "other": r"variance|var|cv|cov|c\.v\.?|coefficient of variation|(σ|sigma|sd) ?(\^?2|/ ?\w+)|shape|scale|\w*log",
    "standard deviation": r"sd|s\.d\.?|std\w*|st ?dev|deviation|sigma|σ",
    "XL retention": r"retentions?|limits?|xl|l|priority|attachment|deductible",
    "mean": r"mean|mu|μ|average|expected",
    "distribution": r"dist\w*|law|family|model",
    "count": r"counts?|number|no|n|#",
}
_COLUMNS = ["count", "distribution", "mean", "standard deviation", "XL retention"]


def read_risks(grid: Grid, name: str) -> list[Risk]:
    rows = layout.filled_rows(grid, name)
    if len(rows) > limits.RISK_ROWS + 100:
        raise CellError(NUM, f"{name} has {len(rows):,} rows; the most is {limits.RISK_ROWS:,}. Group like risks.")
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
    found = _in_usual_order(found if found.width <= 5 else found.without_gaps()).with_bare_total(0)

    def reader(point: str) -> list[Risk]:
        risks = [_risk(row, found.where(row), point) for row in found.rows]
        found.check_total(0, sum(risk.number for risk in risks), point)
        return risks

    return numbers.consistently(reader, (cell for row in found.rows for cell in row.cells), name)


def _in_usual_order(found: Layout) -> Layout:
    roles = [layout.role(title, _ROLES) for title in found.header]
    if "other" in roles:
        title = quote(found.header[roles.index("other")])
        raise CellError(
            VALUE, f"{found.name} has a column headed {title}. Give the mean and standard deviation instead."
        )
    if found.width > 5 and all(roles.count(column) == 1 for column in _COLUMNS):
        return found.columns([roles.index(column) for column in _COLUMNS])
    if found.width not in (4, 5) or (found.width == 4 and "XL retention" in roles):
        raise CellError(VALUE, f"{found.name} must have five columns: {', '.join(_COLUMNS)}.")
    return found.columns(layout.order(found, roles, _COLUMNS[: found.width]))


def _risk(row: Row, where: str, point: str) -> Risk:
    def number(column: int) -> float:
        return numbers.read(row.cells[column], f"{where}: the {_COLUMNS[column]}", point)

    family = read_option(row.cells[1], f"{where}: the distribution", FAMILIES)
    cap = row.cells[4] if len(row.cells) > 4 else None
    uncapped = cap is None or cap == math.inf or (isinstance(cap, str) and numbers.plain_text(cap) in UNLIMITED)
    risk = Risk(number(0), family, number(2), number(3), math.inf if uncapped else number(4))
    try:
        checked_group(risk)
    except BoundsError as error:
        raise CellError(NUM, f"{where}: {error}") from None
    return risk
