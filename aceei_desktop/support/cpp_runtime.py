"""Microsoft's Visual C++ runtime, which numba and OR-Tools need on Windows and Python does not bring."""

import ctypes
import importlib.util
import os
import sys
from functools import cache
from pathlib import Path

from aceei_desktop.support.errors import InputError

_LIBRARY = "msvcp140.dll"
_MISSING = (
    f"This computer lacks the Microsoft Visual C++ runtime ({_LIBRARY.upper()}).\n"
    'Install the latest "Microsoft Visual C++ Redistributable" for x64, from\n'
    "    https://aka.ms/vs/17/release/vc_redist.x64.exe\nthen try again."
)


def require_cpp_runtime() -> None:
    if not load_cpp_runtime():
        raise InputError(_MISSING)


@cache
def load_cpp_runtime() -> bool:
    """The system's own if there is one, since updates keep it new; otherwise the copy that PySide6 ships."""
    if not _is_windows() or _loads(_LIBRARY):
        return True
    for package in ("PySide6", "shiboken6"):
        spec = importlib.util.find_spec(package)
        for folder in (spec and spec.submodule_search_locations) or ():
            if _loads(str(Path(folder, _LIBRARY))):
                os.add_dll_directory(folder)  # type: ignore[attr-defined]  # For the runtime's other files.
                return True
    return False


def _is_windows() -> bool:
    return sys.platform == "win32"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
