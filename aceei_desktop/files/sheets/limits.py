"""How large a spreadsheet may be. Each limit is far above any real school's files."""

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_ROWS = 2_000_000
MAX_COLUMNS = 12_000
MAX_CELLS = 30_000_000
"""Rows that hold something, times the columns up to the last that does."""
MAX_CELL_CHARACTERS = 100_000
MAX_NESTING = 50

LOCKED = "it is protected by a password. Open it in Excel, remove the password, and save a copy."


class Unreadable(Exception):
    """A cause and its remedy. `read_sheets` adds the name of the file."""


def too_large(what: str, limit: int, unit: str) -> Unreadable:
    return Unreadable(
        f"{what} is over the limit of {limit:,} {unit}. Copy only the table that you need into a new file."
    )
