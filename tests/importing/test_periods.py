import pytest

from aceei_desktop.market.choices import choice_ranks
from tests.school_files import BY_PERIOD


def test_periods_minimums_and_both_groups_are_read(read):
    found = read(**BY_PERIOD, max_courses=2, min_courses=2)
    assert found.cells("Section", "Periods", "Min students", "Meetings") == [
        ("Judo", "Period A", "2", ""),
        ("Chess-1", "Period A", "", ""),
        ("Chess-2", "Period B", "2", ""),
        ("Yoga", "Period B", "2", ""),
    ]
    assert found.cells("Group", "Also in", "Min courses", sheet="Students")[2] == ("9A", "9", "2")
    assert (found.draft.choices_asked, found.draft.periods_asked) == (2, ["Period A", "Period B"])


@pytest.mark.parametrize(
    ("periods", "headers"),
    [
        ("Period A|Period B", "Period A - 1st choice|Period B - 1st choice"),
        ("1|2", "Period 1 Choice 1|Period 2 Choice 1"),
        ("1|2", "1st period: first choice|2nd period: first choice"),
        ("A|B", "Choose a club for block A [1st]|Choose a club for block B [1st]"),
        ("AM|PM", "Vormittag Wahl 1|Nachmittag Wahl 1"),
        ("Mon|Wed", "Lundi choix 1|Mercredi choix 1"),
    ],
)
def test_a_question_about_one_period_bids_on_that_period_alone(read, periods, headers):
    first, second = periods.split("|")
    sections = BY_PERIOD["sections"].replace("Period A", first).replace("Period B", second)
    seconds = {
        " 1st c": " 2nd c",
        "first": "second",
        "[1st]": "[2nd]",
        "ice 1": "ice 2",
        "l 1": "l 2",
        "x 1": "x 2",
    }
    old, new = next(pair for pair in seconds.items() if pair[0] in headers)
    headers = ",".join(f"{header},{header.replace(old, new)}" for header in headers.split("|"))
    bids = f"Name,{headers}\nal,Judo,Chess,Yoga,\nbea,Judo,,Chess,Yoga\n"
    market = read(sections, bids, max_courses=2).market
    assert [choice_ranks(market, student) for student in market.students] == [
        {"Judo": 1, "Chess-1": 2, "Yoga": 1},
        {"Judo": 1, "Chess-2": 1, "Yoga": 2},
    ]


@pytest.mark.parametrize(
    ("header", "rows", "clashes"),
    [
        ("Block", "A|B|a|B & A", "AC AD BD CD"),
        ("Day,Session", "Tuesday,1|Tuesday,2|Wednesday,1|Tuesday,1", "AD"),
        ("Session", "1|2|1|2", "AC BD"),
        ("Tag,Termin", "Mo,1|Mo,2|Di,1|Mo,ganztägig", "AD BD"),
        ("Day,Round,All day", "Mon,1,no|Mon,2,no|Tue,1,no|Mon,0,yes", "AD BD"),
        ("Day", "Monday|Tuesday|Monday|Friday", "AC"),
        ("Day,Period", "1,1|2,1|1,1|,1", "AC AD BD CD"),
        ("Date,Slot", "2027-06-01,AM|2027-06-02,AM|2027-06-01,AM|2027-06-01,PM", "AC"),
        ("Monday,Tuesday", '1-2,|2,3|,1|,"3, 4"', "AB BD"),
        ("Period", 'Mon 1-2|"Mon 3, 2"|Tue 2|Mon 4', "AB"),
        ("Day,Half", "Tue,AM|Tue,PM|Wed,AM|Tue,AM", "AD"),
        ("Week", "1|2|1|3", "AC"),
        ("Slot ID", "1|2|1|3", "AC"),
        ("Block A,Block B", "x,|,x|x,|,", "AC"),
        ("Term,Period", "Fall,1|Spring,1|Fall,1|Fall,2", "AC"),
        ("Period,Meetings", "1,M 9:00-10:00|1,T 9:00-10:00|1,M 9:00-10:00|2,M 10:00-11:00", "AC"),
    ],
)
def test_days_and_slots_clash_as_they_should(read, header, rows, clashes):
    lines = "".join(f"{name},5,{row}\n" for name, row in zip("ABCD", rows.split("|"), strict=True))
    found = read(f"Course,Seats,{header}\n{lines}")
    assert found.clashes == set(map(tuple, clashes.split()))
    assert "Meetings" in header or not any(found.cells("Meetings"))


def test_period_zero_beside_days_is_asked_about(read):
    text = "Course,Seats,Day,Period\nA,1,Mon,1\nB,1,Mon,0\n"
    assert read(text).asked == ["whole-day"]
    assert read(text, answers={"whole-day": "yes"}).clashes == {("A", "B")}
    assert read(text, answers={"whole-day": "no"}).clashes == set()


def test_one_capacity_serves_sections_that_state_none(read):
    assert read("Course,Seats\nA,\nB,4\n", capacity=9).cells("Capacity") == ["9", "4"]
    assert read("Course,Quality\nA,2.81\nB,4\n", capacity=9).cells("Capacity") == ["9", "9"]


def test_a_minimum_for_all_never_exceeds_a_students_own_limit(read):
    found = read("Course,Seats\nA,1\n", students="Student,Max courses\na,1\nb,\n", min_courses=2)
    assert found.cells("Min courses", sheet="Students") == ["1", "2"]


def test_a_session_that_restates_the_time_hides_no_clash(read):
    rows = "A,1,Mon,1,9:00,10:00\nB,1,Mon,0,9:00,15:00\nC,1,Tue,1,9:00,10:00\nD,1,Mon,2,10:00,11:00\n"
    assert read(f"Course,Seats,Day,Session,Start,End\n{rows}").clashes == {("A", "B"), ("B", "D")}
