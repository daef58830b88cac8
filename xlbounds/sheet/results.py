"""The core's results, laid out as the tables that spill on a sheet."""

from typing import Any

from ..core.common.results import Distribution
from ..core.grouped.bounds import GroupedClaims
from ..core.xlsl.price import Covariance, ProgrammePrice
from .cells import NUM, CellError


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
    simple, refined, exact, scale = covariance
    idle = CellError(NUM, "There is no correlation: with these risks and d, the XL or the SL cover hardly varies.")
    rows: list[list[Any]] = [
        ["Method", "Lower covariance", "Upper covariance", "Lower correlation", "Upper correlation"]
    ]
    for label, ends in (("Simple", simple), ("Refined", refined), ("Exact", (exact, exact))):
        rows.append([label, *ends, *(min(end / scale, 1.0) if scale else idle for end in ends)])
    return rows
