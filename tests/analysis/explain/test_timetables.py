"""Explanations under school rules, after finishing, and after amendments."""

from dataclasses import replace

from aceei_desktop.analysis.explain import listings, overview
from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.explain.student import explain_student
from aceei_desktop.analysis.school import school_figures
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.policy import FinishingNotes
from tests.analysis.timetables import (
    FALLBACK,
    HARMLESS,
    MOST,
    TOP,
    WEEK,
    amended,
    change,
    pupil,
    timetable_of,
    week,
    with_section,
)


def reasons(timetable, student_id):
    return {reason.section: reason.text for reason in explain_student(timetable, student_id).missed}


def column(listing, name):
    return {row[0]: row[listing.header.index(name)] for row in listing.rows}


def test_rules_are_given_as_reasons():
    sections = (
        Section("Gym", 5, periods=("1",)),
        Section("Chem", 5, take_with=("Chem lab",)),
        Section("L1", 5, "Chem lab", credits=0, take_with=("Chem",), periods=("1",)),
        Section("Thesis", 5, instructor="Dr Roe"),
        Section("Essay", 5, instructor="Dr Roe"),
        Section("Law", 5, prerequisites=("Latin", "Logic")),
        Section("Logic", 5),
        Section("Choir", 2),
    )
    bids = {"Gym": 9000, "Chem": 5000, "Thesis": 4000, "Law": 3000, "Logic": 2000, "Choir": 1000}
    students = (Student("ann", bids={"Essay": 1}), Student("bob", bids=bids, completed=("Logic",)))
    quotas = (Quota("Roe", "at most", 1, ("Dr Roe",)), Quota("Altos", "reserved", 2, ("Choir",), ("ann",)))
    timetable = timetable_of(Market(sections, students, (), quotas), {"ann": "Essay", "bob": "Gym"})
    allocation = replace(timetable.allocation, quota_prices={"Roe": TOP, "Altos": TOP})
    timetable = replace(timetable, allocation=allocation)
    price = "By itself it costs 1.029; your budget was 1.028."
    assert reasons(timetable, "bob") == {
        "Chem": "None of its labs fits your week.",
        "Thesis": f"Its supervisor's places are taken (Roe). {price}",
        "Law": "It needs Latin, which you have not completed.",
        "Logic": "You have already completed Logic.",
        "Choir": f"Its other seats are reserved (Altos). {price}",
    }
    assert explain_student(timetable, "ann").spent == TOP
    assert column(listings.schedule_listing(timetable, "ann"), "Price")["Essay"].value == 1.029
    assert [row[:6] for row in overview.quota_listing(timetable).rows] == [
        ("Roe", "At most", 1, 1, 0, "Used up"),
        ("Altos", "Reserved", 2, 0, 2, "Not filled"),
    ]
    notes = column(overview.section_overview(timetable), "Note")
    assert (notes["Thesis"], notes["Choir"], notes["Gym"]) == ("Roe is used up", "The rest are reserved", "")
    assert overview.unfilled_reserved_seats(timetable) == 2


def test_each_moved_student_is_told_why():
    timetable = week(HARMLESS, MOST, place="most")
    assert [explain_student(timetable, name).why_changed[0] for name in ("ann", "bob", "cat")] == [
        "You were moved from your 1st choice, Art (A), to your 2nd choice, Drama (D), "
        "to make room for a student who was short of a course.",
        "You were moved from your 1st choice, Band (B), to your 1st choice, Chess (C), which you rated the "
        "same, to make room for a student who was short of a course.",
        "You were placed in your 2nd choice, Band (B), because you were short of a course.",
    ]
    ann = explain_student(timetable, "ann")
    assert ann.summary.startswith(f"You have your 2nd choice, Drama (D). {ann.why_changed[0]}")
    assert reasons(timetable, "ann") == {"A": ann.why_changed[0]}
    assert [(t.student, t.offer) for t in explain_section(timetable, "A").takers] == [
        ("ann", None),
        ("cat", None),
    ]


def test_listings_tell_finishing_from_changes_by_hand_and_keep_a_note_private():
    timetable = week(FALLBACK, change("hand", "cat >D", note="a difficult parent"), fallback=True)
    assert column(listings.roster_listing(timetable, "D"), "Seat") == {
        "cat": "By hand",
        "dan": "Given a free seat",
    }
    assert [row[:3] for row in listings.change_listing(timetable).rows] == [
        (1, "Given a free seat", "dan"),
        (2, "By hand", "cat"),
    ]
    assert column(overview.student_overview(timetable), "Choices")["dan"] == "not chosen"
    assert "which you did not choose" in explain_student(timetable, "dan").summary
    assert "parent" not in explain_student(timetable, "cat").summary
    assert column(listings.schedule_listing(timetable, "dan"), "When") == {"D": "Period 1"}


def test_the_school_has_its_groups_in_order_and_shared_empty_seats_once():
    students = (replace(s, group=group) for s, group in zip(WEEK.students, ("10A", "8A") * 2, strict=True))
    listing = listings.school_listing(
        school_figures(week(market=with_section(WEEK, "E", open_to=()).with_students(students)))
    )
    assert listing.header[2:] == ("8A", "10A")
    assert (column(listing, "All students")["Empty seats"].value, column(listing, "8A")["Empty seats"]) == (
        5,
        None,
    )


def test_a_cancelled_section_has_a_reason_and_no_price():
    market = with_section(with_section(WEEK, "C", min_students=5), "D", min_students=2)
    market = market.with_students((*market.students, pupil("eve", "C")))
    notes = FinishingNotes(
        cancelled={"C": "Only 2 chose it."}, kept={"D": "It must run."}, remedies=("Add 1.",)
    )
    timetable = replace(week(market=market, cancelled=("C",)), notes=notes)
    assert reasons(timetable, "eve") == {"C": "It is cancelled. Only 2 chose it."}
    assert explain_student(timetable, "eve").shortage.cause == "cancelled"
    assert "C" not in explain_student(timetable, "eve").shortage.free_sections
    assert explain_section(timetable, "C").summary == "Cancelled. Only 2 chose it."
    assert "It is below its minimum of 2. It must run." in explain_section(timetable, "D").summary
    sections = overview.section_overview(timetable)
    assert (column(sections, "Price")["C"], column(sections, "Note")["D"]) == (None, "Below 2")
    assert column(overview.small_class_listing(timetable), "State") == {"D": "Too small", "C": "Cancelled"}
    figures = school_figures(timetable)
    assert overview.shortage_listing(timetable, figures.shortages).note == "Add 1."
    assert figures.groups[0].empty_seats == 4


def test_late_students_leavers_and_added_or_removed_sections():
    edited = WEEK.without(["B"])
    ann, bob, cat, _ = edited.students
    sections = (*edited.sections, Section("F", 1, title="Film", periods=("1",)))
    edited = Market(sections, (ann, bob, replace(cat, bids={"A": 2, "F": 1}), pupil("eve", "A F D")))
    changes = change("edit", "bob B>", note="B is cancelled"), change("place", "eve >F")
    waiting = (Request("eve", "F", "A", 1),)
    timetable = amended(week(), *changes, market=edited, joined_waitlist=waiting)

    eve = explain_student(timetable, "eve")
    assert eve.summary == (
        "You have your 2nd choice, Film (F). You were placed in your 2nd choice, Film (F), where a seat was "
        "free. You are on the waitlist for Art (A). You joined after the allocation, so had no budget."
    )
    assert reasons(timetable, "eve") == {
        "A": "You joined after the allocation. It is full.",
        "D": "You joined after the allocation. It clashes with Film (F), which you rated higher.",
    }
    assert reasons(timetable, "cat")["F"] == "It opened after the allocation. It is full."
    assert explain_student(timetable, "bob").why_changed == (
        "You were taken out of Band (B): B is cancelled.",
    )
    assert reasons(timetable, "bob") == {"C": "It has a free seat that fits your week."}
    assert {s.student: s.cause for s in school_figures(timetable).shortages} == {
        "bob": "amended",
        "cat": "prices",
    }
    assert explain_section(timetable, "F").price is None
    students = overview.student_overview(timetable)
    assert column(students, "Note") == {
        "ann": "",
        "bob": "Nothing, Edit",
        "cat": "Nothing",
        "eve": "Late, Placed or moved",
    }
    assert listings.change_listing(timetable).rows[0][4] == "Band (B)"
