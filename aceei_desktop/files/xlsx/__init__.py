"""Writes every .xlsx file, through openpyxl. Text is always stored as text, never as a formula."""

from aceei_desktop.files.xlsx.content import Cell, Column, ListOf, Styled, Worksheet
from aceei_desktop.files.xlsx.text import sheet_names
from aceei_desktop.files.xlsx.writing import MOST_NUMBER_FORMATS, write_xlsx

__all__ = [
    "MOST_NUMBER_FORMATS",
    "Cell",
    "Column",
    "ListOf",
    "Styled",
    "Worksheet",
    "sheet_names",
    "write_xlsx",
]
