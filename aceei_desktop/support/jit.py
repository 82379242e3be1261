"""Compiles kernels with numba, and keeps the machine code in the user's cache folder."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator

from aceei_desktop.support.paths import cache_folder
from aceei_desktop.support.version import VERSION

Function = TypeVar("Function", bound=Callable[..., Any])


class KernelLocator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Leaves the source's path out of the cache's, so that a moved or second copy compiles nothing."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return "code"


def kernel(function: Function) -> Function:
    """Compile on first call. A kernel releases the GIL, and calls only kernels of its own folder."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so skips the atomic reference counts that threads fight over."""
    return _compiled(function, _nrt=False, no_cfunc_wrapper=True)


def inner_kernel(function: Function) -> Function:
    """A lean kernel that only other kernels may call. Having no Python entry shortens compilation."""
    return _compiled(function, _nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True, cache=False)


def _compiled(function: Function, **extra: bool) -> Function:
    options = {"nogil": True, "error_model": "numpy", "cache": True, **extra}
    # numba reads this setting as it decorates. Other users of numba in the process keep their own.
    usual = numba.config.CACHE_DIR, numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{KernelLocator.__name__}"
    numba.config.CACHE_DIR = str(_cache_of(Path(function.__code__.co_filename).parent))
    try:
        return cast(Function, numba.njit(**options)(function))
    except RuntimeError:  # No writable folder: compile in every process instead.
        return cast(Function, numba.njit(**options | {"cache": False})(function))
    finally:
        numba.config.CACHE_DIR, numba.config.CACHE_LOCATOR_CLASSES = usual


@cache
def _cache_of(source_folder: Path) -> Path:
    """numba misses a change to a kernel called from another file, so the cache is named after them all."""
    digest = hashlib.blake2b(VERSION.encode(), digest_size=8)
    for source in sorted(source_folder.glob("*.py")):
        digest.update(source.read_bytes())
    return cache_folder() / "kernels" / digest.hexdigest()
