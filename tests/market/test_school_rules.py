"""Periods, links, prerequisites and quotas: what the tables mean, and what `check` says of them."""

from dataclasses import replace

import pytest

from aceei_desktop.market import schedules
from aceei_desktop.market.build import build_market
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.unbuild import tables_of
from tests.tables import ann, built, found, sections, tables


def section(name, **cells):
    return {"Section": name, "Capacity": "5"} | {k.replace("_", " "): v for k, v in cells.items()}


LECTURE = [
    section("CHE", Take_with="Lab"),
    section("L1", Course="Lab", Credits="0", Take_with="CHE, Talk"),
    section("L2", Course="Lab", Credits="0", Take_with="CHE"),
    section("T1", Tags="Talk", Credits="0", Take_with="Lab"),
    section("T2", Tags="Talk", Credits="0", Take_with="Lab"),
]
SCHOOL = {
    "Sections": [
        section("ART", Periods="A", Min_students="2", Instructor="Lee, J.; Roy", Open_to="band"),
        section("BIO", Periods="A, B", Prerequisites="Intro", Take_with="CHE"),
        section("CHE", Periods="C"),
    ],
    "Students": [
        {"Student": "ann", "Group": "9", "Max courses": "2", "Min courses": "1", "Also in": "band"},
        {"Student": "bob", "Group": "10", "Max courses": "2", "Completed": "Intro, CHE"},
    ],
    "Bids": [("ann", "ART", "3"), ("bob", "BIO", "2")],
    "Quotas": [("Roy", "at most", "4", "Roy", ""), ("Band", "reserved", "3", "A", "band")],
}


def test_every_school_rule_is_read_and_written_back():
    market = built(**SCHOOL)
    assert found(**SCHOOL) == []
    assert [[s.may_take(each) for each in market.sections] for s in market.students] == [
        [True, False, True],
        [False, True, False],
    ]
    assert [(q.name, q.seats, sorted(q.sections), sorted(q.students)) for q in market.quota_limits] == [
        ("Band", 7, ["ART", "BIO"], ["bob"]),
        ("Roy", 4, ["ART"], ["ann", "bob"]),
    ]
    assert build_market(tables_of(market))[0] == market


def test_the_fingerprint_follows_each_school_rule():
    market = built(**SCHOOL)
    (art, *others), (student, bob) = market.sections, market.students
    of_art = {
        "periods": (),
        "min_students": 0,
        "take_with": ("CHE",),
        "prerequisites": ("X",),
        "instructor": "",
    }
    of_ann = {"min_courses": None, "also_in": (), "completed": ("X",)}
    variants = [
        *(replace(market, sections=(replace(art, **{k: v}), *others)) for k, v in of_art.items()),
        *(replace(market, students=(replace(student, **{k: v}), bob)) for k, v in of_ann.items()),
        replace(market, quotas=market.quotas[:1]),
        market,
    ]
    assert len(set(map(fingerprint, variants))) == len(variants)


@pytest.mark.parametrize(
    ("art", "bio", "clash"),
    [
        ({"Periods": "A"}, {"Periods": "B, A"}, True),
        ({"Periods": "A"}, {"Periods": "B"}, False),
        ({"Periods": "A"}, {}, False),
        ({"Periods": "A", "Terms": "Fall"}, {"Periods": "A", "Terms": "Spring"}, False),
        ({"Periods": "A", "Terms": "Fall"}, {"Periods": "A"}, True),
    ],
)
def test_sharing_a_period_is_a_clash_as_overlapping_is(art, bio, clash):
    assert built(Sections=[section("ART", **art), section("BIO", **bio)]).clashes[0, 1] == clash


@pytest.mark.parametrize(
    ("bids", "schedule", "is_valid"),
    [
        ("CHE", "CHE", False),
        ("CHE", "CHE L2", True),
        ("CHE", "CHE L1", False),
        ("CHE", "CHE L1 T2", True),
        ("CHE", "CHE L1 T1 T2", False),
        ("CHE", "CHE L2 T1", False),
        ("CHE", "L1 T1", False),
        ("CHE L1", "CHE L2", False),
        ("L2", "CHE L2", True),
    ],
)
def test_a_part_that_was_not_bid_on_is_held_only_to_meet_a_link(bids, schedule, is_valid):
    market = built(
        Sections=LECTURE, Students=ann(Max_courses="1"), Bids=[("ann", b, "1") for b in bids.split()]
    )
    assert schedules.is_valid(market, market.students[0], schedule.split()) == is_valid


def test_the_link_of_a_fixed_seat_is_a_requirement():
    market = built(Sections=LECTURE, Bids=[], Fixed=[("ann", "CHE")])
    student = market.students[0]
    assert all(schedules.is_valid(market, student, held) for held in (["CHE"], ["CHE", "L2"]))
    assert [schedules.meets_requirements(market, student, s) for s in (["CHE"], ["CHE", "L2"])] == [
        False,
        True,
    ]


def test_two_reservations_together_keep_out_a_third_group():
    people = [{"Student": name, "Group": name.upper()} for name in ("ann", "bob", "cy")]
    quotas = [("a", "reserved", "2", "ART", "ANN"), ("b", "reserved", "1", "ART", "BOB")]
    limits = built(Students=people, Quotas=quotas).quota_limits
    assert [(q.name, q.seats, sorted(q.students)) for q in limits] == [
        ("a", 3, ["bob", "cy"]),
        ("a + b", 2, ["cy"]),
        ("b", 4, ["ann", "cy"]),
    ]


AT_NINE = "Mon 09:00-10:00"


@pytest.mark.parametrize(
    ("expected", "sheets"),
    [
        ("warning unknown-name Sections!P2", {"Sections": sections(Take_with="Lab")}),
        ("warning impossible-link Sections!P2", {"Sections": sections(Take_with="ART")}),
        (
            "warning impossible-link Sections!P2",
            {
                "Sections": [
                    section("ART", Take_with="BIO", Meetings=AT_NINE),
                    section("BIO", Meetings=AT_NINE),
                ]
            },
        ),
        (
            "warning impossible-link Sections!P2",
            {"Sections": [section("ART", Take_with="BIO"), section("BIO", Course="ART")]},
        ),
        (
            "warning impossible-link Sections!P2",
            {"Sections": [section("ART", Take_with="BIO"), section("BIO", Capacity="0")]},
        ),
        (
            "warning impossible-link Sections!P2",
            {
                "Sections": [
                    section("ART", Take_with="BIO, CHE"),
                    *(section(s, Periods="A") for s in ("BIO", "CHE")),
                ]
            },
        ),
        ("warning minimum-over-capacity Sections!O2", {"Sections": sections(Min_students="6")}),
        ("warning not-a-number Sections!O2", {"Sections": sections(Min_students="few")}),
        ("warning unread-cell Sections!Q2", {"Sections": sections(Prerequisites="BIO or consent")}),
        ("warning closed-section Bids!B2", {"Students": ann(Completed="ART")}),
        ("warning requirement-out-of-reach Students!H2", {"Students": ann(Min_courses="3")}),
        ("error unknown-name Quotas!D2", {"Quotas": [("q", "at most", "1", "GYM")]}),
        ("error unknown-name Quotas!E2", {"Quotas": [("q", "at most", "1", "ART", "seniors")]}),
        ("error unknown-rule Quotas!B2", {"Quotas": [("q", "at least", "1", "ART")]}),
        ("error duplicate-id Quotas!A3", {"Quotas": [("q", "at most", "1")] * 2}),
        ("error reserved-over-capacity Quotas!C2", {"Quotas": [("q", "reserved", "6", "ART", "ann")]}),
        (
            "error reserved-over-capacity Quotas!C3",
            {"Quotas": [(q, "reserved", "3", "ART", "ann") for q in "pq"]},
        ),
        (
            "error fixed-over-quota Quotas!C2",
            {"Quotas": [("q", "at most", "0", "CHE")], "Fixed": [("ann", "CHE")]},
        ),
    ],
)
def test_each_fault_is_named_once(expected, sheets):
    assert found(**sheets) == [expected]


def test_a_warning_gives_the_name_beside_the_id():
    (problem,) = build_market(tables(Students=ann(Name="Ann Lee"), Bids=[]))[1]
    assert problem.message.startswith('"ann" (Ann Lee) has no bids')


@pytest.mark.parametrize(
    ("most", "che", "ranks"), [("2", "2", [1, 2, 1]), ("1", "2", [1, 2, 2]), ("2", "1", [1, 2, 3])]
)
def test_choices_are_ranked_by_period_for_one_who_takes_a_course_in_each(most, che, ranks):
    offered = [section(name, Periods=period) for name, period in (("ART", "A"), ("BIO", "A"), ("CHE", "B"))]
    bids = [("ann", "ART", "3"), ("ann", "BIO", "2"), ("ann", "CHE", che)]
    market = built(Sections=offered, Students=ann(Max_courses=most), Bids=bids)
    assert choice_ranks(market, market.students[0]) == dict(zip(("ART", "BIO", "CHE"), ranks, strict=True))
