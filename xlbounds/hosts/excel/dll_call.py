"""A test call made as the add-in makes it: through xlwings' DLL, pythonw and COM.

It is run as a script by the environment under test, which may hold another release, so it imports nothing of ours.
Its arguments are the DLL's name and pythonw's arguments.
"""

import ctypes
import importlib
import sys
from typing import Any


class _Variant(ctypes.Structure):
    """COM's VARIANT, where it holds a text or an object."""

    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("unused", ctypes.c_void_p))


def connect(environment: str, dll: str, arguments: str) -> Any:
    """A function that calls a sheet function in the server, which the DLL starts if need be."""
    windows: Any = ctypes
    com = importlib.import_module("pythoncom")
    short, result = ctypes.create_unicode_buffer(1024), _Variant()
    windows.windll.kernel32.GetShortPathNameW(environment, short, len(short))
    command = f'"{short.value}\\Scripts\\pythonw.exe" {arguments}'.encode("mbcs", "replace")
    if windows.WinDLL(f"{short.value}\\{dll}").XLPyDLLActivateAuto(ctypes.byref(result), command, 1):
        # The second line holds Windows' own reason.
        raise ConnectionError(" ".join(ctypes.wstring_at(result.pointer).splitlines()[:2]))
    server = com.ObjectFromAddress(result.pointer, com.IID_IDispatch)
    method = server.GetIDsOfNames("CallUDF")
    return lambda name, *values: server.Invoke(method, 0, com.DISPATCH_METHOD, True, "xlbounds.udfs", name, values)


if __name__ == "__main__":
    try:
        print(connect(sys.prefix, *sys.argv[1:])("BOWERS_UB", 100.0, 20.0, 100.0))
    except OSError as error:
        sys.exit(str(error))
