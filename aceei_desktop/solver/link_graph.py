"""Which sections a student's links let them hold. It works on kinds of section, of which there are few."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section

Kinds = frozenset[int]


class Kind(NamedTuple):
    """Sections of one course that links and rules treat alike. Links are by their numbers."""

    course: str
    links: tuple[int, ...]
    named_by: tuple[int, ...]
    coefficients: tuple[int, ...]


class Holdable(NamedTuple):
    """What one student may hold of a component. Links that a fixed seat meets are left out."""

    links: Mapping[int, tuple[Kinds, ...]]  # By kind.
    fixed_links: Sequence[Kinds]
    bid_on: Kinds

    def reached(self, among: Kinds) -> Kinds:
        """From the bids and the fixed seats, by links, without leaving these kinds."""
        reached = pending = self.bid_on.union(*self.fixed_links) & among
        while pending:
            named = Kinds().union(*{link for kind in pending for link in self.links[kind]})
            pending = (named & among) - reached
            reached |= pending
        return reached


class LinkGraph:
    """A component is a set of kinds that courses and links join."""

    def __init__(
        self, market: Market, sections: Sequence[Section], coefficients: Sequence[Sequence[int]]
    ) -> None:
        numbers: dict[tuple[str, ...], int] = {}
        own = [
            {numbers.setdefault(link.sections, len(numbers)) for link in market.links.get(section.id, ())}
            for section in sections
        ]
        named_by = defaultdict(list)
        for named, link in numbers.items():
            for section_id in named:
                named_by[section_id].append(link)
        members: dict[Kind, list[str]] = defaultdict(list)
        for at, section in enumerate(sections):
            column = tuple(row[at] for row in coefficients)
            kind = Kind(section.course, tuple(sorted(own[at])), tuple(named_by[section.id]), column)
            members[kind].append(section.id)

        self.kinds, self.sections = list(members), list(members.values())
        self.kind_of = {section_id: kind for kind, ids in enumerate(self.sections) for section_id in ids}
        self._named = [Kinds(map(self.kind_of.__getitem__, named)) for named in numbers]
        self._owners: dict[int, list[int]] = defaultdict(list)
        self._of_course: dict[str, set[int]] = defaultdict(set)
        for at, kind in enumerate(self.kinds):
            self._of_course[kind.course].add(at)
            for link in kind.links:
                self._owners[link].append(at)
        self.component_of = self._components()
        self._usable: dict[tuple[int, Kinds], tuple[Kinds, ...]] = {}

    def _components(self) -> list[int]:
        component, followed = [-1] * len(self.kinds), set[int]()
        for first in range(len(self.kinds)):
            pending = [first]
            while pending:
                if component[at := pending.pop()] < 0:
                    component[at], kind = first, self.kinds[at]
                    pending += self._of_course[kind.course]
                    for link in {*kind.links, *kind.named_by} - followed:
                        followed.add(link)
                        pending += [*self._named[link], *self._owners[link]]
        return component

    def holdable(self, bid_on: Kinds, fixed: Kinds) -> Holdable:
        """For the kinds of one component that a student has bid on, and holds fixed."""
        kinds = bid_on | self._accepted(bid_on | fixed)
        fixed_links = [self._named[link] for link in self._unmet(fixed, fixed)]
        whole = Holdable({kind: self._usable_links(kind, fixed) for kind in kinds}, fixed_links, bid_on)
        while True:
            reached = whole.reached(kinds)
            kinds = Kinds(k for k in reached if not any(map(reached.isdisjoint, whole.links[k])))
            if kinds == reached:
                links = {kind: tuple(link & kinds for link in whole.links[kind]) for kind in sorted(kinds)}
                return Holdable(links, [link & kinds for link in fixed_links], bid_on & kinds)

    def _unmet(self, kinds: Iterable[int], met_by: Kinds) -> list[int]:
        links = {link for kind in kinds for link in self.kinds[kind].links}
        return [link for link in sorted(links) if self._named[link].isdisjoint(met_by)]

    def _accepted(self, wanted: Kinds) -> Kinds:
        """As `schedules.linked_only`."""
        accepted, pending = Kinds(), wanted
        while pending:
            pending = Kinds().union(*(self._named[link] for link in self._unmet(pending, wanted))) - accepted
            accepted |= pending
        return accepted

    def _usable_links(self, kind: int, fixed: Kinds) -> tuple[Kinds, ...]:
        """A kind's links, without what could be held only beside another section of its own course."""
        if (kind, fixed) not in self._usable:
            links = [self._named[link] for link in self._unmet([kind], fixed)]
            ruled_out = self._of_course[self.kinds[kind].course] - {kind} - fixed
            pending = ruled_out if links else set()
            while pending:
                naming = {link for other in pending for link in self.kinds[other].named_by}
                broken = [link for link in naming if self._named[link] <= ruled_out]
                pending = {owner for link in broken for owner in self._owners[link]} - ruled_out - fixed
                ruled_out |= pending
            self._usable[kind, fixed] = tuple(link - ruled_out for link in links)
        return self._usable[kind, fixed]
