"""Allocations made without the solver."""

import random
from dataclasses import replace
from datetime import datetime
from fractions import Fraction

from aceei_desktop.files.markets import write_market
from aceei_desktop.files.project import Run
from aceei_desktop.files.result_json import write_result
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.model import Timetable
from tests.truth import all_schedules, seat_prices
from tests.worked import by_hand

COLLEGE = Market(
    (
        Section("Art", 1, title="<b>Art & craft</b>", meetings=(Meeting(0, 540, 600), Meeting(2, 540, 600))),
        Section("Law", 2, meetings=(Meeting(0, 570, 630),)),
        Section("Film", 1, meetings=(Meeting(1, 600, 720),)),
        Section("Star", 1),
        Section("Gym", 3),
        Section("Zen", 2),
        Section("Lab", 1, open_to=("senior",)),
        Section("Void", 0),
    ),
    (
        Student(
            "ann",
            name="=Ann <i>&co",
            group="junior",
            budget=Fraction(4000),
            max_courses=2,
            bids={
                **{"Lab": 30_000, "Star": 20_000, "Art": 12_000, "Film": 7000},
                **{"Law": 3500, "Void": 3200, "Gym": 3000, "Zen": 1000},
            },
        ),
        Student("bob", group="junior", budget=Fraction(4000), min_credits=200, bids={"Film": 4000}),
        Student(
            "cat", group="senior", budget=Fraction(5000), max_courses=1, bids={"Star": 9000, "Lab": 1000}
        ),
        Student("dan", group="junior", budget=Fraction(4000), bids={"Star": 5000}),
    ),
)


def college_timetable(*changes):
    """An equilibrium small enough to follow by hand. A unit of Budget is 250,000 ticks."""
    prices = {"Art": 3000, "Film": 2000, "Star": 5000, "Void": 9000}
    placed = {
        "ann": (4080, ("Art", "Gym")),
        "bob": (4070, ("Film",)),
        "cat": (5100, ("Star",)),
        "dan": (4060, ()),
    }
    allocation = allocation_of(
        {section.id: prices.get(section.id, 0) * 250_000 for section in COLLEGE.sections},
        {
            name: Placement(budget * 250_000, budget * 250_000, held)
            for name, (budget, held) in placed.items()
        },
    )
    return Timetable(COLLEGE, allocation, by_hand(*changes))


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
    quota_prices = {limit.name: rng.choice([0, rng.randrange(TICKS)]) for limit in market.quota_limits}
    placements = {}
    for student in market.students:
        own = seat_prices(market, student, prices, quota_prices)
        bounds = lottery.budget_bounds(market.base_budget(student), Settings())
        budget = bounds.initial_budget(lottery.draw(seed, student.id))
        affordable = [s for s in all_schedules(market, student) if schedules.cost(student, s, own) <= budget]
        best = max(affordable, key=lambda s, who=student: schedules.merit(market, who, s))
        placements[student.id] = Placement(budget, budget, best)
    return replace(allocation_of(prices, placements, "stopped", seed), quota_prices=quota_prices)


def write_college(folder, *changes):
    """The market and a solved result, as the paths that a user would type."""
    market, result = folder / "college.xlsx", folder / f"result-{len(changes)}.json"
    write_market(COLLEGE, market)
    write_result(Timetable(COLLEGE, solve(COLLEGE, Settings(seed=5)), by_hand(*changes)), result)
    return str(market), str(result)


def college_run(*changes, name="Run"):
    return Run(name, datetime(2027, 1, 4, 9), college_timetable(*changes))
