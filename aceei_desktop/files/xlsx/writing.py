"""Puts worksheets into an .xlsx file. Equal content gives equal bytes."""

import io
import tempfile
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from aceei_desktop.files.xlsx.content import Worksheet
from aceei_desktop.files.xlsx.text import sheet_names
from aceei_desktop.files.zipping import UndatedZip
from aceei_desktop.support.atomic import WriteError, replacing, retried
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import APP_NAME

MOST_NUMBER_FORMATS = 150
"""Excel loads about 200, depending on its language, and asks to repair a file with more."""

_NO_DATE = datetime(1980, 1, 1)
_ROWS_A_STEP = 500
_A_FEW_TRIES_SECONDS = 0.05


class _CutShort(Exception):
    pass


class _Package(UndatedZip):
    def write(self, filename: Any, *more: Any, **options: Any) -> None:
        """openpyxl adds each sheet from a temporary file. lxml is silent if the disk filled at its end."""
        with Path(filename).open("rb") as sheet:
            sheet.seek(max(0, sheet.seek(0, io.SEEK_END) - 32))
            if b"</worksheet>" not in sheet.read():
                raise _CutShort
        super().write(filename, *more, **options)


def write_xlsx(sheets: Sequence[Worksheet], path: Path, job: Job | None = None) -> None:
    """Atomic: if it fails or is stopped, whatever was at `path` stays."""
    from lxml.etree import SerialisationError

    job = job or Job()
    with replacing(path) as scratch:
        try:
            # openpyxl goes through temporary files, which a scanner can hold too.
            content = retried(lambda: _workbook(sheets, job), _A_FEW_TRIES_SECONDS)
        except (SerialisationError, _CutShort) as error:
            raise WriteError(
                f"Cannot write {path}: the temporary folder {tempfile.gettempdir()} is full, or cannot be "
                "written to. Free some space there."
            ) from error
        scratch.write_bytes(content)
        job.check()


def _workbook(sheets: Sequence[Worksheet], job: Job) -> bytes:
    from openpyxl import Workbook  # Slow to import, and the window starts without it.
    from openpyxl.writer.excel import ExcelWriter

    from aceei_desktop.files.xlsx.openpyxl_sheet import SheetWriter, Styles, column_ranges

    book, content = Workbook(write_only=True), io.BytesIO()
    book.properties.creator = APP_NAME
    book.properties.created = book.properties.modified = _NO_DATE
    names = sheet_names(sheet.name for sheet in sheets)
    ranges, styles = dict(column_ranges(sheets, names)), Styles(MOST_NUMBER_FORMATS)
    done, total = 0, sum(len(sheet.rows) for sheet in sheets)
    try:
        for sheet, name in zip(sheets, names, strict=True):
            writer = SheetWriter(sheet, book.create_sheet(name), styles, ranges)
            for start in range(0, len(sheet.rows), _ROWS_A_STEP):
                rows = sheet.rows[start : start + _ROWS_A_STEP]
                writer.append(rows)
                done += len(rows)
                job.advance(done, total)
            writer.close()
    finally:
        # Also after a failure, since only saving removes the temporary files.
        with _Package(content, "w") as package:
            ExcelWriter(book, package).write_data()
    return content.getvalue()
