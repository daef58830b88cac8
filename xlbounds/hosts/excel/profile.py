"""Where an installation lives: one user's, or the one for all users."""

import contextlib
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from ..setup import SetupError
from .names import ADDIN, HOME, POINTER

_ENVIRONMENT = re.compile(r"env-[0-9]+")


@dataclass(frozen=True)
class Profile:
    """`home` holds numbered Python environments, and a file that names the one in use."""

    home: Path
    addin: Path
    all_users: bool = False

    @classmethod
    def of_user(cls, local_app_data: Path, app_data: Path) -> "Profile":
        return cls(local_app_data / HOME, app_data / "Microsoft" / "Excel" / "XLSTART" / ADDIN)

    @classmethod
    def current(cls, all_users: bool = False) -> "Profile":
        if os.name != "nt":
            raise SetupError(
                "the Excel add-in needs Windows. On this system, add --host libreoffice, or recalculate "
                "workbooks with: xlbounds calc BOOK.xlsx"
            )
        if not all_users:
            return cls.of_user(Path(os.environ["LOCALAPPDATA"]), Path(os.environ["APPDATA"]))
        home, office = Path(os.environ["PROGRAMW6432"], HOME), _office_folder()
        return cls(home, (office / "XLSTART" if office else home) / ADDIN, all_users=True)

    @property
    def pointer(self) -> Path:
        return self.home / POINTER

    @property
    def log(self) -> Path:
        return self.home / "install.log"

    def environments(self) -> list[Path]:
        return [path for path in self.home.glob("env-*") if _ENVIRONMENT.fullmatch(path.name)]

    def in_use(self) -> Path | None:
        name = self.pointer.read_text(encoding="ascii", errors="replace").strip() if self.pointer.is_file() else ""
        return self.home / name if _ENVIRONMENT.fullmatch(name) else None


def _office_folder() -> Path | None:
    """Where Excel is. It loads the XLSTART there for every user."""
    folder = None
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(OSError):
            key = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
            folder = Path(winreg.QueryValue(winreg.HKEY_LOCAL_MACHINE, key).strip('"')).parent
    # The Store's Excel is in a folder that nobody may write to.
    return folder if folder and folder.is_absolute() and "WindowsApps" not in folder.parts else None


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
