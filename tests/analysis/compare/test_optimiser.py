from collections import Counter
from dataclasses import replace

import pytest

from aceei_desktop.analysis.compare import optimiser
from aceei_desktop.analysis.compare.optimiser import greatest_total_weight
from aceei_desktop.market import schedules
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from tests.incentives.markets import student
from tests.truth import all_schedules, random_market, random_school


def optimum(market, seed=1, time_limit=60):
    return greatest_total_weight(market, seed, time_limit, lambda: False)


def total(market, held):
    return sum(schedules.utility(each, held[each.id]) for each in market.students)


def fits(market, held):
    enrolled = Counter(section for own in held.values() for section in own)
    return all(enrolled[section.id] <= section.capacity for section in market.sections) and all(
        sum(limit.used_by(name, own) for name, own in held.items()) <= limit.seats
        for limit in market.quota_limits
    )


def timetables(market, held, rest):
    if not rest:
        yield held
        return
    for schedule in all_schedules(market, rest[0]):
        if fits(market, more := {**held, rest[0].id: schedule}):
            yield from timetables(market, more, rest[1:])


@pytest.mark.parametrize("make", [random_market, random_school])
@pytest.mark.parametrize("seed", range(30))
def test_it_agrees_with_brute_force(make, seed):
    market = make(seed, students=3, sections=6)
    held, ending = optimum(market)
    assert ending == "cleared" and fits(market, held)
    assert all(schedules.is_valid(market, each, held[each.id]) for each in market.students)
    assert total(market, held) == max(total(market, each) for each in timetables(market, {}, market.students))


def test_the_flow_and_the_programme_agree(monkeypatch):
    market = generate_market(30, 9, seed=2, load=2)
    sections = [
        replace(s, meetings=(), course=s.id, periods=(str(n % 3),)) for n, s in enumerate(market.sections)
    ]
    market = Market(tuple(sections), market.students)
    with monkeypatch.context() as only_flow:
        only_flow.delattr(optimiser, "_by_programme")
        by_flow = optimum(market)[0]
    monkeypatch.setattr(optimiser, "_by_flow", lambda *_: None)
    assert fits(market, by_flow) and total(market, by_flow) == total(market, optimum(market)[0])


def test_of_equal_totals_it_fills_most_seats_and_the_lottery_settles_the_rest():
    sections = (Section("A", 1), Section("B", 1))
    market = Market(sections, (student("Ann", 1, A=3, B=1), student("Ben", 1, A=2)))
    assert all(optimum(market, seed)[0] == {"Ann": ("B",), "Ben": ("A",)} for seed in range(6))
    twins = Market(sections, (student("Ann", A=1), student("Ben", A=1)))
    assert 30 <= sum(bool(optimum(twins, seed)[0]["Ann"]) for seed in range(100)) <= 70


def test_out_of_time_it_still_gives_a_sound_timetable():
    market = generate_market(40, 12, seed=1, pairs=True)
    held, ending = optimum(market, time_limit=0)
    assert ending == "time limit" and fits(market, held) and total(market, held) > 0
