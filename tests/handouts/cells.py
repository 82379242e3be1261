"""Reads exports back with openpyxl, which shares no code with the writer."""

import openpyxl
from openpyxl.utils.escape import unescape


def sheets_of(path):
    """Each sheet's rows by its name. Fails on a formula."""
    book = openpyxl.load_workbook(path)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    return {
        sheet.title: [tuple(unescape(v) if isinstance(v, str) else v for v in row) for row in sheet.values]
        for sheet in book
    }


def records(rows, first_header):
    start = next(index for index, row in enumerate(rows) if first_header in row)
    return [dict(zip(rows[start], row, strict=True)) for row in rows[start + 1 :]]


def columns(rows, *headers):
    return [tuple(record[header] for header in headers) for record in records(rows, headers[0])]
