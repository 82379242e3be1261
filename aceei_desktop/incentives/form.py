"""What the school's form let students say, as far as their bids show it."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

from aceei_desktop.market.model import Market, Student

_MOST_RATINGS = 10
_BIDS_A_RATING = 10

Bids = Mapping[str, int]


@dataclass(frozen=True)
class Form:
    """`levels` are the weights that anybody gave, greatest first. No report goes above the first.

    Ranks may be given in a list for each period, and to whole courses. Any list may be left short.
    """

    market: Market
    kind: Literal["weights", "ratings", "ranks"]
    levels: tuple[int, ...]
    by_period: bool = False
    by_course: bool = False

    @property
    def top(self) -> int:
        return max(self.levels, default=1)

    def list_of(self, section_id: str) -> tuple[str, ...]:
        return self.market.section(section_id).periods if self.by_period else ()

    def entry_of(self, section_id: str) -> Hashable:
        """Sections with the same entry are one line of the form."""
        if not self.by_course:
            return section_id
        return self.list_of(section_id), self.market.section(section_id).course

    def lists(self, bids: Bids) -> dict[tuple[str, ...], list[list[str]]]:
        """Each list's entries, best first, and each entry's sections."""
        entries: dict[Hashable, list[str]] = defaultdict(list)
        for bid in sorted(bids, key=lambda bid: (-bids[bid], bid)):
            if bids[bid]:
                entries[self.entry_of(bid)].append(bid)
        lists = defaultdict(list)
        for sections in entries.values():
            lists[self.list_of(sections[0])].append(sections)
        return dict(lists)

    def nearest(self, bids: Bids) -> dict[str, int]:
        """The bids most like these that the form allows."""
        bids = {bid: weight for bid, weight in bids.items() if weight}
        if self.kind == "ranks":
            ranked = (zip(entries, self.levels, strict=False) for entries in self.lists(bids).values())
            return {bid: level for entries in ranked for sections, level in entries for bid in sections}
        if (greatest := max(bids.values(), default=0)) > self.top:
            bids = {bid: max(1, weight * self.top // greatest) for bid, weight in bids.items()}
        if self.kind == "ratings":
            return {bid: min(self.levels, key=lambda level: abs(level - own)) for bid, own in bids.items()}
        return dict(bids)

    def allows(self, bids: Bids) -> bool:
        given = {bid: weight for bid, weight in bids.items() if weight}
        if self.kind == "weights":
            return True
        return set(given.values()) <= set(self.levels) and (self.kind == "ratings" or self._is_ranking(given))

    def _is_ranking(self, bids: Bids) -> bool:
        for entries in self.lists(bids).values():
            given = [{bids[bid] for bid in sections} for sections in entries]
            if any(len(own) > 1 for own in given) or len(set().union(*given)) < len(entries):
                return False
        return True


def form_of(market: Market) -> Form:
    """Ranks, if everybody's weights come from one scale with no ties. A few short lists prove nothing."""
    bidders = [student for student in market.students if student.bids]
    weights = [weight for student in bidders for weight in student.bids.values()]
    free = Form(market, "weights", tuple(sorted(set(weights), reverse=True)))
    if len(free.levels) < 2 or 2 * sum(len(student.bids) > 1 for student in bidders) < len(bidders):
        return free
    if len(free.levels) <= max(len(student.bids) for student in bidders):
        for by_course, by_period in product((False, True), repeat=2):
            form = replace(free, kind="ranks", by_period=by_period, by_course=by_course)
            if all(form.allows(student.bids) for student in bidders) and _full_lists(form, bidders) > 1:
                return form
    is_rated = len(free.levels) <= min(_MOST_RATINGS, len(weights) // _BIDS_A_RATING)
    return replace(free, kind="ratings") if is_rated else free


def _full_lists(form: Form, students: list[Student]) -> int:
    lists = (entries for student in students for entries in form.lists(student.bids).values())
    return sum(len(entries) == len(form.levels) for entries in lists)
