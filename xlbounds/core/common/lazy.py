"""scipy, with each subpackage loaded on first use, so that Excel's first formula does not wait for it."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["Lazy", "fft", "integrate", "optimize", "special"]


class Lazy:
    """Stands for a module, which is imported when something in it is first used."""

    def __init__(self, name: str, package: str | None = None) -> None:
        self._module = name, package

    def __getattr__(self, attribute: str) -> Any:
        value = getattr(importlib.import_module(*self._module), attribute)
        setattr(self, attribute, value)
        return value


if TYPE_CHECKING:
    from scipy import fft, integrate, optimize, special
else:
    fft, integrate, optimize, special = (Lazy(f"scipy.{name}") for name in __all__[1:])
