"""Learns what there is to compile, by running the kernels as plain Python on tiny markets."""

import dis
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, NamedTuple

import numba

Function = Callable[..., Any]


class Entry(NamedTuple):
    """A kernel that Python calls, and the types that it is called with."""

    function: Function
    signature: tuple[Any, ...]


class Survey:
    def __init__(self) -> None:
        self.entries: dict[Entry, None] = {}
        self._originals: dict[Function, Function] = {}
        self._depth = 0
        self.reached_from = cache(self._reached_from)

    def interpreted(self, function: Function) -> Function:
        @wraps(function)
        def run(*arguments: object) -> object:
            if self._depth == 0:
                self.entries[Entry(function, tuple(map(numba.typeof, arguments)))] = None
            self._depth += 1
            try:
                return function(*arguments)
            finally:
                self._depth -= 1

        self._originals[run] = function
        return run

    def _reached_from(self, function: Function) -> set[Function]:
        """It, and every kernel that it calls, however indirectly."""
        loads = (step for step in dis.get_instructions(function) if step.opname == "LOAD_GLOBAL")
        named = [function.__globals__.get(name) for name in {step.argval for step in loads}]
        called = [self._originals[each] for each in named if callable(each) and each in self._originals]
        return {function}.union(*map(self.reached_from, called))


current: Survey | None = None
"""Set before any kernel is imported, in a process that is to do nothing else with them."""
