"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, a line a row."""

import re
from collections.abc import Iterable, Sequence

# Spreadsheets quote a cell that holds a tab or a line end, but may leave other quotation marks as they are.
_CELL = re.compile(r'(?:"((?:[^"]|"")*+)"(?=[\t\n]|\Z)|([^\t\n]*))([\t\n]|\Z)')


def block_text(block: Iterable[Sequence[str]]) -> str:
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in block)


def parse_block(text: str) -> list[list[str]]:
    """Every row is as wide as the widest."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.removesuffix("\n")
    rows = _with_quotes(text) if '"' in text else [line.split("\t") for line in text.split("\n")]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _with_quotes(text: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(text):
        quoted, bare, ending = cell.groups("")
        rows[-1].append(quoted.replace('""', '"') or bare)
        if not ending:
            break
        if ending == "\n":
            rows.append([])
    return rows


def _quoted(cell: str) -> str:
    needs_quotes = cell.startswith('"') or "\t" in cell or "\n" in cell or "\r" in cell
    return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell
