"""scipy, with each subpackage loaded on first use, so that Excel's first formula does not wait for it."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["integrate", "optimize", "special"]


class _Lazy:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        value = getattr(importlib.import_module(self._name), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:
    from scipy import integrate, optimize, special
else:
    integrate, optimize, special = _Lazy("scipy.integrate"), _Lazy("scipy.optimize"), _Lazy("scipy.special")
