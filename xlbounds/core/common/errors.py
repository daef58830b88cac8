"""The one error that the core raises."""

from __future__ import annotations

from typing import Literal, TypeAlias

Kind: TypeAlias = Literal["type", "range", "infeasible", "infinite", "size", "unverified"]


class BoundsError(ValueError):
    """There is no result for this input. The message says why, and what would mend it.

    Attributes
    ----------
    kind : str
        "type": an argument is not the right sort of thing. "range": it is outside its range.
        "infeasible": no distribution fits the facts. "infinite": the bound is infinite.
        "size": the input is past a stated limit. "unverified": the stated accuracy could not be shown.
    argument : str or None
        The argument at fault, if one is.
    row : int or None
        The row of that argument, counted from 1, if it is a table and one row is at fault.
    detail : str
        The message without the row.

    Examples
    --------
    >>> import xlbounds as xb
    >>> try:
    ...     xb.GroupedClaims([(0, 10, 4), (10, 20, -1)])
    ... except xb.BoundsError as error:
    ...     print(error.kind, error.argument, error.row)
    range table 2
    """

    def __init__(
        self, detail: str = "", *, kind: Kind = "range", argument: str | None = None, row: int | None = None
    ) -> None:
        super().__init__(detail if row is None else f"{argument}, row {row}: {detail}")
        self.detail, self.kind, self.argument, self.row = detail, kind, argument, row

    def in_row(self, argument: str, row: int) -> BoundsError:
        """The same complaint, about one row of a table."""
        return BoundsError(self.detail, kind=self.kind, argument=argument, row=row)
