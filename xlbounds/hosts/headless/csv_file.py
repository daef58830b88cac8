"""A CSV file as people save it, read into cells: numbers, dates and text. What is ambiguous is refused."""

import codecs
import csv
import datetime
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...sheet.cells import CellError, quote
from ...sheet.reading import dates, numbers
from .book import BookError

# Far above a sheet's million rows of claims.
MOST_BYTES = 200_000_000
# Excel's own limit.
_LONGEST_TEXT = 32_767
# UTF-32's mark starts like UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Once every separator is a space.
_DATE_FORMS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d")
_NAMED_FORMS = tuple(f.replace("M", m) for f in ("%d M %Y", "M %d %Y", "%Y M %d", "%d M %y") for m in ("%b", "%B"))
_TIME = r"[ T]+[0-9]{1,2}:[0-9:.]+ ?(?:[AaPp][Mm]|Z|[+-][0-9:]+)?$"
# Enough lines to show the delimiter.
_SAMPLE = 200


def read_csv(path: Path, one_column: bool = False, years_suffice: bool = False) -> list[list[Any]]:
    """Rows of one length. `one_column` says that the target has no room for more.

    With `years_suffice`, dates whose day and month could be either way round stay text, and are not refused.
    """
    text, delimiter = _decoded(path), ""
    if declared := re.match(r'"?sep=(.)"?\r?\n', text):
        text, delimiter = text[declared.end() :], declared[1]
    try:
        delimiter = delimiter or _delimiter(text, one_column)
        rows = [[cell.strip() for cell in row] for row in _split(text, delimiter)]
        rows = _squared(rows)
        return _with_dates(_with_numbers(rows, delimiter), years_suffice)
    except csv.Error as error:
        raise BookError(f"{path} is not a CSV file ({error}).") from None
    except CellError as error:
        raise BookError(f"{path}: {error.reason}") from None


def _refusal(reason: str) -> CellError:
    return CellError("", reason)


def _decoded(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise BookError(f"{path} cannot be opened ({error.strerror}).") from None
    if len(data) > MOST_BYTES or data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BookError(f"{path} is not a CSV file of under {MOST_BYTES // 10**6} MB. Save the sheet as CSV.")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and b"\0" in data[:100]:
        encoding = "utf-16-le" if data[1:100:2].count(0) > data[:100:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8").rstrip("\x1a")
    except UnicodeDecodeError:
        if encoding:
            raise BookError(f"{path} is damaged, or is not text.") from None
    # Code pages agree on digits. A wrong guess spoils only a name, or an amount's sign, which is then refused.
    return data.decode("cp1252", "replace")


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str, one_column: bool) -> str:
    """The first of tab, semicolon and bar that most lines have, since a comma may be in a number too."""
    head = "".join(io.StringIO(text, newline="").readlines(100 * _SAMPLE)[:_SAMPLE])
    lines = [line for line in head.splitlines() if line.strip()]
    for mark in "\t;|":
        if 2 * sum(len(row) > 1 for row in _split(head, mark)) > len(lines):
            return mark
    split = [row for row in _split(head, ",") if row]
    with_commas = [line for line, row in zip(lines, split, strict=False) if len(row) > 1]
    if with_commas and all(map(numbers.looks_numeric, with_commas)):
        # Each line could be one number with a comma in it, or several numbers.
        if len(with_commas) < len(lines) and (
            one_column or not all(dates.is_year(row[0]) for row in split if len(row) > 1)
        ):
            return "\t"
        if one_column:
            raise _refusal(f"{quote(with_commas[0])} could be one number or several. Add a header line.")
    return ","


def _squared(rows: list[list[str]]) -> list[list[str]]:
    """Without blank lines at either end or blank columns at the right. A line with too many fields is an error."""
    filled = [i for i, row in enumerate(rows) if any(row)]
    if not filled:
        raise _refusal("it is empty.")
    lengths = Counter(len(rows[i]) for i in filled)
    usual = max(lengths, key=lambda length: (lengths[length], -length))
    header = next(
        (
            len(rows[i])
            for i in filled[:10]
            if sum(map(bool, rows[i])) > 1 and not any(map(numbers.looks_numeric, rows[i]))
        ),
        0,
    )
    for i in filled:
        if any(rows[i][header or usual :]) and any(map(numbers.looks_numeric, rows[i])):
            raise _refusal(
                f"line {i + 1} has more fields than the others. Put quotes round a number or a text with a comma in it."
            )
        if max(map(len, rows[i])) > _LONGEST_TEXT:
            raise _refusal(f"line {i + 1} has more text in one field than a cell can hold. Look for an unclosed quote.")
    used = [j for j in range(max(lengths)) if any(j < len(rows[i]) and rows[i][j] for i in filled)]
    return [(row + [""] * used[-1] + [""])[used[0] : used[-1] + 1] for row in rows[: filled[-1] + 1]]


def _with_numbers(rows: list[list[str]], delimiter: str) -> list[list[Any]]:
    def reader(point: str) -> list[list[Any]]:
        return [
            [numbers.read(x, f"line {i}", point) if numbers.looks_numeric(x) else x or None for x in row]
            for i, row in enumerate(rows, 1)
        ]

    figures = [cell for row in rows for cell in row if numbers.looks_numeric(cell)]
    # Where commas part the fields, a decimal comma needs evidence.
    usual = delimiter == "," and any(len(row) > 1 for row in rows)
    if usual and all(numbers.peek(cell, ".") is not None for cell in figures):
        numbers.check_one_currency(figures, "it")
        return reader(".")
    return numbers.consistently(reader, figures, "it")


def _with_dates(rows: list[list[Any]], years_suffice: bool) -> list[list[Any]]:
    for column in range(len(rows[0])):
        texts = {row[column] for row in rows if dates.is_date(row[column])}
        readings = [found for form in (*_DATE_FORMS, "named") if texts and (found := _dates(texts, form))]
        differing = next((text for text in sorted(texts) if len({found[text] for found in readings}) > 1), None)
        if differing and not years_suffice:
            raise _refusal(f"the date {quote(differing)} can be read two ways. Write dates like 2024-02-01.")
        if readings and not differing:
            for row in rows:
                row[column] = readings[0].get(row[column], row[column])
    return rows


def _dates(texts: set[str], form: str) -> dict[str, datetime.date] | None:
    """Each text as a date, if all of them are in this form."""
    found = {}
    for text in texts:
        plain = re.sub("[-/., ]+", " ", re.sub(_TIME, "", text))
        for each in _NAMED_FORMS if form == "named" else [form]:
            try:
                day = datetime.datetime.strptime(plain, each).date()
            except ValueError:
                continue
            # Excel takes two-digit years from 30 on as 1930, where Python waits until 69.
            found[text] = day.replace(year=day.year - 100) if "%y" in each and day.year >= 2030 else day
            break
        else:
            return None
    return found
