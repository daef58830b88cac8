"""Installing, upgrading and removing the add-in.

An upgrade builds and proves a new environment beside the old one, and only then switches to it.
"""

import contextlib
import os
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import TextIO

from ..setup import PythonFailed, SetupError, run_python
from .doctor import addin_for, examine_environment
from .packages import cause_and_mend, pip_arguments
from .profile import Profile, python_in


def install(profile: Profile, source: str | None = None, wheels: Path | None = None) -> str:
    _refuse_if_unfit(profile)
    requirement = pip_arguments(source, wheels)
    _refuse_if_locked(profile)
    number = max((int(path.name[4:]) for path in profile.environments()), default=0) + 1
    environment = profile.home / f"env-{number}"
    print(f"Installing into {environment}. This takes a minute or two.", flush=True)
    with profile.log.open("w", encoding="utf-8") as log:
        try:
            _build(environment, requirement, log)
            _switch(profile, environment, addin_for(environment))
        except (SetupError, OSError) as error:
            print(error, file=log)
            kept = "The version that you had is still in place." if profile.in_use() else "Nothing was installed."
            raise SetupError(f"the installation failed. {kept}\n{error}\nThe log is {profile.log}") from None
        finally:
            _remove_environments(profile, keep=profile.in_use())
    if profile.addin.parent == profile.home:
        return f"Installed, but Excel was not found. Copy {profile.addin} to the XLSTART folder beside EXCEL.EXE."
    return f"Installed {profile.addin}.\nStart Excel and open self_test.xlsx, from the workbooks folder, to prove it."


def uninstall(profile: Profile) -> str:
    files = [profile.addin, profile.pointer, profile.log]
    if not (any(file.exists() for file in files) or profile.environments()):
        return f"xlbounds is not installed for {'all users' if profile.all_users else 'this user'}."
    _refuse_if_locked(profile)
    for file in files:
        file.unlink(missing_ok=True)
    _remove_environments(profile, keep=None)
    if left := profile.environments():
        raise SetupError(f"the add-in is removed, but {left[0]} is in use. Close Excel and run uninstall.cmd again.")
    with contextlib.suppress(OSError):
        profile.home.rmdir()
    return "xlbounds is removed. Your workbooks, and Python itself, are untouched."


def _refuse_if_unfit(profile: Profile) -> None:
    if "$(" in str(profile.home):
        raise SetupError(f'xlwings cannot start Python from a folder with "$(" in its path, like {profile.home}.')
    if (platform := sysconfig.get_platform()).startswith("win") and platform != "win-amd64":
        raise SetupError(
            f"this Python is for {platform}, for which xlwings has no DLL or scipy no build. Install the x64 one, "
            '"Windows installer (64-bit)" at python.org. It runs on ARM too.'
        )
    # An environment runs its base Python, so all users must be able to run that, and none to change it.
    if profile.all_users and not Path(sys.base_prefix).resolve().is_relative_to(profile.home.parent.resolve()):
        raise SetupError(
            f"this Python is in {sys.base_prefix}. For all users it must be under {profile.home.parent}: "
            'install it with "Install for all users".'
        )


def _build(environment: Path, requirement: list[str], log: TextIO) -> None:
    print(sys.version, sys.executable, sep="\n", file=log)
    try:
        run_python(Path(sys.executable), "-m", "venv", environment)
        pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-input", *requirement]
        print(run_python(python_in(environment), *pip), file=log)
    except PythonFailed as failure:
        print(failure.output, file=log)
        raise SetupError(cause_and_mend(failure.output, offline="--no-index" in requirement)) from None
    for check in examine_environment(environment):
        print(check, file=log)
        if check.fix:
            raise SetupError(str(check))


def _locked(addin: Path) -> SetupError:
    return SetupError(f"{addin} is in use. Close every Excel window, then try again.")


def _refuse_if_locked(profile: Profile) -> None:
    try:
        profile.home.mkdir(parents=True, exist_ok=True)
        profile.log.touch()
    except PermissionError:
        raise SetupError(f"you may not write to {profile.home}. Run this as an administrator.") from None
    try:
        with contextlib.suppress(FileNotFoundError):
            profile.addin.open("r+b").close()
    except PermissionError:
        raise _locked(profile.addin) from None


def _replace(path: Path, content: bytes, staging: Path) -> None:
    staged = staging / f"{path.name}.new"
    try:
        staged.write_bytes(content)
        os.replace(staged, path)
    finally:
        staged.unlink(missing_ok=True)


def _switch(profile: Profile, environment: Path, addin: bytes) -> None:
    before = profile.pointer.read_bytes() if profile.pointer.exists() else None
    profile.addin.parent.mkdir(parents=True, exist_ok=True)
    _replace(profile.pointer, environment.name.encode() + b"\r\n", profile.home)
    try:
        # Staged outside XLSTART, where Excel would open any stray file.
        _replace(profile.addin, addin, profile.addin.parent.parent)
    except BaseException as error:
        if before is None:
            profile.pointer.unlink()
        else:
            _replace(profile.pointer, before, profile.home)
        if isinstance(error, PermissionError):
            raise _locked(profile.addin) from None
        raise


def _remove_environments(profile: Profile, keep: Path | None) -> None:
    """Those in use stay until the next time."""
    for environment in profile.environments():
        if environment != keep:
            with contextlib.suppress(OSError):
                # Windows will not move a folder that has open files, so this spares one that is running.
                shutil.rmtree(environment.rename(environment.with_name(f"env-0{environment.name[4:]}")))
