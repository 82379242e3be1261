"""What would change if a section had more seats, or fewer, on the same lottery."""

from dataclasses import replace

from aceei_desktop.analysis.compare.runs import RunComparison, compare_runs
from aceei_desktop.analysis.compare.solving import solve_unless_stopped
from aceei_desktop.analysis.wording import counted, money_texts
from aceei_desktop.market.units import MAX_CAPACITY
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def what_if_seats(timetable: Timetable, section_id: str, extra: int, job: Job | None = None) -> RunComparison:
    """Compares two solved allocations: changes by hand are in neither."""
    market, allocation = timetable.market, timetable.allocation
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
    changed = replace(market, sections=sections)
    solved = solve_unless_stopped(changed, allocation.settings, job or Job())
    comparison = compare_runs(Timetable(market, allocation), Timetable(changed, solved))

    old_price, new_price = money_texts(market, allocation.prices[section_id], solved.prices[section_id])
    joining = sum(section_id in move.gained for move in comparison.moves)
    leaving = sum(section_id in move.lost for move in comparison.moves)
    lead = (
        f"With {counted(capacity, 'seat')} in place of {section.capacity:,}, on the same lottery, "
        f"{section_id} would cost {new_price} (now {old_price}); {counted(joining, 'student')} would join it "
        f"and {leaving:,} would leave."
    )
    aside = " Changes by hand are left out." if timetable.changes else ""
    return replace(comparison, summary=f"{lead} {comparison.summary}{aside}")
