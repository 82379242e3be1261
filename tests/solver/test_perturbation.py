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


def true_envy(state):
    market, prices = state.packed.market, (state.named_prices(), state.named_quota_prices())
    luck = list(zip(state.initial.tolist(), state.packed.draws.tolist(), strict=True))

    @cache
    def envies(option, other):
        (student, own), (holder, theirs) = (student_and_schedule(state, each) for each in (option, other))
        if luck[state.menus.owner[option]] <= luck[state.menus.owner[other]]:
            return False
        among = on_offer(market, student, holder, theirs, *prices, state.settings.envy)
        return best_merit(market, student, among=among) > schedules.merit(market, student, own)

    return {pair for pair in product(state.options().tolist(), repeat=2) if envies(*pair)}


def contended(state_for, seed, envy):
    draw, top = (random_school, 1.2) if seed % 2 else (random_market, 1.9)
    state = state_for(draw(seed, students=7, sections=7), beta=1.0, envy=envy)
    state.evaluate(random_prices(state, seed, top))
    return state


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("envy", ["classic", "contested"])
def test_finds_exactly_the_envious_pairs(state_for, envy, shortcuts):
    total = 0
    for seed in range(200):
        state = contended(state_for, seed, envy)
        found = conflicts(state, state.options(), state.options(), shortcuts=shortcuts)
        rank = state.rank[state.menus.owner[state.options()]]
        pairs = {
            (envious, holder)
            for envious, envied in found.pairs.tolist()
            for holder in found.holders(envied)
            if rank[holder] < rank[envious]
        }
        assert pairs == true_envy(state)
        total += len(pairs)
    assert total > 30


@pytest.mark.parametrize("envy", ["none", "classic", "contested"])
def test_least_error_then_least_budget_without_envy(state_for, envy):
    for seed in range(40):
        state = contended(state_for, seed, envy)
        forbidden = set() if envy == "none" else true_envy(state)

        def score(options, state=state):
            held = Counter(state.schedules_of(np.array(options)).ravel().tolist())
            excess = [held[at] - seats for at, seats in enumerate(state.seats)]
            error = sum(abs(z) if price else max(z, 0) for z, price in zip(excess, state.prices, strict=True))
            return error, np.maximum(state.menus.cost[list(options)], state.pools.min_budget).sum()

        choices = product(*(menu_of(state, number) for number in state.everyone))
        best = min(score(each) for each in choices if forbidden.isdisjoint(product(each, repeat=2)))
        perturb(state, conflicts(state, state.options(), state.options()), 10.0, least_budget=True)
        assert forbidden.isdisjoint(product(state.menus.chosen.tolist(), repeat=2))
        assert score(state.menus.chosen) == best
