"""One step as a choice of a new schedule for some students, judged exactly by a list of goals."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aceei_desktop.timetable.finishing.alternatives import Alternatives
from aceei_desktop.timetable.finishing.chains import chains
from aceei_desktop.timetable.finishing.kernels.arrays import (
    DOWN,
    LOST,
    MISSING,
    Costs,
    Flags,
    Floats,
    Found,
    Ints,
)

_SLACK = 0.02
"""The most that tolerance and distance can add to a goal's value, over all students."""
_GOLDEN_RATIO = 0.6180339887498949


@dataclass(frozen=True, kw_only=True)
class Goal:
    """A whole number to make least, before any later goal. Its costs are by student, by option or by good.

    A step that gains on no `purpose` changes nothing. Only a `promise` is searched to a proof.
    """

    per_missing: Ints | None = None
    per_down: Ints | None = None
    per_lost: int = 0
    per_option: Ints | None = None
    per_seat_below_minimum: Ints | None = None
    per_added_seat: Ints | None = None
    purpose: bool = False
    promise: bool = False


class Column(NamedTuple):
    """A new schedule for one student. The rest is how it differs from the held one, by good and by goal."""

    student: int
    options: tuple[int, ...]
    uses: dict[int, int]
    values: list[int]
    distance: float


class Prices(NamedTuple):
    """By good, by goal and by student. A column's reduced cost is the sum of all three."""

    goods: Floats
    goals: Floats
    students: Floats


class Problem:
    """No good may end below its `floor` or above its `ceiling`."""

    def __init__(self, alternatives: Alternatives, goals: Sequence[Goal], capacity: Ints) -> None:
        self.alternatives, self.goals = alternatives, goals
        self.capacity = capacity = np.maximum(capacity, alternatives.used)
        indexed, held = alternatives.indexed, alternatives.options.held
        students, goods, options = len(indexed.students), len(capacity), len(held)
        self.used = alternatives.used.copy()
        self.floor = np.minimum(indexed.minimum, self.used)
        self.minimum = np.minimum(indexed.minimum, capacity)
        self.missing = indexed.missing(alternatives.held)
        self.per_missing = _table([goal.per_missing for goal in goals], students)
        self.per_down = _table([goal.per_down for goal in goals], students)
        self.per_lost = np.array([goal.per_lost for goal in goals])
        self.per_option = _table([goal.per_option for goal in goals], options)
        self.per_below = _table([goal.per_seat_below_minimum for goal in goals], goods)
        self.per_added = _table([goal.per_added_seat for goal in goals], goods)
        self.ceiling = self.capacity + students * self.per_added.any(axis=0)
        self.weight_unit = weight_unit(alternatives)
        toward = np.where(held, -self.per_option, self.per_option)
        self.least = np.minimum(toward, 0).sum(axis=1) - self.per_missing @ self.missing

        # Too small to count toward a goal, distance favours few moves, into free seats, not all alike.
        self.tolerance = _SLACK / 2 / max(1, len(alternatives.movers))
        self.widest = (np.bincount(alternatives.student[held], minlength=students) + self.missing).max(
            initial=1
        )
        distance = 1 + (alternatives.seat * _GOLDEN_RATIO) % 1 / 2
        distance[~held & (self.used >= capacity)[alternatives.section]] += 1
        self._distance = np.where(held, -distance, distance) * self.tolerance / (4 * self.widest)
        self.slack = _SLACK
        self._goods = alternatives.good.tolist()
        self._first_good = alternatives.first_good.tolist()
        self._held: dict[int, set[int]] = {}

    def costs(self, prices: Prices, *, single_swaps: bool = False) -> Costs:
        """Those under which the search finds the columns of negative reduced cost.

        With `single_swaps`, a student who is not short gives up one course at most.
        """
        alternatives = self.alternatives
        option = prices.goals @ self.per_option + self._distance
        option += np.bincount(alternatives.user, prices.goods[alternatives.good], len(option))
        terms = np.zeros((len(prices.students), 4))
        terms[:, MISSING], terms[:, DOWN] = prices.goals @ self.per_missing, prices.goals @ self.per_down
        terms[:, LOST] = prices.goals @ self.per_lost / self.weight_unit
        return Costs(option, alternatives.access, terms, -prices.students, (self.missing == 0) & single_swaps)

    def student_values(self, found: Found, among: Ints) -> Ints:
        """By goal and schedule found: its value, apart from the costs of its options."""
        student, lost = found.student[among], found.lost[among]
        values: Ints = self.per_missing[:, student] * (found.missing[among] - self.missing[student])
        values += self.per_down[:, student] * (lost > 0) + np.outer(self.per_lost, lost // self.weight_unit)
        return values

    def columns(self, found: Found, among: Ints) -> list[Column]:
        student, values = found.student[among], self.student_values(found, among)
        option, first = found.option.tolist(), found.first.tolist()
        schedules = [tuple(sorted(option[first[at] : first[at + 1]])) for at in among.tolist()]
        all_uses, changed, signs, owners = [], [], [], []
        for at, (who, schedule) in enumerate(zip(student.tolist(), schedules, strict=True)):
            held, uses = self._held_by(who), dict[int, int]()
            for each in held.symmetric_difference(schedule):
                sign = -1 if each in held else 1
                for good in self._goods[self._first_good[each] : self._first_good[each + 1]]:
                    uses[good] = uses.get(good, 0) + sign
                changed.append(each)
                signs.append(sign)
                owners.append(at)
            all_uses.append(uses)
        moved, sign_of, owner = np.array([changed, signs, owners], np.int64)
        np.add.at(values.T, owner, (self.per_option[:, moved] * sign_of).T)
        distance = np.bincount(owner, np.abs(self._distance[moved]), len(among))
        return list(map(Column, student.tolist(), schedules, all_uses, values.T.tolist(), distance.tolist()))

    def columns_of(self, held: Flags) -> list[Column]:
        """By option: who would hold what, in a timetable that moves nobody down."""
        alternatives = self.alternatives
        students = np.unique(alternatives.student[held != alternatives.options.held])
        option = np.flatnonzero(held & np.isin(alternatives.student, students))
        first = np.append(np.searchsorted(alternatives.student[option], students), len(option))
        missing = alternatives.indexed.missing(alternatives.seat[held])[students]
        found = Found(students, missing, np.zeros_like(students), np.zeros(len(students)), first, option)
        return self.columns(found, np.arange(len(students)))

    def judge(self, columns: Iterable[Column]) -> list[int] | None:
        """Each goal's value once these are taken, or None if they cannot all be."""
        used, values = self._after(self.used, np.zeros(len(self.goals), np.int64), columns)
        is_allowed = (self.floor <= used).all() and (used <= self.ceiling).all()
        return self._values(used, values) if is_allowed else None

    def take(self, columns: Iterable[Column]) -> None:
        for column in columns:
            self.alternatives.hold(column.student, np.array(column.options, np.int64))

    def without_idle_chains(self, columns: Sequence[Column]) -> list[Column]:
        """Leaves out each chain that the goals are no better for. A search cut short may have some."""
        used, values = self._after(self.used, np.zeros(len(self.goals), np.int64), columns)
        kept = []
        for members in chains([column.uses for column in columns]):
            chain = [columns[at] for at in members]
            undone = self._after(used, values, chain, -1)
            if self._values(*undone) <= self._values(used, values):
                used, values = undone
            else:
                kept += chain
        return kept

    def _after(self, used: Ints, values: Ints, columns: Iterable[Column], sign: int = 1) -> tuple[Ints, Ints]:
        uses, rows = Counter[int](), [[0] * len(self.goals)]
        for column in columns:
            uses.update(column.uses)
            rows.append(column.values)
        used = used.copy()
        for good, more in uses.items():
            used[good] += sign * more
        return used, values + sign * np.sum(rows, axis=0)

    def _values(self, used: Ints, values: Ints) -> list[int]:
        below, added = np.maximum(self.minimum - used, 0), np.maximum(used - self.capacity, 0)
        return list((values + self.per_below @ below + self.per_added @ added).tolist())

    def _held_by(self, student: int) -> set[int]:
        if student not in self._held:
            own = self.alternatives.of(student)
            self._held[student] = set(
                (own.start + np.flatnonzero(self.alternatives.options.held[own])).tolist()
            )
        return self._held[student]


def weight_unit(alternatives: Alternatives) -> int:
    """The largest that every utility is a multiple of."""
    amounts = np.concatenate([alternatives.options.weight, alternatives.indexed.rules.pair[:, 2]])
    return max(1, int(np.gcd.reduce(amounts)))


def _table(rows: Sequence[Ints | None], width: int) -> Ints:
    table = np.zeros((len(rows), width), np.int64)
    for at, row in enumerate(rows):
        if row is not None:
            table[at] = row
    return table
