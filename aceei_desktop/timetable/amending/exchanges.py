"""What granting a request would do to one student's schedule, before any question of seats."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, islice
from typing import Literal, NamedTuple

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Link, Student
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Move, moves_between
from aceei_desktop.timetable.seating import Seating, label

_MOST_TOGETHER = 4
_MOST_PARTNERS = 8
MOST_COMPLETIONS = 24
_MOST_TRIES = 5000


class Limit(NamedTuple):
    """Something that there is only so much of. A "minimum" is used up by those who leave the section."""

    kind: Literal["section", "quota", "minimum"]
    name: str


class Exchange(NamedTuple):
    """One way to grant `requests`, all of one student. `uses` is what it takes of each limit, or frees."""

    requests: tuple[Request, ...]
    moves: tuple[Move, ...]
    uses: dict[Limit, int]


def exchanges(seating: Seating, request: Request, others: Sequence[Request]) -> list[Exchange]:
    """The ways that suit the student, best first.

    A request that cannot stand alone may stand with `others` of theirs, as when two courses change places.
    """
    student = seating.market.student(request.student)
    if mistake(seating, request):
        return []
    asked = [other.add for other in others if other.add]
    if alone := list(_exchanges(seating, student, (request,), asked)):
        return alone
    partners = [o for o in others if o is not request and not mistake(seating, o)][:_MOST_PARTNERS]
    found: list[Exchange] = []
    for size in range(1, _MOST_TOGETHER):
        for chosen in combinations(partners, size):
            named = [name for each in (request, *chosen) for name in (each.drop, each.add) if name]
            needless = any(set(exchange.requests[1:]) < set(chosen) for exchange in found)
            if len(set(named)) == len(named) and not needless:
                found += _exchanges(seating, student, (request, *chosen), asked)
    return found


def mistake(seating: Seating, request: Request) -> str:
    held, student = seating.held[request.student], seating.market.student(request.student)
    if request.add in held:
        return f"{label(student)} is already in {request.add}."
    if request.drop and request.drop not in held:
        return f"{label(student)} is not in {request.drop}."
    return f"{request.add} is cancelled." if request.add in seating.cancelled else ""


def why_impossible(seating: Seating, request: Request) -> str:
    """For a request with no exchange."""
    student = seating.market.student(request.student)
    if found := mistake(seating, request):
        return found
    schedule = _bare_schedule(seating, student, (request,))
    objections = [o for o in seating.objections_to_schedule(student, schedule) if o.code != "link"]
    if not objections and (broken := _broken_links(seating, student, schedule)):
        completed = next(_completions(seating, student, schedule, (request,), (), False), None)
        if completed is None:
            held, link = broken[0]
            return f"{held} is taken with {link.name}, and {label(student)} would have no section of that."
        objections = list(seating.objections_to_schedule(student, completed))
    return " ".join(objection.message for objection in objections)


def _exchanges(
    seating: Seating, student: Student, requests: tuple[Request, ...], asked: Collection[str]
) -> Iterator[Exchange]:
    bare = _bare_schedule(seating, student, requests)
    only_drops = not any(request.add for request in requests)
    options = [bare]
    if _broken_links(seating, student, bare):
        each_way = (_completions(seating, student, bare, requests, asked, free) for free in (True, False))
        options = list(dict.fromkeys(s for way in each_way for s in islice(way, MOST_COMPLETIONS)))
    for schedule in options:
        objections = seating.objections_to_schedule(student, schedule)
        if all(only_drops and objection.code == "requirement" for objection in objections):
            moves = _moves(seating, student, requests, schedule)
            yield Exchange(requests, moves, _uses(seating, moves, keep_minimums=not only_drops))


def _bare_schedule(seating: Seating, student: Student, requests: Sequence[Request]) -> frozenset[str]:
    """With the adds, and without the drops and the parts that were held only to go with them."""
    market = seating.market
    held = set(seating.held[student.id])
    pending = [request.drop for request in requests if request.drop]
    held.difference_update(pending)
    pending = [dropped for dropped in pending if market.section(dropped).is_course]
    while pending and market.links:
        gone = pending.pop()
        for other in sorted(held.difference(student.fixed)):
            is_part = any(other in link.sections for link in market.links.get(gone, ()))
            needs_it = any(gone in link.sections for link in market.links.get(other, ()))
            is_course = market.section(other).is_course
            if (is_part and (needs_it or other not in student.bids)) or (
                not is_course and (is_part or needs_it)
            ):
                held.remove(other)
                pending.append(other)
    return frozenset(held.union(request.add for request in requests if request.add))


def _broken_links(seating: Seating, student: Student, schedule: Collection[str]) -> list[tuple[str, Link]]:
    """Not those that the registrar has overruled."""
    if not seating.market.links:
        return []
    before = schedules.broken_links(seating.market, student, seating.held[student.id])
    return [
        each
        for each in schedules.broken_links(seating.market, student, sorted(schedule))
        if each not in before
    ]


def _completions(
    seating: Seating,
    student: Student,
    bare: frozenset[str],
    requests: Sequence[Request],
    asked: Collection[str],
    only_free: bool,
) -> Iterator[frozenset[str]]:
    """The schedule with a section for each link: one that they hold, else ask for, else like best.

    Only a section that is new to the student brings new parts with it.
    """
    market, held = seating.market, seating.held[student.id]
    barred = {*seating.cancelled, *(request.drop for request in requests)}
    stack = [bare]
    for _ in range(_MOST_TRIES):
        if not stack:
            return
        schedule = stack.pop()
        broken = _broken_links(seating, student, schedule)
        if not broken:
            yield schedule
            continue
        whole, link = broken[0]
        bid_on = [part for part in link.sections if part in student.bids]
        rows = [market.section_index[own] for own in schedule]
        parts = [
            part
            for part in link.sections
            if part not in barred
            and (part in held or whole not in held)
            and (part in held or part in asked or part in bid_on or not bid_on)
            and (part in held or student.may_take(market.section(part)))
            and (part in held or not only_free or seating.enrolled[part] < market.section(part).capacity)
            and not market.clashes[market.section_index[part], rows].any()
        ]
        parts.sort(key=lambda part: (part not in held, part not in asked, -student.bids.get(part, 0), part))
        stack += (schedule | {part} for part in reversed(parts))


def _moves(
    seating: Seating, student: Student, requests: Sequence[Request], schedule: Collection[str]
) -> tuple[Move, ...]:
    asked = [Move(student=student.id, dropped=r.drop, added=r.add, note="as asked") for r in requests]
    held = seating.held[student.id]
    for move in asked:
        held = move.applied_to(held)
    return (*asked, *moves_between(student.id, held, schedule, "linked to a section in the request"))


def _uses(seating: Seating, moves: Sequence[Move], keep_minimums: bool) -> dict[Limit, int]:
    uses = Counter[Limit]()
    for move in moves:
        for section_id, sign in ((move.dropped, -1), (move.added, 1)):
            if section_id is not None:
                uses[Limit("section", section_id)] += sign
                if keep_minimums and seating.market.section(section_id).min_students:
                    uses[Limit("minimum", section_id)] -= sign
                for quota in seating.quotas_on(move.student, section_id):
                    uses[Limit("quota", quota.name)] += sign
    return {limit: amount for limit, amount in uses.items() if amount}
