import pytest
from hypothesis import given
from hypothesis import strategies as st

from aceei_desktop.market.cells import CellError
from aceei_desktop.market.meetings import format_meetings, parse_meetings
from aceei_desktop.market.sections import Meeting


def test_the_documented_form():
    text = "Mon Wed 10:15-11:45; Fri 09:00-10:00"
    assert parse_meetings(text) == (Meeting(0, 615, 705), Meeting(2, 615, 705), Meeting(4, 540, 600))
    assert format_meetings(parse_meetings(text)) == text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("", ""),
        ("monday, WEDNESDAY  9:00 – 10:30", "Mon Wed 09:00-10:30"),
        ("Tues/Thurs 1:00-2:15 pm", "Tue Thu 13:00-14:15"),
        ("Fri 11:00-12:30pm", "Fri 11:00-12:30"),
        ("Fri 12:00-1:00 PM", "Fri 12:00-13:00"),
        ("Fri 9am to 12 p.m.", "Fri 09:00-12:00"),
        ("Sat 22:00-24:00", "Sat 22:00-24:00"),
        ("Sat 10:00pm-12:00am", "Sat 22:00-24:00"),
        ("Wed 9.00-10.00\nMon 09:00-10:00; Mon 09:00-10:00;", "Mon Wed 09:00-10:00"),
    ],
)
def test_other_spellings(text, meant):
    assert format_meetings(parse_meetings(text)) == meant


@pytest.mark.parametrize(
    "text",
    [
        *["whenever", "Mon", "10:00-11:00", "Mon 10:00", "Mun 10:00-11:00", "T 10:00-11:00", "Mon 9-10"],
        *["Mon 25:00-26:00", "Mon 10:60-11:00", "Mon 13:00pm-14:00pm", "Mon 10:00-11:00 room 4"],
        *[
            "Mon 11:00-10:00",
            "Mon 10:00-10:00",
            "Mon 12:00am-12:00am",
            "Mon-Wed 10:00-11:00",
            "Mon 10:00-11:005",
        ],
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(CellError):
        parse_meetings(text)


@given(
    st.sets(
        st.tuples(st.integers(0, 6), st.sets(st.integers(0, 1440), min_size=2, max_size=2).map(frozenset))
    )
)
def test_any_meetings_read_back(spans):
    meetings = tuple(sorted(Meeting(day, min(times), max(times)) for day, times in spans))
    assert parse_meetings(format_meetings(meetings)) == meetings
