"""Warnings leave the market solvable, and are never false."""

import random
from dataclasses import replace

import pytest

from aceei_desktop.market import schedules
from aceei_desktop.market.build import build_market
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.unbuild import tables_of
from tests.tables import USUAL, ann, built, found, sections
from tests.truth import all_schedules, random_market

BOB = {"Students": [*ann(), ("bob", "", "", "", "1")], "Bids": [*USUAL["Bids"], ("bob", "ART", "1")]}
ONE_SEAT = [("ART", "1"), ("BIO", "0")]


def with_terms(*terms):
    return [
        {"Section": name, "Capacity": "1", "Terms": t}
        for name, t in zip(("ART", "BIO", "CHE", "DAN"), terms, strict=False)
    ]


@pytest.mark.parametrize(
    ("expected", "sheets"),
    [
        ("no-bids Students!A2", {"Bids": [("ann", "ART", "0")]}),
        ("no-load-limit Students!E2", {"Students": [("ann",)]}),
        ("zero-limit Students!E2", {"Students": ann(Max_courses="0")}),
        ("blank-budget Students!D3", BOB | {"Students": [*ann(Budget="4000"), BOB["Students"][1]]}),
        ("requirement-out-of-reach Students!G2", {"Students": ann(Min_credits="3")}),
        ("requirement-out-of-reach Students!G2", {"Students": ann(Min_credits="2", Max_credits="1")}),
        ("requirement-out-of-reach Students!A2", {"Rules": [("at least", "1", "courses", "CHE")]}),
        ("too-few-seats Rules!B2", BOB | {"Sections": ONE_SEAT, "Rules": [("at least", "1", "courses")]}),
        (
            "too-few-seats Students!G2",
            BOB | {"Sections": ONE_SEAT, "Students": [(s, "", "", "", "1", "", "1") for s in ("ann", "bob")]},
        ),
        (
            "closed-section Bids!B4",
            BOB | {"Sections": sections(Open_to="g"), "Students": [*ann(Group="g"), BOB["Students"][1]]},
        ),
        ("empty-group Sections!M2", {"Sections": sections(Open_to="g, h"), "Students": ann(Group="g")}),
        ("total-row Sections!A5", {"Sections": [*sections(), ("Total", "15")]}),
        ("lone-label Sections!F5", {"Sections": with_terms("Fall", "Fall", "Fall", "Fal")}),
        ("lone-label Sections!F5", {"Sections": with_terms("Q 1", "Q 1", "Q 1", "Q1")}),
        ("night-meeting Sections!G2", {"Sections": sections(Meetings="Mon 1:00-2:15")}),
        ("list-separator Sections!J2", {"Sections": sections(Tags="a; b")}),
        ("list-separator Sections!F2", {"Sections": with_terms("Fall/Spring", "Fall")}),
        ("term-of-its-own Sections!F2", {"Sections": with_terms("Full", "Q1")}),
        ("error-cell Sections!D2", {"Sections": sections(Title="#REF!")}),
        ("unread-column Sections!R1", {"Sections": sections(Semester="Fall")}),
        ("unread-column Sections!R1", {"Sections": sections(Start_date="2027-01-04")}),
        (
            "ambiguous-name Rules!D2",
            {"Sections": sections(Tags="BIO"), "Rules": [("at most", "1", "courses", "BIO")]},
        ),
        ("idle-pair Pairs!C2", {"Pairs": [("ann", "ART", "CHE", "1")]}),
        ("duplicate-pair Pairs!D3", {"Pairs": [("ann", "ART", "BIO", "1"), ("ann", "BIO", "ART", "2")]}),
        ("duplicate-fixed Fixed!B3", {"Fixed": [("ann", "CHE")] * 2}),
    ],
)
def test_one_oddity_is_one_warning(expected, sheets):
    assert found(**sheets) == [f"warning {expected}"]


@pytest.mark.parametrize(
    "sheets",
    [
        {},
        {"Sections": sections(Capacity="0", Notes="cancelled", Tags="R&D")},
        {"Sections": with_terms("Fall A", "Fall A", "Fall A", "Fall B")},
        {"Sections": sections(Terms="Fall", Semester="1")},
        {"Students": [("ann",)], "Rules": [("at most", "2", "credits")]},
        {"Students": ann(Max_courses="3", Min_credits="3"), "Fixed": [("ann", "CHE")]},
        {"Sections": sections(Course="BIO"), "Rules": [("at most", "1", "courses", "BIO")]},
    ],
)
def test_ordinary_markets_have_no_warning(sheets):
    assert found(**sheets) == []


def test_a_repeated_fixed_seat_counts_once():
    assert built(Sections=ONE_SEAT, Fixed=[("ann", "ART")] * 2).students[0].fixed == ("ART",)


def test_no_warning_rests_on_a_faulty_cell():
    needy = ann(Min_credits="2")
    assert found(Students=needy, Sections=sections(Credits="one")) == ["error not-a-number Sections!E2"]
    assert found(Students=needy, Bids=[("ann", "AR", "1"), ("ann", "BIO", "1")]) == [
        "error unknown-section Bids!B2"
    ]


def out_of_reach(market):
    _, problems = build_market(tables_of(market))
    return {market.students[p.row].id for p in problems if p.code == "requirement-out-of-reach"}


def test_requirement_warnings_agree_with_brute_force():
    verdicts = []
    for seed in range(120):
        market, rng = random_market(seed, students=10, sections=9), random.Random(seed)
        market = market.with_students(
            replace(s, min_credits=rng.randrange(0, 500, 50)) for s in market.students
        )
        if not build_market(tables_of(market))[0]:  # A rule names a tag that no section drew.
            continue
        seated = [section.id for section in market.sections if section.capacity]
        warned = out_of_reach(market)
        for student in (student for student in market.students if student.bids):
            options = all_schedules(market, student, among=seated)
            verdicts.append(any(schedules.meets_requirements(market, student, option) for option in options))
            assert verdicts[-1] != (student.id in warned), (seed, student.id)
    assert min(verdicts.count(True), verdicts.count(False)) > 200


@pytest.mark.parametrize(("credits", "warned"), [(1000, set()), (1100, {"s"})])
def test_many_bids_in_few_hours(credits, warned):
    offered = tuple(
        Section(f"C{n}", 9, meetings=(Meeting(0, 60 * (8 + n % 10), 60 * (9 + n % 10)),)) for n in range(150)
    )
    student = Student("s", max_courses=20, min_credits=credits, bids={section.id: 1 for section in offered})
    assert out_of_reach(Market(offered, (student,))) == warned
