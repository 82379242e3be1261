"""Times amendments of solved markets: python -m benchmarks.amending [MARKET ...]"""

import argparse
import random
import time
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.amending.run import amend
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.policy import Finishing

SHARED = Path(__file__).resolve().parents[2] / "shared"
MARKETS = [*sorted(SHARED.glob("schools/*.xlsx")), SHARED / "markets" / "large-3000x350.xlsx"]
CASES = ("Ten join", "Cancel", "Move", "Shrink all", "Round")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("markets", type=Path, nargs="*", default=MARKETS)
    parser.add_argument("--time-limit", type=float, default=5, help="for each solve")
    parser.add_argument("--cpu", action="store_true", help="give processor time, for a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    print(f"| Market | {' | '.join(CASES)} |\n|{'---|' * (len(CASES) + 1)}")
    for number, path in enumerate(arguments.markets):
        market = read_market(path)
        allocation = solve(market, Settings(seed=1, time_limit=arguments.time_limit))
        timetable = finish(market, allocation, Finishing(place="harmless", fallback=True))
        report, cells = audit_timetable(timetable), []
        every = list(cases(timetable))
        for edited, requests in every if number == 0 else ():  # Imports are not part of an amendment.
            amend(timetable, edited, requests, fallback=True)
        for edited, requests in every:
            start = clock()
            amended = amend(timetable, edited, requests, fallback=True)
            cells.append(f"{clock() - start:.2f}")
            if faults := audit_timetable(amended, earlier=report).violations:
                cells[-1] += f" FAILED: {faults[0]}"
        print(f"| {path.stem} | {' | '.join(cells)} |", flush=True)


def cases(timetable):
    """An edited market and requests, for each of CASES."""
    market, rng = timetable.market, random.Random(1)
    fixed = {section_id for student in market.students for section_id in student.fixed}
    free = [section for section in market.sections if section.id not in fixed]
    fullest, *others = sorted(free, key=lambda section: -timetable.enrolled[section.id])
    late = (replace(s, id=f"late {n}", fixed=()) for n, s in enumerate(rng.sample(market.students, 10)))
    yield market.with_students((*market.students, *late)), ()
    yield market.without([fullest.id]), ()
    times = (fullest.meetings, fullest.periods)
    other = next((s for s in others if (s.meetings, s.periods) != times), fullest)
    moved = replace(fullest, meetings=other.meetings, periods=other.periods)
    yield replace(market, sections=tuple(moved if s is fullest else s for s in market.sections)), ()
    smaller = (s if s.id in fixed else replace(s, capacity=s.capacity * 9 // 10) for s in market.sections)
    yield replace(market, sections=tuple(smaller)), ()
    yield market, list(requests_of_all(timetable, rng))


def requests_of_all(timetable, rng):
    """Every student offers one seat for either of two sections that they bid on and that would fit."""
    market = timetable.market
    for student in market.students:
        held = timetable.schedules[student.id]
        drop = rng.choice(held or [None])
        kept = [market.section_index[section_id] for section_id in held if section_id != drop]
        missed = (bid for bid in student.bids if bid not in held)
        fit = [bid for bid in missed if not market.clashes[market.section_index[bid], kept].any()]
        yield from (Request(student.id, drop, add) for add in rng.sample(fit, min(2, len(fit))))


if __name__ == "__main__":
    main()
