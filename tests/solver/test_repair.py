import pytest

from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.repair import remove_oversubscription
from aceei_desktop.solver.run import solve


@pytest.mark.parametrize("seed", range(3))
def test_prices_near_an_equilibrium_leave_few_seats_empty(exchange_for, seed):
    market = generate_market(300, 100, seed, rules=True)
    cleared = solve(market, Settings(seed=1))
    exchange = exchange_for(market)
    exchange.evaluate([cleared.prices[section.id] * 995 // 1000 for section in exchange.packed.sections])
    assert exchange.excess().max() > 0

    before, pools = exchange.prices.copy(), exchange.pools
    remove_oversubscription(exchange, before, pools.floor, pools.ceiling)
    assert exchange.excess().max() == 0
    assert (exchange.prices >= before).all()
    assert -exchange.excess().sum() < 0.03 * sum(cleared.enrolled.values())
