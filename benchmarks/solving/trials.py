"""Runs one algorithm on one market, in a process of its own so that peak memory is its alone."""

import math
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from aceei_desktop.analysis import audit
from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.units import TICKS
from aceei_desktop.solver.run import solve
from benchmarks.solving.shapes import SHAPES

SHAPE_STUDENTS = 160


def shared_markets(folders=("markets", "schools")):
    """Those beside the project, smallest first in each folder."""
    shared = Path(__file__).resolve().parents[3] / "shared"
    return [
        str(path)
        for folder in folders
        for path in sorted((shared / folder).glob("*.xlsx"), key=lambda path: path.stat().st_size)
    ]


def load(market):
    if market in SHAPES:
        return SHAPES[market](SHAPE_STUDENTS)
    if size := re.fullmatch(r"(\d+)x(\d+)", market):
        return generate_market(*map(int, size.groups()), 1)
    return read_market(market)


def in_own_process(market, settings, seeds):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_runs, market, settings, seeds).result()


def _runs(source, settings, seeds):
    market, runs = load(source), []
    audit.compile_kernels()
    for seed in range(1, seeds + 1):
        settings = replace(settings, seed=seed)
        reports = []
        allocation = solve(market, settings, progress=reports.append)
        began = time.perf_counter()
        report = audit.audit(market, allocation, redraw=True)
        audit_seconds = time.perf_counter() - began
        if not report.passed:
            raise SystemExit(f"{source}, {settings.algorithm}, seed {seed}: {report.violations[0]}")
        prices = np.array([each.prices for each in reports]) / TICKS
        runs.append(
            {
                "cleared": allocation.cleared,
                "seconds": allocation.solve_seconds if allocation.cleared else settings.time_limit,
                "best_error": reports[-1].best_error,
                "audit_seconds": audit_seconds,
                "peak_megabytes": _peak_megabytes(),
                "times": [each.seconds for each in reports],
                "errors": [each.best_error for each in reports],
                "distances": np.linalg.norm(prices - prices[-1], axis=1).tolist(),
                **asdict(welfare(market, {name: own.sections for name, own in allocation.students.items()})),
            }
        )
        if settings.algorithm != "auto" and allocation.ending == "time limit":
            break
    return runs


def _peak_megabytes():
    if sys.platform == "linux":  # Here getrusage would count the parent's memory too.
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text()).group(1)) / 2**10
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return math.nan
