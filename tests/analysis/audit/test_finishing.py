from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.analysis.audit.short_lists import gave_fewer
from aceei_desktop.market.model import Market, Quota
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.policy import FinishingNotes
from tests.analysis.timetables import (
    FALLBACK,
    HARMLESS,
    MOST,
    WEEK,
    change,
    pupil,
    timetable_of,
    week,
    with_section,
)

MATHS = Market(
    (Section("M1", 4, "M"), Section("M2", 4, "M"), Section("X", 4)),
    (*(pupil(name, "M1=M2=X") for name in "abc"), pupil("d", "M1 M2")),
)
SMALL = with_section(MATHS, "M2", min_students=1)
RESERVED = replace(
    WEEK,
    students=(pupil("ann", "D"), pupil("bob", "D")),
    quotas=(Quota("For seniors", "reserved", 1, ("D",), ("senior",)),),
)
LINKED = with_section(with_section(WEEK, "D", take_with=("E",)), "E", open_to=(), credits=0, take_with=("D",))
SILENT = replace(
    WEEK, sections=WEEK.sections[:2], students=(pupil("ann", "A"), pupil("bob", "A"), pupil("eve", ""))
)


def maths(*changes, market=MATHS, **finishing):
    return timetable_of(market, dict.fromkeys("abcd", "M1"), *changes, **finishing)


def reserved(*changes, **finishing):
    timetable = timetable_of(RESERVED, {"ann": "D"}, *changes, **finishing)
    prices = {"For seniors": timetable.allocation.students["ann"].budget}
    return replace(timetable, allocation=replace(timetable.allocation, quota_prices=prices))


def noted(timetable, **notes):
    return replace(timetable, notes=FinishingNotes(**notes))


@pytest.mark.parametrize(
    "timetable",
    [
        week(),
        week(HARMLESS, place="harmless"),
        week(HARMLESS, MOST, place="most"),
        week(HARMLESS, place="most", choices_asked=2),
        week(HARMLESS, FALLBACK, place="harmless", fallback=True),
        noted(week(place="most"), unproved=("place",)),
        maths(change("balance", "a M1>M2, b M1>M2"), balance=True),
        maths(change("rescue", "a M1>M2"), market=SMALL),
        maths(market=SMALL, cancelled=("M2",)),
        noted(maths(market=SMALL, must_run=("M2",)), kept={"M2": "It must run."}),
        reserved(change("release", "bob >D"), release_reserved=True),
        week(change("outside", "bob B>C, cat >B, ann A>D, dan >A")),
        week(change("outside", "bob B>C, cat >B, dan >D"), place="harmless", fallback=True),
    ],
)
def test_a_timetable_that_keeps_its_promises_passes(timetable):
    assert audit_timetable(timetable).violations == ()


@pytest.mark.parametrize(
    ("timetable", "kind", "words"),
    [
        (week(HARMLESS), "place", "was not chosen"),
        (week(HARMLESS, MOST, place="harmless"), "place", "moved Ann Lee (ann) down"),
        (
            week(HARMLESS, change("place", "ann A>, dan >A"), place="most"),
            "place",
            "left Ann Lee (ann) shorter",
        ),
        (week(change("place", "ann A>D"), place="most"), "place", "down, yet placed nobody"),
        (week(MOST, place="most", choices_asked=2), "place", "nobody who gave a full list"),
        (week(HARMLESS, change("place", "dan >D"), place="most"), "place", "Drama (D) without a bid"),
        (week(place="harmless"), "place", "left cat short, who could be placed by moving 1 other"),
        (week(HARMLESS, place="most"), "place", "left dan short"),
        (week(change("place", "cat >B"), place="most"), "overfilled", "Band (B) has 2 students for 1 seat"),
        (week(change("fallback", "dan >E"), fallback=True), "rule broken", "closed to them"),
        (week(FALLBACK, market=LINKED, fallback=True), "rule broken", "holds D without E"),
        (week(change("fallback", "dan >D, dan >C"), fallback=True), "clash", "holds C and D"),
        (week(change("fallback", "ann A>D, dan >A"), fallback=True), "fallback", "moved Ann Lee (ann) down"),
        (week(change("fallback", "bob >D"), fallback=True), "fallback", "gave bob Drama (D) without a bid"),
        (week(FALLBACK, fallback=True), "fallback", "left cat short, though a seat in Chess (C) is free"),
        (
            timetable_of(SILENT, {"ann": "A"}, change("fallback", "eve >B"), fallback=True),
            "fallback",
            "went to a student who gave no choices",
        ),
        (week(FALLBACK, HARMLESS, place="harmless", fallback=True), "mislabelled", '"place"'),
        (week(change("hand", "dan >D"), change("fallback", "cat >D")), "mislabelled", '"fallback"'),
        (week(change("edit", "ann A>")), "mislabelled", '"edit"'),
        (week(change("request", "ann A>D")), "mislabelled", '"request"'),
        (week(change("place", "cat >B", chair=True), place="most"), "mislabelled", "can add a chair"),
        (week(change("hand", "cat A>B")), "impossible change", "cat is not in A"),
        (week(change("hand", "eve >D")), "impossible change", "no student eve"),
        (week(change("hand", "cat >B")), "overfilled", "Band (B)"),
        (week(change("hand", "ann >D")), "clash", "A and D"),
        (maths(change("balance", "d M1>M2"), balance=True), "balance", "moved d down"),
        (maths(change("balance", "a M1>X"), balance=True), "balance", "changed the courses of a"),
        (maths(change("balance", "a M1>M2"), balance=True), "balance", "M2 is smaller and as good"),
        (
            timetable_of(
                MATHS, {"a": "M2", "b": "X", "c": "X", "d": "M1"}, change("balance", "a M2>M1"), balance=True
            ),
            "balance",
            "less even",
        ),
        (maths(change("rescue", "a M1>M2")), "rescue", "was not chosen"),
        (maths(change("rescue", "d M1>M2"), market=SMALL), "rescue", "moved d down"),
        (maths(change("rescue", "a M1>X"), market=SMALL), "rescue", "no class nearer"),
        (maths(change("rescue", "a M1>X"), market=SMALL), "cancel", "no reason is given"),
        (
            maths(change("rescue", "a M1>M2"), market=with_section(SMALL, "M1", min_students=4)),
            "rescue",
            "took M1 down to 3",
        ),
        (maths(cancelled=("M2",)), "cancel", "no Min students"),
        (maths(market=with_section(MATHS, "M1", min_students=5), cancelled=("M1",)), "cancel", "students"),
        (maths(market=SMALL, cancelled=("M2",), must_run=("M2",)), "cancel", "must run"),
        (maths(change("hand", "a M1>M2"), market=SMALL, cancelled=("M2",)), "impossible change", "not run"),
        (reserved(change("place", "bob >D"), place="most"), "reserved seat taken", "For seniors"),
        (reserved(change("release", "bob >D")), "release", "was not chosen"),
        (maths(change("release", "a M1>X"), release_reserved=True), "release", "for no gain"),
        (
            week(
                HARMLESS,
                place="harmless",
                market=replace(WEEK, quotas=(Quota("Q", "at most", 1, ("B", "C")),)),
            ),
            "quota passed",
            "Q allows 1 seat",
        ),
        (week(change("outside", "cat >A")), "overfilled", "Art (A)"),
        (week(change("outside", "cat >E")), "rule broken", "closed to them"),
        (week(change("outside", "ann A>D, dan >A"), place="harmless"), "finishing", "down"),
        (week(change("outside", "dan >D"), place="most"), "finishing", "without a bid"),
        (week(change("hand", "dan >D"), change("outside", "cat >D")), "mislabelled", '"outside"'),
    ],
)
def test_each_broken_promise_is_named(timetable, kind, words):
    report = audit_timetable(timetable)
    assert report.of_allocation is None or report.of_allocation.passed
    assert any(found.kind == kind and words in found.message for found in report.violations)
    assert any(check.verdict.startswith("Failed") for check in report.checks)


def test_a_student_whose_only_choice_was_cancelled_did_answer():
    sections = (*SILENT.sections, Section("Z", 5, min_students=5))
    market = Market(sections, (*SILENT.students[:2], pupil("eve", "Z")))
    placed = timetable_of(market, {"ann": "A"}, change("fallback", "eve >B"), cancelled=("Z",), fallback=True)
    assert audit_timetable(placed).passed


def test_the_report_says_what_is_given_up_and_by_whom():
    assert audit_timetable(week()).given_up == ()
    report = audit_timetable(week(change("place", "ann A>D, cat >A"), FALLBACK, place="most", fallback=True))
    assert ("No student can afford a better schedule", "Holds before the changes") in report.checks
    assert report.given_up[0].startswith("Seats have changed since the equilibrium for 3 students")
    assert report.given_up[1:] == (
        "1 student now holds less than their budget bought: Ann Lee (ann).",
        "1 student holds a section that they did not choose: dan.",
        "The equilibrium's protection of honest bids is lost: placing and fallback can make lying pay.",
    )


def test_a_timetable_that_names_no_finishing_passes_but_its_harm_is_named():
    report = audit_timetable(
        week(change("outside", "ann A>"), market=with_section(WEEK, "A", min_students=1))
    )
    assert report.passed
    assert report.given_up[2:4] == (
        "1 student has become short since: Ann Lee (ann).",
        "Below Min students, with no reason given: Art (A).",
    )


def test_what_the_registrar_overrules_passes_and_is_listed():
    report = audit_timetable(week(change("hand", "cat >A", chair=True), change("hand", "dan >E")))
    assert report.passed
    assert [(effect, found.message) for effect, found in report.findings] == [
        ("Overruled", "Art (A) has 2 students for 1 seat."),
        ("Overruled", "dan holds E, which is closed to them."),
    ]


def test_an_earlier_report_spares_only_the_equilibrium():
    first = audit_timetable(week(change("hand", "cat >A")))
    assert not first.passed
    assert audit_timetable(week(FALLBACK, fallback=True), earlier=first) == audit_timetable(
        week(FALLBACK, fallback=True)
    )
    assert audit_timetable(week(), earlier=first).passed


def test_a_short_list_is_counted_by_period_where_lists_are():
    sections = tuple(Section(f"{n}{p}", 1, periods=(p,)) for p in "12" for n in "abc")
    lists = {
        "full": "a1=a2 b1=b2",
        "ranked": "a1 a2 b1 b2",
        "thin": "a1=a2 b1 c1",
        "half": "a1 b1",
        "none": "",
    }
    market = Market(sections, tuple(pupil(n, own, max_courses=2, min_courses=2) for n, own in lists.items()))
    assert gave_fewer(market, 2) == {"thin", "half", "none"}
    assert gave_fewer(market, 4) == {"half", "none"}
    assert gave_fewer(market, None) == set()
