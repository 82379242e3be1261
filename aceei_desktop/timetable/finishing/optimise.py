"""Solves a problem goal by goal, by column generation.

The linear programme prices each seat, and the search finds the schedules that gain at those prices. Mostly
its solution is whole, and so proved best. If not, it is rounded, and CP-SAT closes the gap.
"""

import math
from collections import defaultdict

import numpy as np

from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.integer_programme import best_among
from aceei_desktop.timetable.finishing.kernels.arrays import Costs, Ints
from aceei_desktop.timetable.finishing.problem import Column, Prices, Problem
from aceei_desktop.timetable.finishing.relaxation import Relaxation

_NODE_LIMITS = (2_000, 50_000, 1_000_000)
_NODES_BETWEEN_STOPS = 10_000_000
_MOST_NEW_COLUMNS = 1_000
_MOST_GAP_COLUMNS = 30_000
_WHOLE = 1e-5


def optimise(problem: Problem, effort: Effort) -> bool:
    """Gives the students their new schedules. Returns whether every promise is proved."""
    optimiser = _Optimiser(problem)
    is_proved, allowed = True, effort.left
    for at, goal in enumerate(problem.goals):
        if not optimiser.chosen and not any(later.purpose for later in problem.goals[at:]):
            break
        # A goal that is hard to prove must leave work for those after it.
        share = max(effort.left / 2, allowed / 20) if goal.promise else allowed / 30
        own = Effort(effort.job, share)
        is_proved &= optimiser.minimise(at, own) or not goal.promise
        effort.left -= share - own.left
    for column in problem.without_idle_chains(optimiser.chosen):
        problem.alternatives.hold(column.student, np.array(column.options, np.int64))
    return is_proved


class _Optimiser:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.relaxation = Relaxation(problem)
        self.chosen: list[Column] = []
        self.reached = problem.judge([]) or []
        self._bound = -math.inf
        self._priced: tuple[Prices, float] | None = None

    def minimise(self, goal: int, effort: Effort) -> bool:
        self._bound, self._priced = float(self.problem.least[goal]), None
        if self.reached[goal] <= self._bound:
            return True
        self.relaxation.aim_at(goal, self.reached)
        rounding = Effort(effort.job, effort.left / 3)
        effort.left -= rounding.left
        is_solved = self._generate(effort)
        effort.left += rounding.left
        if is_solved and not self._is_proved:
            self._round(effort)
        if self.problem.goals[goal].promise and not self._is_proved and not effort.is_spent:
            return self._close_gap(effort)
        return self._is_proved

    @property
    def _is_proved(self) -> bool:
        return self.reached[self.relaxation.goal] - 1 < self._bound

    def _generate(self, effort: Effort) -> bool:
        """Adds columns until no more can lower the whole value. False if the programme has no answer."""
        relaxation, limits = self.relaxation, list(_NODE_LIMITS)
        if not self.problem.goals[relaxation.goal].promise:
            del limits[1:]
        while relaxation.solve(effort):
            if effort.is_spent or self._is_proved or self._meets_bound():
                return True
            prices = relaxation.prices()
            is_new, gain = self._price(prices, self.problem.alternatives.movers, limits[0], effort)
            while not is_new and gain is None and len(limits) > 1 and not effort.is_spent:
                del limits[0]
                is_new, gain = self._price(prices, self.problem.alternatives.movers, limits[0], effort)
            if gain is not None:
                bound = relaxation.value - gain - self.problem.slack - 1e-9 * abs(relaxation.value)
                self._bound, self._priced = max(self._bound, bound), (prices, bound)
            if not is_new:
                return True
        return False

    def _meets_bound(self) -> bool:
        return self.relaxation.value - self.problem.slack <= math.ceil(self._bound)

    def _price(
        self, prices: Prices, students: Ints, node_limit: int, effort: Effort
    ) -> tuple[bool, float | None]:
        """Whether any column was added, and the most that all could gain, if that is known."""
        problem, tolerance = self.problem, self.problem.tolerance
        costs = problem.costs(prices)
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
            columns += problem.columns(found, np.argsort(reduced, kind="stable")[:_MOST_NEW_COLUMNS])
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
        self._choose(self.relaxation.columns, Effort(effort.job, effort.left / 4), effort)
        if self._is_proved or self._priced is None or effort.is_spent:
            return self._is_proved
        prices, bound = self._priced
        costs = self.problem.costs(prices)
        costs.limit[:] += self.reached[goal] - 1 - bound + self.problem.slack
        columns, is_exact = self._every(costs, effort)
        known = {column.options for column in columns}
        columns += [column for column in self.chosen if column.options not in known]
        return (
            self._choose(columns, Effort(effort.job, effort.left), effort) and is_exact
        ) or self._is_proved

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

    def _choose(self, columns: list[Column], own: Effort, effort: Effort) -> bool:
        goal, allowed = self.relaxation.goal, own.left
        chosen, is_proved = best_among(
            self.problem, columns, [*self.reached[:goal], self.reached[goal] - 1], own
        )
        effort.left -= allowed - own.left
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
