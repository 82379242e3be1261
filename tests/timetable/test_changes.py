from dataclasses import replace

import pytest

from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Move, check_changes
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import COLLEGE, college_timetable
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
    check_changes(COLLEGE, allocation, changes)
    with pytest.raises(InputError, match=r"Change 1 by hand \(dan placed in Star\).*Star is full"):
        check_changes(COLLEGE, allocation, changes[::-1])
