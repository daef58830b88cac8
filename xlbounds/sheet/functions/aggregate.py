"""Bounds on aggregate claims from a count, a mean and a maximum."""

from ...core.aggregate.compound import compound_lower, compound_upper, verbeek_upper
from ..arguments import Number
from ..function import Example, Function
from .common import COUNT_MODEL, EN, MOST_SUMMED, with_count

_ARGUMENTS = (
    EN,
    Number("mean", "The mean of one claim."),
    Number("max_claim", "The largest possible claim."),
    Number("t", "The retention on the total of the claims."),
    *COUNT_MODEL,
)

FUNCTIONS = [
    Function(
        "VERBEEK_UB",
        "The highest aggregate stop-loss premium when the claim size has a single peak (Verbeek).",
        _ARGUMENTS,
        with_count(verbeek_upper),
        Example("VERBEEK_UB(200,0.25,1,60)", 0.1169193015, "Verbeek's series (42), in arbitrary precision"),
        most_results=MOST_SUMMED,
    ),
    Function(
        "COMPOUND_SL_UPPER",
        "The highest aggregate stop-loss premium for any claim size (Gagliardi and Straub).",
        _ARGUMENTS,
        with_count(compound_upper),
        Example("COMPOUND_SL_UPPER(2,0.25,1,1)", 0.1065306597, "exp(-0.5) - 0.5"),
        most_results=MOST_SUMMED,
    ),
    Function(
        "COMPOUND_SL_LOWER",
        "The lowest aggregate stop-loss premium for any claim size: every claim is at the mean.",
        _ARGUMENTS,
        with_count(compound_lower),
        Example("COMPOUND_SL_LOWER(,1,4,9,,{4;9;6;0;11})", 0.4, "one year in five pays 2"),
        most_results=MOST_SUMMED,
    ),
]
