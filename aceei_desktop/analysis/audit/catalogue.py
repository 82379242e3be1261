"""A market at given prices, as the arrays that all its students share."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from functools import cached_property

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Flags, Ints
from aceei_desktop.analysis.audit.links import Links
from aceei_desktop.analysis.audit.slots import time_slots
from aceei_desktop.market.model import Market, QuotaLimit, Rule, Student

# Far above any lawful budget, and low enough that sums of a doctored file's prices fit in 64 bits.
MOST_MONEY = 10**15


class Catalogue:
    """Arrays follow the order of the market's sections. With no prices, everything is free."""

    def __init__(
        self,
        market: Market,
        prices: Mapping[str, int] | None = None,
        quota_prices: Mapping[str, int] | None = None,
    ) -> None:
        self.market = market
        self._prices = {section.id: (prices or {}).get(section.id, 0) for section in market.sections}
        self._ids = list(self._prices)
        self._quota_prices = quota_prices or {}
        self.prices = np.array(list(map(clamped, self._prices.values())), dtype=np.int64)
        self._counts: dict[tuple[str, tuple[str, ...]], Ints] = {}
        self._open_to: dict[tuple[tuple[str, ...], ...], Flags] = {}

        self._priced_quotas: defaultdict[str, list[QuotaLimit]] = defaultdict(list)
        for quota in market.quota_limits:
            for section_id in quota.sections if self._quota_prices.get(quota.name) else ():
                self._priced_quotas[section_id].append(quota)

    @cached_property
    def in_order_of_id(self) -> Ints:
        return self.positions(sorted(self.market.section_index))

    @cached_property
    def links(self) -> Links:
        return Links(self.market)

    @cached_property
    def slots(self) -> Ints:
        return time_slots(self.market.sections)

    def positions(self, section_ids: Collection[str]) -> Ints:
        index = self.market.section_index
        return np.fromiter(map(index.__getitem__, section_ids), np.int64, len(section_ids))

    def options(self, student: Student) -> list[str]:
        """`schedules.choosable` in order of ID, quick for thousands of linked sections."""
        ids, alike = self._ids, self._alike_in_eligibility
        wanted = student.bids.keys() - student.fixed
        if self.market.links:
            accepted = self.links.accepted_with(self.positions((*student.bids, *student.fixed)))
            wanted.update(map(ids.__getitem__, np.flatnonzero(accepted).tolist()))
            wanted.difference_update(student.fixed)
        closed = {
            one
            for one in set(map(alike.__getitem__, wanted))
            if not student.may_take(self.market.section(one))
        }
        return sorted([option for option in wanted if alike[option] not in closed] if closed else wanted)

    def priced_quotas(self, student: Student, section_id: str) -> list[QuotaLimit]:
        """Those whose price this student pays for a seat in the section."""
        return [quota for quota in self._priced_quotas.get(section_id, ()) if student.id in quota.students]

    def price(self, student: Student, section_id: str) -> int:
        """What a seat costs this student, with its quotas."""
        if section_id not in self._priced_quotas:
            return self._prices[section_id]
        quotas = self.priced_quotas(student, section_id)
        return self._prices[section_id] + sum(self._quota_prices[quota.name] for quota in quotas)

    def prices_for(self, student: Student, positions: Ints) -> Ints:
        prices, sections = self.prices[positions], self.market.sections
        for at in np.flatnonzero(self._has_priced_quota[positions]) if self._priced_quotas else ():
            prices[at] = clamped(self.price(student, sections[positions[at]].id))
        return prices

    def cost(self, student: Student, schedule: Collection[str]) -> int:
        return sum(self.price(student, held) for held in schedule if held not in student.fixed)

    def open_to(self, student: Student) -> Flags:
        key = student.groups, student.completed
        if key not in self._open_to:
            alike, market = self._alike_in_eligibility.values(), self.market
            is_open = {one: student.may_take(market.section(one)) for one in set(alike)}
            self._open_to[key] = np.fromiter(map(is_open.__getitem__, alike), np.bool_)
        return self._open_to[key]

    def counts(self, rule: Rule) -> Ints:
        key = rule.unit, rule.sections
        if key not in self._counts:
            self._counts[key] = np.array([rule.counts(s) for s in self.market.sections], dtype=np.int64)
        return self._counts[key]

    @cached_property
    def _has_priced_quota(self) -> Flags:
        return np.array([section.id in self._priced_quotas for section in self.market.sections], np.bool_)

    @cached_property
    def _alike_in_eligibility(self) -> dict[str, str]:
        """For each section, the first that is open to exactly the same students."""
        completed = {course for student in self.market.students for course in student.completed}
        first: dict[Hashable, str] = {}
        return {
            s.id: first.setdefault((s.open_to, s.prerequisites, s.course in completed and s.course), s.id)
            for s in self.market.sections
        }


def clamped(money: int) -> int:
    return max(-MOST_MONEY, min(money, MOST_MONEY))
