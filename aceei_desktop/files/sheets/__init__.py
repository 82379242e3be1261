"""The one reader of raw cells, as text, for every kind of spreadsheet."""

from aceei_desktop.files.sheets.code_pages import ENCODINGS
from aceei_desktop.files.sheets.reading import SUFFIXES, read_sheets
from aceei_desktop.files.sheets.sheet import Sheet

__all__ = ["ENCODINGS", "SUFFIXES", "Sheet", "read_sheets"]
