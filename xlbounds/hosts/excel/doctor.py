"""Checks on each link from Excel to a result."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .profile import Profile, SetupError, python_in, run_python

_REINSTALL = "Close Excel and run install.cmd."
_VERSIONS = "import importlib.metadata as m; print(m.version('xlbounds'), m.version('xlwings'))"
# The second formula needs scipy. xlwings has `serve` only where pywin32 loads.
_TEST_CALL = """\
import os, xlwings, xlbounds.udfs as f
assert os.name != 'nt' or hasattr(xlwings, 'serve'), 'pywin32 does not load'
got = f.BOWERS_UB(100, 20, 100), f.MODEL_SL('normal', 0, 1, 0)
assert got[0] == 10 and not isinstance(got[1], str) and abs(got[1] - 0.3989) < 1e-4, got
"""


class Check(NamedTuple):
    link: str
    finding: str
    fix: str = ""

    def __str__(self) -> str:
        return f"{'FAIL' if self.fix else 'ok  '}  {self.link}: {self.finding}" + f"\n      Fix: {self.fix}" * bool(
            self.fix
        )


def examine_environment(environment: Path) -> Iterator[Check]:
    python, link = python_in(environment), "Interpreter"
    try:
        yield Check(link, f"{run_python(python, '--version')} in {environment}")
        link = "Versions"
        own, xlwings = run_python(python, "-c", _VERSIONS).split()
        yield Check(link, f"xlbounds {own}, xlwings {xlwings}")
        names = [f"xlwings{bits}-{xlwings}.dll" for bits in (32, 64)]
        if missing := [name for name in names if not (environment / name).is_file()]:
            yield Check("DLL", f"{' and '.join(missing)} missing", f"See if antivirus removed it. {_REINSTALL}")
        else:
            yield Check("DLL", " and ".join(names))
        link = "Test call"
        run_python(python, "-c", _TEST_CALL)
        yield Check(link, "BOWERS_UB(100,20,100) is 10")
    except SetupError as error:
        yield Check(link, str(error).splitlines()[-1], _REINSTALL)


def addin_for(environment: Path) -> bytes:
    """Built by the environment itself, so that it matches that environment's functions and DLL."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "built.xlam")
        run_python(python_in(environment), "-m", "xlbounds", "addin", "build", "--out", out)
        return out.read_bytes()


def examine(profile: Profile) -> list[Check]:
    environment = profile.in_use()
    if environment is None:
        return [Check("Installation", f"none in {profile.home}", _REINSTALL)]
    checks = list(examine_environment(environment))
    if not profile.addin.is_file():
        return [*checks, Check("Add-in", f"{profile.addin} is missing", _REINSTALL)]
    if not any(check.fix for check in checks) and profile.addin.read_bytes() != addin_for(environment):
        return [*checks, Check("Add-in", f"{profile.addin} is not the one for this installation", _REINSTALL)]
    return [*checks, Check("Add-in", str(profile.addin))]
