"""Prints listings in columns."""

import unicodedata

from aceei_desktop.analysis.listing import Listing, cell_text


def print_listing(listing: Listing) -> None:
    """Leaves out the columns that are empty."""
    print(f"\n{printable(listing.title)}")
    if not listing.rows:
        print("  None.")
        return
    columns = []
    for heading, cells in zip(listing.header, zip(*listing.rows, strict=True), strict=True):
        texts = [printable(text) for text in (heading, *map(cell_text, cells))]
        if any(texts[1:]):
            width, is_text = max(map(_width, texts)), all(isinstance(cell, str | None) for cell in cells)
            gaps = [" " * (width - _width(text)) for text in texts]
            columns.append([t + gap if is_text else gap + t for t, gap in zip(texts, gaps, strict=True)])
    for line in zip(*columns, strict=True):
        print("  " + "  ".join(line).rstrip())
    if listing.note:
        print(listing.note)


def printable(text: str) -> str:
    """A control character in a name must not reach the terminal."""
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def _width(text: str) -> int:
    return len(text) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
