"""Times the audit and the explanations.

python benchmarks/explain.py [MARKET.xlsx ...]    solve each market, then time everything
python benchmarks/explain.py --shapes             time the audit on synthetic shapes that are hard to search
python benchmarks/explain.py --linked             time it on 800 students who want 12 courses of 5 parts
"""

import argparse
import random
import statistics
import time
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.audit import audit, compile_kernels
from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.choices import Choices
from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.explain.student import explain_student
from aceei_desktop.analysis.school import school_figures
from aceei_desktop.files.markets import read_market
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.generator.linked import LinkedShape, generate_linked_market
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.model import Timetable

SHARED_MARKETS = Path(__file__).resolve().parents[2] / "shared" / "markets"
SHAPE_STUDENTS = 200
LINKED_EXPLAINED = 20
NO_LOAD = {"max_courses": None, "max_credits": None, "min_credits": None}
SHAPES = {
    "150 bids": lambda student: student,
    "all weights equal": lambda student: replace(student, bids=dict.fromkeys(student.bids, 1000)),
    "no load limit": lambda student: replace(student, **NO_LOAD),
    "equal, no load limit": lambda student: replace(
        student, bids=dict.fromkeys(student.bids, 1000), **NO_LOAD
    ),
    "credit limit only": lambda student: replace(student, **{**NO_LOAD, "max_credits": 3100}),
    "impossible requirement": lambda student: replace(student, **{**NO_LOAD, "min_credits": 15_000}),
}


def timed(work, *arguments):
    began = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - began, result


def time_market(name, market, time_limit, explained=None):
    allocation = solve(market, Settings(seed=1, time_limit=time_limit))
    timetable = Timetable(market, allocation)
    audit_seconds, report = timed(audit, market, allocation)
    each = [timed(explain_student, timetable, student.id)[0] for student in market.students[:explained]]
    dearest = max(allocation.prices, key=allocation.prices.get)
    print(
        f"{name:<18}{audit_seconds:8.2f}{1000 * statistics.median(each):11.1f}{1000 * max(each):10.1f}"
        f"{sum(each):9.2f}{timed(explain_section, timetable, dearest)[0]:11.2f}"
        f"{timed(school_figures, timetable)[0]:10.2f}  {report.summary}",
        flush=True,
    )


def time_shape(name):
    """Prices follow popularity, as in an equilibrium, and everyone holds their best affordable schedule."""
    rng, settings = random.Random(1), Settings(seed=1)
    market = generate_market(SHAPE_STUDENTS, 300, 1, bids=150, rules=True, pairs=True)
    liking = {s.id: sum(one.bids.get(s.id, 0) for one in market.students) for s in market.sections}
    middle, most = statistics.median(liking.values()), max(liking.values())
    prices = {
        section_id: round(TICKS * rng.uniform(0.5, 1) * (max(0, total - middle / 2) / most) ** 0.7)
        for section_id, total in liking.items()
    }
    market = market.with_students(map(SHAPES[name], market.students))
    catalogue, placements = Catalogue(market, prices), {}
    for student in market.students:
        bounds = lottery.budget_bounds(market.base_budget(student), settings)
        budget = bounds.initial_budget(lottery.draw(1, student.id))
        placements[student.id] = Placement(budget, budget, Choices(catalogue, student).best(budget=budget))
    allocation = Allocation(
        settings=settings,
        prices=prices,
        students=placements,
        ending="stopped",
        clearing_error=0,
        solve_seconds=0,
    )
    audit_seconds = timed(audit, market, allocation)[0]
    each = [timed(explain_student, Timetable(market, allocation), s.id)[0] for s in market.students[:5]]
    print(
        f"{name:<24}{1000 * audit_seconds / SHAPE_STUDENTS:20.2f}{1000 * statistics.median(each):12.0f}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("markets", nargs="*", type=Path, help="default: those in ../shared/markets")
    parser.add_argument("--shapes", action="store_true")
    parser.add_argument("--linked", action="store_true")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve")
    arguments = parser.parse_args()
    compile_kernels()
    if arguments.shapes:
        print(f"{'shape':<24}{'audit ms a student':>20}{'explain ms':>12}")
        for name in SHAPES:
            time_shape(name)
        return
    print("market             audit s student ms  worst ms    all s  section s  school s")
    if arguments.linked:
        for bids in ("lectures", "favourites", "all"):
            market = generate_linked_market(800, 1, LinkedShape(bids=bids))
            time_market(f"bids on {bids}", market, arguments.time_limit, LINKED_EXPLAINED)
        return
    for path in arguments.markets or sorted(SHARED_MARKETS.glob("*.xlsx")):
        time_market(path.stem, read_market(path), arguments.time_limit)


if __name__ == "__main__":
    main()
