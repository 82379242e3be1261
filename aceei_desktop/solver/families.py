"""Families: sections, such as the labs of one course, between which their students are indifferent."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from aceei_desktop.solver.kernels.arrays import Flags, Ints, ints
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import PackedMarket
from aceei_desktop.solver.quotas import MOST_GOODS

LEAST_SECTIONS = 4
"""Fewer sections seldom fill evenly at one price, and need no help to find their own."""

INDIFFERENT_SHARE = 0.8
UNLIMITED = 1 << 30


def substitutes(packed: PackedMarket) -> Ints:
    """By bid, a label. A student may swap two bids of one label, and links, rules and merit stay as they are.

    Their quotas are the same too. Only students with links have such bids.
    """
    bids = packed.bids
    owner = np.repeat(np.arange(len(bids.width)), np.diff(bids.first_bid))
    is_alone = (np.diff(bids.first_tree) == 0)[owner]
    first = np.repeat(bids.first_bid[:-1], np.diff(bids.first_pair))
    is_alone[first + bids.pair_carrier] = is_alone[first + bids.pair_partner] = True
    keys = np.array([*bids.quotas.T, np.cumsum(is_alone) * is_alone, bids.weight, bids.clique, owner])
    order = np.lexsort(keys)
    labels = ints(len(order))
    labels[order] = np.cumsum(np.diff(keys[:, order], prepend=-1).any(0))
    return labels


def find_families(packed: PackedMarket, labels: Ints) -> list[Ints]:
    """The sections of each. Most of those who can hold one of them could as well hold most of the others."""
    section, count = packed.bids.section, len(packed.sections)
    alternatives = np.bincount(labels)[labels]
    # Each section joins the first section that any student could hold in its place.
    first = np.full(labels.max(initial=0) + 1, count)
    np.minimum.at(first, labels, section)
    leader = np.arange(count)
    np.minimum.at(leader, section, first[labels])
    while (leader != leader[leader]).any():
        leader = leader[leader]
    is_indifferent = 2 * alternatives > np.bincount(leader)[leader[section]]
    indifferent, bidders = (np.bincount(leader[section], each, count) for each in (is_indifferent, None))
    members = defaultdict(list)
    for at in np.flatnonzero((indifferent > INDIFFERENT_SHARE * bidders)[leader]).tolist():
        if packed.seats[at]:
            members[leader[at]].append(at)
    families = [np.array(sections) for sections in members.values() if len(sections) >= LEAST_SECTIONS]
    return families if len(packed.seats) + count <= MOST_GOODS else []


class Families:
    """A relaxation of a market: each family is one more quota, with all its seats, in place of their limits.

    `implied` marks the goods whose limit is taken to follow from another's. They have no limit or price.
    """

    def __init__(
        self, packed: PackedMarket, members: Sequence[Ints] = (), implied: Flags | None = None
    ) -> None:
        self.members, self._packed = members, packed
        self._implied = np.zeros(len(packed.seats), np.bool_) if implied is None else implied
        self._priced = [sections for sections in members if not self._implied[sections[0]]]
        self._goods = len(packed.seats) + len(self._priced)
        self._family_good = np.full(len(packed.seats) + 1, self._goods, np.uint16)
        for good, sections in enumerate(self._priced, len(packed.seats)):
            self._family_good[sections] = good
        self._is_unlimited = self._implied | (self._family_good[:-1] < self._goods)
        self._most_goods = packed.bids.most_goods
        if self._priced:
            self._most_goods += min(int(packed.bids.width.max()), self._most_families())

    @classmethod
    def guessed(cls, packed: PackedMarket, members: Sequence[Ints], held: Schedules) -> "Families":
        """Takes it that goods with the same holders, such as a course's parts, need only the least limit."""
        holders = ints(len(packed.seats) + 1)
        np.add.at(holders, held, packed.draws[:, None])  # Sums of draws tell sets of students apart.
        alone = np.setdiff1d(np.arange(len(packed.seats)), np.concatenate(members))
        implied, seen = np.zeros(len(packed.seats), np.bool_), set()
        for goods in sorted([*alone[:, None], *members], key=lambda goods: packed.seats[goods].sum()):
            if own := holders[goods].sum():
                implied[goods] = own in seen
                seen.add(own)
        return cls(packed, members, implied)

    def refined(self, excess: Ints, reachable: Callable[[int], set[int]]) -> "Families":
        """Limit what was wrongly thought implied, and split off what an excess cannot leave."""
        implied, members = self._implied & (excess <= 0), list[Ints]()
        for family in self.members:
            stuck = family[excess[family] > 0].tolist()
            if stuck:
                implied[family] = False
                reached = set[int]().union(*map(reachable, stuck))
                stuck = (
                    []
                    if excess[family].sum() > 0
                    else sorted(reached)
                    if len(reached) < len(family)
                    else stuck
                )
            members += [part for part in (np.setdiff1d(family, stuck), np.array(stuck)) if len(part) > 1]
        return Families(self._packed, members, implied)

    def merged(self) -> PackedMarket:
        packed, bids = self._packed, self._packed.bids
        totals = np.array([packed.seats[sections].sum() for sections in self._priced], np.int64)
        own = np.where(bids.quotas == bids.goods, np.uint16(self._goods), bids.quotas)
        quotas = np.column_stack((own, self._family_good[bids.section]))
        return replace(
            packed,
            seats=np.append(np.where(self._is_unlimited, UNLIMITED, packed.seats), totals),
            bids=bids._replace(goods=self._goods, most_goods=self._most_goods, quotas=quotas),
        )

    def true_prices(self, merged: Ints) -> Ints:
        prices: Ints = merged[: len(self._packed.seats)] + np.append(merged, 0)[self._family_good[:-1]]
        return prices

    def merged_prices(self, true: Ints) -> Ints:
        """The sections of a family must have one price."""
        return np.append(true * ~self._is_unlimited, true[[sections[0] for sections in self._priced]])

    def recast(self, schedules: Schedules) -> Schedules:
        """Those of the true market, or of any relaxation of it, as they stand in this one."""
        padding = len(self._packed.seats)
        own = np.minimum(schedules[..., : self._packed.bids.most_goods], padding)
        goods = np.concatenate(
            (np.where(own == padding, np.uint16(self._goods), own), self._family_good[own]), -1
        )
        return np.ascontiguousarray(np.sort(goods)[..., : self._most_goods])

    def _most_families(self) -> int:
        """No student holds more sections of priced families than they have options in them."""
        bids = self._packed.bids
        counted = np.flatnonzero(self._family_good[bids.section] < self._goods)
        owner = np.searchsorted(bids.first_bid, counted, "right") - 1
        is_plain = np.diff(bids.first_tree)[owner] == 0
        is_new = np.diff([bids.clique[counted], owner], prepend=-1).any(0)
        return int(np.bincount(owner[is_new | is_plain]).max(initial=0))
