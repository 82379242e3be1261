from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.solver.draft import best_affordable, hbs_draft, serial_dictatorship
from aceei_desktop.solver.packing import pack
from tests.truth import all_schedules, best_merit, random_market, random_school


def turns(market, seed):
    return sorted(market.students, key=lambda student: -lottery.draw(seed, student.id))


def seats_left(market):
    seats = Counter({section.id: section.capacity for section in market.sections})
    seats.subtract(held for student in market.students for held in student.fixed)
    return seats


def fits(market, held):
    enrolled = Counter(section for own in held.values() for section in own)
    return all(enrolled[section.id] <= section.capacity for section in market.sections) and all(
        sum(quota.used_by(*each) for each in held.items()) <= quota.seats for quota in market.quota_limits
    )


def open_schedules(market, student, held):
    return [own for own in all_schedules(market, student) if fits(market, held | {student.id: own})]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("draw", [random_market, random_school])
def test_each_dictator_takes_the_best_of_what_is_left(draw, seed):
    market = draw(seed)
    final, held = serial_dictatorship(market, seed), {s.id: s.fixed for s in market.students}
    for student in turns(market, seed):
        merits = {own: schedules.merit(market, student, own) for own in open_schedules(market, student, held)}
        held[student.id] = final[student.id]
        assert merits[final[student.id]] == max(merits.values())


@pytest.mark.parametrize("seed", range(60))
def test_the_draft_obeys_school_rules_and_ends_when_nobody_can_add_a_course(seed):
    market = random_school(seed)
    held = hbs_draft(market, seed)
    assert fits(market, held)
    for student in market.students:
        own = set(held[student.id])
        assert schedules.is_valid(market, student, held[student.id])
        for larger in open_schedules(market, student, held):
            if own < set(larger) and len(student.bids.keys() & larger - own) == 1 and not student.fixed:
                assert schedules.utility(student, larger) <= schedules.utility(student, own)


def test_a_turn_of_the_draft_takes_a_lecture_with_its_lab():
    sections = (Section("A", 2, take_with=("Lab",)), Section("Lab", 1, credits=0, take_with=("A",)))
    sections += (Section("B", 2), Section("C", 2))
    students = tuple(Student(s, max_courses=2, bids={"A": 3, "B": 2, "C": 1}) for s in "12")
    market = Market(sections, students, quotas=(Quota("Room", "at most", 1, ("B",)),))
    first, second = turns(market, 3)
    assert hbs_draft(market, 3) == {first.id: ("A", "C", "Lab"), second.id: ("B", "C")}


@pytest.mark.parametrize("seed", range(10))
def test_a_price_taker_ignores_how_few_the_seats_are(seed):
    market = random_school(seed)
    packed, prices = pack(market, seed), {s.id: at % 4 for at, s in enumerate(market.sections)}
    quota_prices = {quota.name: 2 for quota in packed.quotas}
    held = packed.schedules(best_affordable(packed, prices, quota_prices, np.full(len(market.students), 5)))
    for student in market.students:
        best = best_merit(market, student, prices, 5, quota_prices=quota_prices)
        assert schedules.merit(market, student, held[student.id]) == best


@pytest.mark.parametrize("seed", range(30))
def test_the_draft_follows_its_definition(seed):
    market = random_market(seed)
    market = market.with_students(  # Distinct gains leave the definition no choice.
        replace(
            s,
            bids={bid: weight * 100 + at for at, (bid, weight) in enumerate(s.bids.items(), 1)},
            pairs=tuple(pair._replace(adjustment=pair.adjustment * 100) for pair in s.pairs),
        )
        for s in market.students
    )
    seats, order = seats_left(market), turns(market, seed)
    held = {student.id: student.fixed for student in order}
    for _ in market.sections:
        for student in order:
            own = held[student.id]
            unmet = schedules.broken_rules(market, student, own)
            gains = {
                bid: schedules.utility(student, (*own, bid)) - schedules.utility(student, own)
                for bid in +seats
                if schedules.is_valid(market, student, (*own, bid))
            }
            if worthwhile := [
                b for b in gains if gains[b] > 0 or any(r.counts(market.section(b)) for r in unmet)
            ]:
                pick = max(worthwhile, key=gains.get)
                held[student.id], seats[pick] = (*own, pick), seats[pick] - 1
        order.reverse()
    assert hbs_draft(market, seed) == {student: tuple(sorted(own)) for student, own in held.items()}


def test_the_first_to_pick_is_the_last_in_the_second_round():
    bids = {"A": 4, "B": 3, "C": 2, "D": 1}
    market = Market(tuple(Section(name, 1) for name in bids), tuple(Student(s, bids=bids) for s in "12"))
    first, second = turns(market, 3)
    assert hbs_draft(market, 3) == {first.id: ("A", "D"), second.id: ("B", "C")}
