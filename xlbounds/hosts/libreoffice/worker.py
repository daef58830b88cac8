"""Answers the bridge: a line of JSON for each request, until its input closes."""

import datetime
import json
import sys
from typing import Any

from ...sheet.cells import CellError
from .calls import VAST, call


def _decoded(item: dict[str, Any]) -> Any:
    if "day" in item:
        return datetime.date.fromordinal(min(max(item["day"], 1), datetime.date.max.toordinal()))
    return VAST if "vast" in item else item


def _code(error: CellError) -> str:
    return error.code


def answer(line: str) -> str:
    request = json.loads(line, object_hook=_decoded)
    if "tokens" in request:
        # It loads the formula engine, which ordinary calls need not wait for.
        from .why import why

        return json.dumps(why(**request))
    return json.dumps(call(**request), default=_code)


if __name__ == "__main__":
    for line in sys.stdin:
        print(answer(line), flush=True)
