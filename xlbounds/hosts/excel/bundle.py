"""A zip for Windows that installs with no network."""

import re
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Sequence
from pathlib import Path

from ..setup import PythonFailed, SetupError, run_python
from .packages import CHECKOUT, cause_and_mend

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
_FILES = ("xlbounds/**/*.py", "installer/*.cmd", "workbooks/*.xlsx", "docs/*", "README.md", "LICENSE")


def write_bundle(out: Path, pythons: Sequence[str] = PYTHONS) -> None:
    if not (CHECKOUT / "installer" / "install.cmd").is_file() or not (CHECKOUT / "pyproject.toml").is_file():
        raise SetupError("the zip is built from a clone of the project: python installer/run.py addin bundle")
    with tempfile.TemporaryDirectory() as folder:
        try:
            _pip("wheel", "--no-deps", "--wheel-dir", folder, str(CHECKOUT))
            for python in pythons:
                _download(python, folder)
        except PythonFailed as failure:
            raise SetupError(f"the zip was not built.\n{cause_and_mend(failure.output, offline=False)}") from None
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as bundle:
            for path in sorted(path for pattern in _FILES for path in CHECKOUT.glob(pattern)):
                bundle.write(path, "xlbounds" / path.relative_to(CHECKOUT))
            for wheel in sorted(Path(folder).iterdir()):
                bundle.write(wheel, f"xlbounds/installer/wheels/{wheel.name}", zipfile.ZIP_STORED)


def _pip(*arguments: str) -> None:
    run_python(Path(sys.executable), "-m", "pip", "--disable-pip-version-check", "--no-input", *arguments)


def _download(python: str, folder: str) -> None:
    needs = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    xlwings = next(need for need in needs if re.match(r"xlwings\b", need))
    download = [
        "download",
        "--dest",
        folder,
        "--platform",
        "win_amd64",
        "--python-version",
        python,
        "--only-binary=:all:",
    ]
    # pip would fetch what xlwings needs on this system, not on Windows.
    _pip(*download, "--no-deps", xlwings)
    _pip(*download, "pywin32", *(need for need in needs if need != xlwings))
