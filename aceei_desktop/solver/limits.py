"""A student's rules as rows of numbers, and the sections that they may not take."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from aceei_desktop.market.model import Market, QuotaLimit, Rule, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_SECTIONS


@dataclass(frozen=True)
class Profile:
    """What students with the same groups, limits and fixed seats have in common."""

    has_links: bool
    width: int  # The most sections; with links, the most courses.
    rows: Sequence[tuple[int, int]]
    barred: frozenset[str]


class Limits:
    def __init__(self, market: Market, sections: Sequence[Section]) -> None:
        self._market = market
        self._sections = sections
        self._named = {name for rule in market.rules for name in rule.students}
        self._restricted = [section for section in sections if section.open_to]
        self._advanced = frozenset(section.id for section in sections if section.prerequisites)
        self._linked = frozenset(market.links)
        self._impossible = [
            section_id for section_id in market.links if _clashes_with_a_link(market, section_id)
        ]
        self._profiles: dict[object, Profile] = {}
        self._kinds: dict[object, int] = {}
        self.coefficients: list[list[int]] = []

    def profile_of(self, student: Student) -> Profile:
        has_links = bool(self._linked) and not self._linked.isdisjoint((*student.fixed, *student.bids))
        loads = student.max_courses, student.max_credits, student.min_credits, student.min_courses
        groups = student.id in self._named and student.id, student.group, student.also_in
        key = groups, student.fixed, loads, has_links
        if key not in self._profiles:
            self._profiles[key] = self._new_profile(student, has_links)
        return self._profiles[key]

    def barred(self, student: Student, profile: Profile, among: Collection[str]) -> frozenset[str]:
        """Transcripts differ too much to be part of a profile."""
        if not student.completed and not self._advanced:
            return profile.barred
        return profile.barred.union(s for s in among if not student.may_take(self._market.section(s)))

    def _new_profile(self, student: Student, has_links: bool) -> Profile:
        market = self._market
        barred = {
            *student.fixed,
            *(s.id for s in self._restricted if set(student.groups).isdisjoint(s.open_to)),
        }
        barred.update(self._impossible)
        for held in student.fixed:
            barred.update(
                market.sections[at].id for at in np.flatnonzero(market.clashes[market.section_index[held]])
            )
        width, tightest = MAX_SECTIONS, dict[int, int]()
        for rule in market.rules_of(student):
            rest = rule.amount - sum(rule.counts(market.section(held)) for held in student.fixed)
            is_load = rule.kind == "at most" and rule.unit == "courses" and not rule.sections
            if is_load:
                width = min(width, rest)
            if (has_links or not is_load) and (rule.kind == "at most" or rest > 0):
                kind, limit = self.kind_of(rule), rest if rule.kind == "at most" else -rest
                tightest[kind] = min(limit, tightest.get(kind, limit))
        for kind, limit in tightest.items():
            if limit >= 0 and (least := min(self.coefficients[kind], default=0)):
                width = min(width, limit // least)
        rows = sorted(tightest.items(), key=lambda row: (-row[1], self.coefficients[row[0]]))
        return Profile(has_links, width, rows, frozenset(barred))

    def kind_of(self, rule: Rule | QuotaLimit) -> int:
        """The number of its row of `coefficients`."""
        key = (rule.kind, rule.unit, rule.sections) if isinstance(rule, Rule) else rule.sections
        if key not in self._kinds:
            self._kinds[key] = len(self.coefficients)
            if isinstance(rule, Rule):
                sign = 1 if rule.kind == "at most" else -1
                self.coefficients.append([sign * rule.counts(section) for section in self._sections])
            else:
                self.coefficients.append([int(section.id in rule.sections) for section in self._sections])
        return self._kinds[key]


def _clashes_with_a_link(market: Market, section_id: str) -> bool:
    """Such as a lab at the hour of its only lecture. It would stay free, and make its course look cheap."""
    index = market.section_index
    clashing = market.clashes[index[section_id]]
    return any(all(clashing[index[other]] for other in link.sections) for link in market.links[section_id])
