"""The add-in's VBA: the modules in vba/, and those generated from the function declarations."""

import re
from importlib import metadata, resources

from ...sheet.cells import ERROR_NUMBERS, MOST_INPUT_CELLS, too_many_cells
from ...sheet.function import Function
from ...sheet.functions import CATEGORY, FUNCTIONS, WHY, WHY_HELP
from . import names


def literal(text: str) -> str:
    """A VBA expression for the text. It is pure ASCII, so it means the same in every code page."""
    return '"' + re.sub(r"[^ -~]", lambda c: f'" & ChrW({ord(c[0])}) & "', text.replace('"', '""')) + '"'


def _wrapper(function: Function) -> str:
    arguments = [argument.name for argument in function.arguments]
    parameters = [f"{'Optional ' * (i >= function.leading_required)}{x} As Variant" for i, x in enumerate(arguments)]
    values = ", ".join(f"XlbValue({name})" for name in arguments)
    return (
        f"Public Function {function.name}({', '.join(parameters)}) As Variant\n"
        f'    {function.name} = XlbCall("{function.name}", Array({values}))\n'
        "End Function\n"
    )


def _functions() -> str:
    why = (
        f"Public Function {WHY}(cell As Variant) As Variant\n"
        f"    If IsObject(cell) Then {WHY} = XlbReason(cell.Cells(1, 1)) Else {WHY} = CVErr(xlErrValue)\n"
        "End Function\n"
    )
    return "\n".join(["' Generated.\nOption Explicit\n", *map(_wrapper, FUNCTIONS.values()), why])


def _description(name: str, text: str, arguments: list[str]) -> str:
    call = f"    Application.MacroOptions Macro:=prefix & {literal(name)}, Description:={literal(text)}"
    call += f", Category:={literal(CATEGORY)}"
    if arguments:
        call += ", ArgumentDescriptions:=Array( _\n        " + ", _\n        ".join(map(literal, arguments)) + ")"
    return call


def _help() -> str:
    calls = [_description(f.name, f.help, [a.help for a in f.arguments]) for f in FUNCTIONS.values()]
    return "\n".join(
        [
            "' Generated.\nOption Explicit\nOption Private Module\n\nPublic Sub XlbDescribeFunctions()",
            '    Dim prefix As String\n    prefix = "\'" & ThisWorkbook.Name & "\'!"',
            *calls,
            _description(WHY, WHY_HELP, ["The cell that shows the error."]),
            "End Sub\n",
        ]
    )


def _notices() -> str:
    """The DLL's declaration follows xlwings' own, and the empty add-in is pyOpenVBA's."""
    text = "xlbounds is under the MIT licence. It includes parts of these, under their licences.\n"
    for package in ("xlwings", "pyOpenVBA"):
        licence = next(f for f in metadata.files(package) or () if f.stem == "LICENSE" and ".dist-info" in f.parts[0])
        text += f"\n--- {package} ---\n{licence.read_text(encoding='utf-8')}"
    return "".join(f"' {line}".rstrip() + "\n" for line in text.encode("ascii", "replace").decode().splitlines())


def modules() -> dict[str, str]:
    """Each module's source, by file name."""
    cases = (f'        Case "{code}": ErrorOf = CVErr({n})' for code, n in ERROR_NUMBERS.items())
    blanks = {
        "xlwings": metadata.version("xlwings"),
        "home": names.HOME,
        "pointer": names.POINTER,
        "addin": names.ADDIN,
        "serve": literal(names.SERVE),
        "most_cells": str(MOST_INPUT_CELLS),
        "too_many_cells": literal(str(too_many_cells("A range"))),
        "names": " ".join([*FUNCTIONS, WHY]),
        "error_cases": "\n".join(cases),
    }
    written = {
        file.name: re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], file.read_text(encoding="ascii"))
        for file in resources.files(__package__).joinpath("vba").iterdir()
    }
    generated = {"XlbFunctions.bas": _functions(), "XlbHelp.bas": _help(), "XlbNotices.bas": _notices()}
    return dict(sorted((written | generated).items()))
