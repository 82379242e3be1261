"""The one-off compilation of the kernels, as the rest of the program sees it. It loads no compiler."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from aceei_desktop.support.paths import cache_folder

PACKAGES = ("aceei_desktop.solver.run", "aceei_desktop.analysis.audit", "aceei_desktop.timetable.finishing")
"""Each has a `compile_kernels()`, which calls every one of its kernels."""

_INTERRUPTED = (-2, 130, 0xC000013A)
"""How a process that Ctrl-C has ended exits, on each system."""

_listeners: list[Callable[[int], object]] = []
_may_start = not getattr(sys, "frozen", False)


@contextmanager
def following_compilation(listener: Callable[[int], object]) -> Iterator[None]:
    """The listener gets the percentage done, and 100 at the end. It may raise to stop the compilation."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def compile_here_only() -> None:
    global _may_start
    _may_start = False


def compile_in_other_processes() -> bool:
    """Fill the cache, at the first kernel that it lacks. Returns whether it tried, which it does once."""
    if not _may_start or not sys.executable:
        return False
    compile_here_only()
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_folder()).close()
        compiler = start_compiler()
    except OSError:
        return False
    with compiler:
        try:
            _report(0)
            for line in compiler.stdout or ():
                if line.strip().isdigit():
                    _report(int(line))
        except BaseException:
            compiler.kill()
            raise
    if compiler.returncode in _INTERRUPTED:
        raise KeyboardInterrupt
    _report(100)
    return True


def start_compiler(*arguments: str) -> subprocess.Popen[bytes]:
    """Its errors are not shown: a kernel that it fails to compile is compiled again by whoever needs it."""
    search_path = [str(Path(__file__).resolve().parents[2]), *filter(None, sys.path)]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "aceei_desktop.support.jit", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(search_path)},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) if sys.stdin is None else 0,
    )


def _report(percent: int) -> None:
    for listener in list(_listeners):
        listener(percent)
