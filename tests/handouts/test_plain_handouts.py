"""What students and class teachers are given."""

import re
from dataclasses import replace

import pytest

from aceei_desktop.handouts.class_lists import write_class_lists
from aceei_desktop.handouts.mail_merge import write_mail_merge
from aceei_desktop.handouts.pdf.door_rosters import write_door_rosters
from aceei_desktop.handouts.pdf.plain_pdf import write_plain_files, write_plain_pages, write_plain_slips
from aceei_desktop.handouts.plain_schedule import PlainSchedule
from aceei_desktop.handouts.slots import Slots, in_order
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.timetable.amendments import Edit
from aceei_desktop.timetable.model import Timetable
from tests.handouts.cells import columns, sheets_of
from tests.handouts.school import AMENDED, FINISHED, SCHOOL
from tests.handouts.test_schedule_pdf import pages_of
from tests.worked import HOSTILE_NAMES, MARKET, NOT_CLEARED, at_prices, hostile

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def printed(tmp_path):
    def write(writer, timetable):
        writer(timetable, tmp_path / "out.pdf")
        return pages_of(tmp_path / "out.pdf")

    return write


def seated(sections, students, held):
    market = Market(tuple(sections), tuple(students))
    return Timetable(market, at_prices(market, dict.fromkeys(market.section_index, 0), held))


def test_a_plain_schedule_says_what_when_where_with_whom_and_which_choice(printed):
    emile, fay, gus, zoe = pages = printed(write_plain_pages, FINISHED)
    assert "Period A Pottery A1 R1 Mx Kim your 2nd choice Period B Choir B2 your 1st choice" in emile
    assert "Kites (your 1st choice) is not running" in emile
    assert fay.count("chosen for you") == 2 and "Mx Kim; Mx Roe" in fay
    assert "you have nothing in Period B" in gus
    assert zoe.startswith("Zoe") and "not " not in zoe
    assert not re.search(r"budget|price|weight|private|\d:\d\d|Mon", " ".join(pages), re.IGNORECASE)


def test_real_times_are_printed_and_a_result_that_did_not_clear_is_labelled(printed):
    ann, _, _ = sorted(printed(write_plain_pages, Timetable(MARKET, NOT_CLEARED)))
    assert "Mon Tue Wed Thu Fri" in ann and "Tue 09:00-10:00 Salts" in ann and "(not cleared)" in ann


def test_an_amended_schedule_is_dated_and_follows_the_present_students(tmp_path):
    write_plain_files(AMENDED, tmp_path / "each")
    pages = {path.stem: pages_of(path)[0] for path in (tmp_path / "each").iterdir()}
    assert sorted(pages) == ["2", "3", "4", "5"]
    assert "waiting list for Yoga" in pages["2"]
    assert "Yoga B3 your 1st choice" in pages["5"] and "as of 2027-09-14" in pages["5"]


def test_removing_a_first_choice_does_not_promote_the_second():
    edited = SCHOOL.without(["A3"])
    amendment = replace(AMENDED.amendments[0], edit=Edit.between(SCHOOL, edited))
    plain = PlainSchedule(FINISHED.amended(amendment, (), edited), edited.student("2"))
    assert plain.choice(edited.section("A1")) == "your 2nd choice"


def test_a_linked_part_and_a_fixed_seat_are_no_choices():
    sections = [Section("LEC", 1, take_with=("LAB",)), Section("LAB", 1), Section("PE", 1)]
    student = Student("s", bids={"LEC": 1}, fixed=("PE",))
    plain = PlainSchedule(seated(sections, [student], {"s": ("LAB", "LEC", "PE")}), student)
    assert list(map(plain.choice, sections)) == ["your 1st choice", "goes with LEC", "set by the school"]


def test_slips_share_pages_within_a_class_and_none_is_cut_in_two(printed):
    students = [Student(f"S{n:02}", group="AB"[n // 25], bids={"X": 1}) for n in range(30)]
    pages = printed(write_plain_slips, seated([Section("X", 30)], students, {s.id: ("X",) for s in students}))
    assert 2 < len(pages) < 8
    assert re.findall(r"S\d\d", " ".join(pages)) == [student.id for student in students]
    assert all(page.count("Your schedule") == page.count("1st choice") for page in pages)
    assert any(page.startswith("S25") for page in pages)


def test_a_door_roster_has_names_and_classes_alone(printed):
    chess, pottery, choir, drama = printed(write_door_rosters, FINISHED)
    assert "Period A · R2 · 2 students Name Class 1 Fay 9B 2 Gus 9B" in chess
    assert "1 Émile 9B 2 Zoe 10A" in pottery and "Gus" not in choir
    assert not re.search("fallback|choice", chess + drama)


def test_a_long_roster_loses_no_name_and_tells_namesakes_apart(printed):
    students = [Student(f"S{n:03}", "Sam Lee") for n in range(400)]
    pages = printed(
        write_door_rosters, seated([Section("X", 400)], students, {s.id: ("X",) for s in students})
    )
    assert sorted(re.findall(r"S\d{3}", " ".join(pages))) == [student.id for student in students]


@pytest.mark.parametrize("writer", [write_plain_pages, write_plain_slips, write_door_rosters])
def test_awkward_names_stay_text(printed, writer):
    pages = printed(writer, Timetable(*hostile()))
    assert len(pages) == len(HOSTILE_NAMES) and "<b>bold</b> &amp;" in " ".join(pages)


def test_a_list_by_class_has_a_column_a_period(tmp_path):
    write_class_lists(FINISHED, tmp_path / "classes.xlsx")
    book = sheets_of(tmp_path / "classes.xlsx")
    assert list(book) == ["Everyone", "9B", "10A"]
    assert book["9B"][2:] == [
        ("Student", "Name", "Period A", "Period B", "Note"),
        ("2", "Émile", "Pottery (R1)", "Choir", None),
        ("3", "Fay", "Chess (R2)", "Drama (Hall)", None),
        ("4", "Gus", "Chess (R2)", None, "not complete"),
    ]


def test_a_mail_merge_has_one_row_a_student_under_one_row_of_headers(tmp_path):
    write_mail_merge(AMENDED, tmp_path / "merge.xlsx")
    (rows,) = sheets_of(tmp_path / "merge.xlsx").values()
    assert rows[0][:3] == ("Student", "Name", "Group") and len(set(rows[0])) == len(rows[0])
    assert columns(rows, "Name", "Period A", "Period A room", "Period A choice", "Period B") == [
        ("Émile", "Pottery", "R1", "your 2nd choice", "Choir"),
        ("Fay", "Chess", "R2", "chosen for you", "Drama"),
        ("Gus", "Chess", "R2", "your 1st choice", None),
        ("Hal", "Pottery", "R1", "your 1st choice", "Yoga"),
    ]


@pytest.mark.parametrize(
    ("given", "ordered"),
    [
        ("P10,P2,p2,P1", "P1,P2,P10"),
        ("Period B,Period A", "Period A,Period B"),
        ("Morning,Afternoon", "Morning,Afternoon"),
        ("Friday,Tue 2,Monday,Tue 1", "Monday,Tue 1,Tue 2,Friday"),
    ],
)
def test_periods_come_in_the_order_of_the_week(given, ordered):
    assert in_order(given.split(",")) == ordered.split(",")


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        (
            [Section("X", 1, periods=("2", "1")), Section("Y", 1)],
            {"Period 1": ["X"], "Period 2": ["X"], "Other": ["Y"]},
        ),
        ([Section(t, 1, periods=("1",), terms=(t,)) for t in ("Q2", "Q1")], {"Period 1": ["Q1", "Q2"]}),
        ([Section("X", 1, meetings=(Meeting(1, 60, 120),))], {"Tue 01:00-02:00": ["X"]}),
        ([Section("X", 1), Section("Y", 1)], {"Course 1": ["X"], "Course 2": ["Y"]}),
    ],
)
def test_every_seat_has_a_column(sections, expected):
    slots = Slots(seated(sections, [Student("s")], {"s": tuple(s.id for s in sections)}))
    assert [(name, [s.id for s in held]) for name, held in zip(slots.names, slots.of("s"), strict=True)] == [
        *expected.items()
    ]
