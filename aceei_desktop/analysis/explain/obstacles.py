"""What stands between a student and a section in the timetable as it is now, whatever the prices were."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Literal, NamedTuple

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.phrases import parts_noun, quota_text
from aceei_desktop.market import schedules
from aceei_desktop.market.model import QuotaLimit
from aceei_desktop.market.wording import limit_text, sections_text
from aceei_desktop.timetable.model import Timetable

_MOST_TRIES = 200


class Obstacle(NamedTuple):
    kind: Literal["full", "quota", "clash", "limit", "link", "free"]
    text: str
    blockers: tuple[str, ...] = ()


class Obstacles:
    """`without` is a section that the student would give up."""

    def __init__(self, timetable: Timetable, student_id: str, without: str | None = None) -> None:
        self._timetable, self._background = timetable, background_of(timetable)
        self._market = self._background.present.market
        self._student, self._without = self._market.student(student_id), without
        self._held = tuple(held for held in timetable.schedules[student_id] if held != without)

    def first(self, wanted: str) -> Obstacle:
        """For a section that runs, and is open to the student."""
        market, bids = self._market, self._student.bids
        clashing = self._clashing(wanted, self._held)
        if as_good := tuple(held for held in clashing if bids.get(held, 0) >= bids.get(wanted, 0) > 0):
            rated = "higher" if all(bids[held] > bids[wanted] for held in as_good) else "the same or higher"
            text = f"It clashes with {sections_text(market, as_good)}, which you rated {rated}."
            return Obstacle("clash", text, as_good)
        if self._is_full(wanted):
            return Obstacle("full", "It is full." if market.section(wanted).capacity else "It has no seats.")
        if quota := self.quota_in_the_way(wanted):
            return Obstacle("quota", quota_text(market, quota, market.section(wanted)))
        if clashing:
            return Obstacle(
                "clash", f"It has a free seat, but clashes with {sections_text(market, clashing)}.", clashing
            )
        if limit := self._limit_passed(wanted, self._held):
            return Obstacle("limit", f"Your limit of {limit} leaves no room for it.")
        if self.parts_for(wanted) is None:
            links = market.links[wanted]
            noun = parts_noun(market, links[0]) if len(links) == 1 else "sets of parts"
            return Obstacle("link", f"None of its {noun} has a free seat and fits your week.")
        return Obstacle("free", "It has a free seat that fits your week.")

    def quota_in_the_way(self, wanted: str) -> QuotaLimit | None:
        for quota in self._background.used_up.get(wanted, ()):
            left = quota.seats - self._background.quota_use[quota.name] + (self._without in quota.sections)
            if self._student.id in quota.students and left <= 0:
                return quota
        return None

    def lacks_its_course(self, wanted: str) -> bool:
        """Whether it is a part, such as a lab, that the student has no use for alone."""
        links = () if self._market.section(wanted).is_course else self._market.links[wanted]
        return any(set(self._held).isdisjoint(link.sections) for link in links)

    def parts_for(self, wanted: str) -> tuple[str, ...] | None:
        """Free seats that would meet the section's links, if some can soon be found."""
        return next((parts for parts, whole in islice(self._tries((wanted,)), _MOST_TRIES) if whole), None)

    def _tries(self, added: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], bool]]:
        market, student, schedule = self._market, self._student, {*self._held, *added}
        links = (link for one in added for link in market.links.get(one, ()))
        unmet = next((link for link in links if schedule.isdisjoint(link.sections)), None)
        yield added[1:], unmet is None and self._within_quotas(added)
        for part in sorted(unmet.sections, key=lambda part: -student.bids.get(part, 0)) if unmet else ():
            if not self._is_full(part) and not self._clashing(part, schedule) and part != self._without:
                is_open = student.may_take(market.section(part)) and not self.quota_in_the_way(part)
                if is_open and not self._limit_passed(part, schedule):
                    yield from self._tries((*added, part))

    def _within_quotas(self, added: tuple[str, ...]) -> bool:
        """A section and its parts may take several seats of one quota."""
        return len(added) < 2 or all(
            self._background.quota_use[quota.name] + more - (self._without in quota.sections) <= quota.seats
            for quota in self._market.quota_limits
            if (more := quota.used_by(self._student.id, added))
        )

    def _is_full(self, section_id: str) -> bool:
        return self._timetable.enrolled[section_id] >= self._market.section(section_id).capacity

    def _clashing(self, wanted: str, among: Collection[str]) -> tuple[str, ...]:
        index = self._market.section_index
        return tuple(held for held in among if self._market.clashes[index[wanted], index[held]])

    def _limit_passed(self, wanted: str, beside: Collection[str]) -> str:
        broken = schedules.broken_rules(self._market, self._student, (*beside, wanted))
        section = self._market.section(wanted)
        return next(
            (limit_text(rule) for rule in broken if rule.kind == "at most" and rule.counts(section)), ""
        )
