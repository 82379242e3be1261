"""The three kinds of kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from aceei_desktop.support.jit import survey
from aceei_desktop.support.jit.cache import KernelCache
from aceei_desktop.support.jit.linking import LinkOnlyCompiler

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiled, or loaded, on its first call."""
    return _compiled(function, is_cached=True)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so skips the atomic reference counts that threads fight over."""
    return _compiled(function, is_cached=True, _nrt=False)


def inner_kernel(function: Function) -> Function:
    """A lean kernel that only other kernels may call. It gets no machine code of its own."""
    return _compiled(
        function, is_cached=False, _nrt=False, no_cpython_wrapper=True, pipeline_class=LinkOnlyCompiler
    )


def _compiled(function: Function, *, is_cached: bool, **options: object) -> Function:
    if survey.current:
        return cast(Function, survey.current.interpreted(function))
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    if is_cached and not numba.config.DISABLE_JIT:
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)
