"""Finds the schedules of others that a student prefers to their own, without trying every pair."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.choices import Choices, Merit
from aceei_desktop.analysis.audit.kernels.arrays import Flags, Floats, Ints
from aceei_desktop.analysis.audit.kernels.scans import bundles_reaching
from aceei_desktop.analysis.audit.links import LinkRows
from aceei_desktop.market.model import Student

FEW_BUNDLES = 4


class Bundles:
    """The distinct sets of non-fixed seats that students hold, in order of their first holder.

    Seats of one section differ if quotas gave them different prices.
    """

    def __init__(
        self, catalogue: Catalogue, students: Sequence[Student], held: Mapping[str, tuple[str, ...]]
    ) -> None:
        self._catalogue = catalogue
        holders: dict[frozenset[tuple[str, int]], list[int]] = {}
        self._count_before = [0]
        for place, student in enumerate(students):
            bought = (section for section in held[student.id] if section not in student.fixed)
            seats = frozenset((section, catalogue.price(student, section)) for section in bought)
            holders.setdefault(seats, []).append(place)
            self._count_before.append(len(holders))
        self._seats = list(holders)
        self.holders = list(holders.values())
        """For each bundle, the rising places in `students` of those who hold it."""

        positions = catalogue.positions([section for bundle in holders for section, _ in bundle])
        owners = np.repeat(np.arange(len(holders), dtype=np.int64), [len(bundle) for bundle in holders])
        order = np.argsort(positions, kind="stable")
        self._by_section = owners[order]
        self._starts = np.searchsorted(positions[order], np.arange(len(catalogue.prices) + 1)).astype(
            np.int64
        )

    def on_offer(self, bundle: int, choices: Choices) -> frozenset[str]:
        """Its sections that the student could take, and that would cost them no more than its holders."""
        price, student = self._catalogue.price, choices.student
        seats = self._seats[bundle]
        return frozenset(s for s, paid in seats if s in choices.column and price(student, s) <= paid)

    def tempting(
        self,
        choices: Choices,
        merit: Merit,
        *,
        first: int | None = None,
        is_free: Flags | None = None,
        dearer_than: int | None = None,
    ) -> list[int]:
        """Every bundle of the `first` students that, with the options that are free, might beat `merit`.

        With `dearer_than`, only those of which the part that the student bid on costs more than that.
        """
        count = self._count_before[-1 if first is None else first]
        if dearer_than is not None:
            dear = self._reaching(
                choices, np.maximum(choices.prices, 0)[None], np.array([dearer_than + 1]), count
            )
            if not len(dear):
                return []
        if is_free is None:
            is_free = np.zeros(len(choices.options), dtype=np.bool_)
        found = np.zeros(0, dtype=np.int64)
        for values, needs in _ways_to_beat(choices, merit):
            reaching = self._reaching(choices, values * ~is_free, needs - values @ is_free, count)
            found = np.union1d(found, reaching) if len(found) else reaching
        if dearer_than is not None:
            found = np.intersect1d(found, dear)
        if choices.links and merit[0] and len(found) > FEW_BUNDLES and choices.options:
            found = found[
                self._most_gained(choices, choices.links, is_free)[found] >= _gain_needed(choices, merit)
            ]
        return list(found.tolist())

    def _most_gained(self, choices: Choices, links: LinkRows, is_free: Flags) -> Floats:
        """A bound for each bundle that knows of links: a lecture is worth nothing without its lab."""
        weights = np.maximum(choices.gains[: len(choices.options)], 0)
        of_free = np.full(len(links.courses), -1, dtype=np.int64)
        np.maximum.at(of_free, links.kinds[is_free], weights[is_free])
        better = np.flatnonzero(weights > of_free[links.kinds])
        first, sizes = (
            self._starts[choices.positions[better]],
            np.diff(self._starts)[choices.positions[better]],
        )
        options = np.repeat(better, sizes)
        bundles = self._by_section[np.repeat(first - sizes.cumsum() + sizes, sizes) + np.arange(len(options))]
        on_offer = np.tile(of_free, (len(self.holders), 1))
        np.maximum.at(on_offer, (bundles, links.kinds[options]), weights[options])
        return links.most_gained(on_offer, *choices.loads)

    def _reaching(self, choices: Choices, values: Ints, needs: Ints, count: int) -> Ints:
        values, needs = np.ascontiguousarray(values), needs.astype(np.int64)
        return bundles_reaching(self._starts, self._by_section, choices.positions, values, needs, count)


def _gain_needed(choices: Choices, merit: Merit) -> int:
    """The weight that it takes to pass this utility, given every bonus for a pair."""
    bonuses = np.maximum(choices.gains[len(choices.options) :], 0).sum()
    return int(merit[1] + 1 - choices.fixed_utility - bonuses)


def _ways_to_beat(choices: Choices, merit: Merit) -> Iterator[tuple[Ints, Ints]]:
    """Sums over its sections that a better schedule must reach, in one way or the other."""
    count = len(choices.options)
    weights = np.maximum(choices.gains[:count], 0)[None]
    gain_needed = np.array([_gain_needed(choices, merit)])
    toward, needs = choices.requirements()
    if merit[0]:
        yield np.concatenate((weights, toward)), np.concatenate((gain_needed, needs))
    else:
        yield weights, gain_needed
        yield toward, needs
