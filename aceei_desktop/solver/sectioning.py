"""Sectioning: moves students between the sections of a family until none is overfull, by local search."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from random import Random

import numpy as np

from aceei_desktop.solver.kernels.arrays import Ints
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import PackedMarket

PATIENCE = 4_000
"""It gives up after so many tries in which the total excess has not reached a new low."""

WORSENING = 0.01
"""The chance of making a move that adds one to the excess."""

Moves = list[tuple[int, int]]


class Sectioning:
    """Sets of sections are bit masks. No move changes a student's merit, cost or quotas."""

    def __init__(self, packed: PackedMarket, labels: Ints, families: Sequence[Ints], held: Schedules) -> None:
        bids, count = packed.bids, len(packed.sections)
        self._packed, self._labels, self._families = packed, labels, families
        self._family_of = np.full(count, -1)
        for number, sections in enumerate(families):
            self._family_of[sections] = number
        self._held = [[section for section in row if section < count] for row in held.tolist()]
        self._masks = [sum(1 << section for section in own) for own in self._held]
        self._clashes = [
            int.from_bytes(row.tobytes(), "little") for row in np.packbits(bids.clashes, 1, "little")
        ]
        self._holders: dict[int, list[int]] = defaultdict(list)
        for student, own in enumerate(self._held):
            for section in own:
                self._holders[section].append(student)
        self._excess = [
            len(self._holders[at]) - seats for at, seats in enumerate(packed.seats[:count].tolist())
        ]
        self._known: dict[tuple[int, int], list[int]] = {}

    def write_to(self, held: Schedules) -> None:
        for row, own in zip(held, self._held, strict=True):
            row[: len(own)] = sorted(own)

    def search(self, random: Random, check: Callable[[], None]) -> None:
        """Leaves each family's excess, if it has any, spread over its sections."""
        excess = np.array(self._excess)
        overfull = np.flatnonzero((excess > 0) & (self._family_of >= 0)).tolist()
        avoidable = int(excess[overfull].sum() - sum(max(0, excess[each].sum()) for each in self._families))
        least, idle = avoidable, 0
        while avoidable and idle < PATIENCE:
            check()
            at = random.randrange(len(overfull))
            if self._excess[section := overfull[at]] <= 0:
                overfull[at] = overfull[-1]
                overfull.pop()
                continue
            student = random.choice(self._holders[section])
            change, moves = self._best_moves(student, section, random)
            if change <= 0 or (change == 1 and random.random() < WORSENING):
                for old, new in moves:
                    self._move(student, old, new)
                    if self._excess[new] == 1:
                        overfull.append(new)
                avoidable += change
            least, idle = min(least, avoidable), 0 if avoidable < least else idle + 1

    def reachable(self, section: int) -> set[int]:
        """The sections to which one excess seat of this one could pass, by a chain of single moves."""
        reached, pending = {section}, [section]
        while pending:
            old = pending.pop()
            for student in self._holders[old]:
                found = set(self._fitting(student, old, self._masks[student] ^ 1 << old)) - reached
                reached |= found
                pending += found
        return reached

    def _best_moves(self, student: int, section: int, random: Random) -> tuple[int, Moves]:
        """The excess added, and the moves: out of a section, and perhaps out of one more to make way."""
        excess, rest = self._excess, self._masks[student] ^ 1 << section
        alternatives = self._alternatives(student, section)
        best: tuple[int, Moves] = 2, []
        start = random.randrange(len(alternatives) or 1)
        blocked = []
        for new in alternatives[start:] + alternatives[:start]:
            if rest >> new & 1:
                continue
            if blocking := self._clashes[new] & rest:
                if blocking.bit_count() == 1:
                    blocked.append((new, blocking.bit_length() - 1))
            elif excess[new] < 0:
                return -1, [(section, new)]
            elif best[0] > 0:
                best = 0, [(section, new)]
        for new, other in blocked:
            first = -(excess[new] < 0) - (excess[other] > 0)
            if first < best[0] or (first == best[0] and random.random() < 0.1):
                for place in self._fitting(student, other, rest ^ 1 << other | 1 << new):
                    change = first + (excess[place] - (place == section) >= 0)
                    if change <= best[0]:
                        best = change, [(section, new), (other, place)]
        return best

    def _fitting(self, student: int, section: int, beside: int) -> Iterator[int]:
        for new in self._alternatives(student, section):
            if not self._clashes[new] & beside and not beside >> new & 1:
                yield new

    def _alternatives(self, student: int, section: int) -> list[int]:
        if (student, section) not in self._known:
            bids, family = self._packed.bids, self._family_of[section]
            own = slice(bids.first_bid[student], bids.first_bid[student + 1])
            sections, labels = bids.section[own], self._labels[own]
            alike = sections[labels == labels[(sections == section).argmax()]]
            alike = alike[(self._family_of[alike] == family) & (alike != section)]
            self._known[student, section] = alike.tolist() if family >= 0 else []
        return self._known[student, section]

    def _move(self, student: int, old: int, new: int) -> None:
        own = self._held[student]
        own[own.index(old)] = new
        self._masks[student] ^= 1 << old | 1 << new
        self._holders[old].remove(student)
        self._holders[new].append(student)
        self._excess[old] -= 1
        self._excess[new] += 1
