"""The installer and the link to Python on Windows, with nothing mocked. Only the profile's folders are moved.

Packages come from pip's index, or from the folder of wheels that XLBOUNDS_WHEELS names.
"""

import os
import subprocess
import sys
from contextlib import closing
from importlib import metadata
from pathlib import Path

import pytest

from xlbounds.hosts.excel.names import SERVE

pytestmark = pytest.mark.skipif(os.name != "nt", reason="needs Windows")

ROOT = Path(__file__).parents[2]
FROM = ["--wheels", os.environ["XLBOUNDS_WHEELS"]] if "XLBOUNDS_WHEELS" in os.environ else []
# Its arguments are those of dll_call.py. Each start is numbered, as in the add-in.
CALLS = """
import os, runpy, signal, sys
connect = runpy.run_path(sys.argv[1])["connect"]
announced = sys.argv[3].replace("import ", "import os; open('pid', 'w').write(str(os.getpid())); import ")
call = connect(sys.prefix, sys.argv[2], announced + " 1")
assert call("BOWERS_UB", 100.0, ((20.0,), (40.0,)), 100.0) == ((10.0,), (20.0,))
assert call("BOWERS_UB", 100.0, -1.0, 100.0).startswith("#NUM! sigma")
os.kill(int(open("pid").read()), signal.SIGTERM)
try:
    call("XLB_VERSION")
except Exception:
    print(connect(sys.prefix, sys.argv[2], announced + " 2")("BOWERS_UB", 100.0, 60.0, 100.0))
"""


@pytest.fixture
def run(tmp_path):
    folders = {name: tmp_path / "Zoé B" / name for name in ("LOCALAPPDATA", "APPDATA", "PROGRAMW6432")}
    # The DLL garbles a path that is outside the code page, and nearly every code page lacks one of these.
    folders["TEMP"] = folders["TMP"] = tmp_path / "Жук 日本"
    for folder in folders.values():
        folder.mkdir(parents=True, exist_ok=True)
    variables = os.environ | {name: str(folder) for name, folder in folders.items()} | {"XLBOUNDS_NO_PAUSE": "1"}
    variables["PATH"] = os.pathsep.join([sys.base_prefix, variables["PATH"]])

    def run(*command, fails=False):
        done = subprocess.run(
            command, cwd=tmp_path, env=variables, stdin=subprocess.DEVNULL, capture_output=True, timeout=600
        )
        said = (done.stdout + done.stderr).decode(errors="replace")
        assert bool(done.returncode) == fails, said
        return said

    run.home = folders["LOCALAPPDATA"] / "xlbounds"
    run.addin = folders["APPDATA"] / "Microsoft/Excel/XLSTART/xlbounds.xlam"
    return run


def test_install_call_restart_upgrade_and_uninstall(run):
    import win32file

    install, doctor, uninstall = (ROOT / "installer" / f"{name}.cmd" for name in ("install", "doctor", "uninstall"))
    run(install, *FROM)
    assert "ok    Call through the DLL" in run(doctor) and run.addin.is_file()

    python, dll = run.home / "env-1/Scripts/python.exe", f"xlwings64-{metadata.version('xlwings')}.dll"
    assert run(python, "-I", "-c", CALLS, ROOT / "xlbounds/hosts/excel/dll_call.py", dll, SERVE).strip() == "30.0"

    # Python itself is in order, and only a call made as the add-in makes it can tell.
    python.with_name("pythonw.exe").unlink()
    assert "FAIL  Call through the DLL" in run(doctor, fails=True)
    # Opened for reading and shared with nobody, as by Excel.
    with closing(
        win32file.CreateFile(str(run.addin), win32file.GENERIC_READ, 0, None, win32file.OPEN_EXISTING, 0, None)
    ):
        assert "Close every Excel window" in run(install, *FROM, fails=True)
    run(install, *FROM)
    assert [path.name for path in run.home.glob("env-*")] == ["env-2"]
    run(doctor)

    run(uninstall)
    assert not run.home.exists() and not run.addin.exists()


def test_importing_the_functions_leaves_no_hook_that_would_end_excel():
    script = "import {}, xlwings; xlwings._xlwindows.Apps.cleanup = staticmethod(lambda: print('killed'))"
    said = [subprocess.check_output([sys.executable, "-c", script.format(name)]) for name in ("os", "xlbounds.udfs")]
    assert [text.strip() for text in said] == [b"killed", b""]
