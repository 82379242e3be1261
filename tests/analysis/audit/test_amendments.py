from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.market.model import Market, Quota, Rule
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amendments import Answer, Request
from tests.analysis.timetables import amended, change, pupil, timetable_of, with_section

TERM = Market(
    (Section("A", 3, periods=("1",)), Section("B", 2, periods=("1",)), Section("C", 2, periods=("2",))),
    (pupil("ann", "A=C B", max_courses=2), pupil("bob", "A B"), pupil("cat", "A B")),
)
PUBLISHED = timetable_of(TERM, {"ann": "A C", "bob": "A", "cat": "A"})
SHRUNK = with_section(TERM, "A", capacity=2)
RETIMED = with_section(TERM, "C", periods=("1",))
JOINED = TERM.with_students((*TERM.students, pupil("dan", "A B")))
LEFT = TERM.with_students(TERM.students[:2])
SWAP = Answer(Request("bob", "A", "B"), "granted")


def after(market, *changes, **more):
    return amended(PUBLISHED, *(change(*each.split(": ")) for each in changes), market=market, **more)


@pytest.mark.parametrize(
    "timetable",
    [
        after(SHRUNK, "edit: cat A>", "place: cat >B"),
        after(RETIMED, "edit: ann C>"),
        after(JOINED, "place: dan >B"),
        after(JOINED, "fallback: dan >C"),
        after(LEFT, "edit: cat A>"),
        after(TERM.without(["C"]), "edit: ann C>"),
        after(TERM, "request: bob A>B", answers=(SWAP,)),
        amended(after(LEFT, "edit: cat A>"), change("place", "cat >A"), market=TERM),
        amended(
            amended(after(JOINED), change("hand", "dan >A", chair=True)),
            market=with_section(JOINED, "A", room="9"),
        ),
    ],
)
def test_sound_amendments_pass(timetable):
    assert audit_timetable(timetable).violations == ()


@pytest.mark.parametrize(
    ("timetable", "kind", "words"),
    [
        (after(SHRUNK), "overfilled", "A has 3 students for 2 seats"),
        (after(RETIMED), "clash", "ann holds A and C"),
        (after(replace(TERM, quotas=(Quota("Q", "at most", 2, ("A",)),))), "quota passed", "Q allows 2"),
        (after(replace(TERM, rules=(Rule("at most", 1, "courses"),))), "rule broken", "ann is past"),
        (after(LEFT), "impossible change", "cat stays in A"),
        (after(TERM.without(["C"])), "impossible change", "ann stays in C"),
        (after(SHRUNK, "edit: cat A>, bob A>"), "edit", "did not force bob out of A"),
        (after(TERM, "edit: bob A>"), "edit", "did not force bob out of A"),
        (after(SHRUNK, "edit: bob A>"), "edit", "bob lost A, though cat drew less"),
        (after(JOINED, "edit: dan >B"), "edit", "does not call for giving dan B"),
        (after(JOINED, "place: cat A>B, dan >A"), "edit", "cat was moved, though the edit did not touch"),
        (after(JOINED, "place: dan >C"), "edit", "without a bid"),
        (after(RETIMED, "edit: ann C>", "place: ann A>B"), "edit", "left ann worse off"),
        (after(JOINED, "place: dan >A"), "overfilled", "A has 4"),
        (after(JOINED, "balance: dan >B"), "mislabelled", '"balance"'),
        (after(TERM, "request: cat A>B", answers=(SWAP,)), "request", "No granted request of cat"),
        (after(TERM, "request: bob A>", answers=(SWAP,)), "request", "No granted request of bob"),
        (after(TERM, answers=(SWAP,)), "request", "recorded as granted, but was not made"),
    ],
)
def test_each_fault_of_an_amendment_is_named(timetable, kind, words):
    found = [
        v.message for v in audit_timetable(timetable).violations if v.kind == kind and words in v.message
    ]
    assert found and found[0].startswith("Amendment 1: ")


def test_a_student_who_asked_for_a_move_is_not_said_to_have_lost_by_it():
    assert "holds less" in " ".join(audit_timetable(after(TERM, "hand: bob A>B")).given_up)
    assert "holds less" not in " ".join(
        audit_timetable(after(TERM, "request: bob A>B", answers=(SWAP,))).given_up
    )


def test_the_report_says_that_no_guarantee_covers_a_late_student():
    given_up = audit_timetable(after(JOINED, "place: dan >B")).given_up
    assert given_up[:2] == (
        "The market was edited after it was solved. The prices are those of the market as it was.",
        "1 student came late, and has no guarantee: dan.",
    )
