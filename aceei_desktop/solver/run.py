"""Solves a market by the chosen algorithm."""

import math
import os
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
from aceei_desktop.solver.envy import part_envious, present_conflicts, trade_up
from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.logbook import Logbook
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.repair import backfilled, remove_oversubscription
from aceei_desktop.solver.tabu import run_tabu
from aceei_desktop.solver.tatonnement import run_basic, run_fast, run_vanilla
from aceei_desktop.solver.watch import Interrupted, Watch

_ALGORITHMS = {
    "auto": run_auto,
    "fast": run_fast,
    "basic": run_basic,
    "vanilla": run_vanilla,
    "tabu": run_tabu,
}
_ONE_SEAT = Market((Section("A", 1),), (Student("1", bids={"A": 1}), Student("2", bids={"A": 1})))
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
    if settings.backfill:
        compile_kernels()
    return _solve(market, settings, progress, stop, max(1, threads or usable_cores()))


def compile_kernels() -> None:
    """Do the one-off compilation now. Later processes load its result from the cache."""
    with _compiling:
        _compile_solver()
        draft.hbs_draft(_ONE_SEAT, 0)
        draft.serial_dictatorship(_ONE_SEAT, 0)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _compile_solver() -> None:
    packed, settings, watch = pack(_ONE_SEAT, 0), Settings(seed=0), Watch(math.inf, None)
    with ThreadPoolExecutor(1) as helpers:
        exchange = Exchange(packed, settings, watch, helpers, 1)
        run_auto(exchange, Logbook(exchange, None))
        remove_oversubscription(exchange, exchange.prices, exchange.initial, exchange.initial)
        part_envious(exchange, present_conflicts(exchange))
        trade_up(exchange)


def _solve(
    market: Market,
    settings: Settings,
    progress: Callable[[Progress], None] | None,
    stop: Callable[[], bool] | None,
    threads: int,
) -> Allocation:
    watch = Watch(settings.time_limit, stop)
    packed = pack(market, settings.seed or 0, strict=settings.algorithm != "auto")
    with ThreadPoolExecutor(threads, "aceei-demand") as helpers:
        exchange = Exchange(packed, settings, watch, helpers, threads)
        logbook = Logbook(exchange, progress)
        cleared = False
        with suppress(Interrupted), watch.guarding(may_abandon=True):
            cleared = bool(market.students) and _ALGORITHMS[settings.algorithm](exchange, logbook)
        if not cleared:
            with watch.guarding(may_abandon=False):
                remove_oversubscription(exchange, logbook.best_prices, *logbook.best_ranges)
                cleared = exchange.error() == 0 and not len(present_conflicts(exchange).pairs)
                cleared &= not exchange.crew.was_cut_short()
    held, error = exchange.held(), exchange.error()
    if settings.backfill and not cleared:
        held = backfilled(exchange)
        enrolled = np.bincount(held.ravel(), minlength=len(exchange.seats) + 1)[:-1]
        error = float(np.linalg.norm((exchange.seats - enrolled)[exchange.prices > 0]))
    logbook.report(error)

    ending: Ending = "cleared" if cleared else watch.ending or "stalled"
    schedules = packed.schedules(held)
    placements = map(Placement, exchange.initial.tolist(), exchange.budgets().tolist(), schedules.values())
    by_student = dict(zip(schedules, placements, strict=True))
    return Allocation(
        settings=settings,
        prices=exchange.named_prices(),
        students={student.id: by_student[student.id] for student in market.students},
        ending=ending,
        clearing_error=error,
        solve_seconds=watch.seconds,
        quota_prices=exchange.named_quota_prices(),
    )
