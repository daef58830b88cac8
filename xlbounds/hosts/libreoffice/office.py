"""Finding LibreOffice and the user's profile, and running it without a window."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from ..setup import SetupError

# Seconds. A first start makes a profile, which takes a few.
_PATIENCE = 120
_USUAL = ("/Applications/LibreOffice.app/Contents/MacOS/soffice", r"C:\Program Files\LibreOffice\program\soffice.com")
GET_IT = (
    "Install LibreOffice with its Python support. On Debian or Ubuntu: sudo apt install libreoffice-calc python3-uno"
)


def find_soffice() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_USUAL))), None)


def user_profile() -> Path:
    """The folder that holds `user`. LibreOffice has called it 4 since its version 4."""
    # LibreOffice itself reads this variable, in this spelling.
    if moved := os.environ.get("UserInstallation"):  # noqa: SIM112
        return Path(url2pathname(urlparse(moved).path))
    usual = {
        "darwin": Path.home() / "Library/Application Support/LibreOffice",
        "win32": Path(os.environ.get("APPDATA", ""), "LibreOffice"),
    }
    return (
        usual.get(sys.platform, Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice")) / "4"
    )


def run_soffice(profile: Path, *arguments: str | Path) -> None:
    if not (soffice := find_soffice()):
        raise SetupError(f"LibreOffice was not found. {GET_IT}")
    command = [soffice, f"-env:UserInstallation={profile.resolve().as_uri()}", "--headless", "--norestore", *arguments]
    try:
        subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_PATIENCE,
            env=office_variables(),
        )
    except subprocess.TimeoutExpired:
        raise SetupError(f"LibreOffice did not finish within {_PATIENCE} seconds.") from None


def office_variables() -> dict[str, str]:
    """A Linux system's LibreOffice takes the first python3 on the PATH for its own, and crashes if it is not."""
    variables = {name: x for name, x in os.environ.items() if not name.startswith("PYTHON")}
    return variables | {"PATH": f"/usr/bin:{os.environ.get('PATH', '')}"} if sys.platform == "linux" else variables
