"""The Linux system libraries that Qt needs and its wheel does not bring.

Run as a module, it reports those missing for work without a window.
"""

import ctypes
import shutil
import sys
from typing import NamedTuple

from aceei_desktop.support.errors import InputError


class Library(NamedTuple):
    file: str
    debian: str
    fedora: str


ALWAYS_NEEDED = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx"),
    Library("libX11.so.6", "libx11-6", "libX11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
)
NEEDED_FOR_A_WINDOW = (
    Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"),
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
    Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
    Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
    Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
)


def require_qt_libraries(window: bool) -> None:
    """`window` adds those of an X11 window to those that tests and PDFs need."""
    if not sys.platform.startswith("linux"):
        return
    needed = ALWAYS_NEEDED + NEEDED_FOR_A_WINDOW if window else ALWAYS_NEEDED
    if missing := [library for library in needed if not _loads(library.file)]:
        files = ", ".join(library.file for library in missing)
        raise InputError(f"Qt needs system libraries that are not installed: {files}.\n{_remedy(missing)}")


def _loads(file: str) -> bool:
    try:
        ctypes.CDLL(file)
    except OSError:
        return False
    return True


def _remedy(missing: list[Library]) -> str:
    if shutil.which("apt-get"):
        command = ["sudo apt-get install", *(library.debian for library in missing)]
    elif shutil.which("dnf"):
        command = ["sudo dnf install", *dict.fromkeys(library.fedora for library in missing)]
    else:
        return "Install the packages that hold them with your system's package manager, then try again."
    return f"Install them, then try again:\n    {' '.join(command)}"


if __name__ == "__main__":
    try:
        require_qt_libraries(window=False)
    except InputError as error:
        sys.exit(str(error))
