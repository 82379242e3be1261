"""Times finishing, with the solves that cancelling needs: python -m benchmarks.finishing [MARKET ...]"""

import argparse
import sys
import time
from collections import defaultdict
from importlib import import_module
from pathlib import Path

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market import schedules
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.finishing import compile_kernels, finish
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import PLACE_POLICIES, Finishing

SHARED = Path(__file__).resolve().parents[2] / "shared"
LARGER = [SHARED / "markets" / f"{name}.xlsx" for name in ("wpi-1126x57", "huge-3000x1000")]
COLUMNS = (
    "Market",
    "Slowest, s",
    "Short before",
    "Short after",
    "Moved down",
    "Cancelled",
    "Widest difference",
    "Unproved",
)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "markets", type=Path, nargs="*", default=[*sorted(SHARED.glob("schools/*.xlsx")), *LARGER]
    )
    parser.add_argument("--seeds", type=int, default=3, help="the counts are those of seed 1")
    parser.add_argument("--place", choices=PLACE_POLICIES, default="most")
    parser.add_argument("--no-fallback", action="store_true")
    parser.add_argument("--audit", action="store_true", help="also audit each timetable")
    arguments = parser.parse_args()
    finishing = Finishing(place=arguments.place, fallback=not arguments.no_fallback, balance=True)
    compile_kernels()
    import_module("ortools.sat.python.cp_model")
    print(f"| {' | '.join(COLUMNS)} |\n|{'---|' * len(COLUMNS)}")
    for path in arguments.markets:
        market, seconds, counts, unproved = read_market(path), [], [], set()
        for seed in range(1, arguments.seeds + 1):
            allocation = solve(market, Settings(seed=seed))
            start = time.perf_counter()
            timetable = finish(market, allocation, finishing)
            seconds.append(time.perf_counter() - start)
            counts = counts or [len(Timetable(market, allocation).short), *figures(timetable)]
            unproved.update(timetable.notes.unproved)
            if arguments.audit and (faults := audit_timetable(timetable).violations):
                sys.exit(f"{path.stem}, seed {seed}: {faults[0]}")
        cells = (path.stem, f"{max(seconds):.2f}", *map(str, counts), ", ".join(sorted(unproved)))
        print(f"| {' | '.join(cells)} |", flush=True)
    if sys.platform == "linux":
        import resource

        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


def figures(timetable):
    market, sizes = timetable.market, defaultdict(list)
    down = sum(
        schedules.merit(market, student, timetable.schedules[student.id])
        < schedules.merit(market, student, timetable.allocation.students[student.id].sections)
        for student in market.students
    )
    for section in market.sections:
        if section.id not in timetable.cancelled:
            sizes[section.course].append(timetable.enrolled[section.id])
    widest = max(max(own) - min(own) for own in sizes.values())
    return len(timetable.short), down, len(timetable.cancelled), widest


if __name__ == "__main__":
    main()
