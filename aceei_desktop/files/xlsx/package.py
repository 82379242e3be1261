"""Puts worksheets into an .xlsx file. Equal content gives equal bytes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from zipfile import ZipFile

from aceei_desktop.files.xlsx.content import ListOf, Worksheet
from aceei_desktop.files.xlsx.markup import DECLARATION, MAIN, SCHEMAS, Styles, escaped, shortened
from aceei_desktop.files.xlsx.worksheet import LAST_ROW, SheetWriter, filter_range
from aceei_desktop.files.zipping import add_part
from aceei_desktop.market.origin import column_letters
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.jobs import Job

_LONGEST_NAME = 31
_ILLEGAL_IN_NAME = re.compile(r"[/\\?*\[\]:\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_RELATION = f"{SCHEMAS}/officeDocument/2006/relationships"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def write_xlsx(sheets: Sequence[Worksheet], path: Path, job: Job | None = None) -> None:
    """Atomic: if it fails or is stopped, whatever was at `path` stays."""
    job = job or Job()
    names = sheet_names(sheet.name for sheet in sheets)
    ranges = dict(_column_ranges(sheets, names))
    strings: dict[str, int] = {}
    styles = Styles()
    done, total = 0, sum(len(sheet.rows) for sheet in sheets)

    def on_rows(count: int) -> None:
        nonlocal done
        done += count
        job.advance(done, total)

    parts = [(f"worksheets/sheet{n}.xml", "worksheet") for n in range(1, len(sheets) + 1)]
    parts += [("styles.xml", "styles"), ("sharedStrings.xml", "sharedStrings")]
    with replacing(path) as scratch, ZipFile(scratch, "w") as package:
        add_part(package, "[Content_Types].xml", [_content_types(parts)])
        add_part(package, "_rels/.rels", [_relationships([("xl/workbook.xml", "officeDocument")])])
        add_part(package, "xl/workbook.xml", [_workbook(sheets, names)])
        add_part(package, "xl/_rels/workbook.xml.rels", [_relationships(parts)])
        for sheet, (part, _) in zip(sheets, parts, strict=False):
            add_part(package, f"xl/{part}", SheetWriter(sheet, strings, styles).chunks(ranges, on_rows))
        add_part(package, "xl/styles.xml", [styles.xml()])
        texts = "".join(f'<si><t xml:space="preserve">{escaped(text)}</t></si>' for text in strings)
        add_part(package, "xl/sharedStrings.xml", [f"{DECLARATION}<sst {MAIN}>", texts, "</sst>"])
        job.check()


def sheet_names(wanted: Iterable[str]) -> list[str]:
    """Names that Excel takes: short, without certain signs, and different even when case is ignored."""
    taken = {"history"}  # Excel reserves it.
    names = []
    for text in wanted:
        name = base = (
            shortened(_ILLEGAL_IN_NAME.sub("-", text).strip("' "), _LONGEST_NAME).rstrip("' ") or "Sheet"
        )
        copy = 1
        while name.upper().casefold() in taken:
            copy += 1
            name = f"{shortened(base, _LONGEST_NAME - len(str(copy)) - 3)} ({copy})"
        taken.add(name.upper().casefold())
        names.append(name)
    return names


def _reference(name: str, cells: str) -> str:
    return "'" + name.replace("'", "''") + f"'!{cells}"


def _column_ranges(sheets: Sequence[Worksheet], names: list[str]) -> Iterator[tuple[ListOf, str]]:
    for sheet, name in zip(sheets, names, strict=True):
        for index, column in enumerate(sheet.columns):
            letter = column_letters(index)
            cells = f"${letter}${sheet.rows_above + 1}:${letter}${LAST_ROW}"
            yield ListOf(sheet.name, column.header), _reference(name, cells)


def _workbook(sheets: Sequence[Worksheet], names: list[str]) -> str:
    listed = defined = ""
    for index, (sheet, name) in enumerate(zip(sheets, names, strict=True)):
        listed += f'<sheet name="{escaped(name)}" sheetId="{index + 1}" r:id="rId{index + 1}"/>'
        header = f"${sheet.rows_above}:${sheet.rows_above}" if sheet.has_header else ""
        for kind, cells in (('_FilterDatabase" hidden="1', filter_range(sheet)), ("Print_Titles", header)):
            if cells:
                target = escaped(_reference(name, cells))
                defined += f'<definedName name="_xlnm.{kind}" localSheetId="{index}">{target}</definedName>'
    return (
        f'{DECLARATION}<workbook {MAIN} xmlns:r="{_RELATION}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listed}</sheets>"
        f"{defined and f'<definedNames>{defined}</definedNames>'}</workbook>"
    )


def _relationships(parts: list[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATION}/{kind}" Target="{part}"/>'
        for n, (part, kind) in enumerate(parts, 1)
    )
    return f'{DECLARATION}<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _content_types(parts: list[tuple[str, str]]) -> str:
    overrides = "".join(
        f'<Override PartName="/xl/{part}" ContentType="{_CONTENT}.{kind}+xml"/>'
        for part, kind in [("workbook.xml", "sheet.main"), *parts]
    )
    return (
        f'{DECLARATION}<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )
