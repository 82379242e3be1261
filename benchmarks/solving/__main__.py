"""Solves every market by every algorithm, and prints Markdown tables."""

import argparse
import json
import statistics
from pathlib import Path

from aceei_desktop.market.settings import ALGORITHMS, Settings
from aceei_desktop.solver.run import compile_kernels
from aceei_desktop.support.cores import usable_cores
from benchmarks.solving import peer, trials
from benchmarks.solving.shapes import SHAPES

ROOT = Path(__file__).resolve().parents[2]
PAPER_STEPS = (0.002, 0.001, 0.0005)
COLUMNS = (
    *("Market", "Algorithm", "Cleared", "Median s", "Worst s", "Best error", "Peak MB", "Audit s"),
    *("Utilitarian", "Nash", "Total weight"),
)
HEADER = f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|"


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solving", description=__doc__)
    add = parser.add_argument
    add("markets", nargs="*", help="workbooks, shapes, or STUDENTSxSECTIONS; default: all in ../shared")
    add("--shapes", action="store_true", help="the synthetic awkward shapes")
    add("--algorithms", nargs="+", choices=[*ALGORITHMS, "peer"], default=ALGORITHMS)
    add("--seeds", type=int, default=10, help="for auto")
    add("--paper-seeds", type=int, default=3, help="for the others, which end at the first that times out")
    add("--steps", nargs="+", type=float, default=PAPER_STEPS, help="for fast, of which the best counts")
    add("--time-limit", type=float, default=60, help="seconds, for all but auto")
    add("--auto-limit", type=float, default=120, help="seconds, for auto")
    add("--figures", action="store_true", help="also draw the paper's two figures")
    add("--out", type=Path, default=ROOT / "benchmark-results")
    arguments = parser.parse_args()
    markets = arguments.markets or (list(SHAPES) if arguments.shapes else trials.shared_markets())
    if not markets:
        parser.error("there is no ../shared/markets; name the markets to solve")

    compile_kernels()
    arguments.out.mkdir(exist_ok=True)
    print(f"{usable_cores()} cores. * marks a time counted at the limit.\n\n{HEADER}", flush=True)
    results = {}
    for market in markets:
        name = Path(market).stem
        results[name] = {}
        for algorithm in arguments.algorithms:
            if algorithm == "peer":
                print(peer.row(market, name, arguments.time_limit, arguments.out), flush=True)
                continue
            seeds, limit = arguments.paper_seeds, arguments.time_limit
            if algorithm == "auto":
                seeds, limit = arguments.seeds, arguments.auto_limit
            tried = []
            for step in arguments.steps if algorithm == "fast" else PAPER_STEPS[:1]:
                settings = Settings(algorithm=algorithm, time_limit=limit, step=step)
                tried.append(trials.in_own_process(market, settings, seeds))
                print(row(name, f"fast, {step}" if algorithm == "fast" else algorithm, tried[-1]), flush=True)
            results[name][algorithm] = min(tried, key=lambda runs: median(runs, "seconds"))
        if arguments.figures:
            from benchmarks.solving import figures  # It needs matplotlib.

            figures.draw(name, results[name], arguments.out / f"{name}.png")
    (arguments.out / "runs.json").write_text(json.dumps(results))
    if {"auto", "fast"} <= set(arguments.algorithms):
        ratios = {
            name: median(r["fast"], "seconds") / median(r["auto"], "seconds")
            for name, r in results.items()
            if all(run["cleared"] for run in (*r["fast"], *r["auto"]))
        }
        print("\nfast / auto, where both clear:", ", ".join(f"{name} {x:.1f}" for name, x in ratios.items()))
        if ratios:
            print(f"Geometric mean: {statistics.geometric_mean(ratios.values()):.1f}")


def median(runs, figure):
    return statistics.median(run[figure] for run in runs)


def row(name, algorithm, runs):
    mark = "" if all(run["cleared"] for run in runs) else "*"
    cells = (
        name,
        algorithm,
        f"{sum(run['cleared'] for run in runs)}/{len(runs)}",
        f"{median(runs, 'seconds'):.3g}{mark}",
        f"{max(run['seconds'] for run in runs):.3g}{mark}",
        f"{median(runs, 'best_error'):.1f}",
        f"{max(run['peak_megabytes'] for run in runs):.0f}",
        f"{max(run['audit_seconds'] for run in runs):.2f}",
        *(f"{median(runs, figure):.4g}" for figure in ("utilitarian", "nash")),
        f"{median(runs, 'total'):,.1f}",
    )
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    main()
