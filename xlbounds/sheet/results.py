"""The core's results, laid out as the tables that spill on a sheet."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core.common.results import Distribution
from ..core.grouped.table import GroupedClaims
from .cells import NUM, CellError

if TYPE_CHECKING:
    from ..core.xlsl.covariance import Covariance
    from ..core.xlsl.price import ProgrammePrice


def distribution_rows(distribution: Distribution) -> list[list[Any]]:
    return [[float(value), float(chance)] for value, chance in zip(*distribution, strict=True)]


def class_rows(table: GroupedClaims) -> list[list[Any]]:
    return [list(row) for row in zip(table.lower, table.upper, table.counts, strict=True)]


def price_rows(prices: ProgrammePrice) -> list[list[Any]]:
    rows: list[list[Any]] = [["Cover", "Net premium", "Price", "Loading factor"]]
    for label, (net, price, factor) in zip(("XL", "SL", "XL-SL"), prices, strict=True):
        idle = CellError(
            NUM, f"The {label} cover has no loading factor: it pays next to nothing with these risks and d."
        )
        rows.append([label, net, price, idle if factor is None else factor])
    return rows


def covariance_rows(covariance: Covariance) -> list[list[Any]]:
    idle = CellError(NUM, "There is no correlation: with these risks and d, the XL or the SL cover hardly varies.")
    rows: list[list[Any]] = [
        ["Method", "Lower covariance", "Upper covariance", "Lower correlation", "Upper correlation"]
    ]

    def ranges(found: Covariance) -> list[tuple[float, float]]:
        return [found.simple, found.refined, (found.exact, found.exact)]

    correlations = covariance.correlations()
    scaled: list[Any] = ranges(correlations) if correlations else [(idle, idle)] * 3
    for label, ends, others in zip(("Simple", "Refined", "Exact"), ranges(covariance), scaled, strict=True):
        rows.append([label, *ends, *others])
    return rows
