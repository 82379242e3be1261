"""The paper's Budget-Perturb-ILP, solved by CP-SAT over the students who have a choice."""

from bisect import bisect_left
from collections import Counter, defaultdict
from functools import reduce
from operator import and_
from typing import Any

import numpy as np

from aceei_desktop.solver.envy import Conflicts
from aceei_desktop.solver.state import MarketState


def perturb(state: MarketState, conflicts: Conflicts, work: float, *, least_budget: bool) -> None:
    """Take the options of least L1 error that avoid the conflicts; with `least_budget`, the cheapest such.

    `work` is CP-SAT's deterministic time, which makes a search that is cut short repeatable.
    """
    menus = state.menus
    if menus.first[-1] == len(menus.chosen):
        return
    state.take_initial_demand()  # So even a search that is cut short has an answer.
    with state.deadline.paused():
        from ortools.sat.python import cp_model

    program = _Program(state, cp_model)
    program.forbid(conflicts)
    program.minimise(least_budget)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = 1
    solver.parameters.max_deterministic_time = work
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    state.deadline.on_interrupt = solver.stop_search
    try:
        status = solver.solve(program.model)
    finally:
        state.deadline.on_interrupt = None
    state.deadline.check()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        chosen = menus.chosen.copy()
        for option, taken in program.taken.items():
            if solver.value(taken):
                chosen[menus.owner[option]] = option
        state.take(chosen)


class _Program:
    def __init__(self, state: MarketState, cp_model: Any) -> None:
        self._state, self._sum = state, cp_model.LinearExpr.weighted_sum
        self.model = cp_model.CpModel()
        self.taken: dict[int, Any] = {}
        menus = state.menus
        self._choosers = np.flatnonzero(np.diff(menus.first) > 1).tolist()
        for student in self._choosers:
            menu = {
                option: self.model.new_bool_var("") for option in range(*menus.first[student : student + 2])
            }
            self.model.add_exactly_one(menu.values())
            self.model.add_hint(menu[menus.chosen[student]], True)
            self.taken |= menu

    def forbid(self, conflicts: Conflicts) -> None:
        """One constraint for each envied schedule, not each holder: `anyone[k]` is "one of its lowest k"."""
        rank_of = self._state.rank[self._state.menus.owner[self._state.options()]].tolist()
        chains: dict[int, tuple[list[int], list[Any]]] = {}
        for envious, envied in conflicts.pairs.tolist():
            self._state.deadline.check()
            if envied not in chains:
                chains[envied] = list(conflicts.holders(envied)), []
            holders, anyone = chains[envied]
            below = bisect_left(holders, rank_of[envious], key=rank_of.__getitem__)
            while len(anyone) < below:
                link = self.taken.get(holders[len(anyone)], self.model.new_constant(1))
                if anyone:
                    holder, link = link, self.model.new_bool_var("")
                    self.model.add_bool_and([~holder, ~anyone[-1]]).only_enforce_if(~link)
                anyone.append(link)
            self.model.add_at_most_one(
                [self.taken.get(envious, self.model.new_constant(1)), anyone[below - 1]]
            )

    def minimise(self, least_budget: bool) -> None:
        state, menus = self._state, self._state.menus
        schedules = state.schedules_of(state.options()).tolist()
        excess = menus.excess.tolist()
        takers: dict[int, list[Any]] = defaultdict(list)
        for student in self._choosers:
            menu = range(*menus.first[student : student + 2])
            goods = [Counter(schedules[option]) for option in menu]
            common = reduce(and_, goods)
            for option, own in zip(menu, goods, strict=True):
                for good in (own - common).elements():
                    takers[good].append(self.taken[option])
                    excess[good] -= int(option == menus.chosen[student])
        takers.pop(len(state.seats), None)

        errors = []
        for section, options in sorted(takers.items()):
            demand = self._sum(options, [1] * len(options)) + excess[section]
            if state.prices[section] > 0 or excess[section] + len(options) > 0:
                errors.append(self.model.new_int_var(0, abs(excess[section]) + len(options), ""))
                self.model.add(errors[-1] >= demand)
                if state.prices[section] > 0:
                    self.model.add(errors[-1] >= -demand)

        listed = list(self.taken)
        raises = (
            np.maximum(0, menus.cost[listed] - state.pools.min_budget[menus.owner[listed]]) * least_budget
        )
        # One seat of error outweighs every budget. The divisor keeps that within CP-SAT's integers.
        raises //= 1 + (int(raises.sum()) >> 38)
        seat = int(raises.sum()) + 1
        self.model.minimize(
            self._sum([*errors, *self.taken.values()], [seat] * len(errors) + raises.tolist())
        )
