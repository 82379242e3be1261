"""A market at given prices, as the arrays that all its students share."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Flags, Ints
from aceei_desktop.analysis.audit.links import Links, numbered
from aceei_desktop.analysis.audit.slots import time_slots
from aceei_desktop.market import schedules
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
        return np.array([index[section_id] for section_id in section_ids], dtype=np.int64)

    def options(self, student: Student) -> list[str]:
        """`schedules.choosable` in order of ID, quick for thousands of linked sections."""
        if not self.market.links:
            return sorted(schedules.choosable(self.market, student))
        fixed = self.positions(student.fixed)
        own = np.concatenate((self.positions(student.bids), fixed))
        is_option = self.links.accepted_with(own)
        is_option[own] = True
        is_option[fixed] = False
        ordered, sections = self.in_order_of_id, self.market.sections
        return [sections[at].id for at in ordered[(is_option & self.open_to(student))[ordered]].tolist()]

    def priced_quotas(self, student: Student, section_id: str) -> list[QuotaLimit]:
        """Those whose price this student pays for a seat in the section."""
        return [quota for quota in self._priced_quotas.get(section_id, ()) if student.id in quota.students]

    def price(self, student: Student, section_id: str) -> int:
        """What a seat costs this student, with its quotas."""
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
            alike, examples = self._alike_in_eligibility
            sections = self.market.sections
            self._open_to[key] = np.array([student.may_take(sections[at]) for at in examples], np.bool_)[
                alike
            ]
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
    def _alike_in_eligibility(self) -> tuple[Ints, Ints]:
        completed = {course for student in self.market.students for course in student.completed}
        return numbered(
            (section.open_to, section.prerequisites, section.course in completed and section.course)
            for section in self.market.sections
        )


def clamped(money: int) -> int:
    return max(-MOST_MONEY, min(money, MOST_MONEY))
