"""Solves a small 0/1 programme exactly: by the compiled search, or by CP-SAT where that takes too long."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from aceei_desktop.analysis.audit.kernels import search
from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.support.jobs import Job

EFFORT = 300_000_000
NO_LIMIT = 2**62
COST, LOSS, FIRST_RULE = range(3)
"""The first rows of a student's programme. Loss is utility, negated."""
_POLL_SECONDS = 0.05


def maximise(rows: Ints, limits: Ints, gains: Ints, needed: int, settled: Ints, job: Job) -> Ints | None:
    """The best x that agrees with `settled`, keeps `rows @ x <= limits` and gains at least `needed`."""
    choice = settled.copy()
    job.check()
    status = search.maximise(rows, limits, gains, needed, choice, EFFORT)
    if status == search.GAVE_UP:
        return _maximise_by_cp_sat(rows, limits, gains, needed, settled, job)
    return choice if status == search.FOUND else None


def _maximise_by_cp_sat(
    rows: Ints, limits: Ints, gains: Ints, needed: int, settled: Ints, job: Job
) -> Ints | None:
    from ortools.sat.python import cp_model  # Slow to import, and seldom needed.

    model = cp_model.CpModel()
    taken = [model.new_int_var(max(value, 0), abs(value), "") for value in settled.tolist()]

    def total(row: Ints) -> cp_model.LinearExpr:
        used = np.flatnonzero(row)
        return cp_model.LinearExpr.weighted_sum([taken[column] for column in used], row[used].tolist())

    for row, limit in zip(rows, limits.tolist(), strict=True):
        if limit < NO_LIMIT:
            model.add(total(row) <= limit)
    if needed > -NO_LIMIT:
        model.add(total(gains) >= needed)
    model.maximize(total(gains))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_presolve = False
    # The search has a thread of its own, so that this one can notice a stop, or Ctrl-C.
    with ThreadPoolExecutor(1, "aceei-audit") as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while wait([solving], _POLL_SECONDS).not_done:
                job.check()
        finally:
            while not solving.done():  # CP-SAT ignores a stop that comes before its search begins.
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    status = solving.result()
    if status == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended as {solver.status_name(status)}")
    return np.array([solver.value(variable) for variable in taken], dtype=np.int64)
