import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from aceei_desktop.analysis.audit import programme
from aceei_desktop.analysis.audit.choices import Catalogue, Choices
from aceei_desktop.analysis.audit.kernels import search
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Pair, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_WEIGHT, TICKS
from aceei_desktop.support.jobs import Job, Stopped
from tests.truth import all_schedules, random_market


def random_prices(market, rng):
    return {
        s.id: rng.choice([0, TICKS // 2, rng.randrange(TICKS), rng.randrange(3)]) for s in market.sections
    }


def check_against_brute_force(market, rng):
    prices = random_prices(market, rng)
    for student in market.students:
        choices = Choices(Catalogue(market, prices), student)
        merits = {s: schedules.merit(market, student, s) for s in all_schedules(market, student)}
        costs = {s: schedules.cost(student, s, prices) for s in merits}
        for _ in range(4):
            budget = rng.choice(list(costs.values())) - rng.randrange(2)
            beating = rng.choice(list(merits.values()))
            among = set(rng.sample(sorted(prices), len(prices) // 2))
            affordable = [s for s in merits if costs[s] <= budget]
            better = [s for s in affordable if merits[s] > beating]
            unwanted = sorted(merits, key=merits.get)[-2:]
            for found, allowed in (
                (choices.best(budget=budget), affordable),
                (choices.best(budget=budget, beating=beating), better),
                (choices.best(among=among), list(all_schedules(market, student, among))),
                (choices.best(other_than=unwanted), [s for s in merits if s not in unwanted]),
            ):
                assert found in (allowed or [None])
                assert merits.get(found) == max(map(merits.get, allowed), default=None)
            for option in choices.options[:3]:
                allowed = [s for s in better if option in s]
                found = choices.cheapest(budget=budget, beating=beating, holding=option)
                assert found in (allowed or [None])
                assert costs.get(found) == min(map(costs.get, allowed), default=None)


@pytest.mark.parametrize("first_seed", range(0, 120, 30))
def test_search_agrees_with_brute_force(first_seed):
    for seed in range(first_seed, first_seed + 30):
        check_against_brute_force(random_market(seed, students=4, sections=9), random.Random(seed))


def test_the_fallback_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(programme, "EFFORT", -1)
    for seed in range(5):
        check_against_brute_force(random_market(seed, students=3), random.Random(seed))


def test_a_thousandth_counts_beside_the_largest_weights():
    for seed in range(25):
        rng, market = random.Random(seed), random_market(seed, students=3, sections=9)
        students = [
            replace(s, bids={bid: rng.choice([MAX_WEIGHT, 4]) - rng.randrange(3) for bid in s.bids})
            for s in market.students
        ]
        check_against_brute_force(market.with_students(students), rng)


@pytest.mark.parametrize("seed", range(4))
def test_search_agrees_with_cp_sat_on_long_bid_lists(seed, monkeypatch):
    rng, market = random.Random(seed), random_market(seed, students=2, sections=150)
    prices = {section.id: rng.randrange(TICKS // 3) for section in market.sections}
    for student in market.students:
        choices = Choices(Catalogue(market, prices), student)
        merits = set()
        for effort in (10**12, -1):
            monkeypatch.setattr(programme, "EFFORT", effort)
            merits.add(schedules.merit(market, student, choices.best(budget=TICKS)))
        assert len(merits) == 1


def test_pairs_listed_twice_add_up():
    pairs = (Pair("A", "B", -3), Pair("B", "A", -3))
    student = Student("S", bids={"A": 5, "B": 6}, pairs=pairs)
    market = Market((Section("A", 1), Section("B", 1)), (student,))
    assert Choices(Catalogue(market), student).best() == ("B",)


def test_search_gives_up_past_its_effort():
    sizes = np.random.default_rng(1).integers(10**8, 10**9, 30, dtype=np.int64)
    choice = np.full(len(sizes), search.OPEN, dtype=np.int64)
    limit = sizes.sum(keepdims=True) // 2
    assert search.maximise(sizes[None], limit, sizes, 0, choice, 50_000) == search.GAVE_UP


def test_students_with_many_pairs():
    for seed in range(20):
        rng, market = random.Random(seed), random_market(seed, students=3, sections=9)
        ids = [section.id for section in market.sections]
        students = [
            replace(
                student,
                bids={bid: rng.randint(1, 9) for bid in ids},
                pairs=tuple(Pair(*rng.sample(ids, 2), rng.randint(-6, 9)) for _ in range(30)),
            )
            for student in market.students
        ]
        check_against_brute_force(market.with_students(students), rng)


def test_the_fallback_can_be_stopped_in_mid_search(monkeypatch):
    class StoppedOnceSearching(Job):
        def is_stopped(self):
            return threading.active_count() > threads_before

    # A market split problem: six equations in fifty choices, which takes a search hours.
    rows = np.random.default_rng(0).integers(0, 100, (6, 50))
    halves, gains = rows.sum(axis=1) // 2, np.ones(50, dtype=np.int64)
    rows, limits = np.concatenate((rows, -rows)), np.concatenate((halves, -halves))
    threads_before = threading.active_count()
    monkeypatch.setattr(programme, "EFFORT", -1)
    with pytest.raises(Stopped):
        programme.maximise(rows, limits, gains, 0, search.OPEN * gains, StoppedOnceSearching())
    assert threading.active_count() == threads_before
