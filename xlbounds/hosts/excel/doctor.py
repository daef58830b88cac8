"""Checks on each link from Excel to a result."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..setup import Check, SetupError, run_python
from .names import SERVE
from .profile import Profile, python_in

_REINSTALL = "Close Excel and run install.cmd."
_BLOCKED = f"{_REINSTALL} If it still fails, something stops pythonw.exe: give docs/it.md to your IT department."
# Seconds. A first start under antivirus can take a minute.
_PATIENCE = 180
_VERSIONS = "import importlib.metadata as m; print(m.version('xlbounds'), m.version('xlwings'))"
# The second formula needs scipy. xlwings has `serve` only where pywin32 loads. An older release leaves
# xlwings' hook at exit in place, so none may be registered.
_TEST_CALL = """\
import atexit, os
atexit.register = lambda hook, *arguments, **named: hook
import xlbounds.udfs as f, xlwings
assert os.name != 'nt' or hasattr(xlwings, 'serve'), 'pywin32 does not load'
got = f.BOWERS_UB(100, 20, 100), f.MODEL_SL('normal', 0, 1, 0)
assert got[0] == 10 and not isinstance(got[1], str) and abs(got[1] - 0.3989) < 1e-4, got
"""
# Signing changes an add-in's bytes, and saving it in Excel may change its spacing and capitals.
_SAME_CODE = """\
import re, sys, pyopenvba
def code(path):
    with pyopenvba.ExcelFile(path) as file:
        texts = {name: file.get_module(name) for name in file.module_names()}
    return {name: re.sub(r'(?m)^Attribute .*|\\s', '', text).lower() for name, text in texts.items()}
sys.exit(code(sys.argv[1]) != code(sys.argv[2]))
"""


def examine_environment(environment: Path) -> Iterator[Check]:
    python, link, fix = python_in(environment), "Interpreter", _REINSTALL
    try:
        yield Check(link, f"{run_python(python, '--version')} in {environment}")
        link = "Versions"
        own, xlwings = run_python(python, "-c", _VERSIONS).split()
        yield Check(link, f"xlbounds {own}, xlwings {xlwings}")
        names = [f"xlwings{bits}-{xlwings}.dll" for bits in (32, 64)]
        if missing := [name for name in names if not (environment / name).is_file()]:
            yield Check("DLL", f"{' and '.join(missing)} missing", f"See if antivirus removed it. {_REINSTALL}")
            return
        yield Check("DLL", " and ".join(names))
        # Directly first, since pythonw has nowhere to say what went wrong.
        link = "Test call"
        run_python(python, "-c", _TEST_CALL)
        yield Check(link, "BOWERS_UB(100,20,100) is 10")
        if os.name == "nt":
            link, fix = "Call through the DLL, pythonw and COM", _BLOCKED
            got = run_python(python, Path(__file__).with_name("dll_call.py"), names[1], SERVE, timeout=_PATIENCE)
            yield Check(link, f"BOWERS_UB(100,20,100) is {got.removesuffix('.0')}", _REINSTALL * (got != "10.0"))
    except SetupError as error:
        yield Check(link, str(error).splitlines()[-1], fix)


def addin_for(environment: Path) -> bytes:
    """Built by the environment itself, so that it matches that environment's functions and DLL."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "built.xlam")
        run_python(python_in(environment), "-m", "xlbounds", "addin", "build", "--out", out)
        return out.read_bytes()


def _belongs(addin: Path, environment: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "built.xlam")
        built.write_bytes(addin_for(environment))
        try:
            run_python(python_in(environment), "-c", _SAME_CODE, addin, built)
        except SetupError:
            return False
    return True


def examine(profile: Profile) -> list[Check]:
    environment = profile.in_use()
    if environment is None:
        return [Check("Installation", f"none in {profile.home}", _REINSTALL)]
    checks = list(examine_environment(environment))
    if not profile.addin.is_file():
        checks.append(Check("Add-in", f"{profile.addin} is missing", _REINSTALL))
    elif not any(check.fix for check in checks) and not _belongs(profile.addin, environment):
        checks.append(Check("Add-in", f"{profile.addin} is not the one for this installation", _REINSTALL))
    else:
        checks.append(Check("Add-in", str(profile.addin)))
    if profile.all_users:
        return [check._replace(fix=check.fix.replace(_REINSTALL, "Ask IT to install it again.")) for check in checks]
    return checks


def examine_in_use(own: Profile, shared: Profile) -> list[Check]:
    """The installation that the add-in would use."""
    if not shared.in_use():
        return examine(own)
    checks = examine(shared)
    if own.in_use():
        checks.append(Check("Installation", f"there is a second one, in {own.home}", "Run uninstall.cmd to remove it."))
    return checks
