import asyncio  # noqa: F401  # imported before the platform is disguised
import ctypes
import importlib
import os
import sys
from types import SimpleNamespace
from unittest import mock

import pytest

import xlbounds.sheet.functions
from tests.hosts.excel.simulator import Excel, read_modules
from xlbounds.hosts.excel.build import build_addin

PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlbounds.xlam"
    path.write_bytes(build_addin())
    return path


@pytest.fixture(scope="module")
def windows_xlwings():
    """xlwings' real Windows code and our UDFs under its real decorators, with only pywin32 stubbed."""
    stubs = {name: mock.MagicMock(name=name, __file__=__file__) for name in PYWIN32.split()}
    for name, stub in stubs.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(stubs[parent], child, stub)
    stubs["pywintypes"].TimeType = type("TimeType", (), {})
    stubs["win32com.server.util"].unwrap.side_effect = ValueError("not a wrapped Python object")
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(stubs["win32com.client"], name, type(name, (), {}))

    def ours(name):
        return name.partition(".")[0] == "xlwings" or name.endswith(("xlbounds.udfs", ".safe_xlwings")) or name in stubs

    before = {name: sys.modules.pop(name) for name in list(sys.modules) if ours(name)}
    sys.modules.update(stubs)
    with (
        mock.patch.object(sys, "platform", "win32"),
        mock.patch.multiple(ctypes, PyDLL=mock.DEFAULT, windll=mock.DEFAULT, oledll=mock.DEFAULT, create=True),
        mock.patch.dict(sys.modules, dict.fromkeys(["pandas", "matplotlib", "PIL", "polars", "plotly"])),
        mock.patch.dict(os.environ, APPDATA="."),
    ):
        xlwings = importlib.import_module("xlwings")
        loaded = {name: module for name, module in sys.modules.items() if ours(name)}
    sys.modules.update(loaded)
    with mock.patch.object(xlbounds, "udfs", None, create=True):
        yield SimpleNamespace(xw=xlwings, udfs=importlib.import_module("xlbounds.udfs"))
    xlwings.com_server.loop.close()
    for name in [name for name in sys.modules if ours(name)]:
        del sys.modules[name]
    sys.modules.update(before)


@pytest.fixture(scope="module")
def modules(addin):
    return read_modules(addin)


@pytest.fixture
def excel(modules, windows_xlwings, monkeypatch):
    excel = Excel(modules, windows_xlwings.xw, monkeypatch)
    for cell, value in {"A1": 20, "A2": 40, "B1": 60, "C1": "abc"}.items():
        excel.sheet.set_value(cell, value)
    excel.run('Range("D1").Value = CVErr(2007)\nRange("E1").Value = DateSerial(2024, 1, 5)\nRange("F1").Value = True')
    return excel
