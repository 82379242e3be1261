"""Arranges what a student may hold of one component as trees of parts; see `kernels/forest.py`.

The trees only bound the search. It checks every link itself, so a link that fits no tree is still obeyed.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from aceei_desktop.solver.link_graph import Holdable, Kinds, LinkGraph


@dataclass(eq=False)
class Option:
    """With no kinds, it is that of holding none of the part."""

    part: "Part"
    kinds: list[int] = field(default_factory=list)
    is_bid: bool = False
    links: list[frozenset["Option"]] = field(default_factory=list)
    allowed: list[Sequence["Option"]] = field(default_factory=list)  # By child of the part.
    size: int = 0  # The most sections that it and its subtree hold.


@dataclass(eq=False)
class Part:
    options: list[Option] = field(default_factory=list)
    parent: "Part | None" = None
    children: list["Part"] = field(default_factory=list)


def arrange(graph: LinkGraph, holdable: Holdable) -> list[Part]:
    """Parents come before their children."""
    parts = _parts(graph, holdable)
    option_of = {kind: option for part in parts for option in part.options for kind in option.kinds}
    named = {
        link: frozenset(map(option_of.__getitem__, link))
        for link in {*holdable.fixed_links, *(link for own in holdable.links.values() for link in own)}
    }
    within = {link: _only_part(link) for link in named.values()}
    neighbours: dict[Part, set[Part]] = defaultdict(set)
    needed: dict[Part, set[Part]] = defaultdict(set)
    owners: dict[Option, set[Option]] = defaultdict(set)
    for option in dict.fromkeys(option_of.values()):
        option.links = [named[link] for link in holdable.links[option.kinds[0]]]
        for link in option.links:
            if other := within[link]:
                needed[option.part].add(other)
                neighbours[option.part].add(other)
                neighbours[other].add(option.part)
            for member in link:
                owners[member].add(option)

    ordered: list[Part] = []
    for root in sorted(parts, key=lambda part: (-len(needed[part]), not any(o.is_bid for o in part.options))):
        if root not in ordered:
            tree = [root]
            for part in tree:
                part.children = [other for other in parts if other in neighbours[part] and other not in tree]
                for child in part.children:
                    child.parent = part
                tree += part.children
            ordered += tree

    for_fixed = {member for link in holdable.fixed_links for member in named[link]}
    for part in reversed(ordered):
        own = Kinds(kind for option in part.options for kind in option.kinds)
        apart = holdable.reached(Kinds(holdable.links) - own) if part.children else Kinds()
        for option in part.options:
            option.size = bool(option.kinds)
        for child in part.children:
            suited: dict[Option, list[Option]] = {option: [] for option in part.options}
            for below in child.options:
                above = set(part.options[bool(below.kinds) and apart.isdisjoint(below.kinds) :])
                above.intersection_update(*(link for link in below.links if within[link] is part))
                is_accepted = below.kinds and not below.is_bid and below not in for_fixed
                if is_accepted and _only_part(frozenset(owners[below])) is part:
                    above &= owners[below]
                for option in above:
                    suited[option].append(below)
            for option, allowed in suited.items():
                for link in option.links:
                    if within[link] is child:
                        allowed = [below for below in allowed if below in link]
                option.allowed.append(allowed)
                option.size += max((below.size for below in allowed), default=0)
    if ordered:
        ordered[0].options[0].links = [named[link] for link in holdable.fixed_links]
    return ordered


def _parts(graph: LinkGraph, holdable: Holdable) -> list[Part]:
    """One for each course. Accepted sections that the same links name share one, as a second is unwanted."""
    by_course = defaultdict(list)
    for kind in holdable.links:
        by_course[graph.kinds[kind].course].append(kind)
    parts: dict[object, Part] = defaultdict(Part)
    options: dict[object, Option] = {}
    for course, kinds in by_course.items():
        named_by = {graph.kinds[kind].named_by for kind in kinds}
        part = parts[named_by.pop() if len(named_by) == 1 and holdable.bid_on.isdisjoint(kinds) else course]
        part.options = part.options or [Option(part)]
        for kind in kinds:
            key = part, graph.kinds[kind][1:], holdable.links[kind], kind in holdable.bid_on
            if key not in options:
                options[key] = Option(part, is_bid=kind in holdable.bid_on)
                part.options.append(options[key])
            options[key].kinds.append(kind)
    return list(parts.values())


def _only_part(options: frozenset[Option]) -> Part | None:
    parts = {option.part for option in options}
    return parts.pop() if len(parts) == 1 else None


def encode(parts: Sequence[Part]) -> Iterator[int]:
    """Each part with its options, then the sets of options. Those of one part lie together.

    A root has two: all its options, and all but that of holding none.
    """
    number = {option: at for at, option in enumerate(option for part in parts for option in part.options)}
    sets: dict[tuple[Part | None, frozenset[Option]], int] = {}
    ranges = []
    for part in parts:
        first = len(sets)
        edge = part.parent.children.index(part) if part.parent else 0
        for allowed in (
            [above.allowed[edge] for above in part.parent.options] if part.parent else [part.options]
        ):
            sets.setdefault((part, frozenset(allowed)), len(sets))
        if not part.parent:
            sets[part, frozenset(part.options[1:])] = len(sets)
        ranges.append((edge, first, len(sets)))

    yield len(parts)
    for part, (edge, first, end) in zip(parts, ranges, strict=True):
        yield from (parts.index(part.parent) if part.parent else -1, edge, len(part.options), first, end)
        for option in part.options:
            yield from (option.is_bid, len(option.allowed), len(option.links))
            yield from (
                sets[child, frozenset(a)] for child, a in zip(part.children, option.allowed, strict=True)
            )
            yield from (sets.setdefault((None, link), len(sets)) for link in option.links)
    yield len(sets)
    for _, members in sets:
        yield len(members)
        yield from sorted(map(number.__getitem__, members))
