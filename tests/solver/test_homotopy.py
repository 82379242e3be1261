from itertools import product

import numpy as np
import pytest

from aceei_desktop.analysis.audit import audit
from aceei_desktop.market import schedules
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from aceei_desktop.solver import auto
from aceei_desktop.solver.auto.kernels.linear import solve_linear
from aceei_desktop.solver.auto.kernels.smoothing import new_smoothed_demand, smooth_demand
from aceei_desktop.solver.auto.rounding import round_demand
from aceei_desktop.solver.envy import present_conflicts
from aceei_desktop.solver.run import solve
from benchmarks.solving import tight
from tests.solver.menus import random_prices, student_and_schedule
from tests.truth import equilibrium_faults, random_market, random_school

WINDOW = 0.3


def search_window(state, prices):
    state.allow_budgets(*((state.initial * (1 + side * WINDOW)).astype(np.int64) for side in (-1, 1)))
    state.evaluate(prices)


def smoothed(state, prices):
    demand = new_smoothed_demand(state.pools, len(state.seats))
    smooth_demand(state.pools, np.append(prices, 0), state.seats * 1.0, state.initial, WINDOW, 0, demand)
    return demand


@pytest.mark.parametrize("seed", range(4))
def test_smoothed_demand_is_the_mean_of_true_demand_over_the_window(state_for, seed):
    state = state_for(random_school(seed), strict=True)
    prices = random_prices(state, seed)
    search_window(state, prices)
    expected = smoothed(state, prices).excess[:-1]
    places = np.linspace(-1, 1, 401)
    excesses = []
    for place in places:
        budgets = (state.initial * (1 + WINDOW * place)).astype(np.int64)
        state.allow_budgets(budgets, budgets)
        state.evaluate(prices)
        excesses.append(state.menus.excess[:-1].copy())
    assert np.average(excesses, axis=0, weights=1 - places**2) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize(
    ("market", "top"),
    [(tight.careers(30, 0, 1), 0.4), (tight.herd(20, 0, 1), 0.4), (random_school(3, students=20), 1.3)],
)
def test_the_slopes_are_those_of_finite_differences(state_for, market, top):
    state, step = state_for(market), 200
    prices = (np.random.default_rng(1).uniform(0.15, top, len(state.seats)) * TICKS).astype(np.int64)
    search_window(state, prices)
    slopes = smoothed(state, prices).slopes[:-1, :-1] * TICKS
    assert np.abs(slopes).max() > 0.1
    for row, nudge in zip(slopes, step * np.eye(len(prices), dtype=np.int64), strict=True):
        fall = smoothed(state, prices - nudge).excess - smoothed(state, prices + nudge).excess
        assert row == pytest.approx(fall[:-1] * TICKS / (2 * step), abs=0.01)


def test_solves_a_linear_system_on_the_unknowns_given():
    random = np.random.default_rng(1)
    columns, wanted, kept = random.normal(size=(9, 9)), random.normal(size=9), np.arange(9) != 4
    answer = np.zeros(9)
    solve_linear(columns, 5.0, wanted * kept, kept / 5.0, np.zeros((2, 9, 9)), answer)
    exact = np.linalg.solve((columns.T + 5 * np.eye(9))[kept][:, kept], wanted[kept])
    assert answer[4] == 0
    assert answer[kept] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize("draw", [random_market, random_school])
def test_rounding_leaves_no_envy(state_for, draw):
    for seed in range(25):
        state = state_for(draw(seed, students=10, sections=7), beta=1.0)
        state.evaluate(random_prices(state, seed))
        round_demand(state, np.random.default_rng(seed))
        assert not len(present_conflicts(state).pairs)


@pytest.mark.parametrize("shape", tight.TIGHT.values())
def test_the_homotopy_alone_clears_tight_markets(shape, monkeypatch):
    monkeypatch.setattr(auto, "clear_by_tatonnement", lambda *_, **__: False)
    market = shape(60, 0.02, 1)
    allocation = solve(market, Settings(seed=1))
    assert allocation.cleared
    assert audit(market, allocation, redraw=True).violations == ()


def test_the_homotopy_alone_is_right_with_links_and_quotas(monkeypatch):
    monkeypatch.setattr(auto, "clear_by_tatonnement", lambda *_, **__: False)
    monkeypatch.setattr(auto, "MOST_LAPS", 1)
    results = [(market, solve(market, Settings(seed=1))) for market in map(random_school, range(20))]
    cleared = [(market, allocation) for market, allocation in results if allocation.cleared]
    assert len(cleared) >= 12
    assert [fault for each in cleared for fault in equilibrium_faults(*each)] == []


@pytest.mark.parametrize("seed", range(3))
def test_demand_is_exact_where_a_full_schedule_costs_about_a_budget(state_for, seed):
    """These searches are long enough to be bounded by the cheapest section of each period."""
    market = tight.workshops(8, 0, seed, periods=4, courses=6, repeated=seed == 2)
    state = state_for(market, algorithm="vanilla", beta=0.12)
    state.evaluate((np.random.default_rng(seed).uniform(0.262, 0.272, 24) * TICKS).astype(np.int64))
    prices = state.named_prices()
    periods = [[None, *(s.id for s in market.sections[at : at + 6])] for at in range(0, 24, 6)]
    every = [
        held
        for each in product(*periods)
        if not schedules.clashing_pairs(market, held := [*filter(None, each)])
    ]
    sizes = set()
    for option, budget in zip(state.menus.chosen, state.initial.tolist(), strict=True):
        student, own = student_and_schedule(state, option)
        affordable = (held for held in every if schedules.cost(student, held, prices) <= budget)
        best = max((len(held) == 4, schedules.utility(student, held)) for held in affordable)
        assert schedules.merit(market, student, own) == best
        sizes.add(len(own))
    assert sizes == {3, 4}
