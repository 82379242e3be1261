"""Solves the programme of a student with linked sections, who may have thousands of options.

It solves a relaxation over a shortlist. The first few sections of each kind are in it with their clashes.
The others are stood for by those that none of them betters in both weight and price, with no clash but
that of their own course. No answer there is no answer at all, and an answer that can be seated at no loss
is the best. Otherwise either the parts are shown to outnumber their times, or more
sections of the kinds that clashed join the shortlist.
"""

import numpy as np

from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.kernels.arrays import Flags, Ints
from aceei_desktop.analysis.audit.kernels.scans import clash_cliques
from aceei_desktop.analysis.audit.kernels.seating import seat_parts
from aceei_desktop.analysis.audit.links import LinkRows
from aceei_desktop.analysis.audit.programme import COST, LOSS, maximise
from aceei_desktop.analysis.audit.slots import too_few_slots
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Student
from aceei_desktop.support.jobs import Job

FEW_OPTIONS = 60
FIRST_LISTED = 2
SEATING_EFFORT = 300_000


class ShortlistSearch:
    def __init__(
        self, links: LinkRows, catalogue: Catalogue, student: Student, positions: Ints, job: Job
    ) -> None:
        self._links, self._catalogue, self._positions = links, catalogue, positions
        self._student, self._clashes, self._job = student, catalogue.market.clashes, job

    def maximise(
        self, rows: Ints, limits: Ints, gains: Ints, needed: int, settled: Ints, singled_out: Flags
    ) -> Ints | None:
        """As `programme.maximise`, under links and clashes too.

        Apart from cost and loss, `rows` treat the sections of a kind alike, except those `singled_out`.
        """
        kinds, count = self._links.kinds, len(self._positions)
        allowed = settled[:count] != 0
        apart = allowed & (singled_out | (settled[:count] == 1) | (allowed.sum() <= FEW_OPTIONS))
        ordinary = np.flatnonzero(allowed & ~apart)
        ordinary = ordinary[np.lexsort((rows[COST, ordinary], rows[LOSS, ordinary], kinds[ordinary]))]
        starts = np.searchsorted(kinds[ordinary], np.arange(len(self._links.courses) + 1))
        place = np.arange(len(ordinary)) - starts[kinds[ordinary]]
        listed = np.where(np.diff(starts) <= FIRST_LISTED, FIRST_LISTED, 0)
        while True:
            is_listed = place < listed[kinds[ordinary]]
            exact = np.concatenate((np.flatnonzero(apart), ordinary[is_listed]))
            stand_ins = _undominated(ordinary[~is_listed], kinds, rows[COST])
            choice = self._relaxed(rows, limits, gains, needed, settled, exact, stand_ins)
            if choice is None:
                return None
            held = np.flatnonzero(choice[:count])
            if unwanted := self._unwanted(held):
                self._links.forbid(kinds[held], kinds[unwanted])
                continue
            clashing = held[self._clashes_among(held).any(axis=1)]
            if not len(clashing):
                return choice
            candidates = [
                held[at : at + 1] if apart[column] else ordinary[starts[kind] : starts[kind + 1]]
                for at, (column, kind) in enumerate(zip(held.tolist(), kinds[held].tolist(), strict=True))
            ]
            if (seated := self._seated(rows, limits, gains, choice, candidates)) is not None:
                return seated
            if len(slots := self._too_few_slots(candidates)):
                confined = np.zeros_like(rows[:1])
                confined[0, :count] = np.isin(self._catalogue.slots[self._positions], slots)
                can_escape = kinds[ordinary[confined[0, ordinary] == 0]]
                confined[0, ordinary[np.isin(kinds[ordinary], can_escape)]] = 0
                rows, limits = np.concatenate((rows, confined)), np.append(limits, len(slots))
                continue
            crowded = kinds[np.intersect1d(clashing, stand_ins)]
            listed[crowded] = np.maximum(FIRST_LISTED, 3 * listed[crowded])

    def _relaxed(
        self, rows: Ints, limits: Ints, gains: Ints, needed: int, settled: Ints, exact: Ints, stand_ins: Ints
    ) -> Ints | None:
        options = np.concatenate((exact, stand_ins))
        columns = np.concatenate((options, np.arange(len(self._positions), len(gains))))
        kinds = self._links.kinds[options]
        courses = self._links.courses[kinds]
        clashes = courses[:, None] == courses
        np.fill_diagonal(clashes, False)
        clashes[: len(exact), : len(exact)] = self._clashes_among(exact)
        cliques = clash_cliques(clashes)
        further = np.zeros((len(cliques) + len(self._links.rows), len(columns)), dtype=np.int64)
        further[:, : len(options)] = np.concatenate((self._links.rows[:, kinds], cliques))
        found = maximise(
            np.concatenate((rows.take(columns, axis=1), further)),
            np.concatenate((limits, self._links.limits, np.ones(len(cliques), dtype=np.int64))),
            gains[columns],
            needed,
            settled[columns],
            self._job,
        )
        if found is None:
            return None
        choice = np.zeros_like(settled)
        choice[columns] = found
        return choice

    def _seated(
        self, rows: Ints, limits: Ints, gains: Ints, choice: Ints, candidates: list[Ints]
    ) -> Ints | None:
        """One of each list of candidates, with no clash, gaining as much as `choice` within the limits."""
        count, columns = len(self._positions), np.concatenate(candidates)
        seated = choice.copy()
        seated[:count] = 0
        burdens = np.stack((rows[COST], rows[LOSS], -gains))
        room = np.array([limits[COST], limits[LOSS], -(gains @ choice)]) - burdens @ seated
        starts = np.cumsum([0, *map(len, candidates)], dtype=np.int64)
        taken = seat_parts(
            starts,
            self._positions[columns],
            self._clashes,
            burdens.take(columns, axis=1),
            room,
            SEATING_EFFORT,
        )
        if not len(taken):
            return None
        seated[columns[taken]] = 1
        return seated

    def _unwanted(self, held: Ints) -> list[int]:
        """Those of the held columns that no link calls for."""
        market, student = self._catalogue.market, self._student
        column = {market.sections[self._positions[at]].id: at for at in held.tolist()}
        return sorted(column[part] for part in schedules.unwanted(market, student, {*student.fixed, *column}))

    def _too_few_slots(self, candidates: list[Ints]) -> list[int]:
        slots = self._catalogue.slots[self._positions]
        return sorted(too_few_slots([sorted(set(slots[part].tolist())) for part in candidates]))

    def _clashes_among(self, columns: Ints) -> Flags:
        positions = self._positions[columns]
        return self._clashes[positions[:, None], positions]


def _undominated(columns: Ints, kinds: Ints, prices: Ints) -> Ints:
    """Of columns in order of kind, then falling weight: those cheaper than all before them of their kind."""
    cheapness = np.unique(prices[columns], return_inverse=True)[1] - kinds[columns] * len(columns)
    is_cheapest = np.ones(len(columns), dtype=np.bool_)
    is_cheapest[1:] = cheapness[1:] < np.minimum.accumulate(cheapness)[:-1]
    return columns[is_cheapest]
