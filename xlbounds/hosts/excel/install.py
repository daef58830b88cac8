"""Installing, upgrading and removing the add-in for one user.

An upgrade builds and proves a new environment beside the old one, and only then switches to it.
"""

import contextlib
import json
import os
import shutil
import sys
from importlib import metadata
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from .doctor import addin_for, examine_environment
from .profile import Profile, SetupError, python_in, run_python

_CHECKOUT = Path(__file__).resolve().parents[3]


def install(profile: Profile, source: str | None = None, wheels: Path | None = None) -> str:
    if "$(" in str(profile.home):
        raise SetupError(f'xlwings cannot start Python from a folder with "$(" in its path, like {profile.home}.')
    requirement = _pip_arguments(source, wheels)
    _refuse_if_locked(profile.addin)
    number = max((int(path.name[4:]) for path in profile.environments()), default=0) + 1
    environment = profile.home / f"env-{number}"
    print(f"Installing into {environment}. This takes a minute or two.", flush=True)
    try:
        run_python(Path(sys.executable), "-m", "venv", environment)
        run_python(python_in(environment), "-m", "pip", "install", "--disable-pip-version-check", *requirement)
        for check in examine_environment(environment):
            if check.fix:
                raise SetupError(f"{check.link}: {check.finding}")
        _switch(profile, environment, addin_for(environment))
    except (SetupError, OSError) as error:
        kept = "The version that you had is still in place." if profile.in_use() else "Nothing was installed."
        raise SetupError(f"the installation failed. {kept}\n{error}") from None
    finally:
        _remove_environments(profile, keep=profile.in_use())
    return f"Installed {profile.addin}.\nStart Excel and open self_test.xlsx, from the workbooks folder, to prove it."


def uninstall(profile: Profile) -> str:
    _refuse_if_locked(profile.addin)
    if not (profile.addin.exists() or profile.pointer.exists() or profile.environments()):
        return "xlbounds is not installed for this user."
    profile.addin.unlink(missing_ok=True)
    profile.pointer.unlink(missing_ok=True)
    _remove_environments(profile, keep=None)
    if left := profile.environments():
        raise SetupError(f"the add-in is removed, but {left[0]} is in use. Close Excel and run uninstall.cmd again.")
    return "xlbounds is removed. Your workbooks, and Python itself, are untouched."


def _pip_arguments(source: str | None, wheels: Path | None) -> list[str]:
    """Always a file, a folder or a URL: the name alone would fetch a stranger's package."""
    bundled = _CHECKOUT / "installer" / "wheels"
    wheels = wheels or (bundled if source is None and bundled.is_dir() else None)
    if wheels is not None and source is None:
        own = list(wheels.glob("xlbounds-*.whl"))
        if len(own) != 1:
            raise SetupError(f"{wheels} must hold exactly one xlbounds wheel, but has {len(own)}.")
        source = str(own[0])
    source = source or _origin()
    if "://" not in source:
        if not Path(source).exists():
            raise SetupError(f"{source} does not exist. Give --source the xlbounds folder, a wheel or a git URL.")
        source = str(Path(source).resolve())
    offline = [] if wheels is None else ["--no-index", "--find-links", wheels.resolve().as_uri()]
    return [*offline, "--prefer-binary", "--", source]


def _origin() -> str:
    """Where this copy came from: the checkout that holds it, or what pip recorded."""
    if (_CHECKOUT / "pyproject.toml").is_file():
        return str(_CHECKOUT)
    record = json.loads(metadata.distribution("xlbounds").read_text("direct_url.json") or "{}")
    if "url" not in record:
        raise SetupError("there is no record of where xlbounds came from. Give --source or --wheels.")
    url: str = record["url"]
    if "vcs_info" in record:
        return f"{record['vcs_info']['vcs']}+{url}@{record['vcs_info']['commit_id']}"
    return url2pathname(urlparse(url).path) if url.startswith("file:") else url


def _locked(addin: Path) -> SetupError:
    return SetupError(f"{addin} is in use. Close every Excel window, then try again.")


def _refuse_if_locked(addin: Path) -> None:
    try:
        with contextlib.suppress(FileNotFoundError):
            addin.open("r+b").close()
    except PermissionError:
        raise _locked(addin) from None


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
    with contextlib.suppress(OSError):
        profile.home.rmdir()
