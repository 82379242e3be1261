import re
from dataclasses import replace

import pytest

from aceei_desktop.market.model import Quota
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import COLLEGE, college_timetable
from tests.timetable.amending.terms import pupil, seated
from tests.worked import by_hand


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (Move(student="bob", added="Zen"), []),
        (Move(student="ann", dropped="Art", added="Law"), []),
        (Move(student="ann", dropped="Gym", added="Law"), [("clash", True)]),
        (Move(student="dan", added="Star"), [("full", True)]),
        (Move(student="dan", added="Void"), [("full", True)]),
        (Move(student="dan", added="Lab"), [("closed", False)]),
        (Move(student="ann", added="Zen"), [("limit", False)]),
        (Move(student="ann", added="Gym"), [("already held", True)]),
        (Move(student="ann", dropped="Zen"), [("not held", True)]),
        (Move(student="ann", added="Ufo"), [("unknown", True)]),
        (Move(student="eve", added="Zen"), [("unknown", True)]),
        (Move(student="ann"), [("empty", True)]),
    ],
)
def test_objections(change, expected):
    assert [(found.code, found.blocking) for found in college_timetable().objections(change)] == expected


def test_a_drop_warns_of_a_lost_requirement_and_a_fixed_seat():
    ann, bob, *others = COLLEGE.students
    market = COLLEGE.with_students((ann, replace(bob, fixed=("Film",), min_credits=100), *others))
    found = Timetable(market, college_timetable().allocation).objections(Move(student="bob", dropped="Film"))
    assert [(one.code, one.blocking) for one in found] == [("fixed", False), ("requirement", False)]


def test_changes_lie_on_top_of_the_allocation():
    timetable = college_timetable(
        Move(student="cat", dropped="Star", added="Lab"), Move(student="dan", added="Star")
    )
    assert (timetable.rosters["Star"], timetable.rosters["Lab"]) == (("dan",), ("cat",))
    assert timetable.allocation.students["cat"].sections == ("Star",)
    assert timetable.placed_by_hand("dan", "Star") and not timetable.placed_by_hand("ann", "Art")
    assert [str(change) for change in timetable.changes] == [
        "cat moved from Star to Lab",
        "dan placed in Star",
    ]


def test_recorded_changes_are_checked_in_their_order():
    allocation = college_timetable().allocation
    changes = by_hand(Move(student="cat", dropped="Star"), Move(student="dan", added="Star"))
    Timetable(COLLEGE, allocation, changes).check()
    with pytest.raises(InputError, match=r"Change 1 by hand \(dan placed in Star\).*Star is full"):
        Timetable(COLLEGE, allocation, changes[::-1]).check()


SCHOOL = seated(
    [
        Section("A", 1),
        Section("B", 1),
        Section("C", 1),
        Section("Lecture", 5, take_with=("Lab",)),
        Section("Lab", 5, credits=0, take_with=("Lecture",)),
        Section("Shared", 5),
        Section("Kept", 1),
        Section("Harder", 5, prerequisites=("Easier",)),
        Section("Small", 5, min_students=3),
    ],
    [(pupil("a", "A"), "A"), (pupil("b", "B"), "B"), (pupil("c", "C Shared"), "C Shared")],
    quotas=[Quota("Room", "at most", 1, ("Shared",)), Quota("For c", "reserved", 1, ("Kept",), ("c",))],
    cancelled=("Small",),
)


def moves(text):
    """ "a:A>B" takes a out of A and into B."""
    parts = (re.split("[:>]", word) for word in text.split())
    return tuple(Move(student=who, dropped=old or None, added=new or None) for who, old, new in parts)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("a:A>B b:B>A", []),
        ("a:A>B b:B>C c:C>A", []),
        ("a:A>B b:B>C", [("full", True)]),
        ("a:>Lecture", [("link", False)]),
        ("a:>Lecture a:>Lab", []),
        ("a:>Shared", [("quota", True)]),
        ("a:>Shared c:Shared>", []),
        ("a:>Kept", [("reserved", False)]),
        ("c:>Kept", []),
        ("a:>Harder", [("closed", False)]),
        ("a:>Small", [("cancelled", True)]),
    ],
)
def test_a_change_is_judged_whole_and_by_the_school_rules(change, expected):
    assert [(found.code, found.blocking) for found in SCHOOL.objections(Change(moves(change)))] == expected


def test_an_added_chair_is_for_one_student_and_goes_when_a_seat_frees():
    chaired = replace(SCHOOL, changes=by_hand(Move(student="b", added="A", chair=True)))
    chaired.check()
    assert (chaired.chairs, chaired.seats_left[0]) == ({"A": 1}, 0)
    assert not chaired.objections(Change(moves("a:A>C c:C>A")))
    freed = replace(chaired, changes=(*chaired.changes, Change(moves("a:A>"))))
    assert not freed.chairs
    assert [found.code for found in freed.objections(Move(student="c", added="A"))] == ["full"]
