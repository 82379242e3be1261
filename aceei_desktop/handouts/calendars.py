"""An .ics calendar for each student. It holds only days and times that the school gave."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.handouts.labels import result_label
from aceei_desktop.handouts.plain_schedule import name_of, teachers_of
from aceei_desktop.handouts.slots import in_order
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import APP_NAME, VERSION
from aceei_desktop.timetable.model import Timetable

if TYPE_CHECKING:
    from icalendar import Event

TermDates = Mapping[str, tuple[date, date]]
"""The first and last day of each term. The name "" stands for sections that have no term."""

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+")


def why_no_calendars(timetable: Timetable) -> str:
    if _timed(timetable):
        return ""
    return "A calendar needs days and times, and no section with students has Meetings."


def undated_terms(timetable: Timetable) -> list[str]:
    """The terms whose dates must be asked for, since some section in them lacks Starts or Ends."""
    undated = (section for section in _timed(timetable) if not (section.starts and section.ends))
    return in_order(term for section in undated for term in section.terms or ("",))


def check_term_dates(timetable: Timetable, dates: TermDates) -> None:
    if reason := why_no_calendars(timetable):
        raise InputError(f"{reason} Hand out the plain schedules instead.")
    given = {term.casefold() for term in dates}
    for term in undated_terms(timetable):
        if term.casefold() not in given:
            raise InputError(
                f"A calendar needs the first and last day of {term or 'teaching'}. Give --term-dates "
                f'"{term and f"{term}="}YYYY-MM-DD..YYYY-MM-DD", or fill in each section\'s Starts and Ends.'
            )
    for term, (first, last) in dates.items():
        if last < first:
            raise InputError(f"{term or 'Teaching'} would end on {last}, before it starts on {first}.")
    for section in _timed(timetable):
        if not any(first <= last for _, first, last in _spans(section, dates)):
            raise InputError(
                f"The Starts or Ends of {section.id} is outside the dates of its term. Correct either."
            )


def write_calendars(timetable: Timetable, folder: Path, job: Job | None, dates: TermDates) -> None:
    """Times have no zone, so each shows as written, all year round."""
    from icalendar import Calendar  # Slow to import, and seldom needed.

    job, students = job or Job(), timetable.market.students
    check_term_dates(timetable, dates)
    events = {section.id: list(_events(section, dates)) for section in _timed(timetable)}
    with new_folder(folder) as scratch:
        for done, (student, name) in enumerate(
            zip(students, file_names(s.id for s in students), strict=True)
        ):
            job.advance(done, len(students))
            calendar = Calendar()
            calendar.add("prodid", f"-//{APP_NAME}//{VERSION}//EN")
            calendar.add("version", "2.0")
            calendar.add("x-wr-calname", _one_line(f"Schedule of {student.name or student.id}"))
            calendar.add("x-wr-caldesc", f"Result: {result_label(timetable)}")
            for held in timetable.schedules[student.id]:
                calendar.subcomponents += events.get(held, ())
            if calendar.subcomponents:  # The format does not allow an empty calendar.
                (scratch / f"{name}.ics").write_bytes(calendar.to_ical())
        job.check()


def left_out_note(timetable: Timetable) -> str:
    timed = {section.id for section in _timed(timetable)}
    untimed = sum(bool(roster) for held, roster in timetable.rosters.items() if held not in timed)
    without = sum(timed.isdisjoint(held) for held in timetable.schedules.values())
    notes = [
        f"Sections left out, since they have no times: {untimed:,}." * bool(untimed),
        f"Students with no calendar, since it would be empty: {without:,}." * bool(without),
    ]
    return " ".join(filter(None, notes))


def _timed(timetable: Timetable) -> list[Section]:
    return [s for s in timetable.market.sections if s.meetings and timetable.enrolled[s.id]]


def _spans(section: Section, dates: TermDates) -> list[tuple[str, date, date]]:
    """By term. Terms that overlap give no day twice."""
    if section.starts and section.ends:
        return [("", section.starts, section.ends)]
    known = {term.casefold(): span for term, span in dates.items()}
    spans, taken = [], date.min
    for term in sorted({term.casefold() for term in section.terms or ("",)}, key=known.__getitem__):
        first, last = known[term]
        first = max(first, section.starts or first, taken + timedelta(days=1))
        spans.append((term, first, min(last, section.ends or last)))
        taken = max(taken, min(last, date.max - timedelta(days=1)))
    return spans


def _events(section: Section, dates: TermDates) -> Iterator["Event"]:
    from icalendar import Event

    about = [section.id * bool(section.title), teachers_of(section) and f"with {teachers_of(section)}"]
    for term, first, last in _spans(section, dates):
        for number, meeting in enumerate(section.meetings):
            wait = timedelta(days=(meeting.day - first.weekday()) % 7)
            if wait > last - first:
                continue
            midnight = datetime.combine(first + wait, time())
            event = Event()
            # A second import then corrects an event, and does not double it.
            identity = repr((section.id, term, first.year, first.month, number)).encode()
            event.add("uid", f"{hashlib.sha256(identity).hexdigest()[:32]}@aceei-desktop")
            event.add("dtstamp", datetime.now(UTC))
            event.add("dtstart", midnight + timedelta(minutes=meeting.start))
            event.add("dtend", midnight + timedelta(minutes=meeting.end))
            event.add("rrule", {"freq": "weekly", "count": (last - first - wait).days // 7 + 1})
            texts = {
                "summary": name_of(section),
                "location": section.room,
                "description": ", ".join(filter(None, about)),
            }
            for field, text in texts.items():
                if text:
                    event.add(field, _one_line(text))
            yield event


def _one_line(text: str) -> str:
    return _CONTROLS.sub(" ", text)
