import pytest

from aceei_desktop.market import schedules
from aceei_desktop.solver.repair import remove_oversubscription
from tests.solver.menus import random_prices, student_and_schedule
from tests.truth import best_merit, random_market


@pytest.mark.parametrize("seed", range(10))
def test_raising_prices_leaves_nothing_overfull_and_everyone_a_best_schedule(state_for, seed):
    market = random_market(seed, students=8, sections=7)
    state = state_for(market, strict=True, algorithm="tabu")
    before = random_prices(state, seed, top=0.3)
    remove_oversubscription(state, before)
    assert state.excess().max() <= 0
    assert (state.prices >= before).all()
    for option, budget in zip(state.menus.chosen, state.initial.tolist(), strict=True):
        student, held = student_and_schedule(state, option)
        assert schedules.merit(market, student, held) == best_merit(
            market, student, state.named_prices(), budget
        )
