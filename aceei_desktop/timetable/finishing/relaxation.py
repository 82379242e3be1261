"""A problem's linear programme, in which a student may hold parts of several schedules."""

from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

from aceei_desktop.timetable.finishing.effort import PIVOT, Effort
from aceei_desktop.timetable.finishing.kernels.arrays import Floats
from aceei_desktop.timetable.finishing.problem import Column, Prices, Problem

_WORK_BETWEEN_STOPS = 0.25
_OVERDRAFT = 2.0
"""Columns are worth nothing until the programme is solved with them, so a solve may overspend."""


class Relaxation:
    """It has only the columns found so far. The goals before `goal` are held to what they reached."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.columns: list[Column] = []
        self.goal = 0
        self.value = 0.0
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        self._objective = solver.Objective()
        self._known: set[tuple[int, ...]] = set()
        self._shares: list[Any] = []
        self._student_rows: dict[int, Any] = {}
        self._goal_rows: list[Any] = []
        self._overruns: list[Any] = []
        self._valued: list[tuple[Any, list[int], float]] = []
        self._forced: list[Any] = []
        self._frozen: set[int] = set()
        self._good_rows = []
        limits = np.stack([problem.floor, problem.minimum, problem.capacity, problem.ceiling]) - problem.used
        for good, (floor, minimum, capacity, ceiling) in enumerate(limits.T.tolist()):
            row = solver.Constraint(minimum if problem.minimum[good] else -solver.infinity(), capacity)
            self._good_rows.append(row)
            for room, sign, costs in (
                (minimum - floor, 1, problem.per_below),
                (ceiling - capacity, -1, problem.per_added),
            ):
                if room > 0:
                    row.SetCoefficient(self._variable(room, costs[:, good].tolist(), 0), sign)

    def add(self, column: Column) -> bool:
        """Whether it was new."""
        if column.options in self._known or not column.uses:
            return False
        self._known.add(column.options)
        share = self._variable(self._solver.infinity(), column.values, column.distance)
        self.columns.append(column)
        self._shares.append(share)
        if column.student not in self._student_rows:
            self._student_rows[column.student] = self._solver.Constraint(-self._solver.infinity(), 1)
        self._student_rows[column.student].SetCoefficient(share, 1)
        for good, more in column.uses.items():
            self._good_rows[good].SetCoefficient(share, more)
        return True

    def aim_at(self, goal: int, reached: list[int]) -> None:
        self.goal = goal
        while (earlier := len(self._goal_rows)) < goal:
            self._goal_rows.append(self._solver.Constraint(-self._solver.infinity(), 0))
            for variable, values, _ in self._valued:
                if values[earlier]:
                    self._goal_rows[earlier].SetCoefficient(variable, values[earlier])
        for row, value in zip(self._goal_rows, reached, strict=False):
            row.SetUb(value)
        for variable, values, distance in self._valued:
            self._objective.SetCoefficient(variable, values[goal] + distance)

    def solve(self, effort: Effort) -> bool:
        """In pieces, so as to stop soon. Without presolve, each starts from the last one's basis."""
        solver = self._solver
        size = solver.NumConstraints() + solver.NumVariables()
        pivots = max(500, int(_WORK_BETWEEN_STOPS / PIVOT / max(1, size)))
        solver.SetSolverSpecificParametersAsString(
            f"use_preprocessing:false max_number_of_iterations:{pivots}"
        )
        while True:
            status = solver.Solve()
            effort.pivoted(solver.iterations(), size)
            if status == pywraplp.Solver.OPTIMAL:
                self.value = self._objective.Value()
                return True
            if solver.iterations() < pivots or effort.left < -_OVERDRAFT or effort.job.is_stopped():
                return False

    def shares(self) -> Floats:
        return np.array([share.solution_value() for share in self._shares])

    def used(self) -> Floats:
        """By good."""
        used = self.problem.used.astype(np.float64)
        for column, share in zip(self.columns, self.shares().tolist(), strict=True):
            for good, more in column.uses.items() if share else ():
                used[good] += more * share
        return used

    def most_useful(self, spare: int) -> list[Column]:
        """The columns in the solution, and the `spare` others that are nearest to entering it."""
        shares = self.shares()
        order = np.lexsort(([share.reduced_cost() for share in self._shares], shares <= 0))
        return [self.columns[at] for at in order[: np.count_nonzero(shares > 0) + spare].tolist()]

    def prices(self) -> Prices:
        goals, students = np.zeros(len(self.problem.goals)), np.zeros(len(self.problem.missing))
        goals[: self.goal + 1] = [*(max(0, -row.dual_value()) for row in self._goal_rows), 1]
        students[list(self._student_rows)] = [-row.dual_value() for row in self._student_rows.values()]
        return Prices(-np.array([row.dual_value() for row in self._good_rows]), goals, students)

    @property
    def settled(self) -> set[int]:
        """The students whom `force` or `freeze` has decided for."""
        return self._frozen

    def force(self, column: int) -> None:
        self._allow_overruns()
        self._shares[column].SetLb(1)
        self._forced.append(self._shares[column])
        self._frozen.add(self.columns[column].student)

    def freeze(self, student: int) -> None:
        self._allow_overruns()
        self._student_rows[student].SetUb(0)
        self._frozen.add(student)

    def release(self) -> None:
        """Takes back every `force` and `freeze`."""
        for share in self._forced:
            share.SetLb(0)
        for student in self._frozen:
            self._student_rows[student].SetUb(1)
        for overrun in self._overruns:
            overrun.SetUb(0)
            self._objective.SetCoefficient(overrun, 0)
        self._forced, self._frozen, self._overruns = [], set(), []

    def _allow_overruns(self) -> None:
        """At a high cost, so that there are still prices by which to find the columns now needed."""
        if self._overruns:
            return
        penalty = 50 * max(1, *(abs(values[self.goal]) for _, values, _ in self._valued))
        floors = [row for row, minimum in zip(self._good_rows, self.problem.minimum, strict=True) if minimum]
        for rows, sign in (self._good_rows, -1), (self._goal_rows, -1), (floors, 1):
            for row in rows:
                self._overruns.append(self._solver.NumVar(0, self._solver.infinity(), ""))
                row.SetCoefficient(self._overruns[-1], sign)
                self._objective.SetCoefficient(self._overruns[-1], penalty)

    def _variable(self, most: float, values: list[int], distance: float) -> Any:
        variable = self._solver.NumVar(0, most, "")
        self._valued.append((variable, values, distance))
        self._objective.SetCoefficient(variable, values[self.goal] + distance)
        for row, value in zip(self._goal_rows, values, strict=False):
            if value:
                row.SetCoefficient(variable, value)
        return variable
