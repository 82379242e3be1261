from dataclasses import replace

import pytest

from aceei_desktop.analysis.compare.runs import compare_runs
from aceei_desktop.analysis.compare.what_if import what_if_seats
from aceei_desktop.analysis.listing import Figure, cell_text
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import COLLEGE, college_timetable


def test_a_run_does_not_differ_from_itself():
    comparison = compare_runs(college_timetable(), college_timetable())
    assert (comparison.moves, comparison.prices) == ((), ())
    assert "4 unchanged" in comparison.summary


def test_meeting_a_requirement_is_a_gain_whatever_the_utility():
    after = college_timetable(
        Move(student="bob", dropped="Film", added="Zen"),
        Move(student="bob", added="Gym"),
        Move(student="ann", dropped="Gym", added="Film"),
        Move(student="cat", dropped="Star", added="Lab"),
        Move(student="dan", added="Law"),
    )
    comparison = compare_runs(college_timetable(), after)
    assert [(move.student, move.verdict, move.gain) for move in comparison.moves] == [
        ("bob", "gains", -4000),
        ("ann", "gains", 4000),
        ("dan", "no better or worse", 0),
        ("cat", "loses", -8000),
    ]
    assert "2 better off, 1 worse off" in comparison.summary
    assert "5 changes by hand" in comparison.summary


def test_runs_of_different_markets_are_compared_on_what_they_share():
    before = college_timetable()
    ann, bob, cat, _ = COLLEGE.students
    market = Market(
        tuple(section for section in COLLEGE.sections if section.id != "Film"),
        (replace(ann, bids={"Art": 12_000, "Gym": 3000}), replace(bob, bids={}), cat),
    )
    placed = before.allocation.students
    allocation = replace(
        before.allocation,
        prices={section.id: before.allocation.prices[section.id] for section in market.sections} | {"Art": 0},
        students={"ann": placed["ann"], "bob": replace(placed["bob"], sections=()), "cat": placed["cat"]},
    )
    comparison = compare_runs(before, Timetable(market, allocation))
    assert [(move.student, move.verdict, move.lost) for move in comparison.moves] == [
        ("bob", "loses", ("Film",))
    ]
    assert [list(map(cell_text, row)) for row in comparison.listings()[1].rows] == [
        ["Art", "3,000", "0", "-3,000", "1", "1"],
        ["Film", "2,000", "", "-2,000", "1", ""],
    ]
    assert "1 student in only one" in comparison.summary and "Bids differ" in comparison.summary


def test_what_if_uses_the_same_lottery():
    timetable = Timetable(COLLEGE, solve(COLLEGE, Settings(seed=5)))
    assert what_if_seats(timetable, "Star", 0).moves == ()
    comparison = what_if_seats(timetable, "Star", 5)
    assert {move.student for move in comparison.moves if "Star" in move.gained} == {"ann", "dan"}
    assert "Star would cost 0" in comparison.summary and "2 students would join it" in comparison.summary
    with pytest.raises(InputError, match="Star cannot have -1 seats"):
        what_if_seats(timetable, "Star", -2)


def test_a_tiny_figure_is_not_shown_as_zero():
    figures = (
        Figure(0.0004),
        Figure(-0.3, signed=True),
        Figure(0, 2, signed=True),
        Figure(1234.5, 1, error=0.26),
    )
    assert list(map(str, figures)) == ["0.0004", "-0.3", "0.00", "1,234.5 ± 0.3"]
