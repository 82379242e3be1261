"""A small school with two periods: its timetable finished, and then amended."""

from dataclasses import replace
from datetime import datetime

from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amendments import Amendment, Answer, Edit, Request
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing, FinishingNotes
from tests.worked import at_prices


def pupil(number, name, group, *choices):
    bids = {bid: 3000 - 1000 * place for period in choices for place, bid in enumerate(period)}
    return Student(number, name, group, max_courses=2, min_courses=2, bids=bids)


SCHOOL = Market(
    (
        Section("B1", 4, title="Drama", periods=("B",), room="Hall", instructor="Mx Kim; Mx Roe"),
        Section("A1", 2, title="Pottery", periods=("A",), room="R1", instructor="Mx Kim"),
        Section("A2", 4, title="Chess", periods=("A",), room="R2"),
        Section("A3", 9, title="Kites", periods=("A",), min_students=3, instructor="Mx Roe"),
        Section("B2", 4, title="Choir", periods=("B",)),
    ),
    (
        pupil("1", "Zoe", "10A", ["A1", "A2"], ["B1"]),
        pupil("2", "Émile", "9B", ["A3", "A1", "A2"], ["B2", "B1"]),
        pupil("3", "Fay", "9B"),
        pupil("4", "Gus", "9B", ["A2"], ["B2"]),
    ),
    quotas=(Quota("Seniors sing", "reserved", 1, ("B2",), ("10A",)),),
)
_HELD = {"1": ("A1", "B1"), "2": ("A1", "B2"), "4": ("A2", "B2")}
FINISHED = Timetable(
    SCHOOL,
    replace(
        at_prices(SCHOOL, dict.fromkeys(SCHOOL.section_index, 0), _HELD),
        cancelled=("A3",),
        quota_prices={"Seniors sing": 0},
    ),
    (
        Change((Move(student="3", added="A2"), Move(student="3", added="B1")), "fallback"),
        Change((Move(student="4", dropped="B2", note="private"),)),
    ),
    Finishing(fallback=True),
    FinishingNotes(cancelled={"A3": "Only 1 student chose it."}),
)

# Zoe leaves, Hal arrives, Yoga opens, and Émile waits for it.
_EDITED = replace(
    SCHOOL,
    sections=(*SCHOOL.sections, Section("B3", 1, title="Yoga", periods=("B",))),
    students=(*SCHOOL.students[1:], pupil("5", "Hal", "10A", ["A1"], ["B3"])),
)
_WAITING = Request("2", "B2", "B3", 1)
AMENDED = FINISHED.amended(
    Amendment(
        who="Office",
        when=datetime(2027, 9, 14, 8, 30),
        why="Second week",
        what=("Zoe left.", "Hal arrived."),
        edit=Edit.between(SCHOOL, _EDITED),
        answers=(Answer(_WAITING, "waitlisted", "B3 is full."),),
        joined_waitlist=(_WAITING,),
    ),
    (
        Change((Move(student="1", dropped="A1"), Move(student="1", dropped="B1")), "edit"),
        Change((Move(student="5", added="A1"), Move(student="5", added="B3")), "place"),
    ),
    _EDITED,
)
