"""The form on which a student gives their weights."""

from pathlib import Path

from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.files.xlsx import Cell, Column, Styled, Worksheet, write_xlsx
from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import credit_text
from aceei_desktop.support.jobs import Job

ID_LABEL, NAME_LABEL = "Your student ID", "Your name"
SECTION_HEADER, WEIGHT_HEADER = "Section", "Weight"
HIGHEST_WEIGHT = 100

_TO_FILL = "FFF2CC"
_HEADER_FILL = "DDE5F0"
_INSTRUCTIONS = (
    "Course bid form",
    f"Give each section that you would take a weight from 1 to {HIGHEST_WEIGHT}, with the most for "
    "your favourite.",
    "Leave the others blank. Weights add up: two sections of 40 beat one of 70. Fill in only the "
    "yellow cells.",
)


def write_bid_form(market: Market, path: Path, job: Job | None = None) -> None:
    """One form for everybody, on which students write their own ID."""
    write_xlsx([_form(market, None)], path, job)


def write_bid_forms(market: Market, folder: Path, job: Job | None = None) -> None:
    """A form for each student, with their ID and only the sections that they may bid on."""
    job = job or Job()
    with new_folder(folder) as scratch:
        for done, (student, name) in enumerate(
            zip(market.students, file_names(s.id for s in market.students), strict=True)
        ):
            job.advance(done, len(market.students))
            write_xlsx([_form(market, student)], scratch / f"{name}.xlsx")


def _form(market: Market, student: Student | None) -> Worksheet:
    sections = [
        s for s in market.sections if not student or (student.may_take(s) and s.id not in student.fixed)
    ]
    details: dict[str, list[str]] = {
        "Terms": [", ".join(section.terms) for section in sections],
        "Meetings": [format_meetings(section.meetings) for section in sections],
        "Dates": [f"{s.starts or ''} to {s.ends or ''}" if s.starts or s.ends else "" for s in sections],
        "Credits": [credit_text(section.credits) for section in sections],
        "Instructor": [section.instructor for section in sections],
        "Open to": [", ".join(section.open_to) for section in sections if not student],
    }
    details = {header: cells for header, cells in details.items() if any(cells)}
    rows: list[list[Cell]] = [
        [Styled(ID_LABEL, bold=True), Styled(student.id if student else "", "@", fill=_TO_FILL)],
        [Styled(NAME_LABEL, bold=True), Styled(student.name if student else "", "@", fill=_TO_FILL)],
        [],
        [
            Styled(header, bold=True, fill=_HEADER_FILL)
            for header in (SECTION_HEADER, "Title", WEIGHT_HEADER, *details)
        ],
    ]
    for row, section in enumerate(sections):
        rows.append([section.id, section.title, Styled(None, fill=_TO_FILL)])
        rows[-1] += [cells[row] for cells in details.values()]
    columns = [Column("", "@"), Column("", "@", width=40), Column("", width=10, between=(0, HIGHEST_WEIGHT))]
    return Worksheet(
        "Bid form", [*columns, *(Column("") for _ in details)], rows, _INSTRUCTIONS, filtered=False
    )
