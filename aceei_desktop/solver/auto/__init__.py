"""`auto`: adaptive tatonnement, and what it turns to when that stalls. All work on the same lottery."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from aceei_desktop.solver.auto import homotopy, params
from aceei_desktop.solver.auto.adaptive import clear_by_tatonnement
from aceei_desktop.solver.families import UNLIMITED
from aceei_desktop.solver.family_clearing import clear_by_families
from aceei_desktop.solver.history import History
from aceei_desktop.solver.state import MarketState

MOST_LAPS = 20
WIDE_WINDOW, NARROW_WINDOW = 0.15, 0.02
FEW_GOODS = 64
FEW_SEATS = 6
"""With fewer seats than this in a typical section, smoothing has too few students to average."""

Attempt = Callable[[MarketState, History], bool]


def run_auto(state: MarketState, history: History) -> bool:
    if clear_by_families(state, history, _clear_merged):
        return True
    return _clear(state, history, params.RELAXED if history.best else params.first_params(state.bids))


def _clear_merged(state: MarketState, history: History, is_near: bool) -> bool:
    """Few of its goods can have a price, and a course has several that rise together."""
    first = replace(
        params.DEFAULT,
        warm=params.WarmStart(rounds=0 if is_near else 8, first_rate=0.2, last_rate=0.08),
        envy_from=params.DEFAULT.envy_from * float(np.mean(state.seats < UNLIMITED)),
    )
    return _clear(state, history, first)


def _clear(state: MarketState, history: History, first: params.TatonnementParams) -> bool:
    goods = np.concatenate((state.bids.section, state.bids.quotas.ravel()))
    is_wanted = np.bincount(goods, minlength=len(state.seats) + 1)[:-1] > 0
    state.prices[is_wanted & (state.seats == 0)] = state.top_price
    can_smooth = len(state.seats) <= homotopy.MOST_GOODS
    is_thick = bool(can_smooth and is_wanted.any() and np.median(state.seats[is_wanted]) >= FEW_SEATS)
    if clear_by_tatonnement(state, history, first if is_thick else replace(first, halving_rounds=math.inf)):
        return True
    is_tight = is_thick and (len(state.seats) <= FEW_GOODS or history.best_error**2 > len(state.seats) / 10)
    for attempt in _attempts(state, can_smooth, is_tight):
        if history.best and state.error() > 4 * history.best_error + 5:
            state.prices[:] = history.best.prices
        if attempt(state, history):
            return True
    return False


def _attempts(state: MarketState, can_smooth: bool, is_tight: bool) -> Iterator[Attempt]:
    """Each starts from the prices that the last one left, unless those are far worse than the best."""
    random = np.random.default_rng(state.settings.seed)
    wide, narrow = (
        partial(homotopy.clear_by_homotopy, window=w, random=random) for w in (WIDE_WINDOW, NARROW_WINDOW)
    )
    for lap in range(min(MOST_LAPS, 3 + len(state.initial) // 2)):
        if is_tight:
            yield from (wide, narrow, narrow)
        for turn in range(1 if is_tight else 3):
            yield partial(clear_by_tatonnement, params=_varied(random) if lap or turn else params.RELAXED)
        if can_smooth and not is_tight:
            yield from (wide, narrow)
        yield partial(clear_by_tatonnement, params=params.RESTART if lap % 2 else params.FIXED_BUDGETS)


def _varied(random: np.random.Generator) -> params.TatonnementParams:
    relaxed = params.RELAXED
    return replace(
        relaxed,
        step=relaxed.step._replace(max_delta=float(random.choice([1e-4, 5e-4, 3e-3]))),
        choice=relaxed.choice._replace(budget_slack=float(random.choice([0.001, 0.003, 0.015, 0.03]))),
    )
