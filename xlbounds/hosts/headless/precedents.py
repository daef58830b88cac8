"""Which formulas read which. The engine's own record lacks every formula that it could not load."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from .book import Address, Area, Book

Node = Address | Area


@dataclass
class Reads:
    """The references and names in a formula. `computed` is the function by which it may read others too."""

    references: list[str] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    computed: str = ""


def overlap(a: Area, b: Area) -> bool:
    return a.sheet == b.sheet and a.top <= b.bottom and b.top <= a.bottom and a.left <= b.right and b.left <= a.right


class Graph:
    """A formula leads to the areas that it reads, and an area to the formulas that fill it."""

    def __init__(self, book: Book, reads: dict[Address, Reads]) -> None:
        self._book, self.reads = book, reads
        self._leads: dict[Node, list[Node]] = {}

    def areas(self, cell: Address) -> Iterator[Area]:
        for text in self.reads[cell].references:
            run, _, cells = text.rpartition("!")
            if ":" in run and "!" not in run:
                # A run of sheets, as in Jan:Dec!A1.
                titles = list(self._book.sheets)
                ends = [i for i, title in enumerate(titles) if title.lower() in run.strip("'").lower().split(":")]
                yield from filter(
                    None, (Area.parse(cells, titles[i]) for i in range(min(ends or [0]), max(ends or [-1]) + 1))
                )
            elif area := self._book.area(text, cell.sheet):
                yield area

    @cached_property
    def _columns(self) -> dict[str, dict[int, list[tuple[int, Address]]]]:
        """By sheet and column: each row that a formula fills, with that formula's cell."""
        columns: dict[str, dict[int, list[tuple[int, Address]]]] = defaultdict(lambda: defaultdict(list))
        for name, sheet in self._book.sheets.items():
            for position, formula in sheet.formulas.items():
                for row, column in formula.area.positions() if formula.area else [position]:
                    columns[name][column].append((row, Address(name, *position)))
            for rows in columns[name].values():
                rows.sort()
        return columns

    def formulas_in(self, area: Area) -> list[Address]:
        found: list[Address] = []
        for column, rows in self._columns[area.sheet].items():
            if area.left <= column <= area.right:
                first, last = (bisect_left(rows, row, key=lambda x: x[0]) for row in (area.top, area.bottom + 1))
                found += [cell for _, cell in rows[first:last]]
        return list(dict.fromkeys(found))

    def leads_to(self, node: Node) -> list[Node]:
        if node not in self._leads:
            self._leads[node] = [*(self.formulas_in(node) if isinstance(node, Area) else self.areas(node))]
        return self._leads[node]

    @cached_property
    def read_by(self) -> dict[Node, list[Node]]:
        readers: dict[Node, list[Node]] = defaultdict(list)
        for cell in self.reads:
            for area in self.leads_to(cell):
                if area not in readers:
                    for filler in self.leads_to(area):
                        readers[filler].append(area)
                readers[area].append(cell)
        return dict(readers)

    def upstream(self, start: Iterable[Node]) -> set[Address]:
        """These formulas, and all that they depend on."""
        return self._reach(start, upward=True)

    def downstream(self, start: Iterable[Node]) -> set[Address]:
        """These formulas, and all that depend on them."""
        return self._reach(start, upward=False)

    def _reach(self, start: Iterable[Node], upward: bool) -> set[Address]:
        seen = set(start)
        waiting = list(seen)
        while waiting:
            node = waiting.pop()
            for other in self.leads_to(node) if upward else self.read_by.get(node, ()):
                if other not in seen:
                    seen.add(other)
                    waiting.append(other)
        return {node for node in seen if isinstance(node, Address)}
