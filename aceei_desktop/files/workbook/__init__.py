"""The market workbook: see docs/formats.md."""

from aceei_desktop.files.workbook.reading import NotAMarket, read_tables
from aceei_desktop.files.workbook.writing import worksheet_of, write_tables

__all__ = ["NotAMarket", "read_tables", "worksheet_of", "write_tables"]
