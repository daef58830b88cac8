"""Linear programmes, by HiGHS."""

from collections.abc import Iterator
from typing import Any

from .arrays import Array
from .lazy import optimize

# The tightest first, then what copes better with a nearly singular basis.
_METHODS = (("highs-ds", 1e-10), ("highs-ipm", 1e-9), ("highs-ds", 1e-8))


def optima(costs: Array, most_steps: int | None = None, **constraints: Array) -> Iterator[Any]:
    """`linprog`'s result from each method that reports an optimum. A method runs only when its turn comes."""
    for method, tolerance in _METHODS:
        options = {
            "presolve": False,
            "primal_feasibility_tolerance": tolerance,
            "dual_feasibility_tolerance": tolerance,
            "maxiter": most_steps,
        }
        result = optimize.linprog(costs, method=method, options=options, **constraints)  # type: ignore[call-overload]
        if result.status == 0:
            yield result
