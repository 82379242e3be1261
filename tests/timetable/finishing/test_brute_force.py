"""Each step against every timetable that it could have made, on markets with every kind of rule."""

from dataclasses import replace

import pytest

from aceei_desktop.market import schedules
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.finishing.free_seats import place_in_free_seats
from aceei_desktop.timetable.finishing.short_lists import gave_fewer
from aceei_desktop.timetable.policy import Finishing
from aceei_desktop.timetable.seating import Seating
from tests.timetable.finishing import truth
from tests.truth import all_schedules, random_market, random_school

SEEDS = range(14)


def markets(seed):
    yield random_market(seed, 5, 6)
    yield random_school(seed, 5, 7)
    yield truth.with_minimums(random_school(seed + 10_000, 5, 6), seed)
    if seed % 4 == 0:
        yield truth.period_school(seed, 6, 2, 3, choices=2, silent=1)


def finished(market, allocation, **policy):
    """With nothing cancelled, so that the steps start from the given seats."""
    finishing = Finishing(must_run=tuple(market.section_index), **policy)
    timetable = finish(market, allocation, finishing, remedies=False)
    timetable.check()
    assert not timetable.notes.unproved
    assert truth.fits(market, timetable.schedules)
    return timetable


def through(timetable, *steps):
    return replace(timetable, changes=tuple(c for c in timetable.changes if c.step in steps)).schedules


def check_place(seed, place, asked):
    gains = 0
    for market in markets(seed):
        allocation = truth.random_seating(market, seed)
        before, luck = truth.held_in(allocation), truth.luck_of(allocation)
        fewer = gave_fewer(market, asked) if asked else ()

        def scored(student, market=market, before=before, luck=luck, fewer=fewer):
            old = before[student.id]
            for new in all_schedules(market, student):
                score = truth.place_score(market, student, old, new, luck[student.id], student.id in fewer)
                if not truth.is_shorter(market, student, old, new) and (place == "most" or not score[1]):
                    yield new, score

        after = through(finished(market, allocation, place=place, choices_asked=asked), "place")
        reached = truth.total(dict(scored(student))[after[student.id]] for student in market.students)
        assert reached == truth.least(market, before, scored), seed
        gains += after != before
    return gains


@pytest.mark.parametrize(("place", "asked"), [("harmless", None), ("most", None), ("most", 3)])
def test_placing_reaches_the_optimum(place, asked):
    assert sum(check_place(seed, place, asked) for seed in SEEDS) >= 5


def check_fallback(seed, place):
    for market in markets(seed):
        timetable = finished(market, truth.random_seating(market, seed), place=place, fallback=True)
        before = through(timetable, "place", "rescue")

        def scored(student, market=market, before=before):
            old = before[student.id]
            options = [old] if place == "none" else all_schedules(market, student)
            if schedules.is_short(market, student, old):
                options = truth.open_schedules(market, student)
            for new in options:
                is_worse = schedules.utility(student, new) < schedules.utility(student, old)
                if not is_worse and not truth.is_shorter(market, student, old, new):
                    missing = truth.seats_missing(market, student, new)
                    yield new, (missing, 0) if student.bids else (0, missing)

        reached = truth.total(dict(scored(s))[timetable.schedules[s.id]] for s in market.students)
        assert reached == truth.least(market, before, scored), seed


@pytest.mark.parametrize("place", ["none", "most"])
def test_fallback_leaves_the_fewest_seats_missing_and_the_silent_last(place):
    for seed in SEEDS[:6]:
        check_fallback(seed, place)


def check_free_seats(seed):
    for market in markets(seed):
        held = truth.held_in(truth.random_seating(market, seed))
        student = market.students[0]
        held[student.id] = student.fixed
        left = [
            own for own in all_schedules(market, student) if truth.fits(market, {**held, student.id: own})
        ]

        def worth(own, market=market, student=student):
            return -truth.seats_missing(market, student, own), schedules.utility(student, own)

        best = max(worth(own) for own in left if not truth.is_down(market, student, student.fixed, own))
        given = place_in_free_seats(market, held, [student.id], fallback=False)
        assert set(given) <= {student.id}
        assert given.get(student.id, student.fixed) in left
        assert worth(given.get(student.id, student.fixed)) == best, seed


def test_a_late_student_takes_the_best_of_the_free_seats():
    for seed in SEEDS:
        check_free_seats(seed)


def check_each_change(seed):
    for market in markets(seed):
        allocation = truth.random_seating(market, seed)
        timetable = finished(market, allocation, place="most", fallback=True, balance=True)
        seating = Seating(market, truth.held_in(allocation))
        for change in timetable.changes:
            before, counts = dict(seating.held), seating.enrolled.copy()
            seating.make(change)
            assert truth.fits(market, seating.held)
            assert all(seating.enrolled[s.id] >= min(s.min_students, counts[s.id]) for s in market.sections)
            assert all(move.note.endswith(".") for move in change.moves)
            for student in market.students:
                old, new = before[student.id], seating.held[student.id]
                assert truth.is_sound(market, student, new)
                assert not truth.is_shorter(market, student, old, new)
                assert change.step == "place" or not truth.is_down(market, student, old, new)


def test_every_change_is_sound_in_its_turn():
    for seed in SEEDS:
        check_each_change(seed)
