"""What every export says about how far its result can be relied on."""

from collections.abc import Sequence

from aceei_desktop.analysis.wording import counted
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.timetable.changes import Change

_ENDINGS = {
    "cleared": "Cleared in {}.",
    "stopped": "Not cleared: stopped after {}.",
    "time limit": "Not cleared: the time limit ended the search after {}.",
    "stalled": "Not cleared: the search could do no better after {}.",
}


def ending_sentence(allocation: Allocation) -> str:
    seconds = allocation.solve_seconds
    took = f"{seconds:,.{2 if seconds < 10 else 0}f} s"
    if allocation.settings.backfill and not allocation.cleared:
        return f"Not cleared: empty seats were backfilled after {took}."
    return _ENDINGS[allocation.ending].format(took)


def cautions(allocation: Allocation, changes: Sequence[Change] = ()) -> list[str]:
    """Nothing for a cleared result that is as it was solved."""
    lines = []
    if not allocation.cleared:
        lines.append("NOT CLEARED: no section is over capacity, but this result is not an exact equilibrium.")
    if changes:
        lines.append(f"The registrar made {counted(len(changes), 'change')} by hand after the allocation.")
    return lines
