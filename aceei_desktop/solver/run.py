"""Solves a market by the chosen algorithm."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation, Ending, Placement, Progress
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver import draft
from aceei_desktop.solver.auto import run_auto
from aceei_desktop.solver.auto.homotopy import clear_by_homotopy
from aceei_desktop.solver.deadline import Deadline, Interrupted
from aceei_desktop.solver.envy import narrow_budgets, present_conflicts
from aceei_desktop.solver.history import History
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.rationing import ration
from aceei_desktop.solver.repair import backfilled, remove_oversubscription
from aceei_desktop.solver.state import MarketState, Solution
from aceei_desktop.solver.tabu import run_tabu
from aceei_desktop.solver.tatonnement import run_basic, run_fast, run_vanilla
from aceei_desktop.support.cores import usable_cores

_ALGORITHMS = {
    "auto": run_auto,
    "fast": run_fast,
    "basic": run_basic,
    "vanilla": run_vanilla,
    "tabu": run_tabu,
}
_ONE_SEAT = Market((Section("A", 1),), (Student("1", bids={"A": 1}), Student("2", bids={"A": 1})))
_TABU_LEAST_FILL = 0.98
_compiling = threading.Lock()


def solve(
    market: Market,
    settings: Settings | None = None,
    *,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
    threads: int | None = None,
) -> Allocation:
    """Allocate the market's seats. No section or quota of the result is ever over its limit.

    `stop` is polled from another thread. Once it returns true, or time is up, the best result so far
    is returned, labelled not cleared. `threads` defaults to every core, and never changes the result.
    """
    settings = settings or Settings()
    if settings.seed is None:
        settings = replace(settings, seed=lottery.new_seed())
    with _compiling:
        _compile_solver()
    return _solve(market, settings, progress, stop, max(1, threads or usable_cores()))


def compile_kernels() -> None:
    """Do the one-off compilation now. Later processes load its result from the cache."""
    with _compiling:
        _compile_solver()
        draft.hbs_draft(_ONE_SEAT, 0)
        draft.serial_dictatorship(_ONE_SEAT, 0)


@cache
def _compile_solver() -> None:
    packed, settings, deadline = pack(_ONE_SEAT, 0), Settings(seed=0), Deadline(math.inf, None)
    with ThreadPoolExecutor(1) as executor:
        state = MarketState(packed, settings, deadline, executor, 1)
        history = History(state, None)
        run_auto(state, history)
        clear_by_homotopy(state, history, 0.01, np.random.default_rng(0))
        narrow_budgets(state, present_conflicts(state))
        ration(state, state.solution())


def _solve(
    market: Market,
    settings: Settings,
    progress: Callable[[Progress], None] | None,
    stop: Callable[[], bool] | None,
    threads: int,
) -> Allocation:
    deadline = Deadline(settings.time_limit, stop)
    packed = pack(market, settings.seed or 0, strict=settings.algorithm != "auto")
    with ThreadPoolExecutor(threads, "aceei-demand") as executor:
        state = MarketState(packed, settings, deadline, executor, threads)
        history = History(state, progress)
        cleared = not market.students
        with suppress(Interrupted), deadline.guarding(may_abandon=True):
            cleared = cleared or _ALGORITHMS[settings.algorithm](state, history)
        if cleared:
            solution = state.solution()
        else:
            with deadline.guarding(may_abandon=False):
                solution, cleared = _settle_for_best(state, history)
    state.prices[:] = solution.prices
    empty = (state.seats - state.enrolled(solution.held))[solution.prices > 0].astype(float)
    error = math.sqrt(empty @ empty)
    history.report(error)

    ending: Ending = "cleared" if cleared else deadline.ending or "stalled"
    schedules = packed.schedules(solution.held)
    placements = map(Placement, state.initial.tolist(), solution.budgets.tolist(), schedules.values())
    by_student = dict(zip(schedules, placements, strict=True))
    return Allocation(
        settings=settings,
        prices=state.named_prices(),
        students={student.id: by_student[student.id] for student in market.students},
        ending=ending,
        clearing_error=error,
        solve_seconds=deadline.seconds,
        quota_prices=state.named_quota_prices(),
    )


def _settle_for_best(state: MarketState, history: History) -> tuple[Solution, bool]:
    """The result of a run that has not cleared, and whether it is an equilibrium after all."""
    if history.best is None:
        state.allow_epsilon(0)
        state.evaluate(state.prices)
        if history.record(0) == 0 and not state.workers.was_cut_short():
            return state.solution(), True
    best = history.best or state.solution()
    rationed = ration(state, best)
    if state.settings.algorithm != "tabu":
        return rationed, False
    remove_oversubscription(state, best.prices)
    staged = state.solution()
    if state.error() == 0 and not state.workers.was_cut_short():
        return staged, True
    if state.settings.backfill:
        staged = staged._replace(held=backfilled(state))
    # The paper's own stages stand, unless raising prices has run away.
    has_run_away = state.seats_filled(staged.held) < _TABU_LEAST_FILL * state.seats_filled(rationed.held)
    return rationed if has_run_away else staged, False
