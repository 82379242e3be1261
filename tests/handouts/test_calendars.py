from datetime import date, datetime, timedelta

import pytest
from dateutil.rrule import rrulestr
from icalendar import Calendar

from aceei_desktop.handouts.calendars import left_out_note, undated_terms, write_calendars
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.support.errors import InputError
from tests.handouts.school import FINISHED
from tests.handouts.test_plain_handouts import seated

MEETINGS = (Meeting(0, 540, 600), Meeting(2, 1380, 1440))
DATES = {
    "fall": (date(2027, 9, 1), date(2027, 9, 20)),
    "Late fall": (date(2027, 9, 13), date(2027, 9, 28)),
    "Spring": (date(2028, 1, 4), date(2028, 1, 16)),
}


def holding(*sections):
    return seated(sections, [Student("s"), Student("idle")], {"s": tuple(s.id for s in sections)})


def events_in(folder):
    return Calendar.from_ical((folder / "s.ics").read_bytes()).walk("VEVENT")


@pytest.mark.parametrize(
    "about",
    [
        {"terms": ("Fall",)},
        {"terms": ("Spring", "Fall")},
        {"terms": ("Late fall", "Fall")},
        {"terms": ("Fall", "Spring"), "starts": date(2027, 9, 7)},
        {"terms": ("Fall", "Spring"), "ends": date(2027, 9, 8)},
        {"starts": date(2027, 3, 2), "ends": date(2027, 3, 4)},
    ],
)
def test_a_calendar_has_each_meeting_once_and_no_other(tmp_path, about):
    section = Section("X", 1, meetings=MEETINGS, **about)
    write_calendars(holding(section), tmp_path, None, DATES)
    found = [
        (start, start + (event["dtend"].dt - event["dtstart"].dt))
        for event in events_in(tmp_path)
        for start in rrulestr(event["rrule"].to_ical().decode(), dtstart=event["dtstart"].dt)
    ]
    spans = [span for term, span in DATES.items() if term.lower() in map(str.lower, section.terms)]
    expected = [
        (day + timedelta(minutes=meeting.start), day + timedelta(minutes=meeting.end))
        for day in (datetime(2027, 1, 1) + timedelta(days) for days in range(500))
        for meeting in MEETINGS
        if day.weekday() == meeting.day
        and (section.starts or date.min) <= day.date() <= (section.ends or date.max)
        and (not spans or any(first <= day.date() <= last for first, last in spans))
    ]
    assert sorted(found) == expected
    assert len({str(event["uid"]) for event in events_in(tmp_path)}) == len(events_in(tmp_path))


def test_text_stays_text_and_what_is_left_out_is_said(tmp_path):
    title = "Art; ink, 墨\r\nEND:VEVENT" + " long" * 30
    timetable = holding(Section("X", 1, title=title, meetings=MEETINGS[:1], room="R1"), Section("Y", 1))
    write_calendars(timetable, tmp_path, None, {"": DATES["fall"]})
    (event,) = events_in(tmp_path)
    assert (event["summary"], event["location"]) == (title.replace("\r\n", " "), "R1")
    assert [path.name for path in tmp_path.iterdir()] == ["s.ics"]
    assert "no times: 1." in left_out_note(timetable) and "empty: 1." in left_out_note(timetable)


def test_no_date_or_time_is_made_up(tmp_path):
    timetable = holding(Section("X", 1, meetings=MEETINGS, terms=("Fall", "Summer")))
    assert undated_terms(timetable) == ["Fall", "Summer"]
    with pytest.raises(InputError, match='--term-dates "Summer='):
        write_calendars(timetable, tmp_path, None, DATES)
    with pytest.raises(InputError, match="before it starts"):
        write_calendars(timetable, tmp_path, None, {**DATES, "Summer": DATES["fall"][::-1]})
    with pytest.raises(InputError, match="needs days and times"):
        write_calendars(FINISHED, tmp_path, None, DATES)
    assert not list(tmp_path.iterdir())
