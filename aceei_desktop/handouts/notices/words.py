"""What a student or an instructor is told. It names no other student, and none of the registrar's notes."""

from collections.abc import Iterator

from aceei_desktop.handouts.cells import when
from aceei_desktop.handouts.plain_schedule import by_class_and_name, name_of
from aceei_desktop.market.units import credit_text
from aceei_desktop.market.wording import section_label
from aceei_desktop.timetable.amending.since import Difference


def period_covered(difference: Difference) -> str:
    """Such as "since 2026-09-03 14:10"."""
    earlier = difference.earlier.amendments
    return f"since {earlier[-1].when:%Y-%m-%d %H:%M}" if earlier else "since the timetable was published"


def alterations(difference: Difference, section_id: str) -> list[str]:
    """Such as "Room: 14 (was 12)"."""
    if section_id not in difference.altered:
        return []
    old, new = (
        {
            "Title": section.title,
            "When": when(section),
            "Room": section.room,
            "With": section.instructor,
            "Credits": credit_text(section.credits),
        }
        for section in (each.market.section(section_id) for each in (difference.earlier, difference.later))
    )
    return [
        f"{name}: {new[name] or 'not set'}" + f" (was {old[name]})" * bool(old[name])
        for name in new
        if new[name] != old[name]
    ]


def notice_lines(difference: Difference, student_id: str) -> Iterator[str]:
    dropped, added, altered = difference.students[student_id]
    for section_id in dropped:
        label = _name(difference, section_id)
        reason = difference.forced.get((student_id, section_id))
        yield f"You are no longer in {label}" + (f": {reason}." if reason else ".")
    for section_id in added:
        yield f"You are now in {_name(difference, section_id)}."
    for section_id in altered:
        changed = ". ".join(alterations(difference, section_id))
        yield f"{_name(difference, section_id)} has changed. {changed}."


def _name(difference: Difference, section_id: str) -> str:
    """As on the schedule. Sections of one name are told apart by their time, or else by their ID."""
    section = difference.section(section_id)
    name, markets = name_of(section), (difference.earlier.market, difference.later.market)
    namesakes = [
        s for market in markets for s in market.sections if name_of(s) == name and s.id != section_id
    ]
    if not namesakes:
        return name
    is_told_by_time = when(section) and all(when(other) != when(section) for other in namesakes)
    return f"{name} ({when(section)})" if is_told_by_time else section_label(section)


def students_to_tell(difference: Difference) -> list[str]:
    """Class by class. Those who have left get no notice."""
    present = (difference.student(s) for s in difference.students if s in difference.later.schedules)
    return [student.id for student in sorted(present, key=by_class_and_name)]
