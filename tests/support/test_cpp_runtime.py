"""Windows without the Visual C++ runtime, with the system's loader replaced."""

import ctypes
import os
import runpy
import sys
from pathlib import Path

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.support import cpp_runtime, jit
from aceei_desktop.support.errors import InputError


@pytest.fixture
def windows(monkeypatch):
    """Call it with the folders that hold the runtime; "" is the system's. Returns the folders added."""

    def start(*folders):
        def load(library):
            if Path(library).parent.name not in folders:
                raise FileNotFoundError(library)

        added = []
        monkeypatch.setattr(cpp_runtime, "_is_windows", lambda: True)
        monkeypatch.setattr(ctypes, "CDLL", load)
        monkeypatch.setattr(os, "add_dll_directory", lambda folder: added.append(Path(folder).name), False)
        cpp_runtime.load_cpp_runtime.cache_clear()
        return added

    yield start
    cpp_runtime.load_cpp_runtime.cache_clear()


@pytest.mark.parametrize(
    ("present", "used"), [(["", "PySide6"], []), (["PySide6"], ["PySide6"]), (["shiboken6"], ["shiboken6"])]
)
def test_the_systems_runtime_comes_first_and_then_pysides(windows, present, used):
    added = windows(*present)
    cpp_runtime.require_cpp_runtime()
    assert added == used


def test_a_process_that_only_imports_kernels_gets_the_runtime_too(windows):
    added = windows("PySide6")
    runpy.run_path(jit.__file__)
    assert added == ["PySide6"]
    windows()
    with pytest.raises(InputError, match="MSVCP140"):
        runpy.run_path(jit.__file__)


def test_with_no_runtime_the_window_says_what_to_install(windows, monkeypatch, capsys):
    windows()
    monkeypatch.setattr("aceei_desktop.cli.window_command.require_a_screen", lambda: None)
    monkeypatch.setitem(sys.modules, "ortools", None)  # Importing it fails, as it would there.
    assert main([]) == 2
    assert "Visual C++ Redistributable" in capsys.readouterr().err


def test_a_command_that_needs_no_runtime_still_works(windows, tmp_path):
    windows()
    assert main(["generate", "--students", "4", "--sections", "3", "--out", str(tmp_path / "m.xlsx")]) == 0
