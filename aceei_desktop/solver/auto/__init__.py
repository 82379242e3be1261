"""`auto`: adaptive tatonnement, and what it turns to when that stalls. All work on the same lottery."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from aceei_desktop.solver.auto import homotopy, params
from aceei_desktop.solver.auto.adaptive import clear_by_tatonnement
from aceei_desktop.solver.history import History
from aceei_desktop.solver.state import MarketState

MOST_LAPS = 20
WIDE_WINDOW, NARROW_WINDOW = 0.15, 0.02
FEW_STUDENTS = 6
"""With fewer seats than this in a typical priced section, smoothing has too few students to average."""

Attempt = Callable[[MarketState, History], bool]


def run_auto(state: MarketState, history: History) -> bool:
    goods = np.concatenate((state.bids.section, state.bids.quotas.ravel()))
    is_wanted = np.bincount(goods, minlength=len(state.seats) + 1)[:-1] > 0
    state.prices[is_wanted & (state.seats == 0)] = state.top_price
    if clear_by_tatonnement(state, history, params.first_params(state.bids)):
        return True
    for attempt in _attempts(state):
        if history.best and state.error() > 4 * history.best_error + 5:
            state.prices[:] = history.best.prices
        if attempt(state, history):
            return True
    return False


def _attempts(state: MarketState) -> Iterator[Attempt]:
    """Each starts from the prices that the last one left, unless those are far worse than the best."""
    random = np.random.default_rng(state.settings.seed)
    priced_seats = state.seats[(state.prices > 0) & (state.seats > 0)]
    can_smooth = len(state.seats) <= homotopy.MOST_GOODS
    is_thick = can_smooth and len(priced_seats) > 0 and np.median(priced_seats) >= FEW_STUDENTS
    wide, narrow = (
        partial(homotopy.clear_by_homotopy, window=w, random=random) for w in (WIDE_WINDOW, NARROW_WINDOW)
    )
    for lap in range(min(MOST_LAPS, 3 + len(state.initial) // 2)):
        if is_thick:
            yield from (wide, narrow, narrow)
        for _ in range(1 if is_thick else 4):
            yield partial(clear_by_tatonnement, params=_varied(random) if lap or _ else params.RELAXED)
        if can_smooth and not is_thick:
            yield wide
        yield partial(clear_by_tatonnement, params=params.RESTART if lap % 2 else params.FIXED_BUDGETS)


def _varied(random: np.random.Generator) -> params.TatonnementParams:
    relaxed = params.RELAXED
    return replace(
        relaxed,
        step=relaxed.step._replace(max_delta=float(random.choice([1e-4, 5e-4, 3e-3]))),
        choice=relaxed.choice._replace(budget_slack=float(random.choice([0.001, 0.003, 0.015, 0.03]))),
    )
