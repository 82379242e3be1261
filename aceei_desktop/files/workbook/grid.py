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
    sheet = layout.sheet
    is_long = any(
        name != "Student" and not sections.find(layout.headers[i]) for name, i in layout.columns.items()
    )
    if not sheet.rows or is_long:
        return None
    key = layout.columns.get("Student")
    if key is None:
        key = _find_unlabelled_corner(layout, sections)
    if key is None:
        return None
    columns = _section_columns(layout, key, sections)
    if (
        columns
        and not any(sections.find(layout.headers[i]) for i in columns)
        and _lists_sections(layout, sections)
    ):
        return None
    layout.check_rows_above(
        [key, *columns] if layout.header and _names_a_student(layout, key, students) else []
    )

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


def _find_unlabelled_corner(layout: Layout, sections: Names) -> int | None:
    """With no Student header, the header is the first row that names sections, and students come first."""
    top = layout.sheet.rows[:HEADER_DEPTH]
    for row, cells in enumerate(top):
        key = min(next(i for i, text in enumerate(below) if text) for below in top[row : row + 2])
        named = [text for text in cells[key + 1 :] if text]
        if 2 * sum(map(bool, map(sections.find, named))) > len(named):
            layout.header, layout.headers = row, cells
            return key
    return None


def _lists_sections(layout: Layout, sections: Names) -> bool:
    """A long table under wrong headers has its sections in the body."""
    body = layout.sheet.rows[layout.header + 1 : layout.header + 1 + HEADER_DEPTH]
    return any(all(map(sections.find, column)) for column in zip(*body, strict=True))


def _names_a_student(layout: Layout, key: int, students: Names) -> bool:
    return any(students.find(cells[key]) for cells in layout.sheet.rows[: layout.header])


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
