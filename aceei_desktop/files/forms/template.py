"""A blank market workbook, with notes and drop-downs."""

from dataclasses import replace
from pathlib import Path

from aceei_desktop.files.workbook import worksheet_of
from aceei_desktop.files.xlsx import Column, ListOf, Worksheet, write_xlsx
from aceei_desktop.market.headers import REQUIRED_COLUMNS
from aceei_desktop.market.tables import NUMBER_COLUMNS, blank_tables
from aceei_desktop.market.units import MAX_CAPACITY
from aceei_desktop.support.jobs import Job

COLUMN_NOTES = {
    "Sections": {
        "Section": "An ID that no other section has, such as FIN501-1.",
        "Capacity": "The number of seats. 0 is allowed.",
        "Course": "A student gets at most one section of a course. Blank: the section is its own course.",
        "Title": "The name that people see.",
        "Credits": "Such as 3 or 0.5. Blank: 1.",
        "Terms": "Such as Fall, or Q1, Q2. Sections with no term in common never clash. Blank: every term.",
        "Meetings": "Days and 24-hour times: Mon Wed 10:15-11:45; Fri 09:00-10:00. Blank: no fixed time.",
        "Starts": "The first day, such as 2027-01-25. Blank: from the start.",
        "Ends": "The last day. Blank: to the end.",
        "Tags": "Labels that rules can name, with commas between.",
        "Instructor": "Each instructor gets a faculty pack. Put a semicolon between two.",
        "Room": "Shown on schedules.",
        "Open to": "The groups that may take it, with commas between. Blank: everyone.",
        "Periods": "Named slots, such as Period A, with commas between. Sections that share one clash.",
        "Min students": "The fewest with which it runs. Blank: it always runs.",
        "Take with": "IDs, courses or tags. Whoever has this section also has one section of each.",
        "Prerequisites": "Courses that a student must have in Completed, with commas between.",
    },
    "Students": {
        "Student": "An ID that no other student has.",
        "Name": "Shown on rosters and schedules.",
        "Group": "Such as First year. Rules and Open to can name it.",
        "Budget": "Only the ratio counts: 4000 and 5000 mean the same as 1 and 1.25. Blank: 1.",
        "Max courses": "The most sections that the student may get. Blank: no limit.",
        "Max credits": "The most credits that the student may get. Blank: no limit.",
        "Min credits": "A schedule that reaches this beats any that does not. Blank: no minimum.",
        "Min courses": "How many courses the student must get. Blank: no minimum.",
        "Also in": "Further groups, such as a house or a major, with commas between.",
        "Completed": "Courses already passed, with commas between. Their sections are closed to the student.",
    },
    "Bids": {
        "Student": "An ID from the sheet Students. Use one row for each bid.",
        "Section": "An ID from the sheet Sections.",
        "Weight": "How much the student wants it; higher is better. Blank or 0: never.",
    },
    "Rules": {
        "Rule": "Choose at most or at least.",
        "Amount": "How many courses or credits.",
        "Unit": "Choose courses or credits.",
        "Sections": "IDs, courses, tags or periods, with commas between. Blank: all.",
        "Students": "IDs or groups, with commas between. Blank: all.",
    },
    "Pairs": {
        "Student": "The student to whom two sections are worth more, or less, together.",
        "Section A": "One of the two sections.",
        "Section B": "The other section.",
        "Adjustment": "Added to the two weights when the student gets both. It may be negative.",
    },
    "Fixed": {
        "Student": "A student who is enrolled beforehand.",
        "Section": "The section. It takes a seat, at no cost.",
    },
    "Quotas": {
        "Quota": "A name that no other quota has, such as Room 12.",
        "Rule": "Choose at most (a limit on these students) or reserved (seats for them alone).",
        "Seats": "How many seats, in these sections together.",
        "Sections": "IDs, courses, tags, periods or instructors, with commas between. Blank: all.",
        "Students": "IDs or groups, with commas between. Blank: all.",
    },
}
_NOT_NEGATIVE = NUMBER_COLUMNS - {"Adjustment"}


def write_template(path: Path, job: Job | None = None) -> None:
    sheets = [worksheet_of(name, table) for name, table in blank_tables().items()]
    sheets = [
        replace(sheet, columns=[_explained(sheet.name, column) for column in sheet.columns])
        for sheet in sheets
    ]
    notes = Worksheet(
        "Notes",
        [Column("Sheet"), Column("Column"), Column("Needed"), Column("What to write", width=100)],
        [
            [sheet, column, "yes" if column in REQUIRED_COLUMNS[sheet] else "", note]
            for sheet, columns in COLUMN_NOTES.items()
            for column, note in columns.items()
        ],
        title=(
            "How to fill in this workbook",
            "Fill in Sections, Students and Bids. The other sheets may stay empty.",
        ),
    )
    write_xlsx([*sheets, notes], path, job)


def _explained(sheet: str, column: Column) -> Column:
    column = replace(
        column,
        note=COLUMN_NOTES[sheet][column.header],
        width=34 if column.header in ("Title", "Meetings") else 16,
    )
    listing = {"Student": "Students", "Section": "Sections"}.get(column.header.split()[0], sheet)
    if listing != sheet:
        return replace(column, choices=ListOf(listing, listing[:-1]))
    return replace(column, between=(0, MAX_CAPACITY)) if column.header in _NOT_NEGATIVE else column
