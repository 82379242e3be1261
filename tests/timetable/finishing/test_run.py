import random
from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import GIVES_UP, Finishing
from tests.timetable.finishing import truth
from tests.timetable.finishing.truth import ranked, seated, solved_and_finished
from tests.truth import random_school

EVERY_STEP = {"place": "most", "fallback": True, "balance": True, "release_reserved": True}
SCHOOL = truth.period_school(2, 40, 2, 8, minimum=5, silent=3)


def test_with_no_step_and_no_small_class_the_allocation_stands():
    market = truth.period_school(1, 12, 2, 3)
    allocation = solve(market, Settings(seed=1))
    assert finish(market, allocation, Finishing()) == Timetable(market, allocation)


def test_the_audit_passes_whatever_the_steps():
    for seed in range(2, 26):
        rng = random.Random(seed)
        policy = {name: rng.random() < 0.6 for name in EVERY_STEP} | {
            "place": ("none", "harmless", "most")[seed % 3]
        }
        timetable = solved_and_finished(truth.with_minimums(random_school(seed, 8), seed), seed, **policy)
        assert not audit_timetable(timetable).violations, seed
        assert set(timetable.below_minimum) == set(timetable.notes.kept)


@pytest.mark.parametrize("market", [SCHOOL, truth.period_school(1, 40, 1, 8, minimum=5, silent=3)])
def test_the_order_of_rows_does_not_matter(market):
    students = [replace(student, bids=dict(reversed(student.bids.items()))) for student in market.students]
    mirrored = Market(market.sections[::-1], tuple(students[::-1]))
    one, other = (solved_and_finished(each, **EVERY_STEP) for each in (market, mirrored))
    assert one.changes and (one.changes, one.notes) == (other.changes, other.notes)


def test_progress_only_rises_and_a_stop_at_any_point_gives_a_sound_timetable():
    allocation, reports = solve(SCHOOL, Settings(seed=1)), []
    finish(SCHOOL, allocation, Finishing(**EVERY_STEP), Job(lambda done, total: reports.append(done / total)))
    assert reports == sorted(reports) and reports[-1] == 1 and len(reports) > 3
    for last in sorted({reports[0], reports[1], reports[len(reports) // 2], reports[-3]}):
        job = Job(lambda done, total, last=last: done / total >= last and job.stop())  # noqa: B023
        timetable = finish(SCHOOL, allocation, Finishing(**EVERY_STEP), job)
        assert timetable.notes.unproved and audit_timetable(timetable).passed
        assert set(timetable.below_minimum) == set(timetable.notes.kept)


def test_a_stop_names_only_the_steps_that_had_work_to_do():
    market, job = Market((Section("Art", 1),), (ranked("ann", "Art"),)), Job()
    job.stop()
    assert finish(market, seated(market, {}), Finishing(**EVERY_STEP), job).notes.unproved == (
        "place",
        "fallback",
    )


def test_balance_exchanges_the_times_of_two_courses_and_leaves_favourites_alone():
    sections = [
        Section(f"{course}{period}", 20, course, periods=(period,)) for course in "XY" for period in "AB"
    ]
    bids = {section.id: 1000 for section in sections}
    students = [Student(f"S{n}", bids=bids | {"XA": 2000} if n < 2 else bids) for n in range(8)]
    market = Market(tuple(sections), tuple(students))
    timetable = finish(
        market, seated(market, {s.id: ["XA", "YB"] for s in students}), Finishing(balance=True)
    )
    assert set(timetable.enrolled.values()) == {4} and len(timetable.changes) == 4
    assert {"S0", "S1"} <= set(timetable.rosters["XA"])


def test_the_upper_school_is_balanced(shared):
    timetable = solved_and_finished(read_market(shared / "schools" / "upper-150x86.xlsx"), balance=True)
    assert truth.spread(timetable) <= 3 and not timetable.short and audit_timetable(timetable).passed


def test_a_period_with_too_few_seats_is_named_and_the_seats_asked_for_suffice():
    market = truth.period_school(1, 12, 2, 3)
    seats = {"A": 5, "B": 2}
    market = replace(
        market, sections=tuple(replace(s, capacity=seats[s.id[0]], course="") for s in market.sections)
    )
    period, adding = solved_and_finished(market, place="most", fallback=True).notes.remedies
    assert period == "Period B has 6 seats too few."
    assert adding == (
        "Adding 6 seats would complete the timetables of all 6 students who are short: "
        "6 in B0. Fewer would not do."
    )


def test_remedies_name_a_quota_and_those_whom_no_seats_would_help():
    students = (
        ranked("ann", "Art"),
        ranked("bob", "Art"),
        ranked("cy", "Art", max_courses=2, min_courses=2),
        ranked("di"),
    )
    market = Market(
        (Section("Art", 5), Section("Bio", 5)), students, quotas=(Quota("Kiln", "at most", 2, ("Art",)),)
    )
    remedies = finish(
        market, seated(market, {"ann": ["Art"], "cy": ["Art"]}), Finishing(place="most")
    ).notes.remedies
    assert remedies == (
        "Adding 1 seat would complete the timetables of 1 of the 3 students who are short: "
        "1 in the quota Kiln.",
        "di gave no choices.",
        "More seats would not be enough for cy: no timetable from their choices meets every requirement.",
        "Fallback would complete the timetables of all 3 students who are short, "
        "with free seats in sections that they did not choose.",
    )


def test_each_chosen_step_says_what_it_gives_up():
    assert Finishing().gives_up(truth.period_school(1, 4, 1, 2)) == ()
    assert Finishing(place="most", balance=True).gives_up(SCHOOL) == tuple(
        map(GIVES_UP.get, ("cancel", "most", "balance"))
    )
