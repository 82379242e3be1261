import pytest
from hypothesis import given
from hypothesis import strategies as st

from aceei_desktop.importing.spelling.days import DaySpelling
from aceei_desktop.importing.spelling.patterns import read_pattern
from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.sections import Meeting

SPELLINGS = {
    "MWF 9:00-9:50": "Mon Wed Fri 09:00-09:50",
    "TR 1:30 PM - 2:45 PM": "Tue Thu 13:30-14:45",
    "TTH 11:30AM-12:45PM": "Tue Thu 11:30-12:45",
    "TuTh 11-12:30pm": "Tue Thu 11:00-12:30",
    "MTWTHF 8:30AM – 5:00PM": "Mon Tue Wed Thu Fri 08:30-17:00",
    "MoWe 8:00am - 9:25am": "Mon Wed 08:00-09:25",
    "M W F 0830-0920": "Mon Wed Fri 08:30-09:20",
    "M/W 2-3:15 p.m.": "Mon Wed 14:00-15:15",
    "M-W-F 10:00a-10:50a": "Mon Wed Fri 10:00-10:50",
    "-T-R--- 1400-1515": "Tue Thu 14:00-15:15",
    "T-F | 9:00 AM - 9:50 AM": "Tue Fri 09:00-09:50",
    "M-F 9:00-10:00": "Mon Tue Wed Thu Fri 09:00-10:00",
    "Mon-Thu 9:00-10:00": "Mon Tue Wed Thu 09:00-10:00",
    "Monday to Wednesday, 9am to noon": "Mon Tue Wed 09:00-12:00",
    "Mondays and Thursdays from 12:00 to 1:15": "Mon Thu 12:00-13:15",
    "Tues./Thurs. 2:00-3:15": "Tue Thu 14:00-15:15",
    "SaSu 10:00-12:00": "Sat Sun 10:00-12:00",
    "FS 9:00-17:00": "Fri Sat 09:00-17:00",
    "MTWRFSU 9:00-10:00": "Mon Tue Wed Thu Fri Sat Sun 09:00-10:00",
    "MonWed 9:00-10:00": "Mon Wed 09:00-10:00",
    "9:00-10:15 MW": "Mon Wed 09:00-10:15",
    "F 22:00-00:00": "Fri 22:00-24:00",
    "MW 9:00-10:00; F 13:00-15:00": "Mon Wed 09:00-10:00; Fri 13:00-15:00",
    "MW 9:00-10:00 F 1:00pm-3:00pm": "Mon Wed 09:00-10:00; Fri 13:00-15:00",
    "MW 9:00-10:00 Hall F\nT 14:00-15:00 Room 4-5": "Mon Wed 09:00-10:00; Tue 14:00-15:00",
    "Mon 9:00-10:00, 14:00-15:00": "Mon 09:00-10:00; Mon 14:00-15:00",
    "M-T-R | 10:00 AM - 10:50 AM | Salt Hall 305": "Mon Tue Thu 10:00-10:50",
    "LEC MW 10:00AM-11:00AM, LAB R 2:00PM-4:00PM": "Mon Wed 10:00-11:00; Thu 14:00-16:00",
    "Mo, Do 8.15-9.45 Uhr": "Mon Thu 08:15-09:45",
    "Di 14-16": "Tue 14:00-16:00",
    "mardi de 14h à 15h30": "Tue 14:00-15:30",
    "lunes y miércoles 9:00 a 11:00": "Mon Wed 09:00-11:00",
    "L M X 9:00-11:00": "Mon Tue Wed 09:00-11:00",
    "ma wo 9.00-10.30": "Mon Wed 09:00-10:30",
    "Segunda-feira 19h-21h": "Mon 19:00-21:00",
    "周三 10:00-11:40": "Wed 10:00-11:40",
    "TBA": "",
    "Online": "",
    "Lecture Days to be Announced, Room 4": "",
    "By arrangement": "",
    "TBA 12:00 AM - 12:00 AM": "",
    "FS 12:00 AM - 12:00 AM": "",
    "": "",
}


@pytest.mark.parametrize(("text", "meetings"), SPELLINGS.items())
def test_meetings_as_registrars_spell_them(read, text, meetings):
    assert read(f'Course,Seats,Meetings\nA,1,"{text}"\n').cells("Meetings") == [meetings]


@pytest.mark.parametrize(
    "text",
    [
        "MWF 25:00-26:00",
        "MW 9:00",
        "9:00-10:00",
        "Mon Wde 9:00-10:00",
        "Mnday Wed 9:00-10:00",
        "ask Pat",
        "MW 3pm-9am",
    ],
)
def test_an_unreadable_meeting_is_named_by_its_cell(read, text):
    told = read(f"Course,Seats,Meetings\nA,1,F 9:00-9:50\nB,1,{text}\n").told("meetings-unreadable")
    assert "cell C3" in told and text in told


@pytest.mark.parametrize(
    ("header", "cells", "meetings"),
    [
        ("Days,Time", "TR,10:00 AM - 11:15 AM", "Tue Thu 10:00-11:15"),
        ("Days,Begin,End", "MW,830,945", "Mon Wed 08:30-09:45"),
        ("Day,From,To", "Friday,14:00:00,15:30:00", "Fri 14:00-15:30"),
        ("Day,Start time,End time", "Friday,0.375,0.4375", "Fri 09:00-10:30"),
        ("Pat,Mtg Start,Mtg End", "TR,08:30.00.000000AM,01:45.00.000000PM", "Tue Thu 08:30-13:45"),
        ("Tag,Beginn,Ende", "Mi,8.00,9.30", "Wed 08:00-09:30"),
        ("Day,Start,Duration", "2,9:00,90", "Tue 09:00-10:30"),
        ("M,T,W,R,F,Start,End", "Y,,Y,N,,9:00,9:50", "Mon Wed 09:00-09:50"),
        ("M,T,W,T,F,Start,End", ",x,,x,,9:00,9:50", "Tue Thu 09:00-09:50"),
        (
            "BEGIN_TIME1,END_TIME1,MONDAY_IND1,FRIDAY_IND1,BEGIN_TIME2,END_TIME2,MONDAY_IND2,FRIDAY_IND2",
            "900,950,M,,1300,1350,,F",
            "Mon 09:00-09:50; Fri 13:00-13:50",
        ),
        ("Monday,Tuesday,Wednesday", "9:00-10:00,,14:00-15:00", "Mon 09:00-10:00; Wed 14:00-15:00"),
        ("Days,Times", '"MW\nF","9:00-10:00\n13:00-14:00"', "Mon Wed 09:00-10:00; Fri 13:00-14:00"),
        ("Days,Start,End", '"MW\nF","9:00\n13:00","10:00\n14:00"', "Mon Wed 09:00-10:00; Fri 13:00-14:00"),
        ("Days 1,Time 1,Days 2,Time 2", "M,9:00-10:00,R,13:00-14:00", "Mon 09:00-10:00; Thu 13:00-14:00"),
        ("Meeting 1,Meeting 2", "M 9:00-10:00,R 13:00-14:00", "Mon 09:00-10:00; Thu 13:00-14:00"),
        ("Date,Start time,End time", "2027-01-13,9:00,12:00", "Wed 09:00-12:00"),
        ("Days,Time,Final exam", "M,9:00-10:00,F 13:00-15:00", "Mon 09:00-10:00"),
        ("xyz", "MW 9:00-10:00", "Mon Wed 09:00-10:00"),
        ("abc,def,ghi", "MW,10:00,9:00", "Mon Wed 09:00-10:00"),
        ("Days,Time", "TBA,TBA", ""),
        ("Days,Start,End", "MW,TBA,TBA", ""),
    ],
)
def test_days_and_times_in_columns_of_their_own(read, header, cells, meetings):
    assert read(f"Course,Seats,{header}\nA,1,{cells}\nB,1\n").cells("Meetings") == [meetings, ""]


def test_th_is_two_days_where_h_is_thursday(read):
    text = "Course,Seats,When\nA,1,TH 9:00-10:00\nB,1,{} 9:00-10:00\n"
    assert read(text.format("MH")).cells("Meetings") == ["Tue Thu 09:00-10:00", "Mon Thu 09:00-10:00"]
    assert read(text.format("TTH")).cells("Meetings") == ["Thu 09:00-10:00", "Tue Thu 09:00-10:00"]
    assert read(text.format("MWF")).questions["th"].is_doubtful
    assert (
        read(text.format("MWF"), answers={"th": "tuesday-thursday"}).cells("Meetings")[0]
        == "Tue Thu 09:00-10:00"
    )


def test_a_hyphen_between_two_days_is_queried(read):
    text = "Course,Seats,When\nA,1,M-W 9:00-10:00\n"
    assert read(text).cells("Meetings") == ["Mon Wed 09:00-10:00"]
    assert read(text).questions["hyphen"].is_doubtful
    assert read(text, answers={"hyphen": "through"}).cells("Meetings") == ["Mon Tue Wed 09:00-10:00"]


def test_what_is_assumed_or_lacks_a_time_is_reported(read):
    found = read("Course,Seats,Days,Time\nA,1,M,2:00-3:00\nB,1,W,\n")
    assert "2:00-3:00" in found.told("afternoon") and "C3" in found.told("no-times")


def test_sections_in_one_period_clash(read):
    found = read("Course,Seats,Day,Period\nA,1,Mon,1\nB,1,Mon,1-2\nC,1,Mon,2\nD,1,Tue,1\n")
    assert found.clashes == {("A", "B"), ("B", "C")}
    assert found.cells("Periods", "Meetings")[1] == ("Mon 1, Mon 2", "")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Start date,End date", "1/5/2027,3/25/2027"),
        ("Start date,End date", "5/1/2027,25/3/2027"),
        ("Start,End", "05.01.2027,25.03.27"),
        ("start_date,end_date", "01 05 2027,03 25 2027"),
        ("Begins,Ends", '05-JAN-27,"March 25, 2027"'),
        ("Start date,End date", "46392,46471"),
        ("Start date,End date", "20270105,2027-03-25 00:00:00"),
        ("Meeting dates", "01/05/2027 - 03/25/2027"),
        ("Term,Date (MM/DD)", "Spring 2027,01/05-03/25"),
        ("Meeting pattern", "2027-01-05 - 2027-03-25 | Tue | 2:00 p.m. - 3:30 p.m. | Room 4"),
    ],
)
def test_dates(read, header, cells):
    assert read(f"Course,Seats,{header}\nA,1,{cells}\n").cells("Starts", "Ends") == [
        ("2027-01-05", "2027-03-25")
    ]


def test_dates_that_read_both_ways_are_asked_about(read):
    text = "Course,Seats,Starts,Ends\nA,1,1/2/2027,3/4/2027\n"
    assert read(text).asked == ["dates"]
    assert read(text, answers={"dates": "day-first"}).cells("Starts", "Ends") == [
        ("2027-02-01", "2027-04-03")
    ]
    assert "C2" in read(text.replace("1/2/2027", "2/30/2027")).told("date-unreadable")


@given(st.sets(st.tuples(st.integers(0, 6), st.integers(420, 1300), st.integers(1, 130)), max_size=5))
def test_the_workbooks_own_spelling_reads_back(triples):
    meetings = {Meeting(day, start, start + length) for day, start, length in triples}
    assert set(read_pattern(format_meetings(meetings), DaySpelling()).meetings) == meetings


@pytest.mark.parametrize(
    ("header", "cells", "is_doubtful"),
    [
        ("Starts,Ends", "9/1/2026,12/10/2026", True),
        ("Starts,Ends", "1/9/2026,10/12/2026", True),
        ("Term,Date (MM/DD)", "Fall 2026,09/01-12/10", False),
        ("Term,Date (DD/MM)", "Fall 2026,01/09-10/12", False),
    ],
)
def test_the_header_or_the_length_of_a_term_orders_day_and_month(read, header, cells, is_doubtful):
    found = read(f"Course,Seats,{header}\nA,1,{cells}\n")
    assert found.cells("Starts", "Ends") == [("2026-09-01", "2026-12-10")]
    assert found.questions["dates"].is_doubtful == is_doubtful
