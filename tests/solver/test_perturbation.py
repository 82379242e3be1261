"""Envy and the ILP, against brute force."""

from collections import Counter
from functools import cache
from itertools import product

import numpy as np
import pytest

from aceei_desktop.market import schedules
from aceei_desktop.solver.envy import conflicts
from aceei_desktop.solver.perturbation import perturb
from tests.solver.menus import menu_of, random_prices, student_and_schedule
from tests.truth import best_merit, on_offer, random_market, random_school


def true_envy(exchange):
    market, prices = exchange.packed.market, (exchange.named_prices(), exchange.named_quota_prices())
    luck = list(zip(exchange.initial.tolist(), exchange.packed.draws.tolist(), strict=True))

    @cache
    def envies(option, other):
        (student, own), (holder, theirs) = (student_and_schedule(exchange, each) for each in (option, other))
        if luck[exchange.menus.owner[option]] <= luck[exchange.menus.owner[other]]:
            return False
        among = on_offer(market, student, holder, theirs, *prices, exchange.settings.envy)
        return best_merit(market, student, among=among) > schedules.merit(market, student, own)

    return {pair for pair in product(exchange.options().tolist(), repeat=2) if envies(*pair)}


def contended(exchange_for, seed, envy):
    draw, top = (random_school, 1.2) if seed % 2 else (random_market, 1.9)
    exchange = exchange_for(draw(seed, students=7, sections=7), beta=1.0, envy=envy)
    exchange.evaluate(random_prices(exchange, seed, top))
    return exchange


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("envy", ["classic", "contested"])
def test_finds_exactly_the_envious_pairs(exchange_for, envy, shortcuts):
    total = 0
    for seed in range(200):
        exchange = contended(exchange_for, seed, envy)
        found = conflicts(exchange, exchange.options(), exchange.options(), shortcuts=shortcuts)
        rank = exchange.rank[exchange.menus.owner[exchange.options()]]
        pairs = {
            (envious, holder)
            for envious, envied in found.pairs.tolist()
            for holder in found.holders(envied)
            if rank[holder] < rank[envious]
        }
        assert pairs == true_envy(exchange)
        total += len(pairs)
    assert total > 30


@pytest.mark.parametrize("envy", ["none", "classic", "contested"])
def test_least_error_then_least_budget_without_envy(exchange_for, envy):
    for seed in range(40):
        exchange = contended(exchange_for, seed, envy)
        forbidden = set() if envy == "none" else true_envy(exchange)

        def score(options, exchange=exchange):
            held = Counter(exchange.schedules_of(np.array(options)).ravel().tolist())
            excess = [held[at] - seats for at, seats in enumerate(exchange.seats)]
            error = sum(
                abs(z) if price else max(z, 0) for z, price in zip(excess, exchange.prices, strict=True)
            )
            return error, np.maximum(exchange.menus.cost[list(options)], exchange.pools.floor).sum()

        choices = product(*(menu_of(exchange, number) for number in exchange.everyone))
        best = min(score(each) for each in choices if forbidden.isdisjoint(product(each, repeat=2)))
        perturb(
            exchange, conflicts(exchange, exchange.options(), exchange.options()), 10.0, least_budget=True
        )
        assert forbidden.isdisjoint(product(exchange.menus.chosen.tolist(), repeat=2))
        assert score(exchange.menus.chosen) == best
