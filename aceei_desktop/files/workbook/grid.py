"""Bids as a grid: one row a student, one column a section."""

from array import array

from aceei_desktop.files.workbook.layout import HEADER_DEPTH, Layout
from aceei_desktop.market.checks.page import quoted
from aceei_desktop.market.headers import header_key
from aceei_desktop.market.names import Names
from aceei_desktop.market.origin import SheetOrigin
from aceei_desktop.market.tables import COLUMNS, Table

_NOT_SECTIONS = {
    *map(header_key, ("Name", "Student name", "Group", "Email", "Notes", "Comments", "Total", "Sum"))
}


def read_grid(layout: Layout, sections: Names, students: Names) -> Table | None:
    """The bids in long form, or None if the sheet is not a grid."""
    key = _student_column(layout, sections, students)
    if key is None:
        return None
    sheet = layout.sheet
    columns = _section_columns(layout, key, sections)
    if any(students.find(cells[key]) for cells in sheet.rows[: layout.header]):
        layout.check_rows_above([key, *columns])

    bids, rows, places = [], array("i"), array("i")
    seen: dict[str, int] = {}
    headers = layout.headers
    for row, cells in enumerate(sheet.rows[layout.header + 1 :], layout.header + 1):
        student = cells[key]
        filled = [index for index in columns if cells[index] not in ("", "0")]
        if student and filled and (first := seen.setdefault(students.find(student) or student, row)) != row:
            message = f"{quoted(student)} already has a row of bids, at {sheet.cell(first, key)}."
            layout.report("error", row, key, "duplicate-id", message, "Keep one row for each student.")
        bids += [(student, headers[index], cells[index]) for index in filled]
        rows.extend([sheet.numbers[row] - 1] * len(filled))
        places.extend(filled)
    origin = SheetOrigin(
        header_row=sheet.numbers[layout.header] - 1,
        rows=rows,
        columns=dict.fromkeys(COLUMNS["Bids"], key),
        grid_columns=places,
        problems=layout.problems,
    )
    return Table(COLUMNS["Bids"], tuple(bids), origin)


def _student_column(layout: Layout, sections: Names, students: Names) -> int | None:
    """None unless the sheet is a grid. Moves the layout's header to the row that names the sections."""
    if not layout.missing:
        return None
    labelled = layout.columns.get("Student")
    if labelled is not None and any(map(sections.find, layout.headers)):
        return labelled
    top = layout.sheet.rows[:HEADER_DEPTH]
    for row, cells in enumerate(top):
        key = min(next(i for i, text in enumerate(below) if text) for below in top[row : row + 2])
        named = [text for text in cells[key + 1 :] if text]
        if students.find(cells[key]):
            break
        if 2 * sum(map(bool, map(sections.find, named))) > len(named):
            layout.header, layout.headers = row, cells
            return key
    # A long table under wrong headers has its sections in the body; a grid of unknown sections has none.
    lists_sections = any(
        all(map(sections.find, cells)) for cells in zip(*top[layout.header + 1 :], strict=True)
    )
    return None if lists_sections or len(layout.columns) > 1 else labelled


def _section_columns(layout: Layout, key: int, sections: Names) -> list[int]:
    columns = []
    seen: dict[str, int] = {}
    for index, header in enumerate(layout.headers):
        if index == key:
            continue
        section = sections.find(header)
        if not section and header_key(header) in _NOT_SECTIONS:
            message = f"The column {quoted(header)} is not a section, so it is not read or kept."
            layout.report("warning", layout.header, index, "unread-column", message, "Move it to Students.")
            continue
        columns.append(index)
        if section and (first := seen.setdefault(section, index)) != index:
            message = f"{quoted(header)} already has a column, at {layout.sheet.cell(layout.header, first)}."
            layout.report(
                "error", layout.header, index, "duplicate-id", message, "Keep one column for each section."
            )
    return columns
