"""Solves a problem goal by goal, by column generation.

The linear programme prices each seat, and the search finds the schedules that gain at those prices. Mostly
its solution is whole, and so proved best. If not, it is rounded, and CP-SAT closes the gap.
"""

import math
from collections import defaultdict

import numpy as np

from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.flow import solve_as_flow
from aceei_desktop.timetable.finishing.integer_programme import best_among
from aceei_desktop.timetable.finishing.kernels.arrays import Costs, Flags, Floats, Found, Ints
from aceei_desktop.timetable.finishing.problem import Column, Prices, Problem
from aceei_desktop.timetable.finishing.relaxation import Relaxation

_NODE_LIMITS = (2_000, 50_000, 1_000_000)
_NODES_BETWEEN_STOPS = 10_000_000
_FEW_COLUMNS, _MOST_NEW_COLUMNS = 200, 1_000
_MOST_GAP_COLUMNS = 30_000
_SPARE_COLUMNS = 1000
_LARGE = 5_000
_WHOLE = 1e-5


def optimise(problem: Problem, effort: Effort, start: Flags | None = None) -> bool:
    """Gives the students their new schedules. Returns whether every promise is proved.

    In a large market each goal is first sought by single swaps, whose programme is nearly a flow and so is
    quick. Whole schedules follow for as long as they end in proofs. `start` is a first answer, by option.
    """
    if effort.job.is_stopped():
        return False
    if solve_as_flow(problem):
        return True
    optimiser = _Optimiser(problem)
    if start is not None:
        optimiser.chosen = problem.columns_of(start)
        optimiser.reached = problem.judge(optimiser.chosen) or []
        optimiser.keep_only([])
    is_large = len(problem.alternatives.seat) > _LARGE and problem.widest > 1
    is_proved, allowed = True, effort.left
    for at, goal in enumerate(problem.goals):
        if not optimiser.chosen and not any(later.purpose for later in problem.goals[at:]):
            break
        if not goal.promise:
            optimiser.minimise(at, effort.part(allowed / 30), single_swaps=is_large)
            continue
        if is_large:
            optimiser.minimise(at, effort.part(allowed / 4), single_swaps=True)
        if is_proved or not is_large:
            known = list(optimiser.relaxation.columns)
            # A goal that is hard to prove must leave work for those after it.
            own = effort.part(max(effort.left / 2, allowed / 20))
            is_proved &= optimiser.minimise(at, own, must_round=not is_large)
            if not is_proved:
                optimiser.keep_only(known)
    problem.take(problem.without_idle_chains(optimiser.chosen))
    return is_proved


def relaxed_use(problem: Problem, effort: Effort) -> Floats | None:
    """By good: its use if students could hold parts of schedules. None if the effort does not reach that."""
    optimiser = _Optimiser(problem)
    optimiser.relaxation.aim_at(0, [])
    optimiser.close_enough = 0.5
    is_solved = optimiser.generate(effort, list(_NODE_LIMITS[:2]))
    return optimiser.relaxation.used() if is_solved and not effort.is_spent else None


class _Optimiser:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.relaxation = Relaxation(problem)
        self.chosen: list[Column] = []
        self.reached = problem.judge([]) or []
        self._single_swaps = False
        self.close_enough = 0.0
        self._most_columns = 2 * _SPARE_COLUMNS
        self._bound = float(problem.least[0])
        self._priced: tuple[Prices, float] | None = None

    def minimise(
        self, goal: int, effort: Effort, *, single_swaps: bool = False, must_round: bool = True
    ) -> bool:
        """Whether the best was reached. `must_round` makes a whole choice even once the effort is spent."""
        self._single_swaps, self._bound, self._priced = single_swaps, float(self.problem.least[goal]), None
        if self.reached[goal] <= self._bound or effort.job.is_stopped():
            return self.reached[goal] <= self._bound
        self.relaxation.aim_at(goal, self.reached)
        needs_proof = self.problem.goals[goal].promise and not single_swaps
        pricing = effort.part(effort.left * 2 / 3)
        is_solved = self.generate(pricing, list(_NODE_LIMITS if needs_proof else _NODE_LIMITS[:1]))
        if pricing.is_spent and not must_round:
            return self._is_proved
        if is_solved and not self._is_proved:
            self._round(effort)
        if needs_proof and not self._is_proved and not effort.is_spent:
            return self._close_gap(effort)
        return self._is_proved

    def keep_only(self, columns: list[Column]) -> None:
        """Those of a proof that failed would only slow the goals that follow."""
        self.relaxation = Relaxation(self.problem)
        for column in (*columns, *self.chosen):
            self.relaxation.add(column)

    @property
    def _is_proved(self) -> bool:
        return bool(self.reached[self.relaxation.goal] - 1 < self._bound)

    def generate(self, effort: Effort, limits: list[int]) -> bool:
        """Adds columns until no more can lower the whole value. False if the programme has no answer."""
        relaxation = self.relaxation
        while relaxation.solve(effort):
            if effort.is_spent or self._is_proved or self._meets_bound():
                return True
            prices = relaxation.prices()
            if is_pruned := len(relaxation.columns) > self._most_columns:
                self.keep_only(relaxation.most_useful(_SPARE_COLUMNS))
                self._most_columns = 2 * len(self.relaxation.columns)
                self.relaxation.aim_at(relaxation.goal, self.reached)
                value, relaxation = relaxation.value, self.relaxation
                relaxation.value = value
            is_new, gain = self._price(prices, self.problem.alternatives.movers, limits[0], effort)
            while not is_new and gain is None and len(limits) > 1 and not effort.is_spent:
                del limits[0]
                is_new, gain = self._price(prices, self.problem.alternatives.movers, limits[0], effort)
            if gain is not None:
                bound = relaxation.value - gain - self.problem.slack - 1e-9 * abs(relaxation.value)
                self._bound, self._priced = max(self._bound, bound), (prices, bound)
            if not is_new:
                return not is_pruned or relaxation.solve(effort)
        return False

    def _meets_bound(self) -> bool:
        value = self.relaxation.value
        return value - self.problem.slack <= math.ceil(self._bound) + self.close_enough * max(0, value)

    def _price(
        self, prices: Prices, students: Ints, node_limit: int, effort: Effort
    ) -> tuple[bool, float | None]:
        """Whether any column was added, and the most that all could gain, if that is known."""
        problem, tolerance = self.problem, self.problem.tolerance
        costs = problem.costs(prices, single_swaps=self._single_swaps)
        costs.limit[:] -= tolerance
        gain, is_exact, columns = 0.0, True, []
        size = max(1, _NODES_BETWEEN_STOPS // node_limit)
        for begin in range(0, len(students), size):
            if effort.is_spent and (begin or effort.job.is_stopped()):
                is_exact = False
                break
            found, nodes, is_whole = problem.alternatives.cheapest(
                costs, students[begin : begin + size], tolerance, node_limit
            )
            effort.searched(nodes)
            reduced = found.cost + prices.students[found.student]
            gain, is_exact = gain - reduced.sum(), is_exact and is_whole
            columns += problem.columns(found, _varied(problem, found, reduced, prices))
        return sum(map(self.relaxation.add, columns)) > 0, gain if is_exact else None

    def _round(self, effort: Effort) -> None:
        """Settles the most nearly decided students, lets the others adjust, and repeats."""
        relaxation, goal = self.relaxation, self.relaxation.goal
        target = math.ceil(relaxation.value - self.problem.slack)
        while target < self.reached[goal]:
            shares = relaxation.shares()
            self._offer([relaxation.columns[at] for at in np.flatnonzero(shares > 0.5)])
            parts = defaultdict(list)
            for at in np.flatnonzero((shares > _WHOLE) & (shares < 1 - _WHOLE)).tolist():
                parts[relaxation.columns[at].student].append((shares[at], at))
            if not parts or self.reached[goal] <= target or effort.job.is_stopped():
                break
            likeliest = [
                (*max(*own, (1 - sum(share for share, _ in own), -1)), who) for who, own in parts.items()
            ]
            for _, at, student in sorted(likeliest, reverse=True)[
                : 1 + len(parts) // (2 if effort.is_spent else 8)
            ]:
                if at < 0:
                    relaxation.freeze(student)
                else:
                    relaxation.force(at)
            if not self._adjust(target, effort):
                break
            target = max(target, math.ceil(relaxation.value - self.problem.slack))
        relaxation.release()

    def _adjust(self, target: int, effort: Effort) -> bool:
        relaxation = self.relaxation
        students = np.setdiff1d(self.problem.alternatives.movers, list(relaxation.settled))
        while relaxation.solve(effort):
            if relaxation.value - self.problem.slack <= target or effort.is_spent:
                return True
            if not self._price(relaxation.prices(), students, _NODE_LIMITS[0], effort)[0]:
                return True
        return False

    def _close_gap(self, effort: Effort) -> bool:
        """A better choice can use only columns whose reduced cost is within the gap to the bound."""
        goal = self.relaxation.goal
        self._choose(self.relaxation.columns, effort.part(effort.left / 4))
        if self._is_proved or self._priced is None or effort.is_spent:
            return self._is_proved
        prices, bound = self._priced
        costs = self.problem.costs(prices)
        costs.limit[:] += self.reached[goal] - 1 - bound + self.problem.slack
        columns, is_exact = self._every(costs, effort)
        known = {column.options for column in columns}
        columns += [column for column in self.chosen if column.options not in known]
        return (self._choose(columns, effort) and is_exact) or self._is_proved

    def _every(self, costs: Costs, effort: Effort) -> tuple[list[Column], bool]:
        students, node_limit = self.problem.alternatives.movers, _NODE_LIMITS[-1]
        size, columns = _NODES_BETWEEN_STOPS // node_limit, list[Column]()
        for begin in range(0, len(students), size):
            found, nodes, is_exact = self.problem.alternatives.every(
                costs, students[begin : begin + size], node_limit, _MOST_GAP_COLUMNS - len(columns)
            )
            effort.searched(nodes)
            if not is_exact or effort.is_spent:
                return [], False
            columns += self.problem.columns(found, np.arange(len(found.student)))
        return [column for column in columns if column.uses], True

    def _choose(self, columns: list[Column], effort: Effort) -> bool:
        goal = self.relaxation.goal
        at_most = [*self.reached[:goal], self.reached[goal] - 1]
        chosen, is_proved = best_among(self.problem, columns, at_most, effort)
        if chosen is not None:
            self._offer(chosen)
            for column in chosen:
                self.relaxation.add(column)
        return is_proved

    def _offer(self, columns: list[Column]) -> None:
        """Judged in whole numbers, so no rounding error can reach a timetable."""
        if len({column.student for column in columns}) < len(columns):
            return
        values, judged = self.problem.judge(columns), self.relaxation.goal + 1
        if values is not None and values[:judged] < self.reached[:judged]:
            self.chosen, self.reached = columns, values


def _varied(problem: Problem, found: Found, reduced: Floats, prices: Prices) -> Ints:
    """The best few of those that free the same seat. Hundreds may offer one that only a few need."""
    order = np.argsort(reduced, kind="stable")
    if len(order) <= _FEW_COLUMNS:
        return order
    alternatives = problem.alternatives
    is_freed = alternatives.options.held.copy()
    is_freed[found.option] = False
    freed = np.flatnonzero(is_freed)
    freed = freed[np.argsort(prices.goods[alternatives.section[freed]], kind="stable")]
    dearest = np.full(len(problem.missing), -1)
    dearest[alternatives.student[freed]] = alternatives.section[freed]
    section = np.where(problem.missing > 0, -1, dearest)[found.student[order]]
    by_section = np.argsort(section, kind="stable")
    place = np.empty_like(order)
    place[by_section] = np.arange(len(order)) - np.searchsorted(section[by_section], section[by_section])
    place[section < 0] = 0
    return order[np.argsort(place, kind="stable")[: max(_FEW_COLUMNS, 3 * int(problem.missing.sum()))]][
        :_MOST_NEW_COLUMNS
    ]
