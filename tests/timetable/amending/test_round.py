import random
from itertools import combinations

import pytest

from aceei_desktop.market.model import Quota
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.run import amend, by_hand, grant, withdraw
from aceei_desktop.timetable.amending.waitlist import waiting_lines
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Change, Move
from tests.timetable.amending.terms import asking, left, pupil, seated, seats, with_section

# X, Y and Z are full, and F and G have one seat each.
TERM = seated(
    [Section(name, 1) for name in "XYZFG"],
    [(pupil(name, held, max_courses=1), held) for name, held in zip("abcd", [*"XYZ", ""], strict=True)],
)


def held_round(text, timetable=TERM):
    after = amend(timetable, requests=asking(text))
    after.check()
    return after


def answers(timetable):
    return [(answer.verdict, answer.reason) for answer in timetable.amendments[-1].answers]


@pytest.mark.parametrize(
    ("requests", "expected", "waiting"),
    [
        ("a:X>F", "F,Y,Z,", ""),
        ("a:X>Y", "X,Y,Z,", "a:X>Y"),
        ("a:X>Y b:Y>X", "Y,X,Z,", ""),
        ("a:X>Y b:Y>Z c:Z>X", "Y,Z,X,", ""),
        ("d:>X a:X>Y b:Y>F", "Y,F,Z,X", ""),
        ("c:Z>F b:Y>F", "X,F,Z,", "c:Z>F"),
        ("d:>Y a:X>Y b:Y>", "Y,,Z,", "d:>Y"),
        ("a:X>F a:X>G", "F,Y,Z,", ""),
        ("a:X>Y a:X>F b:Y>Z b:Y>X c:Z>G", "Y,Z,G,", ""),
        ("a:X>Y a:X>F", "F,Y,Z,", "a:F>Y"),
        ("d:>Y d:>F", "X,Y,Z,F", "d:F>Y"),
        ("a:X>Y a:X>F b:Y>Z b:Y>G", "Y,G,Z,", "b:G>Z"),
        ("a:X>Y a:X>F b:Y>F", "Y,F,Z,", ""),
        ("a:X>Z a:X>F b:Y>F", "X,F,Z,", "a:X>Z a:X>F"),
        ("a:>F a:X>", "F,Y,Z,", ""),
    ],
)
def test_a_round_grants_all_that_it_can_in_its_order(requests, expected, waiting):
    after = held_round(requests)
    assert ",".join(seats(after).values()) == expected
    assert [Request(r.student, r.drop, r.add) for r in after.waitlist] == asking(waiting)
    assert len(after.amendments[0].answers) == len(asking(requests))


def test_a_ring_is_one_change():
    (change,) = held_round("a:X>Y b:Y>Z c:Z>X").changes
    assert (len(change.moves), change.step) == (3, "request")


RULES = seated(
    [
        *(Section(name, 3, periods=(name[0],)) for name in ("A1", "A2", "B1", "B2")),
        Section("Pair", 3, min_students=2),
        Section("Senior", 3, open_to=("senior",)),
        Section("Gone", 3),
        Section("Shared", 3),
        Section("Half", 3, credits=50),
    ],
    [
        (pupil("a", "A1 B1", max_courses=2, min_credits=200), "A1 B1"),
        (pupil("b", "Pair", fixed=("A1",)), "A1 Pair"),
        (pupil("c", "Pair Shared"), "Pair Shared"),
    ],
    quotas=[Quota("Room", "at most", 1, ("Shared",))],
    cancelled=("Gone",),
)


@pytest.mark.parametrize(
    ("request_text", "verdict", "reason"),
    [
        ("a:B1>A2", "refused", "A2 clashes with A1."),
        ("a:>Pair", "refused", "a would be past the limit of at most 2 courses."),
        ("a:B1>Half", "refused", "a would no longer have at least 2 credits."),
        ("a:B1>Senior", "refused", "Senior is open only to senior."),
        ("a:B1>Gone", "refused", "Gone is cancelled."),
        ("a:B2>Pair", "refused", "a is not in B2."),
        ("a:>A1", "refused", "a is already in A1."),
        ("b:A1>", "refused", "A1 is a fixed seat."),
        ("b:>Shared", "waitlisted", "Room is used up."),
        ("b:Pair>B1", "waitlisted", "Pair would fall below its minimum of 2."),
    ],
)
def test_each_refusal_has_its_reason(request_text, verdict, reason):
    after = held_round(request_text, RULES)
    assert (answers(after), seats(after)) == ([(verdict, reason)], seats(RULES))


@pytest.mark.parametrize(
    "requests", ["a:A1>B2 a:B1>A2", "b:Pair>B2 a:B1>Pair", "b:>Shared c:Shared>A2", "a:A1> b:Pair>"]
)
def test_requests_that_help_one_another_are_granted(requests):
    assert [verdict for verdict, _ in answers(held_round(requests, RULES))] == ["granted"] * 2


LABS = seated(
    [
        *(Section(name, 2, take_with=(f"{name} lab",)) for name in ("Bio", "Geo")),
        *(
            Section(f"{name}{at}", 1, course=f"{name} lab", credits=0, take_with=(name,))
            for name in ("Bio", "Geo")
            for at in (1, 2)
        ),
    ],
    [(pupil("a", "Bio"), "Bio Bio1"), (pupil("b", "Geo"), "Geo Geo1")],
)


@pytest.mark.parametrize(
    ("requests", "expected"),
    [
        ("a:Bio>Geo", ["Geo Geo2", "Geo Geo1"]),
        ("a:Bio>", ["", "Geo Geo1"]),
        ("a:Bio1>", ["Bio Bio1", "Geo Geo1"]),
        ("a:Bio1>Bio2", ["Bio Bio2", "Geo Geo1"]),
        ("a:Bio>Geo a:Bio1>Geo2", ["Geo Geo2", "Geo Geo1"]),
    ],
)
def test_linked_parts_come_and_go_with_their_section(requests, expected):
    assert list(seats(held_round(requests, LABS)).values()) == expected


def test_a_swap_carries_full_labs_with_it():
    tight = amend(LABS, LABS.market.without(["Bio2", "Geo2"]))
    assert list(seats(held_round("a:Bio>Geo b:Geo>Bio", tight)).values()) == ["Geo Geo1", "Bio Bio1"]


def test_a_freed_seat_waits_for_the_registrar_and_goes_to_the_first_in_line():
    waiting = held_round("c:Z>Y a:X>Y")
    assert [(line.place, line.obstacle) for line in waiting_lines(waiting)] == [
        (n, "Y is full.") for n in (1, 2)
    ]
    with pytest.raises(InputError, match=r"a cannot have Y yet\. Y is full"):
        grant(waiting, waiting.waitlist[0])
    freed = amend(waiting, left(TERM.market, "b"))
    first, second = waiting_lines(freed)
    assert seats(freed) == {"a": "X", "c": "Z", "d": ""}
    assert (first.request.student, first.obstacle, second.obstacle) == (
        "a",
        "",
        "The free seats go to those ahead.",
    )
    granted = grant(freed, first.request)
    assert (seats(granted), granted.waitlist) == ({"a": "Y", "c": "Z", "d": ""}, (second.request,))
    assert granted.as_of(2).waitlist == waiting.waitlist
    assert seats(amend(freed, waitlist=True)) == seats(granted)
    assert seats(amend(withdraw(freed, first.request), waitlist=True))["c"] == "Y"


def test_a_later_round_passes_nobody_who_waits():
    waiting = held_round("d:>Y")
    after = held_round("a:X>Y b:Y>F d:>Y", waiting)
    assert seats(after) == {"a": "X", "b": "F", "c": "Z", "d": "Y"}


def test_a_conditional_drop_follows_the_seat_that_replaces_it():
    waiting = held_round("a:X>Y")
    moved = by_hand(waiting, Change((Move(student="a", dropped="X", added="F"),)))
    assert moved.waitlist == (Request("a", "F", "Y", 1),)
    assert amend(waiting, with_section(TERM.market, "X", capacity=0)).waitlist == (
        Request("a", None, "Y", 1),
    )
    assert not amend(waiting, TERM.market.without(["Y"])).waitlist
    assert not amend(waiting, left(TERM.market, "a")).waitlist


def test_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="Request 2: there is no section 'Q'"):
        held_round("a:X>F b:>Q")


@pytest.mark.parametrize("seed", range(60))
def test_no_set_of_the_requests_left_could_be_granted(seed):
    """Against brute force, and whatever the order of the students' rows."""
    rng, names = random.Random(seed), "UVWXY"
    held = {f"s{n}": rng.choice(names) for n in range(9)}
    capacity = {name: list(held.values()).count(name) + (rng.random() < 0.15) for name in names}
    term = seated(
        [Section(*each) for each in capacity.items()], [(pupil(*each), each[1]) for each in held.items()]
    )
    requests = [Request(s, old, rng.choice(names.replace(old, ""))) for s, old in held.items()]
    after = amend(term, requests=requests)
    assert all(after.enrolled[name] <= capacity[name] for name in names)
    assert all(after.schedules[r.student] in ((r.drop,), (r.add,)) for r in requests)
    assert amend(term, requests=requests[::-1]).schedules == after.schedules
    unmet = [request for request in requests if after.schedules[request.student] == (request.drop,)]
    assert {request.student for request in after.waitlist} == {request.student for request in unmet}
    for chosen in (each for size in range(1, len(unmet) + 1) for each in combinations(unmet, size)):
        more = {name: sum((r.add == name) - (r.drop == name) for r in chosen) for name in names}
        assert any(after.enrolled[name] + more[name] > capacity[name] for name in names)
