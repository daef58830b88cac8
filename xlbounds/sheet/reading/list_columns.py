"""Which column of a range holds a list, and which only label its entries."""

import re
from typing import Any

from ..cells import VALUE, CellError
from . import dates
from . import vocabulary as words
from .layout import Layout
from .text import folded, role

OWN = ("own", "weak")
_LABELS = ("year", "date", "label", "reference", "name")
# A few entries show what a column of text holds.
_SAMPLE = 50
# What tells an amount from a reference or a name: thousands, a multiple, a currency, or a remark after it.
_AMOUNT = (
    rf"[0-9][.,' ][0-9]{{3}}|[0-9] ?(?:{'|'.join(words.MULTIPLES)})\b|[{words.CURRENCY_SIGNS}] ?[0-9]"
    "|^[0-9.,]{3,} [(a-z]"
)


def role_of(cell: Any, name: str) -> str | None:
    return role(cell, words.LIST_ROLES[name]) if isinstance(cell, str) else None


def own_column(found: Layout, name: str) -> int:
    """The one column that is, or may be, the list. Every other must be seen to be something else."""
    roles = [role_of(title, name) for title in found.header]
    figures = [i for i in range(found.width) if found.has_figures(i) or _holds_spoilt_amounts(found, i, roles[i])]
    candidates = [i for i in figures if roles[i] not in (*_LABELS, "amount")]
    if len(candidates) > 1:
        surer = any(roles[i] == "own" for i in candidates) and name == "claims"
        # A lone heading over several columns is their title, and says nothing of the first.
        unsure = [i for i in candidates if roles[i] in (None, "weak") or sum(map(bool, found.header)) == 1]
        labels = [i for i in unsure if _labels_by_figures(found, i) or (roles[i] == "weak" and surer)]
        kept = [i for i in candidates if i not in labels]
        candidates = kept or candidates
    if len(candidates) > 1:
        raise CellError(
            VALUE,
            f"{found.name} has {len(figures)} columns of numbers, and could be "
            f"{' or '.join(map(found.called, candidates[:4]))}. "
            "Select one of them, or delete the others.",
        )
    # A column that is headed as the list but holds no number is reported by its first entry.
    column = (candidates or [i for i, kind in enumerate(roles) if kind in OWN] or figures or [found.width - 1])[-1]
    if roles[column] not in (*OWN, None) and (found.width > 1 or _is_plainly_other(found, roles[column])):
        raise CellError(
            VALUE, f"{found.name} has only {found.called(column)}, which is something else. Select the {name}."
        )
    if not roles[column] and name in ("claims", "past_counts") and len(found.rows) > 2 and _are_years(found, column):
        raise CellError(
            VALUE, f'{found.name}: {found.called(column)} could hold years. If it does not, head it "Claims".'
        )
    return column


def _is_plainly_other(found: Layout, kind: str | None) -> bool:
    """Above a single column, "Accident year 2024" or "Claims by region" is a title, and "Year" is a header."""
    title = folded(found.header[0])
    if kind in ("year", "date", "label", "name"):
        return (
            _are_years(found, 0)
            or found.is_serial(0)
            or (len(title.split()) <= 3 and not re.search("[0-9]| by ", title))
        )
    return True


def _are_years(found: Layout, column: int) -> bool:
    return all(dates.is_year(cell) for cell in found.cells(column) if cell is not None)


def _labels_by_figures(found: Layout, column: int) -> bool:
    return _are_years(found, column) or found.is_serial(column)


def _holds_spoilt_amounts(found: Layout, column: int, kind: str | None) -> bool:
    """Amounts that we cannot read must be refused, and not passed over for a column that we can."""
    amount = "[0-9]" if kind in OWN else _AMOUNT
    texts = [cell for cell in found.cells(column)[:_SAMPLE] if isinstance(cell, str) and not dates.is_date(cell)]
    return kind != "weak" and 2 * sum(bool(re.search(amount, folded(text))) for text in texts) > min(
        len(found.rows), _SAMPLE
    )


def year_column(found: Layout, amounts: int) -> int:
    """The column that dates a listing's claims. A year is preferred to a date."""
    others = [i for i in range(found.width) if i != amounts]
    roles = {i: role_of(found.header[i], "claims") for i in others}
    by_figures = [
        i
        for i in others
        if not roles[i] and (_are_years(found, i) or any(map(dates.is_date, found.cells(i)[:_SAMPLE])))
    ]
    for columns in ([i for i in others if roles[i] == "year"], [i for i in others if roles[i] == "date"], by_figures):
        if len(columns) > 1:
            names = " or ".join(map(found.called, columns))
            raise CellError(VALUE, f"{found.name}: the year of a claim could come from {names}. Keep only one.")
        if columns:
            return columns[0]
    raise CellError(VALUE, f"{found.name} needs a column of years or dates beside the amounts.")
