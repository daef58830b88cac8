"""scipy, with each subpackage loaded on first use, so that Excel's first formula does not wait for it."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["fft", "integrate", "optimize", "special"]


class _Lazy:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        value = getattr(importlib.import_module(self._name), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:
    from scipy import fft, integrate, optimize, special
else:
    fft, integrate, optimize, special = (_Lazy(f"scipy.{name}") for name in __all__)
