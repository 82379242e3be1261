"""Chooses the command, and turns every expected failure into a message and an exit status.

A command is a module of this package with `add_arguments(parser)` and `run(arguments) -> int`.
Only the chosen one is imported, which keeps start-up short.
"""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from aceei_desktop.cli import status
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Stopped
from aceei_desktop.support.version import VERSION

COMMANDS = {
    "solve": "allocate a market's seats",
    "check": "list a market's errors and warnings",
    "audit": "verify a result file against its market",
    "amend": "carry a timetable over to an edited market, or hold a drop/add round",
    "import": "make a market from a school's own spreadsheets",
    "forms": "write a blank template, or a market's bid forms",
    "generate": "write a synthetic market",
    "explain": "say why a student got their schedule, or who wants a section",
    "export": "write a result as a workbook, faculty packs, schedules or lists",
    "compare": "compare runs, mechanisms or budgets",
    "manipulate": "test whether one student gains by misreporting",
    "study": "count the students who can gain by misreporting",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console may lack a name's alphabet.
    thresholds = gc.get_threshold()
    try:
        return _dispatch(words)
    except InputError as error:
        print(error, file=sys.stderr)
        return status.BAD_INPUT
    except (KeyboardInterrupt, Stopped):
        print("Stopped.", file=sys.stderr)
        return status.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return status.BROKEN_PIPE
    finally:
        gc.set_threshold(*thresholds)


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        # Sweeping numba's many objects for cycles would be a quarter of a short command's time.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        command = import_module(f"aceei_desktop.cli.{name}_command")
        parser = argparse.ArgumentParser(prog=f"aceei {name}", description=COMMANDS[name], allow_abbrev=False)
    else:
        command = import_module("aceei_desktop.cli.window_command")
        listing = "\n".join(f"  {name:<12}{summary}" for name, summary in COMMANDS.items())
        parser = argparse.ArgumentParser(
            prog="aceei",
            description="Course allocation by A-CEEI. With no command, opens the window.",
            epilog=f"commands (see aceei COMMAND --help):\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        parser.add_argument("--version", action="version", version=f"aceei {VERSION}")
    command.add_arguments(parser)
    return int(command.run(parser.parse_args(words)))
