"""The one writer of .xlsx files. Text is always stored as text, never as a formula."""

from aceei_desktop.files.xlsx.content import Cell, Column, ListOf, Styled, Worksheet
from aceei_desktop.files.xlsx.package import sheet_names, write_xlsx

__all__ = ["Cell", "Column", "ListOf", "Styled", "Worksheet", "sheet_names", "write_xlsx"]
