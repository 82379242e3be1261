"""Reads the .xls of Excel 97 to 2003."""

import io

import xlrd

from aceei_desktop.files.sheets.limits import LOCKED, Unreadable
from aceei_desktop.files.sheets.sheet import Collector, Sheet
from aceei_desktop.files.sheets.values import number_text, trimmed
from aceei_desktop.support.jobs import Job


def read_xls(data: bytes, job: Job) -> list[Sheet]:
    # Excel wraps a password-protected .xlsx in the container of an .xls.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Unreadable(LOCKED)
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # A damaged file makes xlrd raise errors of every kind.
        if "encrypted" in str(error):
            raise Unreadable(LOCKED) from error
        raise ValueError(error) from error
    formats = [
        getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list
    ]
    sheets = []
    for source in book.sheets():
        cells = Collector(source.name, hidden=bool(source.visibility))
        for row in range(source.nrows):
            job.advance(row, source.nrows)
            for column, cell in enumerate(source.row(row)):
                if cell.ctype == xlrd.XL_CELL_TEXT:
                    cells.put(row + 1, column, trimmed(cell.value))
                elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    code = formats[cell.xf_index] or ("yyyy" if cell.ctype == xlrd.XL_CELL_DATE else "")
                    cells.put(row + 1, column, number_text(cell.value, code, from_1904=bool(book.datemode)))
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    cells.put(row + 1, column, "TRUE" if cell.value else "FALSE")
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    cells.put_fault(row + 1, column, xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        for top, below, left, beyond in source.merged_cells:
            cells.merge(top + 1, left, below, beyond - 1)
        sheets.append(cells.sheet())
    return sheets
