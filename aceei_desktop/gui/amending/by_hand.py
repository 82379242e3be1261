"""Making a change by hand, and taking one back. In a published run, each is an amendment."""

from dataclasses import replace

from aceei_desktop.files.project import Run
from aceei_desktop.gui.amending.signing import remembered_name
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.run import by_hand
from aceei_desktop.timetable.changes import Change, Move


def with_change(run: Run, change: Change) -> Run:
    timetable = run.timetable
    if run.published or timetable.amendments:
        return replace(run, timetable=by_hand(timetable, change, who=remembered_name()))
    return replace(run, timetable=replace(timetable, changes=(*timetable.changes, change)))


def without_change(run: Run, at: int) -> Run:
    """People may have been told of a published change, so it stays, and its reverse is added."""
    timetable, change = run.timetable, run.changes[at]
    try:
        if run.published or timetable.amendments:
            note = "takes back a change by hand"
            moves = (
                Move(student=m.student, dropped=m.added, added=m.dropped, note=note) for m in change.moves
            )
            return with_change(run, Change(tuple(moves)[::-1]))
        timetable = replace(timetable, changes=run.changes[:at] + run.changes[at + 1 :])
        timetable.check()
    except InputError as error:
        raise InputError(f"A later change depends on this one ({change}). Take that back first.") from error
    return replace(run, timetable=timetable)
