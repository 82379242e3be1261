import random
import threading
from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from aceei_desktop.analysis.audit import programme, shortlist
from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.choices import Choices
from aceei_desktop.analysis.audit.kernels import search
from aceei_desktop.market import schedules
from aceei_desktop.market.generator.linked import LinkedShape, generate_linked_market
from aceei_desktop.market.model import Market, Pair, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_WEIGHT, TICKS
from aceei_desktop.support.jobs import Job, Stopped
from tests.truth import all_schedules, random_market, random_school, seat_prices


def random_prices(market, rng):
    return {
        s.id: rng.choice([0, TICKS // 2, rng.randrange(TICKS), rng.randrange(3)]) for s in market.sections
    }


def check_against_brute_force(market, rng):
    own_prices = random_prices(market, rng)
    quota_prices = {limit.name: rng.choice([0, TICKS // 4]) for limit in market.quota_limits}
    catalogue = Catalogue(market, own_prices, quota_prices)
    for student in market.students:
        choices, prices = Choices(catalogue, student), seat_prices(market, student, own_prices, quota_prices)
        assert choices.options == sorted(schedules.choosable(market, student))
        merits = {s: schedules.merit(market, student, s) for s in all_schedules(market, student)}
        costs = {s: schedules.cost(student, s, prices) for s in merits}
        for _ in range(4):
            budget = rng.choice(list(costs.values())) - rng.randrange(2)
            beating = rng.choice(list(merits.values()))
            among = set(rng.sample(sorted(prices), len(prices) // 2))
            affordable = [s for s in merits if costs[s] <= budget]
            better = [s for s in affordable if merits[s] > beating]
            unwanted = sorted(merits, key=merits.get)[-2:]
            seen = [student.bids.keys() & schedule for schedule in unwanted]
            for found, allowed in (
                (choices.best(budget=budget), affordable),
                (choices.best(budget=budget, beating=beating), better),
                (choices.best(among=among), list(all_schedules(market, student, among))),
                (
                    choices.best(other_than=unwanted),
                    [s for s in merits if student.bids.keys() & s not in seen],
                ),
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


@pytest.mark.parametrize("few_options", [0, shortlist.FEW_OPTIONS])
def test_search_under_school_rules_agrees_with_brute_force(few_options, monkeypatch):
    monkeypatch.setattr(shortlist, "FEW_OPTIONS", few_options)
    monkeypatch.setattr(shortlist, "FIRST_LISTED", 1)
    for seed in range(few_options, few_options + 40):
        check_against_brute_force(random_school(seed, students=4), random.Random(seed))


@pytest.mark.parametrize("effort", [0, shortlist.SEATING_EFFORT])
def test_a_shortlist_of_crowded_labs_agrees_with_brute_force(effort, monkeypatch):
    monkeypatch.setattr(shortlist, "FEW_OPTIONS", 0)
    monkeypatch.setattr(shortlist, "FIRST_LISTED", 1)
    monkeypatch.setattr(shortlist, "SEATING_EFFORT", effort)
    for seed in range(4):
        check_against_brute_force(crowded_labs(seed), random.Random(seed))


@pytest.mark.parametrize("seed", range(6))
def test_many_linked_sections_agree_with_a_plain_model_in_cp_sat(seed):
    rng, bids = random.Random(seed), ("lectures", "favourites", "all")[seed % 3]
    shape = LinkedShape(courses=5, parts=4, sections=7, hours=3, wanted=5, load=4, tied=seed % 2, bids=bids)
    market = generate_linked_market(1, seed, shape)
    (student,) = market.students
    prices = {section.id: rng.choice([0, rng.randrange(TICKS // 3)]) for section in market.sections}
    best = Choices(Catalogue(market, prices), student).best(budget=TICKS)
    assert schedules.is_valid(market, student, best) and schedules.cost(student, best, prices) <= TICKS

    model = cp_model.CpModel()
    takes = {option: model.new_bool_var(option) for option in schedules.choosable(market, student)}
    for first, second in schedules.clashing_pairs(market, takes):
        model.add_at_most_one(takes[first], takes[second])
    for option, taken in takes.items():
        for link in market.links[option]:
            model.add_bool_or(~taken, *(takes[part] for part in link.sections if part in takes))
    model.add(sum(taken for option, taken in takes.items() if market.section(option).credits) <= shape.load)
    model.add(sum(prices[option] * taken for option, taken in takes.items()) <= TICKS)
    model.maximize(sum(student.bids.get(option, 0) * taken for option, taken in takes.items()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    assert solver.solve(model) == cp_model.OPTIMAL
    assert schedules.utility(student, best) == solver.objective_value


def test_twelve_courses_of_five_parts_in_a_week_with_room_for_nine():
    market = generate_linked_market(1, 1, LinkedShape(courses=12, load=12, hours=9, sections=36))
    (student,) = market.students
    nine_best = sum(
        sorted(max(student.bids[f"C{c:02} lecture 0{n}"] for n in "123") for c in range(1, 13))[3:]
    )
    assert Choices(Catalogue(market), student).best(beating=(True, nine_best)) is None


def crowded_labs(seed):
    """Three lectures whose labs share four periods. Students bid on no lab, on all alike, or on some."""
    rng, sections = random.Random(seed), []
    for course, labs in zip("ABC", (4, 3, 2), strict=True):
        sections.append(Section(course, 9, take_with=(f"{course} lab",), periods=(rng.choice("4567"),)))
        sections += [
            Section(f"{course}{n}", 9, f"{course} lab", credits=0, take_with=(course,), periods=(period,))
            for n, period in enumerate(rng.choices("1234", k=labs))
        ]
    lectures = {course: rng.randint(5, 9) for course in "ABC"}
    labs = [section.id for section in sections if not section.credits]
    bids = ({}, dict.fromkeys(labs, 1), {lab: rng.randint(1, 3) for lab in labs[1:]})
    students = (Student(f"S{n}", bids=lectures | own) for n, own in enumerate(bids))
    return Market(tuple(sections), tuple(students))


def test_a_part_with_no_bid_is_never_taken_for_its_credits_alone():
    """W meets both links, so V beside it has no purpose. X and Y call only for each other."""
    sections = (
        Section("A", 1, take_with=("first", "second")),
        Section("V", 1, tags=("first",)),
        Section("W", 1, tags=("first", "second")),
        Section("B", 1, take_with=("X",), open_to=("staff",)),
        Section("X", 1, take_with=("Y",)),
        Section("Y", 1, take_with=("X",)),
    )
    student = Student("S", min_credits=300, bids={"A": 1, "B": 1})
    assert Choices(Catalogue(Market(sections, (student,))), student).best() == ("A", "W")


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
