import io
import re
import subprocess
import sys
import zipfile
from importlib import metadata
from types import SimpleNamespace

import olefile
import pytest
import pyvbaanalysis

from tests.hosts.excel.simulator import read_modules, without_attributes
from xlbounds.hosts.excel import source
from xlbounds.sheet.functions import FUNCTIONS


def test_another_process_builds_the_same_bytes(addin, tmp_path):
    out = tmp_path / "é a.xlam"
    subprocess.run([sys.executable, "-m", "xlbounds", "addin", "build", "--out", out], check=True, capture_output=True)
    assert out.read_bytes() == addin.read_bytes()


def test_an_independent_reader_finds_our_source(addin):
    found = read_modules(addin)
    assert {name: without_attributes(found[name]) for name in source.modules()} == source.modules()
    assert "VB_PredeclaredId = True" in found["ThisWorkbook.cls"]
    assert f'"xlwings64-{metadata.version("xlwings")}.dll"' in found["XlbSystem.cls"]
    assert "Zoomer Analytics" in found["XlbNotices.bas"]
    with zipfile.ZipFile(addin) as package:
        assert b"addin.macroEnabled" in package.read("[Content_Types].xml")


def test_the_project_claims_no_compiled_cache(addin):
    """MS-OVBA 2.3.4.1."""
    with zipfile.ZipFile(addin) as package, olefile.OleFileIO(package.read("xl/vbaProject.bin")) as project:
        stream = project.openstream("VBA/_VBA_PROJECT").read()
    assert stream[:5] == b"\xcc\x61\xff\xff\x00" and len(stream) == 7


@pytest.mark.skipif(sys.platform == "win32", reason="there the Windows tests meet the real hook")
def test_no_hook_of_xlwings_runs_at_exit():
    script = (
        "import atexit, sys, types; hooks = sys.modules['xlwings._xlwindows'] = types.ModuleType('hooks'); "
        "import xlwings; hooks.cleanup = atexit.register(lambda: print('killed')); import xlbounds.udfs"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b""


def test_the_vba_lints_clean(addin):
    findings = pyvbaanalysis.analyze_workbook(addin)
    assert "XlbBridge" in findings and not any(findings.values())
    assert pyvbaanalysis.analyze_module("Function F(n, N, Next)\nEnd Function\n"), "the linter must be able to object"


def test_vbas_limits_hold():
    for text in source.modules().values():
        assert text.isascii() and max(map(len, text.splitlines())) < 1000
        assert not re.search(r"(.* _\n){24}", text)
    assert all(len(x.help) <= 255 for f in FUNCTIONS.values() for x in (f, *f.arguments))


def test_a_cell_cannot_reach_a_windows_call():
    assert not any("Declare " in text for name, text in source.modules().items() if name.endswith(".bas"))


def test_text_stays_text_in_vba():
    assert source.literal('a" : Kill "é\n') == '"a"" : Kill """ & ChrW(233) & "" & ChrW(10) & ""'


def test_xlwings_own_importer_makes_wrappers_that_lint_clean(windows_xlwings):
    out = io.StringIO()
    generate = windows_xlwings.xw.udfs.generate_vba_wrapper
    generate("xlbounds.udfs", windows_xlwings.udfs, out, SimpleNamespace(Name="book.xlsm"))
    wrappers = out.getvalue()
    assert set(re.findall(r"(?m)^Function (\w+)", wrappers)) == set(FUNCTIONS)
    assert "Function BOWERS_UB(mu, sigma, t, Optional limit, Optional share)" in wrappers
    findings = pyvbaanalysis.analyze_module('#Const App = "Microsoft Excel"\n' + wrappers)
    # xlwings never writes Option Explicit.
    assert [finding.code for finding in findings] == ["option-explicit-missing"]
    declared = windows_xlwings.udfs.BOWERS_UB.__xlfunc__
    assert (declared["category"], declared["args"][0]["doc"]) == ("xlbounds", "The mean of the loss.")


def test_stock_wrappers_pass_an_omitted_argument_as_an_integer(windows_xlwings):
    server = windows_xlwings.xw.com_server.XLPython()
    assert server.CallUDF("xlbounds.udfs", "BOWERS_UB", (100.0, 20.0, 100.0, -2147352572, 0.5)) == 5
