"""The kernel cache and the compiler's processes, on a copy of `support` with one small package of kernels."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from aceei_desktop import support
from aceei_desktop.cli import check_command, progress_line
from aceei_desktop.cli.main import main
from aceei_desktop.support import compiling

KERNELS = """
from typing import NamedTuple
import numpy as np
from aceei_desktop.support.jit import by_reference, inner_kernel, lean_kernel

@by_reference
class Counter(NamedTuple):
    step: int
    totals: np.ndarray

@inner_kernel
def _add(counter, at):
    counter.totals[at] += counter.step * {factor}

@lean_kernel
def add_twice(counter):
    _add(counter, len(counter.totals) - 1)
    _add(counter, len(counter.totals) - 1)

def compile_kernels():
    add_twice(counter := Counter(3, np.zeros(2, np.int64)))
    return counter.totals[1]
"""

USE = """
from aceei_desktop import sums
from aceei_desktop.support.compiling import following_compilation
seen = []
with following_compilation(seen.append):
    total = sums.compile_kernels()
print(total, "loaded" if sums.add_twice.stats.cache_hits else "compiled", *seen)
"""


@pytest.fixture
def use(tmp_path):
    package = tmp_path / "aceei_desktop"
    shutil.copytree(Path(support.__file__).parent, package / "support")
    with (package / "support" / "compiling.py").open("a") as file:
        file.write('PACKAGES = ("aceei_desktop.sums",)\n')
    (package / "__init__.py").touch()

    def run(factor=1, cache="cache", **variables):
        (package / "sums.py").write_text(KERNELS.format(factor=factor))
        variables |= {"ACEEI_CACHE_DIR": str(tmp_path / cache), "PYTHONPATH": str(tmp_path)}
        command = [sys.executable, "-c", USE]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True
        )
        assert done.stderr == ""
        return done.stdout.split()

    return run


def test_helpers_compile_for_any_processor_and_a_shipped_kernel_needs_no_cache(use, tmp_path):
    total, source, *percents = use(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    assert (total, source, percents[0], percents[-1]) == ("6", "loaded", "0", "100")
    assert percents == sorted(percents, key=int) and len(set(percents)) > 2

    (kept,) = (tmp_path / "cache").rglob("*.bin")
    (tmp_path / "compiled").mkdir()
    shipped = Path(shutil.copy(kept, tmp_path / "compiled"))
    assert use(cache="empty") == ["6", "loaded"]
    assert not (tmp_path / "empty").exists()

    shipped.write_bytes(shipped.read_bytes()[:-9])
    (tmp_path / "not a folder").touch()
    assert use(cache="not a folder") == ["6", "compiled"]

    shipped.unlink()
    assert use(factor=10, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")[0] == "60"


def test_a_command_shows_how_far_compiling_has_got(monkeypatch, capsys):
    def compile_meanwhile(arguments):
        for percent in (0, 40, 40, 100):
            compiling._report(percent)
        return 0

    monkeypatch.setattr(progress_line, "_LOG_SECONDS", 0)
    monkeypatch.setattr(check_command, "run", compile_meanwhile)
    assert main(["check", "any.xlsx"]) == 0
    assert [line.split()[-1] for line in capsys.readouterr().err.splitlines()] == ["0%", "40%"]


SURVEY = """
import sys, warnings
from importlib import import_module
from aceei_desktop.support import compiling
from aceei_desktop.support.jit import survey
from aceei_desktop.support.jit.__main__ import share_out
warnings.simplefilter("ignore")
survey.current = survey.Survey() if sys.argv[1] == "survey" else None
for name in compiling.PACKAGES:
    import_module(name).compile_kernels()
if survey.current:
    shares = share_out(survey.current, survey.current.entries, 3)
    assert len(shares) == 3
    found = [(entry.function.__name__, entry.signature) for share in shares for entry in share]
else:
    values = [v for name, m in list(sys.modules.items()) if ".kernels." in name for v in vars(m).values()]
    entries = [v for v in values if hasattr(v, "py_func") and not v.targetoptions.get("no_cpython_wrapper")]
    found = [(v.__name__, signature) for v in entries for signature in v.stats.cache_hits]
print(*sorted({f"{name}{signature}" for name, signature in found}), sep="\\n")
"""


def test_the_survey_finds_just_the_kernels_that_the_program_loads():
    """One that fails as plain Python would be left to compile on one core, with no progress shown."""
    for name in compiling.PACKAGES:
        import_module(name).compile_kernels()
    surveyed, loaded = (
        subprocess.run(
            [sys.executable, "-c", SURVEY, mode], capture_output=True, text=True, check=True
        ).stdout
        for mode in ("survey", "load")
    )
    assert surveyed == loaded and "refresh(" in loaded
