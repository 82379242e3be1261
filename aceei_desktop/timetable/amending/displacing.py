"""Who must give up a seat after an edit: the fewest, and of those the unluckiest."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from aceei_desktop.market.model import Student
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.conflicts import Bound, Conflicts, Problem, Seat


class Displacement(NamedTuple):
    """`lost` gives a clause for each seat. `gained` are parts that keep a linked section whole."""

    lost: dict[Seat, str]
    gained: list[Seat]
    is_proved: bool = True


def displace(conflicts: Conflicts, luckiest_first: Sequence[str], job: Job) -> Displacement:
    problem = _problem(conflicts, luckiest_first)
    if _is_only_too_many(problem):
        return Displacement(dict(_unluckiest(conflicts, problem, luckiest_first)), [])
    from aceei_desktop.timetable.amending.fewest import fewest_lost  # CP-SAT is slow to import.

    lost, gained, is_proved = fewest_lost(conflicts.seating, problem, luckiest_first, job)
    held = {(s, section) for s in luckiest_first for section in conflicts.seating.held[s]}
    after = held.union(gained).difference(lost)
    reasons: dict[Seat, str] = {}
    for bound in sorted(problem.bounds, key=lambda bound: bound.most > 0):
        total = sum(count for seat, count in bound.counts.items() if seat in after)
        for seat in lost.intersection(bound.counts):
            if total + bound.counts[seat] > bound.most:
                reasons.setdefault(seat, bound.reason)
    for seat, parts, reason in problem.needs:
        if seat in lost and after.isdisjoint(parts):
            reasons.setdefault(seat, reason)
    other = "it does not fit with the sections that go together"
    return Displacement({seat: reasons.get(seat, other) for seat in sorted(lost)}, gained, is_proved)


def _is_only_too_many(problem: Problem) -> bool:
    """Whether each bound is a head count, and no seat is in two, so that there is nothing to search for."""
    seats = [seat for bound in problem.bounds for seat in bound.counts]
    heads = (
        len({student_id for student_id, _ in bound.counts}) == sum(bound.counts.values())
        for bound in problem.bounds
    )
    return not problem.needs and len(set(seats)) == len(seats) and all(heads)


def _unluckiest(
    conflicts: Conflicts, problem: Problem, luckiest_first: Sequence[str]
) -> Iterator[tuple[Seat, str]]:
    market, place = conflicts.seating.market, {student_id: at for at, student_id in enumerate(luckiest_first)}
    for bound in problem.bounds:
        movable = [seat for seat in bound.counts if seat[1] not in market.student(seat[0]).fixed]
        movable.sort(key=lambda seat: -place[seat[0]])
        yield from ((seat, bound.reason) for seat in movable[: len(bound.counts) - bound.most])


def _problem(conflicts: Conflicts, student_ids: Sequence[str]) -> Problem:
    seating = conflicts.seating
    market = seating.market
    students = list(map(market.student, student_ids))
    seats = [(student_id, section) for student_id in student_ids for section in seating.held[student_id]]
    bounds = list(_rooms_and_quotas(conflicts, seats))
    for student in filter(conflicts.concerns, students):
        bounds += _broken(conflicts.own_bounds(student))
        bounds += (Bound({(student.id, s): 1}, 0, why) for s, why in conflicts.barred(student).items())
    touched = {student_id for bound in bounds for student_id, _ in bound.counts}
    offered: list[Seat] = []
    needs: list[tuple[Seat, list[Seat], str]] = []
    for student in students:
        held = seating.held[student.id]
        own_needs = list(_needs(conflicts, student, held))
        if student.id in touched or any(not any(s in held for _, s in parts) for _, parts, _ in own_needs):
            parts = _parts_on_offer(conflicts, student)
            offered += ((student.id, part) for part in parts)
            needs += _needs(conflicts, student, (*held, *parts))
            bounds += _broken(conflicts.own_bounds(student, parts)) if parts else ()
    on_offer = set(offered)
    for bound in _rooms_and_quotas(conflicts, seats + offered) if offered else ():
        bounds += _only_free_seats(bound, on_offer)
    return Problem(bounds, offered, needs)


def _broken(bounds: Iterator[Bound]) -> Iterator[Bound]:
    return (bound for bound in bounds if sum(bound.counts.values()) > bound.most)


def _rooms_and_quotas(conflicts: Conflicts, seats: Sequence[Seat]) -> Iterator[Bound]:
    """Those that these seats would overfill."""
    seating = conflicts.seating
    seats_in = defaultdict(list)
    for seat in seats:
        seats_in[seat[1]].append(seat)
    for section_id in sorted(seats_in):
        if len(seats_in[section_id]) > (most := conflicts.most_seats(section_id)):
            reason = f"{section_id} has room for only {most}" if most else f"{section_id} is cancelled"
            yield Bound(dict.fromkeys(seats_in[section_id], 1), most, reason)
    most_of = conflicts.most_of_quotas() if seating.quotas else {}
    for quota in seating.quotas:
        counted = [seat for s in sorted(quota.sections) for seat in seats_in[s] if seat[0] in quota.students]
        if len(counted) > most_of[quota.name]:
            reason = (
                f"seats are reserved by {quota.name}" if quota.is_reservation else f"{quota.name} is used up"
            )
            yield Bound(dict.fromkeys(counted, 1), most_of[quota.name], reason)


def _only_free_seats(bound: Bound, offered: Collection[Seat]) -> Iterator[Bound]:
    """An offered part takes a free seat, or that of its own student. It never costs anyone else theirs."""
    holding = Counter(seat[0] for seat in bound.counts if seat not in offered)
    free = bound.most - holding.total()
    if free < 0:
        yield bound
    takers = [seat for seat in bound.counts if seat in offered]
    yield Bound({seat: 1 for seat in takers if seat[0] not in holding}, max(free, 0), bound.reason)
    for student_id in dict.fromkeys(seat[0] for seat in takers if seat[0] in holding):
        yield Bound(
            {seat: 1 for seat in bound.counts if seat[0] == student_id}, holding[student_id], bound.reason
        )


def _needs(
    conflicts: Conflicts, student: Student, seats: Sequence[str]
) -> Iterator[tuple[Seat, list[Seat], str]]:
    links = conflicts.seating.market.links
    for section_id in seats:
        for link in conflicts.links(student, section_id):
            parts = [(student.id, part) for part in link.sections if part in seats]
            yield (
                (student.id, section_id),
                parts,
                f"it is taken with {link.name}, and no seat in that can be had",
            )
    for part in sorted(conflicts.mere_parts(student).intersection(seats)):
        wholes = [(student.id, s) for s in seats if any(part in link.sections for link in links.get(s, ()))]
        yield (student.id, part), wholes, "it was held only to go with another section"


def _parts_on_offer(conflicts: Conflicts, student: Student) -> list[str]:
    """The sections that could meet a link of one that the student holds, or of another such."""
    seating = conflicts.seating
    held = seating.held[student.id]
    found: dict[str, None] = {}
    pending = list(held)
    while pending:
        for link in conflicts.links(student, pending.pop()):
            for part in [s for s in link.sections if s in student.bids] or link.sections:
                is_open = part not in seating.cancelled and student.may_take(seating.market.section(part))
                if is_open and part not in held and part not in found:
                    found[part] = None
                    pending.append(part)
    return sorted(found)
