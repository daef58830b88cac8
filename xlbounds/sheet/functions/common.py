"""Arguments that several families share."""

import math
from collections.abc import Callable
from typing import Any

from ...core.laws.counts import claim_count
from ...core.laws.sizes import FAMILIES
from ..arguments import Block, Choice, Number
from ..cells import VALUE, CellError
from ..reading.lists import read_list
from ..reading.vocabulary import UNLIMITED

NO_LIMIT = dict.fromkeys([*UNLIMITED, "+inf", "+∞"], math.inf)

# For functions that take up to a few milliseconds a result: under a minute in all.
MOST_SUMMED = 10_000

T = Number("t", "The retention: the cover pays the loss above it.")
LIMIT = Number(
    "limit", 'The width of the layer. Blank or "unlimited" for none.', optional=True, default=math.inf, words=NO_LIMIT
)
SHARE = Number("share", "The reinsurer's share, from 0 to 1. Default 1.", optional=True, default=1.0)
SIDE = Choice("side", '"upper" or "lower".', options=("upper", "lower"))
DISTRIBUTION = Choice("distribution", '"normal", "gamma", "lognormal" or "pareto".', options=tuple(FAMILIES))

EN = Number("EN", "The expected number of claims. Leave it blank if you give past_counts.", optional=True)
COUNT_MODEL = (
    Number(
        "var_N",
        "The variance of the number of claims. Blank: Poisson. Above EN: negative binomial. Below: binomial. 0: fixed.",
        optional=True,
    ),
    Block(
        "past_counts",
        "In place of EN: past periods' numbers of claims, each taken as equally likely.",
        optional=True,
        reader=read_list,
    ),
)


def with_count(compute: Callable[..., Any]) -> Callable[..., Any]:
    """Turn the three arguments of the claim-count model into the one `count` that the core takes."""

    def counted(EN: float | None, var_N: float | None, past_counts: Any, **others: Any) -> Any:
        if EN is None and past_counts is None:
            raise CellError(VALUE, "EN is blank. Give the expected number of claims, or past_counts.", argument="EN")
        return compute(count=claim_count(EN, var_N, past_counts), **others)

    return counted
