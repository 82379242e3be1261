"""The sheets of the results workbook that say what was done after the equilibrium, and why."""

from collections.abc import Iterator
from dataclasses import replace

from aceei_desktop.analysis.explain.moves import last_known_student
from aceei_desktop.analysis.explain.overview import small_class_listing
from aceei_desktop.files.listings import listing_sheet
from aceei_desktop.files.xlsx import Cell, Column, Worksheet
from aceei_desktop.handouts.cells import text_columns, who, without_blank_columns
from aceei_desktop.handouts.seats import SOURCES
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable

_MOVE = text_columns("Student", "Name", "Group", "Change", "Dropped", "Added", "Note")


def history_sheets(timetable: Timetable) -> Iterator[Worksheet]:
    """Those that have something to say."""
    for sheet in (_small_classes, _finishing, _by_hand, _amendments, _amended_seats, _requests, _waitlist):
        if (built := sheet(timetable)).rows:
            yield built


def _small_classes(timetable: Timetable) -> Worksheet:
    return replace(listing_sheet(small_class_listing(timetable)), title=())


def _finishing(timetable: Timetable) -> Worksheet:
    rows = [
        [order, SOURCES[change.step], *_move(timetable, move)]
        for order, change in enumerate(timetable.changes_in(0), 1)
        if change.step != "hand"
        for move in change.moves
    ]
    columns = [Column("Order", note="Rows with one number were made together."), Column("Step", "@"), *_MOVE]
    return Worksheet("Finishing", *without_blank_columns(columns, rows, ["Name", "Group"]))


def _by_hand(timetable: Timetable) -> Worksheet:
    changes = (change for change in timetable.changes if change.step == "hand")
    rows = [
        [order, *_move(timetable, move)] for order, change in enumerate(changes, 1) for move in change.moves
    ]
    return Worksheet("Changes by hand", [Column("Order"), *_MOVE], rows)


def _amendments(timetable: Timetable) -> Worksheet:
    rows: list[list[Cell]] = [
        [number, f"{amendment.when:%Y-%m-%d %H:%M}", amendment.who, amendment.why, sentence]
        for number, amendment in enumerate(timetable.amendments, 1)
        for sentence in amendment.what or ("",)
    ]
    return Worksheet("Amendments", [Column("Amendment"), *text_columns("When", "Who", "Why", "What")], rows)


def _amended_seats(timetable: Timetable) -> Worksheet:
    rows = [
        [number, SOURCES[change.step], *_move(timetable, move)]
        for number in range(1, len(timetable.amendments) + 1)
        for change in timetable.changes_in(number)
        for move in change.moves
    ]
    return Worksheet("Amended seats", [Column("Amendment"), Column("Step", "@"), *_MOVE], rows)


def _requests(timetable: Timetable) -> Worksheet:
    rows = [
        [
            number,
            *who(last_known_student(timetable, a.request.student)),
            a.request.drop,
            a.request.add,
            a.verdict,
            a.reason,
        ]
        for number, amendment in enumerate(timetable.amendments, 1)
        for a in amendment.answers
    ]
    columns = text_columns("Student", "Name", "Group", "Drop", "Add", "Answer", "Why")
    return Worksheet("Requests", [Column("Amendment"), *columns], rows)


def _waitlist(timetable: Timetable) -> Worksheet:
    rows = [
        [place, *who(last_known_student(timetable, request.student)), request.drop, request.add]
        for place, request in enumerate(timetable.waitlist, 1)
    ]
    return Worksheet(
        "Waitlist", [Column("Order"), *text_columns("Student", "Name", "Group", "Drop", "Add")], rows
    )


def _move(timetable: Timetable, move: Move) -> list[Cell]:
    kind = move.kind + ", with an added chair" * move.chair
    return [*who(last_known_student(timetable, move.student)), kind, move.dropped, move.added, move.note]
