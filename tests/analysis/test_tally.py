from dataclasses import replace

from aceei_desktop.analysis.tally import tally_choices, tally_listing, tally_timetable
from aceei_desktop.market import wording
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from tests.analysis.timetables import FALLBACK, amended, change, week


def ranking(*lists):
    return {name: 1000 * (9 - place) for names in lists for place, name in enumerate(names.split())}


def test_one_course_each_counts_students():
    bids = ranking("A B C D")
    held = {"a": ("A",), "b": ("A",), "c": ("B",), "d": ("C",), "e": ("D",), "f": ("E",), "g": ()}
    students = tuple(Student(name, max_courses=1, bids=bids) for name in held)
    tally = tally_choices(Market(tuple(Section(name, 9) for name in "ABCDE"), students), held)
    assert tally.summary == (
        "Of 7 students, 2 (28%) got their 1st choice, 1 their 2nd, 1 their 3rd, 1 a lower one, "
        "1 a section that they did not choose and 1 nothing."
    )
    assert tally_listing(tally).rows == [("All students", 2, 1, 1, 1, 1, 1)]


def test_lists_by_period_count_each_student_in_each_period_even_with_no_answer():
    sections = tuple(Section(f"{p}{n}", 9, periods=(p,)) for p in ("10", "2") for n in "xyz")
    asked = Student("a", min_courses=2, max_courses=2, bids=ranking("10x 10y", "2x 2y"))
    students = (asked, replace(asked, id="b"), replace(asked, id="silent", bids={}))
    held = {"a": ("10x", "2y"), "b": ("10x",), "silent": ("2z",)}
    tally = tally_choices(Market(sections, students), held)
    listing = tally_listing(tally)
    assert listing.header == ("Period", "1st choice", "2nd choice", "3rd choice", "Not chosen", "None")
    assert listing.rows == [
        ("All periods", 2, 1, 0, 1, 2),
        ("Period 2", 0, 1, 0, 1, 1),
        ("Period 10", 2, 0, 0, 0, 1),
    ]
    assert tally.summary == (
        "Of 6 places for 3 students in 2 periods, 2 (33%) are a 1st choice, 1 a 2nd, 1 not chosen "
        "and 2 unfilled."
    )


def test_a_period_is_not_unfilled_by_a_course_that_is_held_in_another():
    sections = tuple(Section(f"M{period}", 9, "Maths", periods=(period,)) for period in "12")
    market = Market(sections, (Student("a", bids={"M1": 1, "M2": 1}),))
    assert tally_choices(market, {"a": ("M1",)}).total == {"1st choice": 1}


def test_many_courses_count_the_best_and_every_seat_but_not_a_lab():
    sections = (Section("A", 9, take_with=("Lab",)), Section("Lab", 9), Section("B", 9), Section("C", 9))
    ratings = {"A": 5000, "B": 5000, "C": 2000}
    students = (Student("a", group="9", bids=ratings), Student("b", group="10", bids=ratings))
    tally = tally_choices(Market(sections, students), {"a": ("A", "B", "Lab"), "b": ("C",)})
    assert tally.summary == "Of 2 students, 1 (50%) got their 1st choice and 1 their 2nd at best."
    assert tally_listing(tally).rows == [
        ("All students", 1, 1, 0, 0),
        ("9", 1, 0, 0, 0),
        ("10", 0, 1, 0, 0),
        ("All seats given", 2, 1, 0, None),
    ]


def test_a_seat_granted_in_drop_add_was_asked_for():
    tally = tally_timetable(amended(week(FALLBACK), change("request", "cat >D")))
    assert tally.total == {"1st choice": 2, "Asked for": 1, "Not chosen": 1}


def test_names_choices_and_times_are_as_the_school_gave_them():
    assert [wording.ordinal(n) for n in (1, 2, 3, 4, 11, 12, 21, 113)] == [
        *("1st", "2nd", "3rd", "4th", "11th", "12th", "21st", "113th")
    ]
    assert wording.student_label(Student("S1", "Ann")) == "Ann (S1)"
    assert wording.section_label(Section("Art", 1, title="Art")) == "Art"
    assert wording.when_text(Section("A", 1)) == ""
    timed = Section("A", 1, periods=("B", "Block 2"), meetings=(Meeting(0, 540, 600),))
    assert wording.when_text(timed) == "Period B, Block 2; Mon 09:00-10:00"
