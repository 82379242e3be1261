"""Seeded random terms: edits, rounds, grants and changes by hand, saved and reopened on the way."""

import random
import re
from collections import Counter
from dataclasses import replace
from datetime import datetime

import pytest

from aceei_desktop.files.markets import read_market
from aceei_desktop.files.project import Project, Run, read_project, write_project
from aceei_desktop.files.result_json import read_result, write_result
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.market import schedules
from aceei_desktop.market.build import build_market
from aceei_desktop.market.model import Quota
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.amending.run import amend, by_hand, grant
from aceei_desktop.timetable.amending.waitlist import waiting_lines
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing
from tests.timetable.amending.terms import joined, left, renamed, with_section, with_student
from tests.truth import random_school


def as_read(market):
    """The market as its tables give it, or None if they have errors."""
    return build_market(tables_of(market), diagnose=False)[0]


def random_edit(rng, market, name):
    section, other, student = (
        rng.choice(market.sections),
        rng.choice(market.sections),
        rng.choice(market.students),
    )
    opened = replace(
        market, sections=(*market.sections, replace(section, id=name, course=name, take_with=()))
    )
    return rng.choice(
        [
            lambda: joined(market, replace(student, id=name, name="", fixed=rng.choice([(), student.fixed]))),
            lambda: left(market, student.id),
            lambda: market.without([section.id]),
            lambda: with_student(opened, student.id, bids={**student.bids, name: 5000}),
            lambda: with_section(market, section.id, capacity=max(0, section.capacity + rng.randint(-3, 2))),
            lambda: with_section(market, section.id, capacity=section.capacity // 2),
            lambda: with_section(market, section.id, meetings=other.meetings, periods=other.periods),
            lambda: with_section(market, section.id, room=name, instructor=other.instructor),
            lambda: with_section(market, section.id, open_to=other.open_to, credits=other.credits),
            lambda: with_section(market, section.id, take_with=rng.choice([(), (other.course,)])),
            lambda: with_student(market, student.id, max_courses=rng.randint(1, 3)),
            lambda: with_student(market, student.id, fixed=rng.choice([(), (section.id,)])),
            lambda: with_student(market, student.id, bids=rng.choice(market.students).bids),
            lambda: replace(
                market, quotas=(*market.quotas, Quota(name, "at most", 3, (section.id, other.id)))
            ),
            lambda: renamed(market, section.id, name),
        ]
    )()


def random_requests(rng, timetable, market, count):
    for student in rng.choices(market.students, k=count):
        held = [each for each in timetable.schedules.get(student.id, ()) if each in market.section_index]
        drop, add = rng.choice([*held, *held, None]), rng.choice(market.sections).id
        yield Request(student.id, drop, None if drop and rng.random() < 0.1 else add)


def next_step(rng, timetable, name, most_requests):
    """The amended timetable, and the students who may have moved without an edit's forcing them."""
    kind, market = rng.random(), timetable.market
    if kind < 0.3 and (ready := [line.request for line in waiting_lines(timetable) if not line.obstacle]):
        return grant(timetable, ready[0]), {ready[0].student}
    if kind < 0.1:
        (request,) = random_requests(rng, timetable, market, 1)
        move = Move(student=request.student, dropped=request.drop, added=request.add, chair=bool(request.add))
        if not any(found.blocking for found in timetable.objections(move)):
            return by_hand(timetable, Change((move,))), {move.student}
    for number in range(rng.choice([0, 1, 1, 1, 3])):
        edited = as_read(random_edit(rng, market, f"{name}-{number}"))
        market = edited if edited and len(edited.students) > 2 and len(edited.sections) > 2 else market
    count = rng.randint(1, most_requests) if market is timetable.market or kind > 0.8 else 0
    requests = list(random_requests(rng, timetable, market, count))
    after = amend(timetable, market, requests, fallback=rng.random() < 0.4, rearrange=rng.random() < 0.2)
    return after, {request.student for request in (*requests, *timetable.waitlist)} if requests else set()


def check_step(before, after, asked):
    market, old = after.market, before.market
    enrolled = Counter(held for schedule in after.schedules.values() for held in schedule)
    for section in market.sections:
        assert enrolled[section.id] <= section.capacity + after.chairs.get(section.id, 0)
    altered = {s.id for s in old.sections if s.id not in market.section_index or market.section(s.id) != s}
    limits = set(old.quota_limits) ^ set(market.quota_limits)
    for student in market.students:
        held, had = after.schedules[student.id], before.schedules.get(student.id)
        assert not schedules.clashing_pairs(market, held)
        if had is not None and held != had and student.id not in asked and student == old.student(student.id):
            lost = set(had) - set(held)
            newly_fixed = {
                f for s in market.students for f in s.fixed if f not in before.schedules.get(s.id, ())
            }
            in_quota = {
                s for q in market.quota_limits if q in limits or q.sections & newly_fixed for s in q.sections
            }
            linked = {s for s in had if old.links.get(s) != market.links.get(s) or s in market.links}
            assert altered.intersection(had) or lost & (newly_fixed | in_quota | linked), student.id


def check_nothing_is_left_undone(after):
    """No request that was turned down could simply be made by hand."""
    for answer in after.amendments[-1].answers:
        student, drop, add = answer.request.student, answer.request.drop, answer.request.add
        assert answer.verdict == "granted" or answer.reason
        is_settled = answer.verdict == "granted" or re.search("instead|not in|already", answer.reason)
        is_settled = is_settled or drop in after.market.links  # By hand, its parts could be kept.
        at_minimum = drop and after.enrolled[drop] == after.market.section(drop).min_students
        assert is_settled or at_minimum or after.objections(Move(student=student, dropped=drop, added=add)), (
            answer
        )


def reopened(rng, timetable, folder):
    if rng.random() < 0.5:
        write_project(
            Project(runs=(Run("Term", datetime(2027, 1, 4), timetable, published=True),)), folder / "p"
        )
        timetable_read = read_project(folder / "p").published.timetable
    else:
        write_result(timetable, folder / "r.json")
        result = read_result(folder / "r.json")
        assert not verify(timetable.market, result).faults
        timetable_read = result.timetable(timetable.market)
    assert timetable_read == timetable
    return timetable_read


def run_term(timetable, seed, steps, folder, most_requests=8):
    rng, history = random.Random(seed), [timetable]
    for step in range(steps):
        after, asked = next_step(rng, history[-1], f"N{step}", most_requests)
        check_step(history[-1], after, asked)
        check_nothing_is_left_undone(after)
        history.append(reopened(rng, after, folder))
    write_result(history[-1], folder / "r.json")
    assert not verify(history[-1].market, read_result(folder / "r.json")).faults
    for count, earlier in enumerate(history):
        undone = history[-1].as_of(count)
        assert (undone, undone.waitlist) == (earlier, earlier.waitlist)
    return history[-1]


def sound_school(seed):
    return next(
        m for n in range(100) if (m := as_read(random_school(100 * seed + n, students=12, sections=9)))
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_random_term_stays_sound(seed, tmp_path):
    market = sound_school(seed)
    final = run_term(Timetable(market, solve(market, Settings(seed=seed, time_limit=2))), seed, 12, tmp_path)
    assert len(final.amendments) == 12


@pytest.mark.parametrize("name", ["week-300x20", "clubs-200x60"])
def test_a_schools_term_stays_sound(shared, name, tmp_path):
    market = read_market(shared / "schools" / f"{name}.xlsx")
    finished = finish(market, solve(market, Settings(seed=1)), Finishing(place="most", fallback=True))
    assert run_term(finished, 1, 6, tmp_path, most_requests=100).waitlist
