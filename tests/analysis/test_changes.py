from dataclasses import replace

import pytest

from aceei_desktop.analysis.changes import Change, check_changes
from aceei_desktop.analysis.outcome import Outcome
from aceei_desktop.support.errors import InputError
from tests.analysis.results import COLLEGE, college_outcome


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (Change(student="bob", added="Zen"), []),
        (Change(student="ann", dropped="Art", added="Law"), []),
        (Change(student="ann", dropped="Gym", added="Law"), [("clash", True)]),
        (Change(student="dan", added="Star"), [("full", True)]),
        (Change(student="dan", added="Void"), [("full", True)]),
        (Change(student="dan", added="Lab"), [("closed", False)]),
        (Change(student="ann", added="Zen"), [("limit", False)]),
        (Change(student="ann", added="Gym"), [("already held", True)]),
        (Change(student="ann", dropped="Zen"), [("not held", True)]),
        (Change(student="ann", added="Ufo"), [("unknown", True)]),
        (Change(student="eve", added="Zen"), [("unknown", True)]),
        (Change(student="ann"), [("empty", True)]),
    ],
)
def test_objections(change, expected):
    assert [(found.code, found.blocking) for found in college_outcome().objections(change)] == expected


def test_a_drop_warns_of_a_lost_requirement_and_a_fixed_seat():
    ann, bob, *others = COLLEGE.students
    market = COLLEGE.with_students((ann, replace(bob, fixed=("Film",), min_credits=100), *others))
    found = Outcome(market, college_outcome().allocation).objections(Change(student="bob", dropped="Film"))
    assert [(one.code, one.blocking) for one in found] == [("fixed", False), ("requirement", False)]


def test_changes_lie_on_top_of_the_allocation():
    outcome = college_outcome(
        Change(student="cat", dropped="Star", added="Lab"), Change(student="dan", added="Star")
    )
    assert (outcome.rosters["Star"], outcome.rosters["Lab"]) == (("dan",), ("cat",))
    assert outcome.allocation.students["cat"].sections == ("Star",)
    assert outcome.placed_by_hand("dan", "Star") and not outcome.placed_by_hand("ann", "Art")
    assert [str(change) for change in outcome.changes] == ["cat moved from Star to Lab", "dan placed in Star"]


def test_recorded_changes_are_checked_in_their_order():
    allocation = college_outcome().allocation
    changes = [Change(student="cat", dropped="Star"), Change(student="dan", added="Star")]
    check_changes(COLLEGE, allocation, changes)
    with pytest.raises(InputError, match=r"Change 1 by hand \(dan placed in Star\).*Star is full"):
        check_changes(COLLEGE, allocation, changes[::-1])
