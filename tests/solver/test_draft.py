from collections import Counter
from dataclasses import replace

import pytest

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.solver.draft import hbs_draft, serial_dictatorship
from tests.truth import best_merit, random_market


def turns(market, seed):
    return sorted(market.students, key=lambda student: -lottery.draw(seed, student.id))


def seats_left(market):
    seats = Counter({section.id: section.capacity for section in market.sections})
    seats.subtract(held for student in market.students for held in student.fixed)
    return seats


@pytest.mark.parametrize("seed", range(30))
def test_each_dictator_takes_the_best_of_what_is_left(seed):
    market = random_market(seed)
    held, seats = serial_dictatorship(market, seed), seats_left(market)
    for student in turns(market, seed):
        assert schedules.is_valid(market, student, held[student.id])
        assert schedules.merit(market, student, held[student.id]) == best_merit(market, student, among=+seats)
        seats.subtract(set(held[student.id]) - set(student.fixed))
    assert min(seats.values()) >= 0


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
