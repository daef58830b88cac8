"""What the hosts' installers share. They need only the standard library, since they run before anything is
installed.
"""

import subprocess
from pathlib import Path
from typing import NamedTuple


class SetupError(Exception):
    """The message says what to do."""


class PythonFailed(SetupError):
    """The message is its last words, and `output` is all of them."""

    def __init__(self, output: str) -> None:
        super().__init__("\n".join(output.strip().splitlines()[-3:]) or "Python failed, and said nothing.")
        self.output = output


class Check(NamedTuple):
    """One link from a cell to its result. It has a `fix` if it is broken."""

    link: str
    finding: str
    fix: str = ""

    def __str__(self) -> str:
        if self.fix:
            return f"FAIL  {self.link}: {self.finding}\n      Fix: {self.fix}"
        return f"ok    {self.link}: {self.finding}"


def run_python(python: Path, *arguments: str | Path, timeout: float | None = None) -> str:
    """Its output, from an interpreter that is isolated as a spreadsheet's is."""
    command = [python, "-I", "-X", "utf8", *arguments]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace", timeout=timeout
        )
    except OSError as error:
        raise SetupError(f"{python} does not start: {error.strerror}.") from None
    except subprocess.TimeoutExpired:
        raise SetupError(f"Python did not answer within {timeout:g} seconds.") from None
    if done.returncode:
        raise PythonFailed(done.stdout + done.stderr)
    return done.stdout.strip()
