"""The best whole choice among given columns, by CP-SAT."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.problem import Column, Problem

_POLL_SECONDS = 0.05


def best_among(
    problem: Problem, columns: Sequence[Column], at_most: Sequence[int], effort: Effort
) -> tuple[list[Column] | None, bool]:
    """Keeps each goal to `at_most`, and makes the last of those least. Also says whether that is proved."""
    from ortools.sat.python import cp_model  # Slow to import, and seldom needed.

    model = cp_model.CpModel()
    taken = [model.new_bool_var("") for _ in columns]
    by_student, by_good = defaultdict(list), defaultdict(list)
    valued: list[tuple[Any, list[int]]] = []
    for variable, column in zip(taken, columns, strict=True):
        by_student[column.student].append(variable)
        valued.append((variable, column.values))
        for good, more in column.uses.items():
            by_good[good].append((variable, more))
    for own in by_student.values():
        model.add_at_most_one(own)
    for good, used in enumerate(problem.used.tolist()):
        minimum, capacity, terms = int(problem.minimum[good]), int(problem.capacity[good]), by_good[good]
        for room, sign, costs in (
            (minimum - int(problem.floor[good]), 1, problem.per_below),
            (int(problem.ceiling[good]) - capacity, -1, problem.per_added),
        ):
            if room > 0:
                terms.append((model.new_int_var(0, room, ""), sign))
                valued.append((terms[-1][0], costs[:, good].tolist()))
        if terms:
            total = cp_model.LinearExpr.weighted_sum(*zip(*terms, strict=True))
            model.add_linear_constraint(total, minimum - used, capacity - used)
    for goal, most in enumerate(at_most):
        value = cp_model.LinearExpr.weighted_sum(
            [each for each, _ in valued], [own[goal] for _, own in valued]
        )
        model.add(value <= most)
    model.minimize(value)

    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers, parameters.max_deterministic_time = 1, max(0.0, effort.left) / 2
    parameters.catch_sigint_signal = False
    # The linear programme is nearly exact, so presolve and probing cost more than they save.
    parameters.cp_model_presolve, parameters.cp_model_probing_level, parameters.symmetry_level = False, 0, 0
    parameters.linearization_level, parameters.add_lp_constraints_lazily = 2, False
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(_POLL_SECONDS):
            if effort.job.is_stopped():
                solver.stop_search()

    watcher = threading.Thread(target=watch, name="aceei-finishing-stop")
    watcher.start()
    try:
        status = solver.solve(model)
    finally:
        ended.set()
        watcher.join()
    effort.spend(2 * solver.deterministic_time + 2e-5 * len(columns))
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    chosen = [column for column, variable in zip(columns, taken, strict=True) if solver.value(variable)]
    return chosen, status == cp_model.OPTIMAL
