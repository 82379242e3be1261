"""The steps that give students seats: place, release, rescue and fall back. Each is its list of goals."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing.alternatives import Alternatives, Scope, open_seats
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.free_seats import FreeSeats, fallback_scope
from aceei_desktop.timetable.finishing.kernels.arrays import MERIT, MISSING, NOTHING, UTILITY, Flags, Ints
from aceei_desktop.timetable.finishing.optimise import optimise, relaxed_use
from aceei_desktop.timetable.finishing.problem import Goal, Problem, weight_unit

_MOST_UNBID_OPTIONS = 1_000_000


def place(draft: Draft, effort: Effort, *, may_move_down: bool, gave_fewer: Collection[str] = ()) -> Draft:
    indexed, is_short = draft.indexed, draft.missing > 0
    is_short &= np.isin(np.arange(len(is_short)), indexed.choosable // indexed.stride)
    if not is_short.any():
        return draft
    alternatives = Alternatives(
        indexed, draft.seats, Scope(indexed.choosable, NOTHING if may_move_down else MERIT)
    )
    goals = [_fewest_missing(is_short)]
    if may_move_down:
        is_full = np.array([student.id not in gave_fewer for student in indexed.students])
        goals = [
            _fewest_missing(is_short & is_full),
            Goal(per_down=np.ones_like(draft.luck), promise=True),
            Goal(per_lost=1, promise=True),
            Goal(per_down=draft.luck, promise=True),
            _fewest_missing(is_short & ~is_full),
        ]
    weights = alternatives.options.weight // weight_unit(alternatives)
    goals += [
        Goal(per_missing=draft.luck * is_short),
        Goal(per_option=-weights * is_short[alternatives.student]),
        _minimums(draft),
        _fewest_moves(alternatives),
    ]
    if optimise(Problem(alternatives, goals, draft.capacity), effort):
        return draft.after("place", alternatives.held)
    # A search that was cut short may have left a free seat that a short student can simply take.
    alternatives = Alternatives(indexed, alternatives.held, Scope(indexed.choosable, MERIT))
    free = FreeSeats(alternatives, draft.capacity)
    free.costs.terms[:, MISSING] = len(indexed.sections) + 1
    for student in draft.luckiest_first(is_short):
        if not effort.job.is_stopped():
            own = alternatives.of(student)
            free.costs.option[own] = np.where(alternatives.options.held[own], -1, 1)
            free.take_cheapest(student, 0.5)
    return draft.after("place", alternatives.held, is_proved=False)


def release(draft: Draft, effort: Effort) -> Draft:
    """In the lottery's order, the short first, students take released seats and those so left."""
    indexed = draft.indexed
    opened = np.zeros(len(indexed.sections), np.bool_)
    for good, quota in enumerate(indexed.quotas, len(indexed.sections)):
        if draft.capacity[good] > quota.seats:
            opened[[indexed.section_number[section_id] for section_id in quota.sections]] = True
    if not opened.any():
        return draft
    alternatives = Alternatives(indexed, draft.seats, Scope(indexed.choosable, MERIT))
    free = FreeSeats(alternatives, draft.capacity, effort)
    order = draft.luckiest_first(draft.missing > 0) + draft.luckiest_first(draft.missing == 0)
    has_moved = True
    while has_moved and not effort.is_spent:
        has_moved = False
        for student in order:
            own = alternatives.of(student)
            section, held = alternatives.section[own], alternatives.options.held[own].copy()
            is_on_offer = ~held & opened[section] & (alternatives.used[section] < draft.capacity[section])
            if is_on_offer.any() and not effort.is_spent and free.take_best_bids(student):
                opened[section[held & ~alternatives.options.held[own]]] = has_moved = True
    return draft.after("release", alternatives.held, free.is_exact and not effort.is_spent)


def rescue(draft: Draft, effort: Effort, *, may_fall_short: bool) -> Draft:
    """Nobody moves for a class that stays too small, unless `may_fall_short`: fallback may do the rest."""
    urgency, rescued = _urgency(draft), draft
    while urgency.any():
        alternatives = Alternatives(draft.indexed, draft.seats, Scope(draft.indexed.choosable, MERIT))
        goals = [
            Goal(per_seat_below_minimum=urgency, purpose=True, promise=True),
            _fewest_moves(alternatives),
        ]
        is_proved = optimise(Problem(alternatives, goals, draft.capacity), effort)
        rescued = draft.after("rescue", alternatives.held, is_proved)
        in_vain = (urgency > 0) & (rescued.below_minimum > 0) & (rescued.below_minimum < draft.below_minimum)
        if may_fall_short or not in_vain.any():
            return rescued
        urgency[in_vain] = 0
    return replace(draft, unproved=rescued.unproved)


def fall_back(draft: Draft, effort: Effort, *, with_chains: bool) -> Draft:
    """`with_chains` lets the others make equally good moves, to make room."""
    is_short = draft.missing > 0
    if not is_short.any():
        return draft
    alternatives, is_whole = fallback_alternatives(draft, is_short, with_chains=with_chains)
    goals = [
        _fewest_missing(is_short & draft.answered),
        _fewest_missing(is_short & ~draft.answered),
        Goal(per_missing=draft.luck * is_short),
        Goal(per_option=(alternatives.is_unbid & is_short[alternatives.student]).astype(np.int64)),
        _minimums(draft),
        Goal(
            per_option=np.where(alternatives.is_unbid & ~alternatives.options.held, 0, _moves(alternatives))
        ),
    ]
    order = draft.luckiest_first(is_short & draft.answered) + draft.luckiest_first(is_short & ~draft.answered)
    before = alternatives.options.held.copy()
    _serve(alternatives, draft, order, effort.job)
    start = alternatives.options.held.copy()
    alternatives.hold_all(before)
    is_proved = optimise(Problem(alternatives, goals, draft.capacity), effort, start)
    # The goals leave it open which free seats are used; this spreads the students over the emptiest classes.
    _serve(alternatives, draft, order, effort.job)
    return draft.after("fallback", alternatives.held, is_proved and is_whole and not effort.job.is_stopped())


def fill_free_seats(draft: Draft, among: Flags, job: Job, protected: int = UTILITY) -> Draft:
    """Fallback with no search across students, which is quick."""
    is_short = among & (draft.missing > 0)
    if not is_short.any():
        return draft
    alternatives, _ = fallback_alternatives(draft, is_short, with_chains=False)
    alternatives.options = alternatives.options._replace(protected=protected)
    _serve(alternatives, draft, draft.luckiest_first(is_short), job)
    return draft.after("fallback", alternatives.held)


def least_below_minimum(draft: Draft, effort: Effort, may_be_seated: Flags) -> Ints | None:
    """A quick and hopeful stand-in for all the steps: these students go wherever they save a class.

    By good: the students that it would still lack. None if there is no quick answer.
    """
    if not draft.below_minimum.any():
        return draft.below_minimum
    is_short = may_be_seated & (draft.missing > 0)
    alternatives, _ = fallback_alternatives(draft, is_short, with_chains=True)
    urgency = _urgency(draft)
    # An unbid seat pays only if it both fills a gap and is needed by the class.
    seat = 2 * int(urgency.max()) * is_short
    goal = Goal(
        per_missing=seat,
        per_option=seat[alternatives.student] * alternatives.is_unbid,
        per_seat_below_minimum=urgency,
    )
    used = relaxed_use(Problem(alternatives, [goal], draft.capacity), effort)
    return None if used is None else np.ceil(draft.indexed.minimum - used - 0.01).clip(min=0).astype(np.int64)


def fallback_alternatives(draft: Draft, is_short: Flags, *, with_chains: bool) -> tuple[Alternatives, bool]:
    """Also whether every open section is among them: where there are too many, each student gets a part."""
    indexed, students = draft.indexed, np.flatnonzero(is_short)
    sections = np.ones_like(draft.has_room)
    parts = -(-len(students) * len(sections) // _MOST_UNBID_OPTIONS)
    if parts > 1:
        turn = np.cumsum(draft.has_room) % parts
        unbid = np.concatenate(
            [open_seats(indexed, students[at::parts], draft.has_room & (turn == at)) for at in range(parts)]
        )
    else:
        unbid = open_seats(indexed, students, sections)
    bid_on = (
        indexed.choosable if with_chains else indexed.choosable[is_short[indexed.choosable // indexed.stride]]
    )
    return Alternatives(indexed, draft.seats, fallback_scope(indexed, bid_on, unbid)), parts <= 1


def _serve(alternatives: Alternatives, draft: Draft, students: list[int], job: Job) -> None:
    free = FreeSeats(alternatives, draft.capacity)
    for student in students:
        if not job.is_stopped():
            free.take_fallback(student)


def _fewest_missing(among: Flags) -> Goal:
    return Goal(per_missing=among.astype(np.int64), purpose=True, promise=True)


def _minimums(draft: Draft) -> Goal:
    return Goal(per_seat_below_minimum=_urgency(draft))


def _urgency(draft: Draft) -> Ints:
    """Higher for a class that lacks fewer. No two are equal, or each could get half of what it needs."""
    lacking = np.flatnonzero(draft.below_minimum)
    urgency = np.zeros_like(draft.below_minimum)
    urgency[lacking[np.argsort(draft.below_minimum[lacking], kind="stable")]] = np.arange(len(lacking), 0, -1)
    return urgency


def _fewest_moves(alternatives: Alternatives) -> Goal:
    return Goal(per_option=_moves(alternatives))


def _moves(alternatives: Alternatives) -> Ints:
    return np.where(alternatives.options.held, -1, 1)
