"""Allocations made without the solver."""

import random

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from tests.truth import all_schedules


def allocation_of(prices, students, ending="cleared", seed=1):
    return Allocation(
        settings=Settings(seed=seed),
        prices=prices,
        students=students,
        ending=ending,
        clearing_error=0.0,
        solve_seconds=0.0,
    )


def priced_at_random(market, seed):
    """Each student holds, by brute force, the best that they can afford. Capacities are ignored."""
    rng = random.Random(seed)
    prices = {s.id: rng.choice([0, rng.randrange(TICKS), rng.randrange(2 * TICKS)]) for s in market.sections}
    placements = {}
    for student in market.students:
        bounds = lottery.budget_bounds(market.base_budget(student), Settings())
        budget = bounds.initial_budget(lottery.draw(seed, student.id))
        affordable = [
            s for s in all_schedules(market, student) if schedules.cost(student, s, prices) <= budget
        ]
        best = max(affordable, key=lambda s, who=student: schedules.merit(market, who, s))
        placements[student.id] = Placement(budget, budget, best)
    return allocation_of(prices, placements, "stopped", seed)
