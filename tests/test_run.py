"""run.py, in a copy of the project that needs no library, so that no test uses the network."""

import os
import platform
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PYPROJECT = '[project]\ndependencies = [{}]\n[project.optional-dependencies]\ntest = ["checker"]\n'
ECHO = "import os, random, sys\nprint(os.getcwd(), *sys.argv[1:], sep='|')\nsys.exit(3)\n"


class Checkout:
    """Records what would be installed, and makes its environment without pip."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.steps, self.pip_statuses = folder, [], []
        (folder / "aceei_desktop").mkdir(parents=True)
        (folder / "aceei_desktop" / "__main__.py").write_text(ECHO)
        (folder / "pyproject.toml").write_text(PYPROJECT.format('"a"'))
        (folder / "constraints.txt").write_text("a==1")
        self.prepare = runpy.run_path(shutil.copy(ROOT / "run.py", folder))["prepare"]
        monkeypatch.setattr(subprocess, "call", self._call)

    def _call(self, command, **_):
        if command[2] == "venv":
            self.steps.append("venv")
            return subprocess.run([*command, "--without-pip"]).returncode
        self.steps.append([word for word in command[4:] if not word.startswith("-")])
        return self.pip_statuses.pop(0) if self.pip_statuses else 0

    def steps_of(self, *extras):
        self.steps = []
        self.prepare(*extras)
        return self.steps


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    return Checkout(tmp_path / "my project", monkeypatch)


def test_installs_again_only_when_the_dependencies_change(checkout, capsys):
    assert checkout.steps_of() == ["venv", ["constraints.txt", "a"]]
    assert checkout.steps_of() == []
    assert checkout.steps_of("test") == [["constraints.txt", "a", "checker"]]
    assert checkout.steps_of() == checkout.steps_of("test") == []
    (checkout.folder / "pyproject.toml").write_text(PYPROJECT.format('"a", "b"'))
    assert checkout.steps_of() == [["constraints.txt", "a", "b"]]
    (checkout.folder / "constraints.txt").write_text("a==2")
    assert checkout.steps_of() == [["constraints.txt", "a", "b"]]
    assert capsys.readouterr().out == ""


def test_starts_afresh_after_a_set_up_that_did_not_finish(checkout):
    checkout.pip_statuses = [1, 1]
    with pytest.raises(SystemExit, match="Check the network"):
        checkout.prepare()
    debris = checkout.folder / ".venv" / "half-installed"
    debris.mkdir()
    assert checkout.steps_of() == ["venv", ["constraints.txt", "a"]]
    assert not debris.exists()


def test_falls_back_to_any_version_where_the_pins_have_no_wheel(checkout):
    checkout.pip_statuses = [1]
    assert checkout.steps_of() == ["venv", ["constraints.txt", "a"], ["a"]]


def test_names_the_package_that_holds_venv(checkout, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match=r"sudo apt install python3\.\d+-venv"):
        checkout.prepare()


def pretend(patch, system, machine, python, macos=""):
    patch.setattr(platform, "system", lambda: system)
    patch.setattr(platform, "machine", lambda: machine)
    patch.setattr(platform, "mac_ver", lambda: (macos, ("", "", ""), machine))
    patch.setattr(
        sysconfig, "get_platform", lambda: f"win-{machine}".lower() if system == "Windows" else "other"
    )
    patch.setattr(sys, "version_info", (3, python, 0))


@pytest.mark.parametrize(
    ("computer", "advice"),
    [
        (("Darwin", "x86_64", 14, "15.1"), r"Intel Mac.*\n.*3\.13"),
        (("Windows", "ARM64", 12), r"ARM64.*\n.*64-bit"),
    ],
)
def test_a_python_with_no_wheels_is_refused_before_anything_is_made(checkout, monkeypatch, computer, advice):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=advice):
        pretend(patch, *computer)
        checkout.prepare()
    assert checkout.steps == [] and not (checkout.folder / ".venv").exists()


@pytest.mark.parametrize(
    ("computer", "is_pinned"),
    [
        (("Darwin", "x86_64", 13, "14.0"), True),
        (("Darwin", "arm64", 14, "26.1"), True),
        (("Darwin", "x86_64", 12, "10.16"), True),
        (("Windows", "AMD64", 14), True),
        (("Darwin", "arm64", 12, "13.6"), False),
    ],
)
def test_only_a_macos_before_14_is_warned_and_gets_older_libraries(
    checkout, monkeypatch, capsys, computer, is_pinned
):
    with monkeypatch.context() as patch:
        pretend(patch, *computer)
        steps = checkout.steps_of()
    assert steps == ["venv", ["constraints.txt", "a"] if is_pinned else ["a"]]
    assert ("needs macOS 14" in capsys.readouterr().err) != is_pinned


def test_refuses_an_old_python(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"this is Python 3\.9"):
        patch.setattr(sys, "version_info", (3, 9, 1))
        runpy.run_path(str(ROOT / "run.py"))


def test_keeps_the_callers_folder_arguments_and_exit_status(checkout, tmp_path):
    checkout.prepare()
    (tmp_path / "random.py").write_text("raise SystemExit('a stray module was imported')")
    command = [sys.executable, checkout.folder / "run.py", "solve", "a b.xlsx"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (3, "")
    assert done.stdout == f"{os.path.realpath(tmp_path)}|solve|a b.xlsx\n"


def test_every_dependency_is_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    pinned = {line.partition("==")[0] for line in (ROOT / "constraints.txt").read_text().splitlines()}
    assert {requirement.partition(">")[0].lower() for group in groups for requirement in group} <= pinned
