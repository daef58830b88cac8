"""The installer against a Windows-like profile, with real venv, pip and xlbounds wheel, and no network.

The dependencies' wheels are stand-ins that point at the packages of this test run, and hold empty DLLs.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from xlbounds.hosts.excel import doctor, install
from xlbounds.hosts.excel.profile import Profile, SetupError

ROOT = Path(__file__).parents[3]


def stand_in(folder, name, files):
    version = metadata.version(name)
    info = f"{name}-{version}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    for file in metadata.files(name):
        if file.stem == "LICENSE" and ".dist-info" in file.parts[0]:
            files[f"{info}/{file.name}"] = file.read_text(encoding="utf-8")
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
        wheel.writestr(f"{info}/RECORD", "".join(f"{path},,\n" for path in [*files, f"{info}/RECORD"]))


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("roues à part")
    list(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"]))
    for name in ("scipy", "xlsxwriter", "openpyxl", "formualizer", "pyOpenVBA"):
        stand_in(folder, name, {})
    stand_in(folder, "numpy", {"borrowed.pth": sysconfig.get_path("purelib")})
    version = metadata.version("xlwings")
    stand_in(folder, "xlwings", {f"xlwings-{version}.data/data/xlwings{bits}-{version}.dll": "" for bits in (32, 64)})
    return folder


@pytest.fixture
def profile(tmp_path):
    return Profile(tmp_path / "Zoë O'Neil & Co" / "Local", tmp_path / "Zoë O'Neil & Co" / "Roaming")


def failures(profile):
    return [check.link for check in doctor.examine(profile) if check.fix]


def test_install_upgrade_fail_and_uninstall(profile, wheels, addin, tmp_path):
    assert failures(profile) == ["Installation"]
    install.install(profile, wheels=wheels)
    assert profile.addin.read_bytes() == addin.read_bytes()
    assert failures(profile) == []

    profile.addin.write_bytes(b"an older add-in")
    assert failures(profile) == ["Add-in"]
    next(profile.in_use().glob("xlwings64*.dll")).unlink()
    assert failures(profile) == ["DLL"]
    install.install(profile, wheels=wheels)
    assert [path.name for path in profile.environments()] == ["env-2"]
    assert profile.addin.read_bytes() == addin.read_bytes()

    # This one installs, but cannot compute.
    broken = shutil.copytree(wheels, tmp_path / "broken")
    stand_in(broken, "scipy", {"scipy/__init__.py": "raise ImportError('damaged scipy')"})
    with pytest.raises(SetupError, match=r"(?s)still in place.*Test call.*damaged scipy"):
        install.install(profile, wheels=broken)
    assert [path.name for path in profile.environments()] == ["env-2"]
    assert failures(profile) == []

    others = [profile.addin.with_name("PERSONAL.XLSB"), profile.home / "env-notes.txt"]
    for path in others:
        path.touch()
    install.uninstall(profile)
    assert sorted(path for path in profile.app_data.parent.rglob("*") if path.is_file()) == sorted(others)
    assert "not installed" in install.uninstall(profile)


@pytest.fixture
def installed(profile):
    (profile.home / "env-1").mkdir(parents=True)
    profile.pointer.write_text("env-1")
    profile.addin.parent.mkdir(parents=True)
    profile.addin.write_bytes(b"working")
    return profile


@pytest.mark.parametrize("action", [install.install, install.uninstall])
def test_a_file_that_excel_has_locked(installed, monkeypatch, action):
    real = Path.open

    def locked(path, mode="r", *arguments, **options):
        if path == installed.addin and mode != "rb":
            raise PermissionError(13, "in use by another process")
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(SetupError, match="Close every Excel window"):
        action(installed)
    assert installed.addin.read_bytes() == b"working" and installed.in_use().is_dir()


def test_excel_starting_during_an_upgrade_leaves_the_old_version(installed, monkeypatch):
    real = os.replace

    def locked(source, target):
        if target == installed.addin:
            raise PermissionError(13, "in use by another process")
        real(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(SetupError, match="Close every Excel window"):
        install._switch(installed, installed.home / "env-2", b"new")
    assert installed.in_use().name == "env-1" and not list(installed.app_data.rglob("*.new"))


def test_doctor_names_a_missing_interpreter(installed):
    assert failures(installed) == ["Interpreter"]


def test_a_bare_name_is_never_given_to_pip(profile, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SetupError, match="does not exist"):
        install.install(profile, source="xlbounds")
    with pytest.raises(SetupError, match="exactly one xlbounds wheel"):
        install.install(profile, wheels=tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="this would really install")
def test_elsewhere_it_points_to_calc_and_needs_no_packages():
    # -S hides site-packages: install.cmd starts this with a bare Python.
    command = [sys.executable, "-S", "-m", "xlbounds", "addin", "install"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 2 and "needs Windows" in done.stderr and "xlbounds calc" in done.stderr
