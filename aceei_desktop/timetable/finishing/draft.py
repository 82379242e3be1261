"""A timetable while it is being finished: the seats after each step so far."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.timetable.changes import Step
from aceei_desktop.timetable.finishing.indexed import IndexedMarket, ints
from aceei_desktop.timetable.finishing.kernels.arrays import Flags, Ints


@dataclass(frozen=True)
class Draft:
    """`market` still has the cancelled sections, and `indexed` does not.

    By student, `luck` is the place in the lottery, from 1 for the unluckiest. `capacity` is by good.
    """

    market: Market
    allocation: Allocation
    indexed: IndexedMarket
    luck: Ints
    answered: Flags
    capacity: Ints
    start: Ints
    steps: tuple[tuple[Step, Ints], ...] = ()
    unproved: tuple[str, ...] = ()

    @classmethod
    def of(cls, market: Market, allocation: Allocation, *, release_reserved: bool) -> "Draft":
        indexed = IndexedMarket(market.without(allocation.cancelled))
        seats = indexed.seats_of({who: placed.sections for who, placed in allocation.students.items()})
        seed = allocation.settings.seed or 0
        draws = [
            (allocation.students[s.id].initial_budget, lottery.draw(seed, s.id)) for s in indexed.students
        ]
        luck = np.argsort(ints(sorted(range(len(draws)), key=draws.__getitem__))) + 1
        answered = np.array([bool(market.student(student.id).bids) for student in indexed.students], np.bool_)
        capacity = indexed.capacity.copy()
        if release_reserved:
            used = indexed.used(seats)
            for good, quota in enumerate(indexed.quotas, len(indexed.sections)):
                if quota.is_reservation:
                    covered = [indexed.section_number[section_id] for section_id in quota.sections]
                    capacity[good] = max(quota.seats, used[good] + (capacity - used)[covered].sum())
        return cls(market, allocation, indexed, luck, answered, capacity, seats)

    @property
    def seats(self) -> Ints:
        return self.steps[-1][1] if self.steps else self.start

    @cached_property
    def missing(self) -> Ints:
        return self.indexed.missing(self.seats)

    @cached_property
    def used(self) -> Ints:
        return self.indexed.used(self.seats)

    @cached_property
    def below_minimum(self) -> Ints:
        """By good: the students that it lacks."""
        return (self.indexed.minimum - self.used).clip(min=0)

    @property
    def has_room(self) -> Flags:
        """By section."""
        return (self.used < self.capacity)[: len(self.indexed.sections)]

    def luckiest_first(self, among: Flags) -> list[int]:
        order = np.argsort(-self.luck)
        return list(order[among[order]].tolist())

    def after(self, step: Step, seats: Ints, is_proved: bool = True) -> "Draft":
        steps = self.steps if np.array_equal(seats, self.seats) else (*self.steps, (step, seats))
        return replace(self, steps=steps, unproved=self.unproved if is_proved else (*self.unproved, step))
