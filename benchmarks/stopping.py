"""Stops solves at several moments: python -m benchmarks.stopping MARKET... [--after SECONDS...]"""

import argparse
import time
from collections import Counter
from itertools import product
from pathlib import Path

from aceei_desktop.analysis.audit import audit
from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.settings import ALGORITHMS, Settings
from aceei_desktop.solver.run import compile_kernels, solve

COLUMNS = (
    "Market",
    "Algorithm",
    "Stopped at, s",
    "Wait, s",
    "Seats",
    "Total weight",
    "Not best",
    "Envious",
    "Audit",
)


def stop_after(market, algorithm, seconds):
    asked = time.perf_counter() + seconds
    allocation = solve(
        market, Settings(seed=1, algorithm=algorithm), stop=lambda: time.perf_counter() > asked
    )
    wait = max(0, time.perf_counter() - asked)
    total = welfare(market, {name: own.sections for name, own in allocation.students.items()}).total
    report = audit(market, allocation)
    kinds = Counter(shortfall.kind for shortfall in report.shortfalls)
    verdict = allocation.ending if report.passed else "FAILED"
    seats = sum(allocation.enrolled.values())
    return f"{wait:.2f} | {seats} | {total:,.0f} | {kinds['not optimal']} | {kinds['envy']} | {verdict}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("markets", nargs="+", type=Path)
    parser.add_argument("--after", nargs="+", type=float, default=[0.1, 0.5])
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=ALGORITHMS)
    arguments = parser.parse_args()
    compile_kernels()
    print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    for path in arguments.markets:
        market = read_market(path)
        for algorithm, seconds in product(arguments.algorithms, arguments.after):
            print(
                f"| {path.stem} | {algorithm} | {seconds:g} | {stop_after(market, algorithm, seconds)} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
