"""Tables as Python users hold them: rows, an array, or a DataFrame, without importing pandas."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from .checks import wrong_type
from .errors import BoundsError


class DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...

    def __getitem__(self, column: Any, /) -> Any: ...


Table: TypeAlias = Iterable[Iterable[Any]] | DataFrame


def rows_of(name: str, table: Any, fields: Mapping[str, Sequence[str]], required: int) -> list[Sequence[Any]]:
    """Rows with the first `required` fields, and perhaps the rest. `fields` gives each one's other names.

    A DataFrame's columns go by name, never by place, unless they have no names. Its missing values are None.
    """
    wanted = f"rows of {', '.join(fields)}"
    if hasattr(table, "columns"):
        columns = _named_columns(name, table, fields, required)
        table = zip(*([_or_none(x) for x in table[column]] for column in columns), strict=True)
    try:
        rows: list[Sequence[Any]] = [(row,) if isinstance(row, str) else tuple(row) for row in table]
    except TypeError:
        raise wrong_type(name, wanted, table) from None
    for number, row in enumerate(rows, 1):
        if not required <= len(row) <= len(fields):
            raise BoundsError(f"its length is {len(row)}. Give {wanted}.", kind="type", argument=name, row=number)
    return rows


def _or_none(cell: Any) -> Any:
    return None if str(cell) in ("nan", "<NA>") else cell


def _named_columns(name: str, frame: Any, fields: Mapping[str, Sequence[str]], required: int) -> list[Any]:
    labels = list(frame.columns)
    if labels == list(range(len(labels))):
        return labels
    meaning = {word: field for field, others in fields.items() for word in (field, *others)}
    found: dict[str, Any] = {}
    for label in labels:
        field = meaning.get(str(label).strip().lower().replace("_", " "))
        if field and field not in found:
            found[field] = label
        elif field or not all(isinstance(cell, str) or _or_none(cell) is None for cell in frame[label]):
            # Names and notes are harmless. Figures that we ignored could be terms of the treaty.
            raise _misnamed(name, f"cannot use the column {label!r}", fields)
    missing = [field for field in list(fields)[: max(required, len(found))] if field not in found]
    if missing:
        raise _misnamed(name, f"has no column {missing[0]!r}", fields)
    return [found[field] for field in fields if field in found]


def _misnamed(name: str, fault: str, fields: Iterable[str]) -> BoundsError:
    return BoundsError(f"{name} {fault}. Name its columns {', '.join(fields)}.", kind="type", argument=name)
