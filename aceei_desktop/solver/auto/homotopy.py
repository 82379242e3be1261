"""For tight markets: clears smoothed demand, narrows the smoothing, and then rounds to whole schedules.

Where nearly every schedule costs nearly a whole budget, demand leaps when all prices move a little, yet
hardly moves when a period's prices shift against another's. No step size suits both; Newton's step does.
"""

import math

import numpy as np

from aceei_desktop.solver.auto.newton import Newton
from aceei_desktop.solver.auto.rounding import round_demand
from aceei_desktop.solver.history import History
from aceei_desktop.solver.state import MarketState

MOST_GOODS = 1500
"""The slopes are a dense matrix."""

POOL_SLOTS = 64

NARROWING = 0.6
ROUNDS_PER_WINDOW = 30
SETTLED = 0.3
"""The window narrows once a search changes the error by less than this times the root of the students."""

NEIGHBOURS = 50
"""A budget may move as far as that of the student so many places away in the lottery, and at most epsilon."""

LAST_WINDOW = 0.4
"""As a share of that."""

ROUNDINGS = 20
CORRECTION = 0.5
"""Some errors no choice of whole schedules removes. The target then moves against them, by this share."""

CORRECTION_DECAY = 0.9


def clear_by_homotopy(
    state: MarketState, history: History, window: float, random: np.random.Generator
) -> bool:
    """`window` is the share by which each budget is first spread to either side."""
    state.prepare_pools(POOL_SLOTS)
    newton, students = Newton(state), len(state.initial)
    share = min(1.0, 2 * NEIGHBOURS / students)
    budget_range = max(1e-5, share * state.settings.beta / 4)
    while True:
        for _ in range(ROUNDS_PER_WINDOW):
            _search_window(state, window, window <= budget_range, random)
            error = newton.take_steps(window)
            history.count_steps(1)
            if error < SETTLED * math.sqrt(students):
                break
        if window <= LAST_WINDOW * budget_range:
            break
        window = max(NARROWING * window, LAST_WINDOW * budget_range)

    far_off = 0
    for _ in range(ROUNDINGS):
        state.allow_epsilon(share)
        state.evaluate(state.prices)
        round_demand(state, random)
        error = history.record()
        if error == 0:
            return True
        far_off = far_off + 1 if error**2 > len(state.seats) / 2 else 0
        if far_off == 3:
            break
        correction = CORRECTION_DECAY * (newton.target - state.seats) - CORRECTION * state.excess() * (
            not far_off
        )
        newton.target = state.seats + correction
        newton.take_steps(window)
    return False


def _search_window(state: MarketState, window: float, is_whole: bool, random: np.random.Generator) -> None:
    """A wide window holds too many schedules to find at once, so each student searches at one budget."""
    places = (-1, 1) if is_whole else (random.uniform(-1, 1, len(state.initial)),) * 2
    state.allow_budgets(*((state.initial * (1 + window * place)).astype(np.int64) for place in places))
    state.refresh()
