"""What would place the students who are still short."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, listed_briefly, section_label
from aceei_desktop.timetable.finishing.alternatives import Alternatives, Scope
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.kernels.arrays import MERIT, NOTHING, Flags, Ints
from aceei_desktop.timetable.finishing.optimise import optimise
from aceei_desktop.timetable.finishing.placing import fallback_alternatives, fill_free_seats
from aceei_desktop.timetable.finishing.problem import Goal, Problem
from aceei_desktop.timetable.finishing.steps import Steps


def remedies_for(steps: Steps, draft: Draft) -> tuple[str, ...]:
    if not draft.missing.any() or steps.job.is_stopped():
        return ()
    found = tuple(_remedies(steps, draft))
    return () if steps.job.is_stopped() else found


def _remedies(steps: Steps, draft: Draft) -> Iterator[str]:
    is_short, has_fallback = draft.missing > 0, steps.finishing.fallback
    enlarged, is_least = _with_added_seats(steps, draft)
    added = np.maximum(enlarged.used - draft.capacity, 0)
    yield from _full_periods(draft, added)
    if added.any():
        yield _seats_to_add(draft, enlarged, added, is_least)

    left = enlarged.missing > 0
    if not has_fallback and (silent := is_short & ~draft.answered).any():
        yield f"{_students(draft, silent)} gave no choices."
        left &= ~silent
    if left.any() and is_least:
        why = "no timetable from their choices meets every requirement"
        if has_fallback:
            why = "no timetable meets every requirement unless it takes a choice from them, or breaks a rule"
        yield f"More seats would not be enough for {_students(draft, left)}: {why}."
    if not has_fallback and (
        mended := np.count_nonzero(is_short & ~(fill_free_seats(draft, is_short, steps.job).missing > 0))
    ):
        yield (
            f"Fallback would complete the timetables of {_share(int(mended), is_short)}, "
            "with free seats in sections that they did not choose."
        )


def _with_added_seats(steps: Steps, draft: Draft) -> tuple[Draft, bool]:
    """The timetable that the school's own steps would make if any section could grow, and grew least."""
    indexed, finishing, is_short = draft.indexed, steps.finishing, draft.missing > 0
    if finishing.fallback:
        alternatives, _ = fallback_alternatives(draft, is_short, with_chains=finishing.place != "none")
    else:
        movable = is_short[indexed.choosable // indexed.stride] | (finishing.place != "none")
        protected = NOTHING if finishing.place == "most" and not steps.gave_fewer else MERIT
        alternatives = Alternatives(indexed, draft.seats, Scope(indexed.choosable[movable], protected))
    # Seats are best added where most students want them.
    wanted = np.bincount(
        indexed.goods_of(indexed.bids)[1],
        indexed.weights[indexed.goods_of(indexed.bids)[0]],
        len(draft.capacity),
    )
    goals = [
        Goal(per_missing=is_short.astype(np.int64), purpose=True, promise=True),
        Goal(per_added_seat=np.ones_like(draft.capacity), promise=True),
        Goal(per_added_seat=np.argsort(np.argsort(-wanted, kind="stable"))),
    ]
    is_least = optimise(Problem(alternatives, goals, draft.capacity), steps.effort(0.25))
    return draft.after("place", alternatives.held), is_least


def _full_periods(draft: Draft, added: Ints) -> Iterator[str]:
    """Those with no free seat at all, in which seats must be added."""
    members = defaultdict(list)
    for at, section in enumerate(draft.indexed.sections):
        members[_time_of(section)].append(at)
    for time, sections in sorted(
        members.items(), key=lambda each: (draft.indexed.sections[each[1][0]].meetings, len(each[0]), each[0])
    ):
        lacking = int(added[sections].sum())
        if time and lacking and len(sections) > 1 and not draft.has_room[sections].any():
            yield f"{time} has {counted(lacking, 'seat')} too few."


def _time_of(section: Section) -> str:
    if len(section.periods) == 1:
        period = section.periods[0]
        return f"Period {period}" if len(period) == 1 or period.isdigit() else period
    return "" if section.periods or section.terms else format_meetings(section.meetings)


def _seats_to_add(draft: Draft, enlarged: Draft, added: Ints, is_least: bool) -> str:
    indexed = draft.indexed
    names = [*map(section_label, indexed.sections), *(f"the quota {quota.name}" for quota in indexed.quotas)]
    goods = sorted(np.flatnonzero(added).tolist(), key=lambda good: -added[good])
    where = listed_briefly([f"{added[good]:,} in {names[good]}" for good in goods], most=30)
    is_short = draft.missing > 0
    if mended := int(np.count_nonzero(is_short & (enlarged.missing == 0))):
        result = f"complete the timetables of {_share(mended, is_short)}"
    else:
        result = f"fill {int((draft.missing - enlarged.missing).sum()):,} of the missing seats"
    return f"Adding {counted(int(added.sum()), 'seat')} would {result}: {where}." + " Fewer would not do." * (
        is_least and int(added.sum()) > 1
    )


def _share(number: int, is_short: Flags) -> str:
    total = int(np.count_nonzero(is_short))
    if total == 1:
        return "the student who is short"
    return f"{'all' if number == total else f'{number:,} of the'} {total:,} students who are short"


def _students(draft: Draft, among: Flags) -> str:
    students = [draft.indexed.students[at] for at in np.flatnonzero(among).tolist()]
    names = [f"{student.name} ({student.id})" if student.name else student.id for student in students]
    return listed_briefly(names) if len(names) <= 3 else counted(len(names), "student")
