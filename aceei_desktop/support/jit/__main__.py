"""Compiles every kernel that the cache lacks, on all cores. Prints the percentage done as it goes.

numba compiles one function at a time in a process, so the work is shared among helper processes.
"""

import gc
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import Any

from numba.core import event

from aceei_desktop.support import compiling
from aceei_desktop.support.cores import usable_cores
from aceei_desktop.support.jit import survey
from aceei_desktop.support.jit.cache import KernelCache
from aceei_desktop.support.jit.survey import Entry, Function, Survey

MOST_HELPERS = 5
"""Each takes some 300 MB, and more would only wait for the one that compiles demand."""

MACHINE_CODE_SHARE = 0.3
"""What making machine code of a kernel costs, beside reading it. Each entry does so for all that it calls."""


def main() -> int:
    found = survey.current = Survey()
    with warnings.catch_warnings(action="ignore"):  # NumPy warns of the overflows that hashing intends.
        for name in compiling.PACKAGES:
            with suppress(Exception):  # What it has not reached is then compiled where it is needed.
                import_module(name).compile_kernels()
    missing = [entry for entry in found.entries if not KernelCache(entry.function).find(entry.signature)]
    shares = share_out(found, missing, min(MOST_HELPERS, usable_cores()))
    lines: SimpleQueue[int] = SimpleQueue()
    helpers = [_start_helper(found, share, lines) for share in shares]
    total, done, running = sum(sum(_work(found, share).values()) for share in shares), 0, len(helpers)
    while running:
        work = lines.get()
        done, running = done + max(0, work), running - (work < 0)
        print(min(99, 100 * done // total), flush=True)
    return max((abs(helper.wait()) for helper in helpers), default=0)


def share_out(found: Survey, entries: Iterable[Entry], helpers: int) -> list[list[Entry]]:
    """The longest first, each to the helper that would end soonest: often one that has read its callees."""
    shares: list[list[Entry]] = [[] for _ in range(helpers)]
    for entry in sorted(entries, key=lambda entry: -sum(_work(found, [entry]).values())):
        min(shares, key=lambda share: sum(_work(found, [*share, entry]).values())).append(entry)
    return [share for share in shares if share]


def _work(found: Survey, share: Iterable[Entry]) -> dict[str, int]:
    """By kernel: a guess from the length of its code."""
    work: dict[str, int] = {}
    for entry in share:
        sizes = {_name(each): len(each.__code__.co_code) for each in found.reached_from(entry.function)}
        work = sizes | work
        work[_name(entry.function)] += int(MACHINE_CODE_SHARE * sum(sizes.values()))
    return work


def _name(function: Function) -> str:
    return f"{function.__module__}:{function.__name__}"


def _start_helper(found: Survey, share: list[Entry], lines: SimpleQueue[int]) -> subprocess.Popen[bytes]:
    """Puts the work of each kernel that it ends in `lines`, then -1."""
    helper, work = compiling.start_compiler("helper"), _work(found, share)

    def follow() -> None:
        with suppress(OSError):
            assert helper.stdin and helper.stdout
            with helper.stdin:
                pickle.dump([(_name(entry.function), entry.signature) for entry in share], helper.stdin)
            for line in helper.stdout:
                lines.put(work.pop(line.decode(errors="replace").strip(), 0))
        lines.put(-1)

    threading.Thread(target=follow, daemon=True).start()
    return helper


class _Reporter(event.Listener):  # type: ignore[misc]
    """Printing also ends a helper whose parent has gone."""

    def on_start(self, _: Any) -> None:
        pass

    def on_end(self, ended: Any) -> None:
        print(_name(ended.data["dispatcher"].py_func), flush=True)


def help_compile() -> int:
    gc.set_threshold(1_000_000)
    event.register("numba:compile", _Reporter())
    for name, signature in pickle.load(sys.stdin.buffer):
        module, function = name.split(":")
        getattr(import_module(module), function).compile(signature)
    gc.freeze()
    return 0


if __name__ == "__main__":
    compiling.compile_here_only()
    sys.exit(help_compile() if sys.argv[1:] == ["helper"] else main())
