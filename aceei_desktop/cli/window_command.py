"""`aceei [FILE]` and `aceei --self-test`."""

import argparse
import difflib
import os
import sys
from importlib import import_module
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.commands import COMMANDS
from aceei_desktop.support.cpp_runtime import require_cpp_runtime
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.qt_libraries import require_qt_libraries

_REMEDY = """\
Start it from a desktop session, or connect with `ssh -X`.
Without a screen, the commands still work (see `aceei --help`), and so does
    QT_QPA_PLATFORM=offscreen aceei --self-test"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "file", nargs="?", type=_existing, metavar="FILE", help="a project or spreadsheet to open"
    )
    either.add_argument(
        "--self-test", action="store_true", help="open the window, solve a sample, audit, export and exit"
    )


def run(arguments: argparse.Namespace) -> int:
    require_a_screen()
    require_cpp_runtime()
    # On Windows, OR-Tools' libraries must bind the C++ runtime before Qt brings its own copy. The bare
    # package loads them; CP-SAT's Python side, which takes most of a second, can wait.
    import_module("ortools")

    from aceei_desktop.gui.application import run_window

    def refuse(cause: str) -> None:
        print(f"Qt cannot open a window: {cause}\n{_REMEDY}", file=sys.stderr, flush=True)
        os._exit(status.BAD_INPUT)

    return run_window(arguments.file, arguments.self_test, refuse)


def require_a_screen() -> None:
    """Where Qt would abort, says what to do."""
    if not sys.platform.startswith("linux"):
        return
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    needs_x11 = platform == "xcb"
    if needs_x11 and not os.environ.get("DISPLAY"):
        raise InputError(f"There is no display to open the window on: DISPLAY is not set.\n{_REMEDY}")
    require_qt_libraries(window=needs_x11)


def _existing(word: str) -> Path:
    if os.path.exists(word):  # noqa: PTH110  (Path.exists raises for a name that is too long.)
        return Path(word)
    guesses = difflib.get_close_matches(word.lower(), COMMANDS, n=1)
    advice = f"Did you mean `aceei {guesses[0]}`?" if guesses else "Check the name, or see `aceei --help`."
    raise argparse.ArgumentTypeError(f"{word!r} is neither a command nor a file. {advice}")
