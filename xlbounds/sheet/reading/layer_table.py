"""A table of layers and their expected losses."""

import math
import re
from typing import Any

from ...core.common import limits
from ...core.common.errors import BoundsError
from ...core.experience.layers import Layers, checked_layers
from ..cells import NUM, VALUE, CellError, Grid, quote, refusal
from . import layout, numbers
from . import vocabulary as words
from .layout import Layout, Row
from .text import folded, has, role

_HEAD = 'Head its columns "Limit", "Retention" and "Expected loss", or label each layer like "5m xs 5m".'


def read_layers(grid: Grid, name: str) -> Layers:
    rows = layout.filled_rows(grid, name)
    if len(rows) > limits.LAYERS + 100:
        raise CellError(NUM, f"{name} has {len(rows):,} rows; the most is {limits.LAYERS}.", kind="size")
    found = layout.find(rows, name, "row", _is_datum, enough=2)
    if len(rows) < 8:
        sideways = layout.find(layout.turned(rows), name, "column", _is_datum, enough=min(2, len(rows)))
        found = max(found, sideways, key=_sense)
    found = found.without_gaps()
    columns = _columns(found)

    def reader(point: str) -> list[list[float]]:
        layers = [[*_cover(found, row, columns, point), *_losses(found, row, columns, point)] for row in found.rows]
        if "rate on line" in columns:
            layers = [_from_rates(found, row, *layer) for row, layer in zip(found.rows, layers, strict=True)]
        else:
            found.check_total(columns["loss"], sum(layer[2] for layer in layers), point)
        return layers

    cells = (cell for row in found.rows for cell in row.cells)
    layers = numbers.consistently(
        reader, cells, name, "edges", lambda x, point: _label(x, point) or numbers.peek(x, point)
    )
    try:
        return checked_layers(layers, [row.number for row in found.rows])
    except BoundsError as error:
        raise CellError.of(error) from None


def _label(cell: Any, point: str) -> tuple[float, float] | None:
    """The limit and retention in "5m xs 5m" or "Layer 4: unlimited xs 20m"."""
    text = re.sub(r"^[^:]*: ?", "", folded(cell)) if isinstance(cell, str) and len(cell) < 100 else ""
    if not (found := re.fullmatch(rf"(.+?) ?(?:{words.EXCESS_OF}) ?([^x]+)", text)):
        return None
    limit = math.inf if found[1] in (*words.UNLIMITED, "unl", "unl.") else numbers.parse(found[1], point)
    retention = 0.0 if found[2] == "nil" else numbers.parse(found[2], point)
    if limit is None or retention is None:
        return None
    # In "5 xs 5m" the limit may be 5 or 5m.
    bare = [x for x, part in ((limit, found[1]), (retention, found[2])) if not numbers.power_of_ten(part)]
    return None if len(bare) == 1 and 0 < bare[0] < 1000 else (limit, retention)


def _is_label(cell: Any) -> bool:
    return bool(_label(cell, ".") or _label(cell, ","))


def _is_datum(text: str) -> bool:
    return numbers.looks_numeric(text) or _is_label(text) or numbers.is_unlimited(text)


def _sense(found: Layout) -> int:
    """How much of a layout is understood: its known headers, and any column of labels."""
    labelled = any(all(map(_is_label, found.cells(i))) for i in range(found.width))
    return sum(bool(role(title, words.LAYER_ROLES)) for title in found.header) + (labelled and found.width > 1) * len(
        found.rows
    )


def _columns(found: Layout) -> dict[str, int]:
    """The column of each role. "loss" is the only estimate or the low one; "rate on line" says that they are rates."""
    roles = {i: role(title, words.LAYER_ROLES) for i, title in enumerate(found.header)}
    for i in list(roles):
        if any(map(_is_label, found.cells(i))):
            roles[i] = "label"
        elif roles[i] == "term" and any(cell is not None for cell in found.cells(i)):
            reason = (
                f"{found.name} has a column headed {found.called(i)}. Give each whole layer's expected loss, with "
                "no other terms."
            )
            raise CellError(VALUE, reason)
        elif roles[i] in ("name", "term") or not (found.has_figures(i) or roles[i] in ("limit", "top")):
            del roles[i]
    has_cover = bool({"limit", "label", "top"} & set(roles.values()))
    ends = {"lower": "low", "upper": "high"} if has_cover else {"lower": "retention", "upper": "top"}
    kinds: dict[str | None, list[int]] = {}
    for i, kind in roles.items():
        kinds.setdefault(ends.get(kind or "", kind), []).append(i)
    if not {"limit", "label", "top"} & kinds.keys():
        raise CellError(VALUE, f"{found.name} does not say which column is the limit. {_HEAD}")
    # With no retention every layer starts at 0, so an unknown column must not be taken for anything else.
    if None in kinds and len(kinds[None]) > 1 and ("label" not in kinds or any(found.header) or len(kinds[None]) > 2):
        raise CellError(VALUE, f"{found.name}: it is not certain what {found.called(kinds[None][0])} holds. {_HEAD}")

    chosen = next((kind for kind in ("low", "loss", "rate on line", "price", None) if kind in kinds), "")
    if chosen == "" or (chosen is not None and None in kinds):
        fault = (
            "has no expected losses"
            if chosen == ""
            else f"has figures in {found.called(kinds[None][0])} that we cannot place"
        )
        raise CellError(VALUE, f"{found.name} {fault}. {_HEAD}")
    estimates = kinds[chosen] + kinds.get("high", [])
    if chosen == "rate on line" and len(estimates) == 2:
        estimates.sort(key=lambda i: has(words.LAYER_ROLES["high"], found.header[i]))
    elif chosen is not None and len(kinds[chosen]) > 1:
        kinds["expected loss"] = kinds[chosen]
    for kind in ("label", "limit", "retention", "top", "high", "expected loss"):
        if len(kinds.get(kind, [])) > 1:
            raise found.two_readings(kinds[kind], f"the {kind}")
    if chosen == "low" and len(estimates) == 1 and len(kinds.get("loss", [])) + len(kinds.get("price", [])):
        raise CellError(
            VALUE,
            f"{found.name} has a low estimate, {found.called(estimates[0])}, but no high one. Give both, or neither.",
        )
    columns = {kind: kinds[kind][0] for kind in ("label", "limit", "retention", "top") if kind in kinds}
    return (
        columns
        | {"loss": estimates[0], "high": estimates[-1]}
        | ({chosen: estimates[0]} if chosen == "rate on line" else {})
    )


def _cover(found: Layout, row: Row, columns: dict[str, int], point: str) -> tuple[float, float]:
    def end(kind: str) -> float:
        cell = row.cells[columns[kind]]
        return (
            math.inf
            if cell is None or numbers.is_unlimited(cell)
            else found.read(row, columns[kind], f"the {kind}", point)
        )

    if "label" in columns:
        cell = row.cells[columns["label"]]
        if not (cover := _label(cell, point)):
            seen = "blank" if cell is None else quote(cell)
            raise refusal(found.where(row, "the layer"), f'is {seen}. Write it in full, like "5m xs 5m".')
        return cover
    retention = found.read(row, columns["retention"], "the retention", point) if "retention" in columns else 0.0
    return end("limit") if "limit" in columns else end("top") - retention, retention


def _losses(found: Layout, row: Row, columns: dict[str, int], point: str) -> tuple[float, float]:
    low = found.read(row, columns["loss"], "the expected loss", point)
    return low, low if row.cells[columns["high"]] is None else found.read(
        row, columns["high"], "the high estimate", point
    )


def _from_rates(found: Layout, row: Row, limit: float, retention: float, low: float, high: float) -> list[float]:
    if limit == math.inf or max(low, high) > 1:
        complaint = "needs a limit, and a rate on line of at most 100% (12% is 0.12). Otherwise give expected losses."
        raise refusal(found.where(row), complaint, NUM)
    return [limit, retention, low * limit, high * limit]
