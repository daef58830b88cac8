"""Where a user's installation lives. Like the installer, this needs only the standard library."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from .names import ADDIN, HOME, POINTER

_ENVIRONMENT = re.compile(r"env-[0-9]+")


class SetupError(Exception):
    """The message says what to do."""


@dataclass(frozen=True)
class Profile:
    """`home` holds numbered Python environments, and a file that names the one in use."""

    local_app_data: Path
    app_data: Path

    @classmethod
    def current(cls) -> "Profile":
        if sys.platform != "win32":
            raise SetupError(
                "the add-in needs Windows, because xlwings UDFs run only there. On this system, recalculate "
                "workbooks with: xlbounds calc BOOK.xlsx"
            )
        else:  # noqa: RET506  # mypy reads only a plain else as the other platform
            return cls(Path(os.environ["LOCALAPPDATA"]), Path(os.environ["APPDATA"]))

    @property
    def home(self) -> Path:
        return self.local_app_data / HOME

    @property
    def pointer(self) -> Path:
        return self.home / POINTER

    @property
    def addin(self) -> Path:
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / ADDIN

    def environments(self) -> list[Path]:
        return [path for path in self.home.glob("env-*") if _ENVIRONMENT.fullmatch(path.name)]

    def in_use(self) -> Path | None:
        name = self.pointer.read_text(encoding="ascii", errors="replace").strip() if self.pointer.is_file() else ""
        return self.home / name if _ENVIRONMENT.fullmatch(name) else None


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run_python(python: Path, *arguments: str | Path) -> str:
    """Its output, from an interpreter that is isolated as the add-in's is. Raises SetupError with its last words."""
    command = [python, "-I", "-X", "utf8", *arguments]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise SetupError(f"{python} does not start: {error.strerror}.") from None
    if done.returncode:
        raise SetupError("\n".join((done.stderr or done.stdout).strip().splitlines()[-3:]) or f"{python} failed.")
    return done.stdout.strip()
