"""Finds the schedules of others that a student prefers to their own, without trying every pair."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from aceei_desktop.analysis.audit.choices import Catalogue, Choices, Merit
from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.analysis.audit.kernels.scans import bundles_reaching
from aceei_desktop.market.model import Student


class Bundles:
    """The distinct sets of non-fixed sections that students hold, in order of their first holder."""

    def __init__(
        self, catalogue: Catalogue, students: Sequence[Student], held: Mapping[str, tuple[str, ...]]
    ) -> None:
        holders: dict[frozenset[str], list[int]] = {}
        self._count_before = [0]
        for place, student in enumerate(students):
            holders.setdefault(frozenset(held[student.id]).difference(student.fixed), []).append(place)
            self._count_before.append(len(holders))
        self.sections = list(holders)
        self.holders = list(holders.values())
        """For each bundle, the rising places in `students` of those who hold it."""

        positions = catalogue.positions([section for bundle in self.sections for section in bundle])
        owners = np.repeat(np.arange(len(holders), dtype=np.int64), [len(bundle) for bundle in self.sections])
        order = np.argsort(positions, kind="stable")
        self._by_section = owners[order]
        self._starts = np.searchsorted(positions[order], np.arange(len(catalogue.prices) + 1)).astype(
            np.int64
        )

    def tempting(
        self,
        choices: Choices,
        merit: Merit,
        *,
        first: int | None = None,
        free: frozenset[str] = frozenset(),
        dearer_than: int | None = None,
    ) -> list[int]:
        """Every bundle of the `first` students that, with the `free` sections, might beat `merit`.

        With `dearer_than`, only those of which the part that the student bid on costs more than that.
        """
        count = self._count_before[-1 if first is None else first]
        if dearer_than is not None:
            dear = self._reaching(
                choices, np.maximum(choices.prices, 0)[None], np.array([dearer_than + 1]), count
            )
            if not len(dear):
                return []
        is_free = np.array([option in free for option in choices.options], dtype=np.bool_)
        found = np.zeros(0, dtype=np.int64)
        for values, needs in _ways_to_beat(choices, merit):
            reaching = self._reaching(choices, values * ~is_free, needs - values @ is_free, count)
            found = np.union1d(found, reaching) if len(found) else reaching
        return list((found if dearer_than is None else np.intersect1d(found, dear)).tolist())

    def _reaching(self, choices: Choices, values: Ints, needs: Ints, count: int) -> Ints:
        values, needs = np.ascontiguousarray(values), needs.astype(np.int64)
        return bundles_reaching(self._starts, self._by_section, choices.positions, values, needs, count)


def _ways_to_beat(choices: Choices, merit: Merit) -> Iterator[tuple[Ints, Ints]]:
    """Sums over its sections that a better schedule must reach, in one way or the other."""
    has_met, utility = merit
    count = len(choices.options)
    weights = np.maximum(choices.gains[:count], 0)[None]
    gain_needed = np.array([utility + 1 - choices.fixed_utility - np.maximum(choices.gains[count:], 0).sum()])
    toward, needs = choices.requirements()
    if has_met:
        yield np.concatenate((weights, toward)), np.concatenate((gain_needed, needs))
    else:
        yield weights, gain_needed
        yield toward, needs
