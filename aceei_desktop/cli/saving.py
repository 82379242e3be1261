"""Writes what took long to compute, and says where it went."""

import sys
from collections.abc import Callable
from pathlib import Path

from aceei_desktop.files.outputs import write_or_keep


def saved(path: Path, write: Callable[[Path], object]) -> bool:
    """False if it had to go somewhere else."""
    note = write_or_keep(path, write).note
    print(note or f"Wrote {path}.", file=sys.stderr)
    return not note
