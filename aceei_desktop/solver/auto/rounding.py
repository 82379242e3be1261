"""Gives each student one whole schedule, at prices where smoothed demand meets the seats."""

import numpy as np

from aceei_desktop.solver.auto.kernels.annealing import Options, anneal
from aceei_desktop.solver.kernels.arrays import Ints, ints
from aceei_desktop.solver.state import MarketState

MOVES_PER_OPTION = 50
COURSE_TEMPERATURES = 0.7, 0.4
SECTION_TEMPERATURES = 0.35, 0.25
TEMPERATURES = 0.55, 0.25
"""At the start and the end of annealing, in squared seats."""


def round_demand(state: MarketState, random: np.random.Generator) -> None:
    """Take options of little error that leave no envy. The menus must be exact.

    Where courses have several sections, their totals are the hard part, so those are settled first.
    """
    state.take_initial_demand()
    options, goods = state.options(), np.arange(len(state.padded_prices))
    course = _courses(state)
    if course[-1] < goods[-1]:
        menus, courses = state.menus, np.sort(course[state.schedules_of(options)], axis=1)
        # Of options that differ only in sections, the cheapest leaves the most room for other budgets.
        keys = np.column_stack((menus.owner[options], menus.better_cost[options], courses))
        order = np.lexsort((menus.cost[options], *keys.T))
        is_first = np.append(True, np.diff(keys[order], axis=0).any(axis=1))
        cheapest = ints(len(options))
        cheapest[order] = order[is_first][np.cumsum(is_first) - 1]
        state.take(cheapest[menus.chosen])
        _anneal(state, np.unique(cheapest), course, COURSE_TEMPERATURES, random)
        is_alike = (courses == courses[menus.chosen[menus.owner[options]]]).all(axis=1)
        _anneal(state, options[is_alike], goods, SECTION_TEMPERATURES, random)
    _anneal(state, options, goods, TEMPERATURES, random)


def _courses(state: MarketState) -> Ints:
    """By good: a number that the sections of one course share. Each quota, and the padding, has its own."""
    names, course = np.unique([section.course for section in state.packed.sections], return_inverse=True)
    return np.append(course, len(names) + np.arange(len(state.packed.quotas) + 1))


def _anneal(
    state: MarketState,
    allowed: Ints,
    group: Ints,
    temperatures: tuple[float, float],
    random: np.random.Generator,
) -> None:
    """Over the allowed options, which include the chosen. Error is counted on each group of goods."""
    menus, by_rank = state.menus, state.luckiest_first[::-1]
    options = Options(
        goods=group[state.schedules_of(allowed)].astype(np.uint16),
        student=state.rank[menus.owner[allowed]],
        cost=menus.cost[allowed] * (state.settings.envy != "none"),
        better_cost=menus.better_cost[allowed],
    )
    chosen = np.searchsorted(allowed, menus.chosen[by_rank])
    excess = np.bincount(group, menus.excess).astype(np.int64)
    is_priced = np.bincount(group, state.padded_prices == 0) == 0
    moves, seed = MOVES_PER_OPTION * len(allowed), int(random.integers(1, 2**31 - 1))
    work = ints(3, len(chosen) + 1)
    anneal(options, chosen, excess, is_priced, *temperatures, moves, seed, work, state.deadline.interrupt)
    state.deadline.check()
    state.take(allowed[chosen][state.rank])
