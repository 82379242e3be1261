"""What would change if a section had more seats, or fewer, on the same lottery."""

from dataclasses import replace
from itertools import takewhile

from aceei_desktop.analysis.compare.runs import RunComparison, compare_runs
from aceei_desktop.analysis.compare.solving import finished, solve_unless_stopped
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import MAX_CAPACITY
from aceei_desktop.market.wording import counted, money_texts, section_label
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def what_if_seats(timetable: Timetable, section_id: str, extra: int, job: Job | None = None) -> RunComparison:
    """Compares two runs of the school's procedure on the present market. Later changes are in neither."""
    market, working = timetable.market, job or Job()
    section = market.section(section_id)
    capacity, fixed = (
        section.capacity + extra,
        sum(section_id in student.fixed for student in market.students),
    )
    if not fixed <= capacity <= MAX_CAPACITY:
        raise InputError(
            f"{section_id} cannot have {capacity:,} seats: it has {section.capacity:,}, "
            f"{fixed:,} of them fixed. "
            f"Give a change from {fixed - section.capacity:,} to {MAX_CAPACITY - section.capacity:,}."
        )
    sections = tuple(replace(s, capacity=capacity) if s is section else s for s in market.sections)

    def run(of: Market) -> Timetable:
        allocation = solve_unless_stopped(of, timetable.allocation.settings, working)
        return finished(of, allocation, timetable.finishing, working.is_stopped)

    by_procedure = tuple(takewhile(lambda change: change.step != "hand", timetable.changes_in(0)))
    before = (
        replace(timetable.as_of(0), changes=by_procedure)
        if timetable.solved_market is market
        else run(market)
    )
    after = run(replace(market, sections=sections))
    comparison = compare_runs(before, after)

    old_price, new_price = money_texts(
        market, *(each.allocation.prices[section_id] for each in (before, after))
    )
    joining = sum(section_id in move.gained for move in comparison.moves)
    leaving = sum(section_id in move.lost for move in comparison.moves)
    lead = (
        f"With {counted(capacity, 'seat')} in place of {section.capacity:,}, on the same lottery, "
        f"{section_label(section)} would cost {new_price} (now {old_price}); "
        f"{counted(joining, 'student')} would join it and {leaving:,} would leave."
    )
    is_changed = timetable.amendments or len(by_procedure) < len(timetable.changes)
    aside = " Changes by hand and requests are left out." if is_changed else ""
    return replace(comparison, conclusion=lead, details=comparison.summary + aside)
