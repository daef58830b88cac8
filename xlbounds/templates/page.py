"""Writing a template with XlsxWriter, twice: the second time with the values that the first one gives.

Stored values are what Protected View and previews show.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Sequence
from typing import Any

import xlsxwriter

from ..hosts.headless.book import Address, Area, column_letters
from ..hosts.headless.engine import Recalculation
from ..hosts.headless.reader import read_book
from ..sheet.cells import CellError
from . import look

FORMAT_VERSION = 1

Rule = dict[str, Any]
NUMBER: Rule = {"validate": "decimal", "criteria": ">", "value": -1e100, "error_message": "Enter a number."}
NOT_NEGATIVE: Rule = {"validate": "decimal", "criteria": ">=", "value": 0, "error_message": "Enter 0 or more."}
POSITIVE: Rule = {"validate": "decimal", "criteria": ">", "value": 0, "error_message": "Enter a number above 0."}
COUNT: Rule = {"validate": "integer", "criteria": ">=", "value": 0, "error_message": "Enter a whole number."}
FRACTION: Rule = NUMBER | {"criteria": "between", "value": 0, "maximum": 1, "error_message": "Enter 0% to 100%."}
_NO_ADDIN = "The xlbounds add-in is not loaded, so nothing can be recalculated."


class Template:
    def __init__(self, book: Any, done: Recalculation | None) -> None:
        self.book, self.done = book, done
        self._formats: dict[str, Any] = {}

    def style(self, names: str) -> Any:
        if names not in self._formats:
            merged = {key: value for name in names.split() for key, value in look.STYLES[name].items()}
            self._formats[names] = self.book.add_format({"valign": "vcenter"} | merged)
        return self._formats[names]


class Page:
    """One worksheet. Cells and ranges are in A1 notation, and a style is one or more names from `look`."""

    def __init__(self, template: Template, name: str, widths: Sequence[int], title: str, *lead: str) -> None:
        self._template, self.name = template, name
        self.sheet = sheet = template.book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column_pixels(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.5, 0.5, 0.5, 0.7)
        sheet.fit_to_pages(1, 1)
        sheet.set_footer("&L&8&F, &A&R&8Page &P of &N")
        sheet.set_row(0, 30)
        sheet.set_row(3, 24)
        self.put("A1", title, "title")
        for row, line in enumerate(lead, 2):
            self.put(f"A{row}", line, "lead")

    def _area(self, cells: str) -> Area:
        area = Area.parse(cells, self.name)
        assert area, cells
        return area

    def _corners(self, cells: str) -> list[int]:
        return [edge - 1 for edge in self._area(cells)[1:]]

    def ref(self, cells: str) -> str:
        return f"'{self.name}'!" + re.sub(r"([A-Z]+|[0-9]+)", r"$\1", cells)

    def define(self, name: str, cells: str) -> None:
        self._template.book.define_name(name, f"={self.ref(cells)}")

    def _stored(self, row: int, column: int) -> Any:
        done = self._template.done
        value = done.value(Address(self.name, row + 1, column + 1)) if done else 0
        if isinstance(value, CellError):
            raise ValueError(f"{self.name}!{column_letters(column + 1)}{row + 1} gives {value.code}")
        # Twelve digits are the same on every machine.
        return float(f"{value:.12g}") if isinstance(value, float) else value

    def put(self, cells: str, content: Any, style: str = "cell", stored: Any = None) -> None:
        """A number, a text or a formula, in one cell or merged across a range."""
        row, column, *end = self._corners(cells)
        form = self._template.style(style)
        if end != [row, column]:
            self.sheet.merge_range(row, column, *end, "", form)
        if not content or not isinstance(content, str):
            self.sheet.write(row, column, content, form)
        elif not content.startswith("="):
            self.sheet.write_string(row, column, content, form)
        else:
            value = self._stored(row, column) if stored is None else stored
            if end == [row, column] and "(" in content:
                # Marked as dynamic, or Excel would show an @ before each of our functions.
                self.sheet.write_dynamic_array_formula(row, column, row, column, content, form, value)
            else:
                self.sheet.write_formula(row, column, content, form, value)

    def row(self, start: str, contents: Sequence[Any], styles: str | Sequence[str] = "cell") -> None:
        """Cells to the right of `start`. The last style serves for the rest."""
        row, column, *_ = self._corners(start)
        styles = [styles] if isinstance(styles, str) else styles
        for i, content in enumerate(contents):
            self.put(f"{column_letters(column + i + 1)}{row + 1}", content, styles[min(i, len(styles) - 1)])

    def head(self, start: str, titles: Sequence[Any], height: int = 0, labelled: bool = True) -> None:
        self.row(start, titles, ["head left" if labelled else "head", "head"])
        if height:
            self.sheet.set_row(self._corners(start)[0], height)

    def spill(
        self, cells: str, formula: str, style: str | Callable[[int, int], str] = "cell amount", fixed: bool = False
    ) -> None:
        """A formula that fills a range, and no more if `fixed`. `style` may depend on the row and column within it."""
        top, left, bottom, right = self._corners(cells)
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                form = self._template.style(style if isinstance(style, str) else style(row - top, column - left))
                value = self._stored(row, column)
                if (row, column) == (top, left):
                    write = self.sheet.write_array_formula if fixed else self.sheet.write_dynamic_array_formula
                    write(top, left, bottom, right, formula, form, value)
                elif isinstance(value, str):
                    self.sheet.write_string(row, column, value, form)
                else:
                    self.sheet.write(row, column, value, form)

    def table(self, cells: str, call: str, counter: str, styles: Sequence[str], headed: bool = False) -> None:
        """A call whose table may have any number of rows, in a range of fixed size. Column `counter` numbers them.

        So the formulas beside it need no spill, which LibreOffice and older Excel lack. Rows past the range are cut off.
        """
        top, _, bottom, _ = self._corners(cells)
        rows = f"{counter}{top + 1}:{counter}{bottom + 1}"
        for row in range(top, bottom + 1):
            self.put(f"{counter}{row + 1}", row - top + (not headed), "counter")
        formula = f'=IF({rows}{"<" if headed else "<="}ROWS({call}),{call},"")'
        self.spill(cells, formula, lambda row, column: "head" if headed and not row else styles[column], fixed=True)

    def validate(self, cells: str, rule: Rule) -> None:
        self.sheet.data_validation(*self._corners(cells), dict(rule))

    def input(
        self, start: str, label: str, name: str, value: Any, rule: Rule, hint: str = "", style: str = "edge"
    ) -> None:
        """A label, then a marked, named and validated cell, then a hint."""
        row, column, *_ = self._corners(start)
        cell = f"{column_letters(column + 2)}{row + 1}"
        self.row(start, [label, value, hint][: 2 + bool(hint)], ["cell", f"input {style}", "hint"])
        self.define(name, cell)
        self.validate(cell, rule)

    def input_table(
        self,
        name: str,
        cells: str,
        shaded: int,
        rows: Sequence[Sequence[Any]],
        rules: Sequence[Rule],
        headed: bool = False,
    ) -> None:
        """A named range to paste into. Its first rows are marked as input, and the rest once they are filled."""
        top, left, bottom, right = self._corners(cells)
        for i in range(shaded):
            self.row(
                f"{column_letters(left + 1)}{top + i + 1}",
                rows[i] if i < len(rows) else [None] * len(rules),
                "input edge" + " bold" * (headed and not i),
            )
        for column, rule in enumerate(rules, left):
            self.sheet.data_validation(top + headed, column, bottom, column, dict(rule))
        if headed:
            self.sheet.data_validation(top, left, top, right, {"validate": "any", "input_message": "The header."})
        filled = self._template.book.add_format({"bg_color": look.STYLES["input"]["bg_color"]})
        self.sheet.conditional_format(top + shaded, left, bottom, right, {"type": "no_blanks", "format": filled})
        self.define(name, cells)

    def alert(self, cells: str, watched: Sequence[str], stored: str | None = None) -> None:
        """The reason for the first error among the watched cells, or nothing."""
        formula = '""'
        for cell in reversed(watched):
            formula = f"IF(ISERROR({cell}),XLB_WHY({cell}),{formula})"
        self.put(cells, f'=IFERROR({formula},"{_NO_ADDIN}")', "alert", stored)

    def read_back(self, cells: str, name: str, kind: str, column: int, words: str, decimals: int = 0) -> None:
        """How many rows of a pasted range were read, and a column's total. `words` has a {} for each."""
        read = f'XLB_READ({name},"{kind}")'
        figures = f'"&FIXED(ROWS({read})-1,0)&"', f'"&FIXED(SUM(INDEX({read},0,{column})),{decimals})&"'
        self.put(cells, f'=IFERROR("Read: {words.format(*figures)}","Not read.")', "read")
        self.define(f"read_{kind}", cells.partition(":")[0])

    def colour_verdicts(self, cells: str, good: Sequence[str], bad: Sequence[str]) -> None:
        for words, colour in ((good, look.GREEN), (bad, look.RED)):
            form = self._template.book.add_format({"font_color": colour, "bold": True})
            for word in words:
                rule = {"type": "text", "criteria": "begins with", "value": word, "format": form}
                self.sheet.conditional_format(*self._corners(cells), rule)

    def chart(
        self,
        cell: str,
        size: tuple[int, int],
        title: str,
        axes: tuple[str, str],
        lines: list[look.Line],
        y_format: str = "",
    ) -> None:
        chart = self._template.book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        look.draw(chart, title, axes, lines, y_format)
        chart.set_size({"width": size[0], "height": size[1]})
        self.sheet.insert_chart(cell, chart, {"x_offset": 2, "y_offset": 4, "description": title, "object_position": 2})


def write(title: str, fill: Callable[[Template], None], done: Recalculation | None = None) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "use_future_functions": True}) as book:
        book.set_properties({"title": title, "author": "xlbounds", "created": datetime.datetime(2026, 1, 1)})
        book.set_custom_property("xlbounds_format", FORMAT_VERSION)
        book.set_size(2000, 1150)
        fill(Template(book, done))
    return _with_empty_texts(file)


def write_with_values(title: str, fill: Callable[[Template], None]) -> bytes:
    return write(title, fill, Recalculation(read_book(write(title, fill))))


def _with_empty_texts(file: io.BytesIO) -> bytes:
    """XlsxWriter stores a result of "" as a number with no value, which viewers show as 0."""
    out = io.BytesIO()
    with zipfile.ZipFile(file) as written, zipfile.ZipFile(out, "w") as mended:
        for name in written.namelist():
            content = re.sub(rb'(<c (?:(?!t=")[^>])*)(><f[^<]*</f><v></v>)', rb'\1 t="str"\2', written.read(name))
            mended.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
