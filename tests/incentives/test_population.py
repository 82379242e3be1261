from collections import Counter
from dataclasses import replace

import pytest

from aceei_desktop.incentives.population import Population
from aceei_desktop.market.model import Market, Quota, Rule, Student
from aceei_desktop.market.sections import Section
from tests.truth import random_market, random_school


def resample(market, kept, seed):
    return Population(market).resample(kept, seed)


def free_seats(market):
    fixed = Counter(held for student in market.students for held in student.fixed)
    return {section.id: section.capacity - fixed[section.id] for section in market.sections}


def limits(market, student):
    return [replace(rule, students=()) for rule in market.rules_of(student)]


@pytest.mark.parametrize("seed", range(60))
def test_copies_are_their_originals_in_all_but_id(seed):
    market = random_market(seed)
    market = market.with_students(replace(student, name=student.id) for student in market.students)
    drawn = resample(market, ["S1"], seed)
    assert len(drawn.student_index) == len(market.students)
    assert [student.id for student in drawn.students if student.name == "S1"] == ["S1"]
    assert free_seats(drawn) == free_seats(market)
    for student in drawn.students:
        original = market.student(student.name)
        assert replace(student, id=original.id) == original
        assert limits(drawn, student) == limits(market, original)
    assert resample(market.with_students(reversed(market.students)), ["S1"], seed) == drawn


def test_the_others_are_drawn_evenly_and_with_replacement():
    market = Market((), tuple(Student(name, name) for name in "ABCD"))
    draws = [
        Counter(student.name for student in resample(market, ["A"], seed).students) for seed in range(900)
    ]
    assert all(sum(draw[name] for draw in draws) == pytest.approx(900, abs=80) for name in "BCD")
    assert sum(len(draw) == 4 for draw in draws) == pytest.approx(900 * 6 / 27, abs=40)


def test_a_new_id_takes_no_name_in_use():
    students = (Student("B #2", "kept", group="B #3"), Student("B", "b"), Student("C", "c"))
    market = Market((Section("X", 1),), students, (Rule("at most", 1, "courses", students=("B #3",)),))
    for seed in range(20):
        drawn = resample(market, ["B #2"], seed)
        assert [student.name for student in drawn.students if drawn.rules_of(student)] == ["kept"]
        assert len(drawn.student_index) == 3


def test_the_smallest_budget_is_the_samples_own():
    market = Market((), (Student("A", budget=5), Student("B", budget=5), Student("C", budget=4)))
    assert market.smallest_budget == 4
    assert {resample(market, ["A"], seed).smallest_budget for seed in range(20)} == {4, 5}


def test_a_student_alone_stays_alone():
    market = Market((), (Student("A"),))
    assert resample(market, ["A"], 1) == market


@pytest.mark.parametrize("seed", range(40))
def test_copies_keep_their_originals_quotas_links_and_eligibility(seed):
    market = random_school(seed)
    market = market.with_students(replace(student, name=student.id) for student in market.students)
    drawn = resample(market, ["S1"], seed)
    assert drawn.links == market.links
    for student in drawn.students:
        original = market.student(student.name)
        assert limits(drawn, student) == limits(market, original)
        for limit in drawn.quota_limits:
            for was in (own for own in market.quota_limits if own.name == limit.name):
                assert (student.id in limit.students) == (original.id in was.students)


@pytest.mark.parametrize("kind", ["at most", "reserved"])
def test_a_quota_leaves_the_same_seats_for_bidding(kind):
    students = (Student("A"), Student("B", fixed=("X",)), Student("C"), Student("D", fixed=("X",)))
    market = Market((Section("X", 9),), students, quotas=(Quota("Q", kind, 3, students=("A", "B")),))

    def left(of):
        (limit,) = of.quota_limits
        return limit.seats - sum(limit.used_by(student.id, student.fixed) for student in of.students)

    assert {left(resample(market, ["A"], seed)) for seed in range(30)} == {left(market)}


def test_seats_reserved_for_a_student_who_is_not_drawn_stay_closed():
    market = Market(
        (Section("X", 5),), tuple(map(Student, "ABC")), quotas=(Quota("Q", "reserved", 2, (), ("B",)),)
    )
    drawn = [resample(market, ["A"], seed) for seed in range(20)]
    assert any("B" not in each.student_index for each in drawn)
    assert {(limit.seats, "A" in limit.students) for each in drawn for limit in each.quota_limits} == {
        (3, True)
    }
