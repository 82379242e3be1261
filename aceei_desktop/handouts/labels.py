"""What every export says about how far its result can be relied on."""

from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.wording import counted
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable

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


def cautions(timetable: Timetable, *, with_changes: bool = True) -> list[str]:
    """Nothing for a cleared result that is as it was solved."""
    lines = []
    if not timetable.allocation.cleared:
        lines.append("NOT CLEARED: no section is over capacity, but this result is not an exact equilibrium.")
    if with_changes and (finished := len(finishing_changes(timetable))):
        lines.append(f"Finishing the timetable made {counted(finished, 'change')} after the allocation.")
    if with_changes and (by_hand := _count_by_hand(timetable)):
        lines.append(f"The registrar made {counted(by_hand, 'change')} by hand after the allocation.")
    if timetable.amendments:
        lines.append(
            f"As of {_last_amended(timetable)}, after {counted(len(timetable.amendments), 'amendment')}."
        )
    return lines


def result_label(timetable: Timetable) -> str:
    """Such as "cleared and finished and changed by hand", for a program to read."""
    labels = [
        "cleared" if timetable.allocation.cleared else "not cleared",
        "finished" * bool(finishing_changes(timetable) or timetable.allocation.cancelled),
        "amended" * bool(timetable.amendments),
        "changed by hand" * bool(_count_by_hand(timetable)),
    ]
    return " and ".join(filter(None, labels))


def footer_label(timetable: Timetable) -> str:
    """For pages whose readers need no more: the office can still tell which result they came from."""
    labels = [] if timetable.allocation.cleared else ["not cleared"]
    labels += [f"as of {_last_amended(timetable)}"] if timetable.amendments else []
    return f"({', '.join(labels)})" if labels else ""


def finishing_changes(timetable: Timetable) -> list[Change]:
    return [change for change in timetable.changes_in(0) if change.step != "hand"]


def _count_by_hand(timetable: Timetable) -> int:
    return sum(change.step == "hand" for change in timetable.changes)


def _last_amended(timetable: Timetable) -> str:
    return f"{timetable.amendments[-1].when:%Y-%m-%d %H:%M}"
