"""Tells a file's format from its content, whatever its name says, and reads it."""

import io
import re
import zlib
from dataclasses import replace
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.archive import Archive, text_chunks
from aceei_desktop.files.sheets.code_pages import ENCODINGS, codec_named
from aceei_desktop.files.sheets.decoding import decode
from aceei_desktop.files.sheets.delimited import read_delimited
from aceei_desktop.files.sheets.html_tables import is_html, read_html
from aceei_desktop.files.sheets.office_xml import read_xlsx
from aceei_desktop.files.sheets.open_document import read_ods
from aceei_desktop.files.sheets.sheet import Sheet, Watch
from aceei_desktop.files.sheets.xml_spreadsheet import is_xml_spreadsheet, read_xml_spreadsheet
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")

_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, ExpatError, RuntimeError),
    *(LookupError, ValueError, OverflowError, StopIteration, AssertionError),
)


def read_sheets(
    path: Path, job: Job | None = None, *, encoding: str = "", watch: Watch | None = None
) -> list[Sheet]:
    """Every sheet in order. A text file is one sheet, named after the file.

    `encoding` is for a text file that is not in Unicode. By default it is inferred.
    """
    if encoding and not codec_named(encoding):
        raise InputError(f"There is no encoding {encoding!r}. Give one such as {', '.join(ENCODINGS)}.")
    try:
        data = _contents(path)
        try:
            return _sheets(data, path.stem, job or Job(), codec_named(encoding), watch)
        except InputError:
            raise
        except _DAMAGE as error:
            raise limits.Unreadable(
                "it is damaged or incomplete. Open it in Excel or LibreOffice and save a new copy, "
                "or export it again."
            ) from error
    except limits.Unreadable as error:
        raise InputError(f"Cannot read {path}: {error}") from error


def _contents(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise limits.Unreadable("it is a folder. Choose a file in it.")
        with path.open("rb") as file:
            oversize = path.stat().st_size > limits.MAX_FILE_BYTES
            data = b"" if oversize else file.read(limits.MAX_FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError) as error:
        raise limits.Unreadable("there is no such file. Check its name and folder.") from error
    except PermissionError as error:
        raise limits.Unreadable(
            "another program, such as Excel, has locked it, or you may not read it. Close it, or use a copy."
        ) from error
    except OSError as error:
        raise limits.Unreadable(f"{error.strerror or error}. Try a copy of it.") from error
    if oversize or len(data) > limits.MAX_FILE_BYTES:
        raise limits.too_large("its size", limits.MAX_FILE_BYTES // 2**20, "MB")
    if not data:
        raise limits.Unreadable("it is empty. Save or export it again.")
    return data


def _sheets(data: bytes, name: str, job: Job, encoding: str, watch: Watch | None) -> list[Sheet]:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with ZipFile(io.BytesIO(data)) as package:
            return _packaged_sheets(Archive(package, job), watch)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from aceei_desktop.files.sheets.binary_excel import read_xls  # Only .xls pays for importing xlrd.

        return read_xls(data, job)
    if data.startswith(b"%PDF"):
        raise limits.Unreadable("it is a PDF, not a spreadsheet. Export the table as .xlsx or .csv.")
    decoded = decode(data, encoding)
    sheets = _text_sheets(decoded.text, name, job)
    return [replace(sheet, encoding=decoded.encoding, notes=decoded.notes) for sheet in sheets]


def _text_sheets(text: str, name: str, job: Job) -> list[Sheet]:
    if not text.lstrip().startswith("<"):
        return [read_delimited(text, name, job)]
    if "<office:spreadsheet" in text:
        sheets = read_ods(text_chunks(text, job), None)
    elif is_xml_spreadsheet(text):
        sheets = read_xml_spreadsheet(text, job)
    elif is_html(text):
        sheets = read_html(text, name, job)
    elif re.match(r"\s*<(\?xml|!doctype|html)", text, re.IGNORECASE):
        sheets = []
    else:
        sheets = [read_delimited(text, name, job)]
    if not sheets:
        raise limits.Unreadable(
            "it is a web page or XML with no table in it. Save the table as .xlsx or .csv."
        )
    return sheets


def _packaged_sheets(archive: Archive, watch: Watch | None) -> list[Sheet]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive and any(tag == "encryption-data" for tag, _ in archive.elements(manifest)):
        raise limits.Unreadable(limits.LOCKED)
    if "xl/workbook.bin" in archive:
        raise limits.Unreadable("it is a binary workbook (.xlsb). Save it as .xlsx or .csv.")
    sheets = []
    if "content.xml" in archive:
        sheets = read_ods(archive.chunks("content.xml"), watch)
    elif "_rels/.rels" in archive and "word/document.xml" not in archive:
        sheets = read_xlsx(archive, watch)
    if not sheets:
        raise limits.Unreadable(
            "it holds no spreadsheet. Unpack it if it is a zip file, or save it as .xlsx."
        )
    return sheets
