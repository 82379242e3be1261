"""Lays out the bids of each student who has links. Students who bid alike on a component share its trees."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.market.model import Market, Student
from aceei_desktop.solver.link_graph import Kinds, LinkGraph
from aceei_desktop.solver.link_trees import arrange, encode


class Layout(NamedTuple):
    """One student's. `weights` is in the order of the options, and includes the sections accepted at 0."""

    weights: Mapping[str, int]
    options: Sequence[int]  # By bid.
    trees: Sequence[int]  # Where those of each component begin in `Forests.code`.
    width: int


class _Component(NamedTuple):
    start: int
    length: int
    options: Sequence[tuple[bool, Sequence[int]]]  # Whether it is bid on, and its kinds.
    course_sizes: Sequence[int]  # The most sections of each tree that cannot be held without a course,
    other_size: int  # and of the other trees together.


class Forests:
    def __init__(self, market: Market, graph: LinkGraph) -> None:
        self.code: list[int] = []
        self.size = 0  # No student has more bids, options, sets or members of sets.
        self._market, self._graph = market, graph
        self._components: dict[tuple[Kinds, Kinds], _Component] = {}

    def lay_out(self, student: Student, most_courses: int) -> Layout:
        """Sections that are closed to the student are still listed."""
        graph, bids = self._graph, defaultdict[int, list[str]](list)
        for section_id in sorted(student.bids):
            bids[graph.kind_of[section_id]].append(section_id)
        fixed = Kinds(map(graph.kind_of.__getitem__, student.fixed))
        by_component = defaultdict[int, set[int]](set)
        for kind in (*bids, *fixed):
            by_component[graph.component_of[kind]].add(kind)
        components = [
            self._component(Kinds(kinds & bids.keys()), fixed & kinds)
            for _, kinds in sorted(by_component.items())
        ]
        weights, options = dict[str, int](), list[int]()
        for at, (is_bid, kinds) in enumerate(option for each in components for option in each.options):
            for kind in kinds:
                sections = bids[kind] if is_bid else graph.sections[kind]
                weights.update(
                    {s: student.bids[s] for s in sections} if is_bid else dict.fromkeys(sections, 0)
                )
                options += [at] * len(sections)
        self.size = max(self.size, len(weights), sum(each.length for each in components))
        sizes = sorted((size for each in components for size in each.course_sizes), reverse=True)
        width = sum(sizes[: max(0, most_courses)]) + sum(each.other_size for each in components)
        return Layout(weights, options, [each.start for each in components], width)

    def _component(self, bid_on: Kinds, fixed: Kinds) -> _Component:
        if (bid_on, fixed) not in self._components:
            parts, start = arrange(self._graph, self._graph.holdable(bid_on, fixed)), len(self.code)
            self.code += encode(parts)
            course_sizes, other_size = [], 0
            for root in (part for part in parts if not part.parent):
                none, *options = root.options
                sections = (
                    self._market.section(self._graph.sections[k][0]) for o in options for k in o.kinds
                )
                size = max(option.size for option in root.options)
                if none.size == 0 and all(section.is_course for section in sections):
                    course_sizes.append(size)
                else:
                    other_size += size
            listed = [(option.is_bid, option.kinds) for part in parts for option in part.options]
            self._components[bid_on, fixed] = _Component(
                start, len(self.code) - start, listed, course_sizes, other_size
            )
        return self._components[bid_on, fixed]
