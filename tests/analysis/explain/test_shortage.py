from itertools import combinations

from aceei_desktop.analysis.explain.free_seats import free_seats, free_sections
from aceei_desktop.analysis.explain.shortage import short_students
from aceei_desktop.market import schedules
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import college_timetable, priced_at_random
from tests.truth import random_market, random_school


def test_short_students_come_with_a_cause_and_the_seats_that_fit():
    bob, dan = short_students(college_timetable())
    assert (bob.student, bob.lacks, bob.cause) == ("bob", "the required 2 credits", "too few bids")
    assert bob.free_seats == (("Gym", 2, 0, True, ()), ("Law", 2, 0, True, ()), ("Zen", 2, 0, True, ()))
    assert (dan.lacks, dan.cause) == ("any course", "prices")
    assert dan.text.endswith("The cheapest schedule that would do costs 5,000; the budget was 4,060.")


def test_changes_by_hand_mend_and_cause_shortages():
    timetable = college_timetable(Move(student="bob", added="Zen"), Move(student="cat", dropped="Star"))
    assert [(s.student, s.cause) for s in short_students(timetable)] == [
        ("cat", "by hand"),
        ("dan", "prices"),
    ]
    assert free_seats(timetable, "dan")[0] == ("Star", 1, 5000, False, ())


def test_causes_agree_with_brute_force():
    seen = set()
    for seed in range(150):
        market = random_market(seed)
        timetable = Timetable(market, priced_at_random(market, seed))
        found = {shortage.student: shortage.cause for shortage in short_students(timetable)}
        assert found == {s.id: cause for s in market.students if (cause := true_cause(timetable, s))}
        seen |= set(found.values())
    assert seen == {"too few bids", "clashes", "limits", "prices"}


def true_cause(timetable, student):
    market, held = timetable.market, timetable.schedules[student.id]
    if held and schedules.meets_requirements(market, student, held):
        return None
    options = [bid for bid in schedules.choosable(market, student) if bid in timetable.sections_on_offer]
    subsets = [(*student.fixed, *some) for size in range(9) for some in combinations(options, size)]
    enough = [s for s in subsets if (schedules.meets_requirements(market, student, s) if held else s)]
    if not enough:
        return "too few bids"
    if all(schedules.clashing_pairs(market, schedule) for schedule in enough):
        return "clashes"
    return "prices" if any(schedules.is_valid(market, student, schedule) for schedule in enough) else "limits"


def test_under_school_rules_a_free_seat_and_its_parts_meet_no_objection():
    with_parts = 0
    for seed in range(150):
        market = random_school(seed)
        timetable = Timetable(market, priced_at_random(market, seed))
        for student in market.students:
            seats = free_seats(timetable, student.id)
            for seat in seats:
                moves = tuple(Move(student=student.id, added=one) for one in (seat.section, *seat.parts))
                assert timetable.objections(Change(moves)) == []
                with_parts += bool(seat.parts)
            alone = (
                s.id
                for s in market.sections
                if not timetable.objections(Move(student=student.id, added=s.id))
            )
            assert set(alone) == {seat.section for seat in seats if not seat.parts}
    assert with_parts > 20


def test_free_seats_are_exactly_the_placements_with_no_objection():
    total = 0
    for seed in range(40):
        market = random_market(seed)
        timetable = Timetable(market, priced_at_random(market, seed))
        for student in market.students:
            fitting = {
                s.id
                for s in market.sections
                if not timetable.objections(Move(student=student.id, added=s.id))
            }
            seats = free_seats(timetable, student.id)
            assert {seat.section for seat in seats} == fitting
            assert list(seats) == sorted(seats, key=lambda seat: (not seat.helps, -seat.weight, seat.section))
            assert free_sections(timetable, student.id) == [seat.section for seat in seats]
            total += len(fitting)
    assert total > 100
