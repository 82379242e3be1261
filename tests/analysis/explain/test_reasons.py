from collections import Counter
from dataclasses import replace

import pytest

from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.explain.student import explain_student
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Placement
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import COLLEGE, college_timetable, priced_at_random
from tests.truth import all_schedules, random_market, random_school, seat_prices


def test_a_worked_example_reads_as_a_student_would_want():
    explanation = explain_student(college_timetable(), "ann")
    assert (
        explanation.summary
        == "You have 2 courses: your 3rd and 7th choices. Your budget was 4,080, and you spent 3,000."
    )
    assert [(reason.section, reason.text) for reason in explanation.missed] == [
        ("Lab", "It is open only to senior."),
        ("Star", "By itself it costs 5,000; your budget was 4,080."),
        ("Film", "The cheapest better schedule with it costs 5,000; your budget was 4,080."),
        ("Law", "It clashes with <b>Art & craft</b> (Art), which you rated higher."),
        ("Void", "It has no seats."),
        ("Zen", "Your limit of 2 courses leaves no room for it beside what you rated higher."),
    ]
    assert [(top.rank, top.sections, top.affordable, top.held) for top in explanation.top[::5]] == [
        (1, ("Art", "Star"), False, False),
        (None, ("Art", "Gym"), True, True),
    ]


def test_a_drop_by_hand_is_the_reason():
    explanation = explain_student(college_timetable(Move(student="ann", dropped="Art")), "ann")
    assert explanation.sections == ("Gym",)
    assert {reason.section: reason.kind for reason in explanation.missed}["Art"] == "by hand"
    assert "by hand" in explanation.summary


def test_a_result_out_of_equilibrium_is_not_blamed_on_prices():
    allocation = college_timetable().allocation
    poorer = replace(allocation.students["ann"], sections=("Gym",))
    timetable = Timetable(COLLEGE, replace(allocation, students={**allocation.students, "ann": poorer}))
    assert {r.section: r.kind for r in explain_student(timetable, "ann").missed}["Art"] == "affordable"


def test_a_backfilled_schedule_is_explained():
    allocation = college_timetable().allocation
    backfilled = replace(
        allocation,
        settings=replace(allocation.settings, algorithm="tabu", backfill=True),
        students={**allocation.students, "ann": Placement(10, 10, ("Art", "Zen"))},
    )
    explanation = explain_student(Timetable(COLLEGE, backfilled), "ann")
    assert "Backfill" in explanation.summary
    assert {reason.section: reason.kind for reason in explanation.missed}["Gym"] == "price"


@pytest.mark.parametrize(("draw_market", "more"), [(random_market, ()), (random_school, ("link", "quota"))])
def test_every_reason_is_true_by_brute_force(draw_market, more):
    seen = Counter()
    for seed in range(150 if more else 250):
        market = draw_market(seed)
        timetable = Timetable(market, replace(priced_at_random(market, seed), ending="cleared"))
        for student in market.students:
            explanation = explain_student(timetable, student.id, top=0)
            assert {reason.section for reason in explanation.missed} == {*student.bids} - {
                *explanation.sections
            }
            merits = {s: schedules.merit(market, student, s) for s in all_schedules(market, student)}
            for reason in explanation.missed:
                check_reason(timetable, student, reason, merits)
                seen[reason.kind] += 1
    assert set(seen) == {
        *("closed", "no seats", "not allowed", "price", "clash"),
        *("limit", "tie", "requirement", "pair", "trade-off", *more),
    }


def check_reason(timetable, student, reason, merits):
    market, allocation, wanted = timetable.market, timetable.allocation, reason.section
    prices = seat_prices(market, student, allocation.prices, allocation.quota_prices)
    placement, section = timetable.allocation.students[student.id], market.section(reason.section)
    own = schedules.merit(market, student, placement.sections)
    with_it = {schedule: merit for schedule, merit in merits.items() if wanted in schedule}
    cost = {s: schedules.cost(student, s, prices) for s in with_it}
    free = {wanted}
    for _ in market.links:
        free |= {part for one in free for link in market.links.get(one, ()) for part in link.sections}
    free -= set(placement.sections)
    if_free = [s for s in with_it if cost[s] - sum(prices[one] for one in free & set(s)) <= placement.budget]
    best = max(map(with_it.get, if_free), default=None)
    weights = [student.bids.get(blocker, 0) for blocker in reason.blockers]
    assert set(reason.blockers) <= set(placement.sections)

    if reason.kind == "closed":
        assert not student.may_take(section)
    elif reason.kind == "no seats":
        assert section.capacity == sum(wanted in other.fixed for other in market.students)
    elif reason.kind == "not allowed":
        assert not with_it
    elif reason.kind == "link":
        assert not schedules.is_valid(market, student, (*placement.sections, wanted))
        assert not section.is_course or best is None or best <= own
    elif reason.kind in ("price", "quota"):
        assert (reason.kind == "quota") == (prices[wanted] > allocation.prices[wanted])
        assert best > own
        assert cost[reason.schedule] == min(cost[s] for s in with_it if with_it[s] > own) > placement.budget
    else:
        assert best is None or best <= own
        assert not reason.schedule or with_it[reason.schedule] == best
    if reason.kind == "clash":
        assert all(schedules.clashing_pairs(market, (wanted, blocker)) for blocker in reason.blockers)
        assert sum(weights) > reason.weight
    if reason.kind == "limit":
        assert not schedules.is_valid(market, student, (*placement.sections, wanted))
        assert min(weights) > reason.weight
    if reason.kind == "tie":
        assert best == own or reason.weight in (sum(weights), min(weights))
    if reason.kind == "requirement":
        assert own[0] and not best[0]
    if reason.kind in ("pair", "trade-off"):
        assert best[0] == own[0] and best[1] < own[1]
        assert reason.blockers or reason.kind == "pair" or market.links


@pytest.mark.parametrize("seed", range(0, 40, 10))
def test_top_schedules_and_takers_agree_with_brute_force(seed):
    for market in map(random_market, range(seed, seed + 10)):
        timetable = Timetable(market, priced_at_random(market, seed))
        prices, offers = timetable.allocation.prices, {section.id: {} for section in market.sections}
        for student in market.students:
            placement = timetable.allocation.students[student.id]
            merits = {s: schedules.merit(market, student, s) for s in all_schedules(market, student)}
            possible = all_schedules(market, student, timetable.sections_on_offer)
            if set(placement.sections) <= {*timetable.sections_on_offer, *student.fixed}:
                top = [row for row in explain_student(timetable, student.id).top if row.rank]
                assert [merits[row.sections] for row in top] == sorted(map(merits.get, possible))[::-1][:5]
                assert len({row.sections for row in top}) == len(top)
            for better in (s for s in merits if merits[s] > merits[placement.sections]):
                for wanted in set(better) - set(placement.sections):
                    offer = placement.budget - schedules.cost(student, better, prices) + prices[wanted]
                    if offer >= offers[wanted].get(student.id, 0):
                        offers[wanted][student.id] = offer
        for section in market.sections:
            takers = explain_section(timetable, section.id).takers
            assert {taker.student: taker.offer for taker in takers} == offers[section.id]
            assert [taker.offer for taker in takers] == sorted(offers[section.id].values(), reverse=True)


def test_a_section_names_who_is_next():
    explanation = explain_section(college_timetable(), "Film")
    assert explanation.roster == ("bob",)
    assert explanation.takers == (("ann", 7000, 270_000_000, ("Gym",)),)
    assert explanation.summary == (
        "1 of 1 seat taken, at a price of 2,000. "
        "1 student would take a further seat at a lower price; =Ann <i>&co (ann) is first, at 1,080."
    )
