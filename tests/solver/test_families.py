"""Courses whose labs are priced together, then sectioned."""

from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit
from aceei_desktop.market.generator.linked import LinkedShape, generate_linked_market
from aceei_desktop.market.model import Market, Pair, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver import families
from aceei_desktop.solver.deadline import Interrupted
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.run import solve
from tests.truth import equilibrium_faults

SMALL = LinkedShape(courses=6, parts=3, lectures=2, sections=8, wanted=5, load=2)


def course_with_labs(students, **lecture):
    labs = [
        Section(f"Lab {at}", 2, "Lab", credits=0, periods=(str(at),), take_with=("A",)) for at in range(5)
    ]
    return Market((Section("A", 99, take_with=("Lab",), **lecture), *labs), tuple(students))


def cleared(market):
    allocation = solve(market, Settings(seed=1))
    assert allocation.cleared
    assert list(equilibrium_faults(market, allocation)) == []
    return allocation


@pytest.mark.parametrize(
    "shape",
    [SMALL, replace(SMALL, tied=True), replace(SMALL, credited=True, bids="all"), replace(SMALL, hours=2)],
)
def test_clears_courses_of_several_parts(shape):
    market = generate_linked_market(90, 1, shape)
    allocation = solve(market, Settings(seed=1))
    assert allocation.cleared
    assert audit(market, allocation).violations == ()


def test_equal_labs_get_one_price():
    prices = cleared(course_with_labs(Student(f"S{at}", bids={"A": 1}) for at in range(14))).prices
    assert prices["A"] == 0 < prices["Lab 0"]
    assert len({prices[f"Lab {at}"] for at in range(5)}) == 1


def test_a_family_is_split_where_its_students_fit_only_some_of_it():
    market = course_with_labs(Student(f"S{at}", bids={"A": 1}, fixed=("Job",)) for at in range(9))
    market = replace(market, sections=(*market.sections, Section("Job", 99, periods=("0", "1"))))
    free = Student("T", bids={"A": 1})
    allocation = cleared(market.with_students((*market.students, free)))
    assert allocation.enrolled["A"] == 7
    assert allocation.prices["Lab 0"] == 0 < allocation.prices["Lab 4"]


def test_students_are_not_moved_between_labs_that_a_weight_or_a_quota_tells_apart():
    keen = [Student(f"K{at}", bids={"A": 1, "Lab 0": 5, "Lab 1": 1}) for at in range(3)]
    market = course_with_labs([*keen, *(Student(f"S{at:02}", bids={"A": 1}) for at in range(20))])
    cleared(replace(market, quotas=(Quota("Few", "at most", 1, ("Lab 4",)),)))


def test_only_labs_that_are_alike_to_most_of_their_students_are_a_family():
    def sizes(shape):
        packed = pack(generate_linked_market(30, 1, shape), 1)
        return [len(family) for family in families.find_families(packed, families.substitutes(packed))]

    assert sizes(SMALL) == [8] * 12
    assert sizes(replace(SMALL, bids="favourites")) == []


@pytest.mark.parametrize("seed", range(8))
def test_families_under_quotas_pairs_and_crowded_hours_are_right(seed):
    shape = LinkedShape(
        courses=3, parts=2, lectures=1, sections=5, hours=1, wanted=2, load=2, seats_per_demand=0.7
    )
    market = generate_linked_market(14, seed, shape)
    first, *others = market.students
    paired = replace(first, pairs=(Pair(next(iter(first.bids)), "C01 lab 02", 9000),))
    quota = Quota("Few", "at most", 3, ("C02 lab",), tuple(student.id for student in others[:6]))
    market = replace(market, students=(paired, *others), quotas=(quota,))
    allocation = solve(market, Settings(seed=seed))
    assert allocation.cleared
    assert audit(market, allocation).violations == ()


def test_a_stopped_run_keeps_the_sectioning_that_it_had_reached():
    market, reports = generate_linked_market(200, 1, SMALL), []

    def progress(report):
        reports.append(report)
        if len(reports) == 12:
            raise Interrupted

    allocation = solve(market, Settings(seed=1), progress=progress)
    assert not allocation.cleared
    assert all(allocation.enrolled[section.id] <= section.capacity for section in market.sections)
    assert sum(allocation.enrolled.values()) > 0.9 * 200 * SMALL.load * SMALL.parts
