"""Compiles kernels with numba. A kernel releases the GIL, and calls only kernels of its own folder."""

from aceei_desktop.support.cpp_runtime import require_cpp_runtime

require_cpp_runtime()  # numba needs it.

from aceei_desktop.support.jit.decorators import inner_kernel, kernel, lean_kernel  # noqa: E402
from aceei_desktop.support.jit.references import by_reference  # noqa: E402

__all__ = ["by_reference", "inner_kernel", "kernel", "lean_kernel"]
