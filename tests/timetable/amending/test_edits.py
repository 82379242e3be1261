from dataclasses import replace

import pytest

from aceei_desktop.market.model import Quota, Rule
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amending.run import amend, by_hand
from aceei_desktop.timetable.amending.since import since
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.policy import Finishing
from tests.timetable.amending.terms import (
    joined,
    left,
    pupil,
    renamed,
    seated,
    seats,
    with_section,
    with_student,
)


def one(name, choices, **columns):
    return pupil(name, choices, max_courses=1, **columns)


WEEK = seated(
    [
        Section("Art", 3, room="1"),
        Section("Band", 2),
        Section("Chess", 1),
        Section("Dance", 2, min_students=2),
    ],
    [(one(name, "Art Band"), "Band" if name == "d" else "Art") for name in "abcd"],
    cancelled=("Dance",),
)
WEEK = replace(WEEK, market=with_student(WEEK.market, "a", name="Ann"))
MARKET = WEEK.market


@pytest.mark.parametrize(
    ("market", "changed", "what"),
    [
        (joined(MARKET, one("e", "Art Dance Band")), {"e": "Band"}, "e joined."),
        (joined(MARKET, one("e", "Art")), {"e": ""}, "e joined."),
        (left(MARKET, "a"), {"a": None}, "Ann (a) left."),
        (with_section(MARKET, "Art", capacity=2), {"c": "Band"}, "Art: Capacity from 3 to 2."),
        (with_section(MARKET, "Art", capacity=1), {"b": "Band", "c": ""}, "Art: Capacity from 3 to 1."),
        (with_section(MARKET, "Art", capacity=9), {}, "Art: Capacity from 3 to 9."),
        (with_section(MARKET, "Art", room="2"), {}, "Art: Room from 1 to 2."),
        (MARKET.without(["Art"]), {"a": "Band", "b": "", "c": ""}, "Art was cancelled."),
        (replace(MARKET, sections=(*MARKET.sections, Section("New", 5))), {}, "New was added."),
        (with_student(MARKET, "b", completed=("Art",)), {"b": "Band"}, "b: Completed changed."),
        (with_student(MARKET, "b", bids={"Chess": 5}), {"b": "Chess"}, "b: Bids changed."),
        (with_student(MARKET, "d", fixed=("Art",)), {"c": "Band", "d": "Art"}, "d: Fixed seats changed."),
        (replace(MARKET, quotas=(Quota("Q", "at most", 2, ("Art",)),)), {"c": "Band"}, "The quotas changed."),
        (renamed(MARKET, "Art", "ART"), dict.fromkeys("abc", "ART"), "Art is now called ART."),
        (with_student(MARKET, "a", id="z"), {"a": None, "z": "Art"}, "The ID a is now z."),
        (replace(MARKET, students=MARKET.students[::-1]), {}, "Nothing changed."),
    ],
)
def test_an_edit_moves_only_those_whom_it_must(market, changed, what):
    after = amend(WEEK, market, who="Office", why="Asked")
    after.check()
    assert seats(after) == {name: held for name, held in (seats(WEEK) | changed).items() if held is not None}
    (amendment,) = after.amendments
    assert (amendment.who, amendment.why, amendment.what) == ("Office", "Asked", (what,))
    assert after.as_of(0) == WEEK


def test_fallback_is_the_schools_choice_and_opens_no_cancelled_section():
    after = amend(WEEK, MARKET.without(["Art"]), fallback=True)
    assert seats(after) == {"a": "Band", "b": "Chess", "c": "", "d": "Band"}
    assert [change.step for change in after.changes] == ["edit", "place", "fallback"]


def test_those_who_were_short_are_placed_only_if_asked_or_if_they_now_bid():
    short = amend(WEEK, joined(MARKET, one("e", "Art"), one("f", "")))
    larger = with_student(with_section(short.market, "Art", capacity=4), "f", bids={"Band": 1})
    assert amend(short, larger).short == ("e",)
    assert amend(short, larger, place_short=True).short == ()


def test_a_lowered_minimum_reopens_a_section():
    after = amend(WEEK, joined(with_section(MARKET, "Dance", min_students=1), one("e", "Dance")))
    assert (after.cancelled, seats(after)["e"], after.as_of(0).cancelled) == (set(), "Dance", {"Dance"})


@pytest.mark.parametrize(("policy", "expected"), [("harmless", ["Y", ""]), ("most", ["Z", "Y"])])
def test_the_displaced_are_placed_by_the_runs_own_policy(policy, expected):
    term = seated(
        [Section("X", 2), Section("Y", 1), Section("Z", 1)],
        [(one("a", "X Y Z"), "X"), (one("b", "X Y"), "X")],
    )
    after = amend(replace(term, finishing=Finishing(place=policy)), term.market.without(["X"]))
    assert list(seats(after).values()) == expected


def test_one_who_does_not_mind_leaves_the_seat_to_one_who_does():
    easy = replace(one("a", ""), bids={"X": 2, "Y": 1, "Z": 1})
    for only in "YZ":
        term = seated(
            [Section(s, 2 - (s != "X")) for s in "XYZ"], [(easy, "X"), (one("b", f"X {only}"), "X")]
        )
        assert not amend(term, term.market.without(["X"])).short


PERIODS = seated(
    [Section(name, 3, periods=(name[0],)) for name in ("A1", "A2", "B1")],
    [(pupil("a", "B1 A1 A2"), "A1 B1"), (pupil("b", "A1 B1"), "A1 B1"), (pupil("c", "A1"), "A1")],
)


def test_a_new_clash_costs_the_seat_that_is_missed_least():
    after = amend(PERIODS, with_section(PERIODS.market, "A1", periods=("B",)))
    assert seats(after) == {"a": "A2 B1", "b": "A1", "c": "A1"}
    assert since(after, 0).forced["b", "B1"] == "A1 and B1 now clash"


def test_one_lost_seat_serves_two_edits():
    after = amend(PERIODS, with_section(PERIODS.market, "A1", periods=("B",), capacity=1))
    assert seats(after) == {"a": "A2 B1", "b": "B1", "c": "A1"}


def test_a_tighter_limit_keeps_the_requirement_before_the_better_choice():
    rules = (Rule("at most", 1, "courses"), Rule("at least", 1, "courses", ("B",)))
    assert seats(amend(PERIODS, replace(PERIODS.market, rules=rules))) == {"a": "B1", "b": "B1", "c": "A1"}


def test_other_seats_are_exchanged_only_if_the_school_allows():
    sections = [Section(name, 1, course=name[0], periods=(name[1],)) for name in ("M1", "M2", "E2", "E3")]
    term = seated(sections, [(replace(pupil("a", min_courses=2), bids={s.id: 1 for s in sections}), "M1 E2")])
    edited = term.market.without(["M1"])
    assert seats(amend(term, edited)) == {"a": "E2"}
    assert seats(amend(term, edited, rearrange=True)) == {"a": "E3 M2"}


def test_a_cancelled_lab_is_replaced_or_takes_its_lecture_with_it():
    labs = [
        Section(name, size, course="Lab", credits=0, take_with=("Bio",))
        for name, size in (("L1", 2), ("L2", 1))
    ]
    term = seated(
        [Section("Bio", 5, take_with=("Lab",)), *labs, Section("Art", 5)],
        [(one("a", "Bio Art"), "Bio L1"), (one("b", "Bio Art"), "Bio L1")],
    )
    assert seats(amend(term, term.market.without(["L1"]))) == {"a": "Bio L2", "b": "Art"}
    assert seats(amend(term, with_section(term.market, "Bio", capacity=1))) == {"a": "Bio L1", "b": "Art"}


def test_what_the_registrar_overruled_outlasts_other_edits():
    chaired = by_hand(WEEK, Change((Move(student="d", added="Art", chair=True),)))
    assert seats(amend(chaired, with_section(MARKET, "Art", room="2")))["d"] == "Art Band"
    moved = amend(chaired, renamed(MARKET, "Art", "ART"))
    moved.check()
    assert (seats(moved)["d"], moved.chairs) == ("ART Band", {"ART": 1})
    assert amend(chaired, with_section(MARKET, "Art", capacity=2)).rosters["Art"] == ("a", "b")


def test_what_changed_since_is_the_net_effect():
    first = amend(WEEK, joined(MARKET, one("e", "Chess")))
    second = amend(first, with_section(left(first.market, "e", "d"), "Art", room="2"))
    whole, last = since(second, 0), since(second, 1)
    assert whole.students == dict.fromkeys("abc", ((), (), ("Art",))) | {"d": (("Band",), (), ())}
    assert (whole.sections, whole.moved) == (("Art", "Band"), ())
    assert (last.students["e"].dropped, last.sections) == (("Chess",), ("Art", "Band", "Chess"))


def test_a_replacement_lab_is_never_taken_from_someone_else():
    parts = [Section(name, 1, course="Lab", credits=0, take_with=("Bio",)) for name in ("L1", "L2")]
    term = seated(
        [Section("Bio", 5, take_with=("Lab",)), *parts],
        [(one("a", "Bio"), "Bio L1"), (one("b", "Bio"), "Bio L2")],
    )
    assert seats(amend(term, term.market.without(["L1"]))) == {"a": "", "b": "Bio L2"}


def test_a_lecture_whose_labs_are_all_gone_is_given_to_nobody():
    sections = [Section("Bio", 5, take_with=("Lab",)), Section("Lab", 5, credits=0), Section("Art", 5)]
    term = seated(sections, [(one("a", "Bio Art"), "Bio Lab")])
    assert seats(amend(term, term.market.without(["Lab"]))) == {"a": "Art"}
