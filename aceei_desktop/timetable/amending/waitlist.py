"""Who waits for a seat, who is next, and what becomes of a request when the seats around it change."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from aceei_desktop.market.schedules import clashing_pairs
from aceei_desktop.timetable.amending.chains import Spare
from aceei_desktop.timetable.amending.exchanges import exchanges
from aceei_desktop.timetable.amending.renames import Renames
from aceei_desktop.timetable.amending.round import obstacle, open_seating
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.seating import Seating


class Waiting(NamedTuple):
    """`place` is in the line for that section, from 1. With no `obstacle`, the student is next."""

    request: Request
    place: int
    obstacle: str


def waiting_lines(timetable: Timetable) -> list[Waiting]:
    """The waitlist in turn. A free seat is counted for the first in line who can take it."""
    if not timetable.waitlist:
        return []
    seating = open_seating(timetable.market, timetable.schedules, timetable.cancelled, timetable.finishing)
    free, unclaimed = Spare(seating), Spare(seating)
    requests_of = defaultdict(list)
    for request in timetable.waitlist:
        requests_of[request.student].append(request)
    places: dict[str | None, int] = defaultdict(int)
    served: set[str] = set()
    lines = []
    for request in timetable.waitlist:
        places[request.add] += 1
        ways = exchanges(seating, request, requests_of[request.student])
        reason = obstacle(seating, free, request, ways)
        way = next((way for way in ways if not unclaimed.overdrawn(way.uses)), None)
        if not reason and request.student in served:
            reason = "An earlier request of theirs can be granted first."
        elif not reason and way is None:
            reason = "The free seats go to those ahead."
        elif way is not None:
            served.add(request.student)
            for limit, amount in way.uses.items():
                unclaimed[limit] -= max(amount, 0)
        lines.append(Waiting(request, places[request.add], reason))
    return lines


def followed(
    requests: Iterable[Request], changes: Sequence[Change], seating: Seating, renames: Renames | None = None
) -> Iterator[Request]:
    """The requests that still make sense after these changes. `seating` is as they left it.

    One whose drop was taken away now drops the seat that was given for it, if there is one.
    """
    market, renames = seating.market, renames or Renames({}, {})
    moves_of = defaultdict(list)
    for move in (move for change in changes for move in change.moves):
        moves_of[move.student].append(move)
    for request in requests:
        student = renames.students.get(request.student, request.student)
        drop, add = (name and renames.sections.get(name, name) for name in (request.drop, request.add))
        if (
            add is None
            or student not in market.student_index
            or add not in market.section_index
            or add in seating.held[student]
        ):
            continue
        if drop and drop not in seating.held[student]:
            given = {m.added: m.dropped for m in moves_of[student] if m.added in seating.held[student]}
            ranked = (
                (not clashing_pairs(market, (add, new)), old != drop, new) for new, old in given.items()
            )
            drop = min(ranked)[-1] if given else None
        yield replace(request, student=student, drop=drop, add=add)
