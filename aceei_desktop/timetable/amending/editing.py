"""Carrying a timetable over to an edited market."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from aceei_desktop.market.model import Market, Student
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.conflicts import Conflicts
from aceei_desktop.timetable.amending.displacing import displace
from aceei_desktop.timetable.amending.renames import Renames
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.seating import Seating


class Forced(NamedTuple):
    """`unplaced` are the students who lost a seat or are new, the luckiest first."""

    change: Change | None
    unplaced: list[str]
    is_proved: bool


def reopened_by(timetable: Timetable, market: Market) -> tuple[str, ...]:
    """A cancelled section runs after all if its minimum is lowered, or somebody is fixed in it."""
    fixed = {section_id for student in market.students for section_id in student.fixed}
    return tuple(
        section_id
        for section_id in sorted(timetable.cancelled.intersection(market.section_index))
        if section_id in fixed
        or market.section(section_id).min_students < timetable.market.section(section_id).min_students
    )


def force_edit(
    before: Timetable, seating: Seating, renames: Renames, luckiest_first: Sequence[str], job: Job
) -> Forced:
    """All that the edit forces, as one change. `seating` has the old seats, in the edited market."""
    market = seating.market
    carried, moves = _carried_over(before, market, renames)
    conflicts = Conflicts(before, Seating(market, carried, seating.cancelled), renames)
    lost, gained, is_proved = displace(conflicts, luckiest_first, job)
    made = {(move.student, move.added): move for move in moves if move.added}
    for (student_id, section_id), reason in lost.items():
        if renamed := made.get((student_id, section_id)):
            moves.remove(renamed)
            if renamed.dropped:
                moves.append(replace(renamed, added=None, note=reason))
        else:
            moves.append(Move(student=student_id, dropped=section_id, note=reason))
    moves += (
        Move(student=s, added=part, note="it goes with another of their sections") for s, part in gained
    )
    gone = before.market.section_index.keys() - market.section_index.keys() - renames.sections.keys()
    fewer = (s for s, held in before.schedules.items() if not gone.isdisjoint(held))
    losers = {student_id for student_id, _ in lost} | {renames.students.get(s, s) for s in fewer}
    newcomers = market.student_index.keys() - before.schedules.keys() - set(renames.students.values())
    unplaced = [s for s in luckiest_first if s in losers or s in newcomers]
    change = _with_chairs(seating, sorted(moves, key=lambda move: move.student)) if moves else None
    return Forced(change, unplaced, is_proved)


def has_new_wishes(old: Student, new: Student, renames: Renames) -> bool:
    """Whether the student's own row now lets them have something that it did not."""
    was, now = ((s.loads, s.groups, s.completed) for s in (old, new))
    return was != now or not new.bids.keys() <= set(renames.applied_to(old.bids))


def _carried_over(
    before: Timetable, market: Market, renames: Renames
) -> tuple[dict[str, tuple[str, ...]], list[Move]]:
    """The schedules under their new IDs, without what has left, and with the new fixed seats."""
    carried: dict[str, tuple[str, ...]] = dict.fromkeys(market.student_index, ())
    was_fixed: dict[str, tuple[str, ...]] = {}
    moves: list[Move] = []
    for old_id, schedule in before.schedules.items():
        new_id = renames.students.get(old_id, old_id)
        if new_id not in carried:
            moves += (Move(student=old_id, dropped=held, note="the student has left") for held in schedule)
            continue
        was_fixed[new_id] = renames.applied_to(before.market.student(old_id).fixed)
        for held in schedule:
            now = renames.sections.get(held, held)
            if now not in market.section_index:
                moves.append(Move(student=old_id, dropped=held, note=f"{held} is cancelled"))
                continue
            carried[new_id] += (now,)
            if new_id != old_id:
                moves.append(Move(student=old_id, dropped=held, note=f"the student's ID is now {new_id}"))
                moves.append(Move(student=new_id, added=now, note=f"the student's ID was {old_id}"))
            elif now != held:
                moves.append(
                    Move(student=old_id, dropped=held, added=now, note=f"{held} is now called {now}")
                )
    for student in market.students:
        for fixed in sorted(
            set(student.fixed).difference(was_fixed.get(student.id, ()), carried[student.id])
        ):
            carried[student.id] += (fixed,)
            moves.append(Move(student=student.id, added=fixed, note="it is a fixed seat"))
    return {student_id: tuple(sorted(schedule)) for student_id, schedule in carried.items()}, moves


def _with_chairs(seating: Seating, moves: list[Move]) -> Change:
    """A room keeps its added chairs under a new ID."""
    seats, quota_seats = seating.overflow(Change(tuple(moves)))
    for index, move in enumerate(moves):
        quotas = [
            quota.name for quota in seating.quotas_on(move.student, move.added) if not quota.is_reservation
        ]
        if move.added and (seats[move.added] > 0 or any(quota_seats[name] > 0 for name in quotas)):
            moves[index] = replace(move, chair=True)
            seats[move.added] -= 1
            quota_seats.subtract(quotas)
    return Change(tuple(moves), "edit")
