"""Evens out the sections of each course. Students keep their courses, and nobody's utility falls."""

import numpy as np

from aceei_desktop.timetable.finishing.alternatives import Alternatives, Scope, unlinked_seats
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.free_seats import FreeSeats
from aceei_desktop.timetable.finishing.kernels.arrays import UTILITY, Ints

_NODE_LIMITS = (3_000, 200_000)


def balance(draft: Draft, effort: Effort) -> Draft:
    """In turn, each student takes the smallest classes, which lowers the sum of squared sizes."""
    alternatives = Alternatives(draft.indexed, draft.seats, _scope(draft))
    free = FreeSeats(alternatives, draft.capacity, effort)
    course = draft.indexed.course
    members = [np.flatnonzero(course == each) for each in range(course.max(initial=-1) + 1)]
    widest = max((np.ptp(draft.used[own]) for own in members), default=0)

    def move(student: int, node_limit: int) -> bool:
        own = alternatives.of(student)
        section, held = alternatives.section[own], alternatives.options.held[own].copy()
        # Of two schedules that even the classes alike, the one with fewer moves.
        free.costs.option[own] = alternatives.used[section] - held * (1 + 0.25 / len(section))
        while free.take_cheapest(student, 0.01 / len(section), node_limit):
            added = np.flatnonzero(alternatives.options.held[own] & ~held)
            too_wide = [
                at for at in added if np.ptp(alternatives.used[members[course[section[at]]]]) > widest
            ]
            if not too_wide:
                return True
            alternatives.hold(student, own.start + np.flatnonzero(held))
            free.costs.option[own.start + too_wide[0]] = np.inf
        return False

    for node_limit in _NODE_LIMITS:
        has_moved = True
        while has_moved:
            has_moved, free.is_exact = False, True
            for student in alternatives.movers.tolist():
                if effort.is_spent:
                    return draft.after("balance", alternatives.held, False)
                has_moved |= move(student, node_limit)
        if free.is_exact:
            break
    return draft.after("balance", alternatives.held, free.is_exact)


def _scope(draft: Draft) -> Scope:
    """The other sections of each held course: those bid on, or any open one for a seat given by fallback."""
    indexed, held = draft.indexed, draft.seats

    def courses(seats: Ints) -> Ints:
        return seats // indexed.stride * indexed.stride + indexed.course[seats % indexed.stride]

    seats = [indexed.choosable[np.isin(courses(indexed.choosable), courses(held))]]
    for seat in np.setdiff1d(held, np.union1d(indexed.choosable, indexed.fixed)).tolist():
        student, section = divmod(seat, indexed.stride)
        same = indexed.open_to(student) & (indexed.course == indexed.course[section])
        seats.append(student * indexed.stride + np.flatnonzero(same))
    offered = np.concatenate(seats)
    standalone = offered[np.isin(courses(offered), courses(unlinked_seats(indexed, held)))]
    return Scope(offered, UTILITY, standalone, same_courses=True)
