"""The share of generated tight markets that `auto` clears. Each has a draw and a lottery of its own."""

import argparse
import statistics
import time
from itertools import product

from aceei_desktop.analysis.audit import audit
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import compile_kernels, solve
from benchmarks.solving.tight import TIGHT


def trial(market, seed, limit):
    began = time.process_time()
    allocation = solve(
        market, Settings(seed=seed), stop=lambda: time.process_time() > began + limit, threads=1
    )
    seconds = time.process_time() - began
    if not (report := audit(market, allocation)).passed:
        raise SystemExit(f"Seed {seed}: {report.violations[0]}")
    return allocation.cleared, seconds


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tight_markets", description=__doc__)
    parser.add_argument("--shapes", nargs="+", choices=TIGHT, default=list(TIGHT))
    parser.add_argument("--students", nargs="+", type=int, default=[60, 150, 400, 1000])
    parser.add_argument("--spare", nargs="+", type=float, default=[0, 0.02, 0.05])
    parser.add_argument("--draws", type=int, default=1, help="for each share of spare seats")
    parser.add_argument("--limit", type=float, default=60, help="seconds of one core")
    arguments = parser.parse_args()
    compile_kernels()
    print("| Shape | Students | Cleared | Median CPU s | Worst CPU s |\n|---|---|---|---|---|")
    for shape, students in product(arguments.shapes, arguments.students):
        draws = enumerate(arguments.spare * arguments.draws, 100 * students)
        runs = [trial(TIGHT[shape](students, spare, seed), seed, arguments.limit) for seed, spare in draws]
        cleared, seconds = zip(*runs, strict=True)
        times = f"{statistics.median(seconds):.2g} | {max(seconds):.2g}"
        print(f"| {shape} | {students} | {sum(cleared)}/{len(runs)} | {times} |", flush=True)


if __name__ == "__main__":
    main()
