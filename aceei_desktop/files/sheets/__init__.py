"""The one reader of raw cells, as text, for every kind of spreadsheet."""

from aceei_desktop.files.sheets.reading import SUFFIXES, read_sheets
from aceei_desktop.files.sheets.sheet import Sheet
from aceei_desktop.market.origin import column_letters

__all__ = ["SUFFIXES", "Sheet", "column_letters", "read_sheets"]
