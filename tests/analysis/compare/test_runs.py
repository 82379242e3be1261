from dataclasses import replace

import pytest

from aceei_desktop.analysis.compare.runs import compare_runs
from aceei_desktop.analysis.compare.what_if import what_if_seats
from aceei_desktop.analysis.listing import Figure, cell_text
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.run import amend
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing
from tests.analysis.results import COLLEGE, college_timetable
from tests.incentives.markets import SECOND_BEST, student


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
        ["Art", "<b>Art & craft</b>", "3,000", "0", "-3,000", "1", "1"],
        ["Film", COLLEGE.section("Film").title, "2,000", "", "-2,000", "1", ""],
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


def finished(market, seed=1, **policy):
    return finish(market, solve(market, Settings(seed=seed)), Finishing(**policy))


def test_a_finished_run_is_compared_by_its_final_seats():
    plain = next(run for seed in range(20) if (run := finished(SECOND_BEST, seed)).short)
    comparison = compare_runs(plain, finished(SECOND_BEST, plain.allocation.settings.seed, place="most"))
    assert [(move.student, move.verdict) for move in comparison.moves] == [("Ben", "gains"), ("Ann", "loses")]
    assert "minimum: 1, then 0" in comparison.summary and "by finishing" in comparison.summary


def test_what_if_cancels_and_places_as_the_run_did():
    small = Section("C", 5, min_students=2)
    ann, ben = SECOND_BEST.students
    market = Market((*SECOND_BEST.sections, small), (replace(ann, bids={**ann.bids, "C": 20_000}), ben))
    timetable = finished(market, place="most")
    assert timetable.cancelled == {"C"} and what_if_seats(timetable, "B", 3).moves == ()
    assert [(move.student, move.gained) for move in what_if_seats(timetable, "A", 1).moves] == [
        ("Ann", ("A",))
    ]


def test_an_amended_run_may_have_other_students_and_sections():
    before = finished(SECOND_BEST, place="most")
    edited = Market(
        (SECOND_BEST.sections[0], Section("N", 2, title="New")),
        (student("Ann", 1, A=10, N=1), SECOND_BEST.students[1], student("Late", 1, N=1)),
    )
    after = amend(before, market=edited)
    comparison = compare_runs(before, after)
    assert [row[-2:] for row in comparison.listings()[0].rows] == [("B", "New (N)")]
    assert "1 amendment" in comparison.summary and "1 student in only one" in comparison.summary
    assert "N" not in after.allocation.prices and what_if_seats(after, "N", 1).moves == ()
