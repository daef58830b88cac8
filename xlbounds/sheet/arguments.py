"""The kinds of argument that a sheet function can take."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from .cells import Grid, is_blank, pass_error_on, quote, refusal
from .reading import numbers
from .reading.text import folded


@dataclass(frozen=True)
class Argument:
    """`default` is what an optional argument means when it is omitted, blank or "". `as_zero` says that 0
    means the same.
    """

    name: str
    help: str
    optional: bool = field(default=False, kw_only=True)
    default: Any = field(default=None, kw_only=True)
    as_zero: bool = field(default=False, kw_only=True)

    @property
    def zero_is_default(self) -> bool:
        return self.as_zero or self.default == 0

    def read(self, value: Any) -> Any:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Argument):
    """One number for each result. `words` are texts that stand for numbers."""

    words: Mapping[str, float] = field(default_factory=dict, kw_only=True)

    def read(self, value: Any) -> Any:
        if self.optional and is_blank(value):
            return self.default
        if isinstance(value, str) and (word := folded(value)) in self.words:
            return self.words[word]
        return numbers.read_alone(value, self.name)


@dataclass(frozen=True)
class Choice(Argument):
    """One of a few words, in any letter case."""

    options: tuple[str, ...] = field(kw_only=True)

    def read(self, value: Any) -> Any:
        pass_error_on(value, self.name)
        if self.optional and is_blank(value):
            return self.default
        return read_option(value, self.name, self.options)


@dataclass(frozen=True)
class Block(Argument):
    """A table or a list, read whole and never broadcast."""

    reader: Callable[[Grid, str], Any] = field(kw_only=True)

    def read(self, value: Grid) -> Any:
        if self.optional and all(map(is_blank, chain.from_iterable(value))):
            return self.default
        return self.reader(value, self.name)


def option(cell: Any, options: Collection[str]) -> str | None:
    """The option that a cell spells, whatever its letter case, spaces and hyphens."""
    word = re.sub("[-_ ]", "", folded(cell)) if isinstance(cell, str) else None
    return next((name for name in options if name.replace("_", "") == word), None)


def read_option(cell: Any, where: str, options: Collection[str]) -> str:
    word = option(cell, options)
    if word is None:
        seen = "blank" if is_blank(cell) else quote(cell)
        raise refusal(where, f"is {seen}. Give one of {', '.join(options)}.")
    return word
