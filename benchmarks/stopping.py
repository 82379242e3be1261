"""Stops a solve at several moments: python -m benchmarks.stopping MARKET [SECONDS ...]"""

import argparse
import time

from aceei_desktop.analysis.audit import audit
from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.settings import ALGORITHMS, Settings
from aceei_desktop.solver.run import compile_kernels, solve


def stop_after(market, algorithm, seconds):
    asked = time.perf_counter() + seconds
    allocation = solve(
        market, Settings(seed=1, algorithm=algorithm), stop=lambda: time.perf_counter() > asked
    )
    wait = time.perf_counter() - asked
    total = welfare(market, {name: own.sections for name, own in allocation.students.items()}).total
    return f"| {algorithm} | {seconds:g} | {wait:.2f} | {total:,.0f} | {audit(market, allocation).summary} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("market")
    parser.add_argument("seconds", nargs="*", type=float, default=[0.1, 1.0])
    arguments = parser.parse_args()
    market = read_market(arguments.market)
    compile_kernels()
    print("| Algorithm | Stopped at, s | Wait, s | Total weight | Audit |\n|---|---|---|---|---|")
    for algorithm in ALGORITHMS:
        for seconds in arguments.seconds:
            print(stop_after(market, algorithm, seconds), flush=True)


if __name__ == "__main__":
    main()
