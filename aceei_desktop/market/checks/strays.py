"""What a table holds that would otherwise be ignored, or taken for a name, in silence."""

from aceei_desktop.market.cells import spreadsheet_fault
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.headers import REQUIRED_COLUMNS, is_typo, resembled
from aceei_desktop.market.origin import cell_name
from aceei_desktop.market.tables import OWN_MARK, SCHOOL_COLUMNS

_ONLY_SHOWN = ("Title", "Name", "Instructor", "Room")


def check_own_columns(page: Page) -> None:
    """A user's own column, with a name like that of one that is empty, was probably meant as that."""
    columns, rows = page.table.columns, page.table.rows
    own = [i for i in range(len(page.position), len(columns)) if any(row[i].strip() for row in rows)]
    if not own:
        return
    empty = [name for name, i in page.position.items() if not any(row[i].strip() for row in rows)]
    for index in own:
        header = columns[index]
        if header.endswith(OWN_MARK):
            continue
        meant = resembled(header, (name for name in empty if name not in _ONLY_SHOWN))
        if meant and not (page.lacks(meant) and meant in REQUIRED_COLUMNS[page.sheet]):
            page.report(
                "error"
                if is_typo(header, meant) and meant not in SCHOOL_COLUMNS.get(page.sheet, ())
                else "warning",
                page.origin.header_cell(header) if page.origin else cell_name(0, index),
                column=header,
                code="unread-column",
                message=f"The column {quoted(header)} is not read, and {meant} is empty.",
                remedy=f"If it means {meant}, name it so or move its cells there. If not, name it otherwise.",
            )


def check_spreadsheet_errors(page: Page) -> None:
    """#N/A is no ID, term or group."""
    may_be_own = SCHOOL_COLUMNS[page.sheet]
    for row, cells in enumerate(page.table.rows):
        if "#" in (text := "".join(cells)) or "Err:" in text:
            for column in page.position:
                if fault := spreadsheet_fault(page.text(row, column)):
                    report = page.warn if column in may_be_own or column in _ONLY_SHOWN else page.error
                    report(row, column, fault.code, f"{column} {fault.fault}.", fault.remedy)
