import random
from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from aceei_desktop.market import schedules
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.generator.linked import LinkedShape, generate_linked_market
from aceei_desktop.market.model import Market, Pair, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_WEIGHT
from aceei_desktop.solver.state import POOL_SLOTS
from tests.solver.menus import menu_of, prices_for, random_prices, student_and_schedule
from tests.truth import all_schedules, random_market, random_school


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("draw", [random_market, random_school])
def test_menus_hold_a_best_schedule_for_every_budget_in_range(state_for, draw, seed, strict):
    market = draw(seed, students=6, sections=10)
    state = state_for(market, strict, beta=0.8)
    everything = {student.id: list(all_schedules(market, student)) for student in market.students}
    for step in range(3):  # Later steps begin from pools that earlier prices have filled.
        state.evaluate(random_prices(state, 10 * seed + step))
        for number, student in enumerate(state.packed.students):
            prices = prices_for(state, student)
            min_budget, max_budget = state.pools.min_budget[number], state.pools.max_budget[number]

            def scored(schedule, student=student, prices=prices):
                return schedules.cost(student, schedule, prices), schedules.merit(market, student, schedule)

            truth = [scored(schedule) for schedule in everything[student.id]]
            menu = [student_and_schedule(state, option)[1] for option in menu_of(state, number)]
            assert all(schedules.is_valid(market, student, schedule) for schedule in menu)
            offered = [scored(schedule) for schedule in menu]
            for budget in {min_budget, *(cost for cost, _ in truth if min_budget <= cost <= max_budget)}:
                assert best_within(offered, budget) == best_within(truth, budget)
            assert all(
                cost <= max_budget and merit == best_within(truth, max(min_budget, cost))
                for cost, merit in offered
            )


def best_within(scored, budget):
    return max(merit for cost, merit in scored if cost <= budget)


def best_by_cp_sat(market, student, prices, budget):
    model = cp_model.CpModel()
    held = {s: model.new_bool_var(s) for s in (*student.fixed, *schedules.choosable(market, student))}
    model.add_bool_and(held[s] for s in student.fixed)
    for one, other in schedules.clashing_pairs(market, held):
        model.add_at_most_one(held[one], held[other])
    chosen = [s for s in held if s not in student.fixed]
    model.add(sum(prices[s] * held[s] for s in chosen) <= budget)
    for section in chosen:
        for link in market.links.get(section, ()):
            model.add_bool_or([~held[section], *(held[s] for s in link.sections if s in held)])
    met = model.new_bool_var("met")
    for rule in market.rules_of(student):
        total = sum(rule.counts(market.section(s)) * held[s] for s in held)
        model.add(total <= rule.amount if rule.kind == "at most" else total >= rule.amount * met)
    utility = sum(student.bids.get(s, 0) * held[s] for s in chosen)
    for pair in student.pairs:
        if pair.first in held and pair.second in held:
            both = model.new_bool_var("")
            model.add_min_equality(both, [held[pair.first], held[pair.second]])
            utility += pair.adjustment * both
    model.maximize(10**10 * met + utility)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.linearization_level = 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return bool(solver.value(met)), solver.value(utility)


LOADS = {
    "as generated": {},
    "credits only": {"max_courses": None, "max_credits": 2400, "min_credits": 2000},
    "no limit": {"max_courses": None, "max_credits": None, "min_credits": None},
    "out of reach": {"max_courses": 6, "max_credits": None, "min_credits": 9000},
}


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("bids", [40, 90, 150])
def test_long_bid_lists_agree_with_cp_sat(state_for, bids, load):
    market = generate_market(4, 200, bids, bids=bids, load=5, rules=True, pairs=True, fixed=True)
    market = market.with_students(replace(student, **LOADS[load]) for student in market.students)
    state = state_for(market, algorithm="vanilla")
    rng = random.Random(bids)
    # Prices that follow the weights make the budget bind, and the search long.
    liking = [max(s.bids.get(section.id, 0) for s in market.students) for section in state.packed.sections]
    state.evaluate([int(5e8 * each / max(liking) * rng.uniform(0.7, 1.3)) for each in liking])
    for option, budget in zip(state.menus.chosen, state.initial.tolist(), strict=True):
        student, schedule = student_and_schedule(state, option)
        prices = prices_for(state, student)
        assert schedules.is_valid(market, student, schedule)
        assert schedules.cost(student, schedule, prices) <= budget
        assert schedules.merit(market, student, schedule) == best_by_cp_sat(market, student, prices, budget)


SMALL = LinkedShape(courses=8, parts=4, sections=6, hours=4, wanted=7, load=4)
LINKED = {
    "lectures": SMALL,
    "tied": replace(SMALL, tied=True),
    "credited": replace(SMALL, credited=True, bids="all"),
    "favourites": replace(SMALL, bids="favourites"),
    "full week": replace(SMALL, wanted=4, hours=3),
}


@pytest.mark.parametrize("shape", LINKED)
def test_courses_of_many_parts_agree_with_cp_sat(state_for, shape):
    market = generate_linked_market(3, 1, LINKED[shape])
    state = state_for(market, beta=0)
    _, first, part = np.unique(
        [s.course for s in state.packed.sections], return_index=True, return_inverse=True
    )
    for step in range(3):  # After the first, the sections of a part have one price.
        state.evaluate(random_prices(state, step, top=0.3)[first[part] if step else ...])
        for option, budget in zip(state.menus.chosen, state.initial.tolist(), strict=True):
            student, schedule = student_and_schedule(state, option)
            prices = prices_for(state, student)
            assert schedules.is_valid(market, student, schedule)
            assert schedules.cost(student, schedule, prices) <= budget
            assert schedules.merit(market, student, schedule) == best_by_cp_sat(
                market, student, prices, budget
            )


@pytest.mark.parametrize("strict", [False, True])
def test_a_thousandth_decides_between_the_largest_weights(state_for, strict):
    sections = tuple(Section(f"C{index:02}", 1) for index in range(30))
    bids = {section.id: MAX_WEIGHT - index for index, section in enumerate(reversed(sections))}
    student = Student("S", max_courses=3, bids=bids, pairs=(Pair("C29", "C28", -3),))
    state = state_for(Market(sections, (student,)), strict)
    state.evaluate([300_000_000] * 30)
    best = schedules.utility(student, student_and_schedule(state, state.menus.chosen[0])[1])
    assert best == 3 * MAX_WEIGHT - (0 + 2 + 3)


def test_pools_grow_to_hold_a_long_menu(state_for):
    sections = tuple(Section(f"C{index:02}", 1) for index in range(50))
    student = Student("S", max_courses=1, bids={section.id: 1 + at for at, section in enumerate(sections)})
    state = state_for(Market(sections, (student,)))
    state.evaluate([state.pools.min_budget[0] + at for at in range(50)])
    assert len(menu_of(state, 0)) == 50 > POOL_SLOTS
