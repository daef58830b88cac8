"""Workbooks for the tests of `calc`."""

import io
import re
import zipfile

from tests.support import workbook
from xlbounds.templates import published


def book_of(formulas, names=(), more=lambda book, sheet: None):
    def fill(book, sheet):
        data = book.add_worksheet("Ann's data")
        columns = [{"header": title} for title in ("From", "To", "No. [#]")]
        data.add_table("B2:D13", {"name": "Dental", "data": published.DENTAL, "columns": columns, "total_row": True})
        for cell, content in formulas.items():
            if isinstance(content, str) and content.startswith("="):
                sheet.write_dynamic_array_formula(cell, content, None, 12345)
            else:
                sheet.write(cell, content)
        for name, definition in dict(names).items():
            book.define_name(name, definition)
        more(book, sheet)

    return workbook(fill)


def edited(content, edits):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(out, "w") as after:
        for name in before.namelist():
            text = before.read(name).decode()
            for pattern, replacement in edits.items():
                text = re.sub(pattern, replacement, text)
            after.writestr(name, text)
    return out.getvalue()


def as_excel_saves(content):
    link = '<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/>'
    return edited(content, {'(<Relationship [^>]*Target="styles.xml"/>)': rf"\1{link}"})
