import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
TOOLS = ROOT / ".tools"


def find_python(folder, **pretended):
    """Runs the search on a PATH whose Pythons claim these versions."""
    (folder / "dirname").symlink_to(shutil.which("dirname"))
    for name, version in pretended.items():
        code = f"import runpy, sys; sys.version_info = {version}; runpy.run_path(sys.argv[1], run_name='__main__')"
        script = folder / name.replace("_", ".")
        script.write_text(f'#!/bin/sh\n[ "$1" = -c ] || exec "{sys.executable}" -c "{code}" "$1"\n')
        script.chmod(0o755)
    return subprocess.run([TOOLS / "find-python"], env={"PATH": str(folder)}, capture_output=True, text=True)


def test_an_unsupported_python_is_passed_over(tmp_path):
    found = find_python(tmp_path, python3=(3, 15), python3_12=(3, 12))
    assert (found.returncode, found.stdout) == (0, "python3.12\n")


def test_each_python_gets_its_reason(tmp_path):
    found = find_python(tmp_path, python3=(3, 15), python=(3, 9))
    assert (found.returncode, found.stdout) == (1, "")
    assert "for which OR-Tools has no wheel" in found.stderr
    assert "too old" in found.stderr


def test_no_python_at_all(tmp_path):
    assert "None of these runs: python3 " in find_python(tmp_path).stderr


@pytest.mark.parametrize(
    ("target", "library", "reason"),
    [
        ("linux-x86_64", ("glibc", "2.31"), "glibc 2.34 or later; this has glibc 2.31"),
        ("linux-aarch64", ("", ""), "glibc 2.34 or later; this has none"),
        ("linux-ppc64le", ("glibc", "2.36"), "x86 or ARM"),
        ("win-arm64", ("", ""), "Windows on ARM"),
        ("linux-x86_64", ("glibc", "2.34"), ""),
        ("win-amd64", ("", ""), ""),
        ("macosx-14.0-arm64", ("", ""), ""),
    ],
)
def test_a_platform_without_wheels_is_named(monkeypatch, target, library, reason):
    obstacle = runpy.run_path(str(TOOLS / "check_python.py"))["obstacle"]
    monkeypatch.setattr("sysconfig.get_platform", lambda: target)
    monkeypatch.setattr("platform.libc_ver", lambda: library)
    said = obstacle()
    assert reason in said
    assert bool(said) == bool(reason)


def pins(name):
    """Every line must be an exact version, so that none can name a registry."""
    lines = [line for line in (ROOT / name).read_text().splitlines() if not line.startswith("#")]
    pinned = list(map(Requirement, lines))
    assert all(not pin.url and [each.operator for each in pin.specifier] == ["=="] for pin in pinned)
    return pinned


def test_users_get_the_tested_versions_and_those_are_in_the_ranges():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    users, tested = pins("requirements.txt"), pins("requirements-dev.txt")
    assert {(pin.name, pin.specifier) for pin in users} <= {(pin.name, pin.specifier) for pin in tested}
    for wanted, pinned in (project["dependencies"], users), (project["optional-dependencies"]["dev"], tested):
        for allowed in map(Requirement, wanted):
            versions = [next(iter(pin.specifier)).version for pin in pinned if pin.name == allowed.name]
            assert versions, f"{allowed.name} is not pinned: run `make versions UPGRADE=`"
            assert all(version in allowed.specifier for version in versions), f"{allowed}: run `make versions`"
