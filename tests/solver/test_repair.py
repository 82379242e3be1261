import pytest

from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.repair import remove_oversubscription
from aceei_desktop.solver.run import solve


@pytest.mark.parametrize("seed", range(3))
def test_prices_near_an_equilibrium_leave_few_seats_empty(state_for, seed):
    market = generate_market(300, 100, seed, rules=True)
    cleared = solve(market, Settings(seed=1))
    state = state_for(market, strict=True, algorithm="tabu")
    state.evaluate([cleared.prices[section.id] * 995 // 1000 for section in state.packed.sections])
    assert state.excess().max() > 0

    before = state.prices.copy()
    remove_oversubscription(state, before)
    assert state.excess().max() == 0
    assert (state.prices >= before).all()
    assert -state.excess().sum() < 0.03 * sum(cleared.enrolled.values())
