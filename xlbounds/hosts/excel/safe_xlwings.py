"""xlwings, imported without its two side effects that harm a user."""

import atexit
import contextlib
import sys
from pathlib import Path

from .names import HOME

_PREFIX = Path(sys.prefix)
if sys.platform == "win32" and _PREFIX.parent.name == HOME:
    # Without this folder win32com keeps its cache in TEMP, a path that the DLL garbles if the user's name is
    # outside the code page. It is made here because an older release's installer may be the one at work.
    with contextlib.suppress(OSError):
        (_PREFIX / "Lib" / "site-packages" / "win32com" / "gen_py").mkdir(exist_ok=True)

try:
    import xlwings
finally:
    # At exit xlwings would kill every Excel that shows no workbook, or on a Mac run a macro in each.
    for _platform in ("xlwings._xlwindows", "xlwings._xlmac"):
        if _hook := getattr(sys.modules.get(_platform), "cleanup", None):
            atexit.unregister(_hook)

__all__ = ["xlwings"]
