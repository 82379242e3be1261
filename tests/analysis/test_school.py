import random
from fractions import Fraction

import pytest

from aceei_desktop.analysis.envy import Degree, envy_by_student
from aceei_desktop.analysis.school import school_figures
from aceei_desktop.analysis.week import weekly_blocks
from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.wording import money_texts
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import COLLEGE, allocation_of, college_timetable
from tests.truth import all_schedules, best_merit, random_market


def table(figures):
    measures = figures.measures()
    rows = [[group.name, *(round(m.of(group), m.decimals) for m in measures)] for group in figures.groups]
    return ["Group", *(measure.title for measure in measures)], rows


def test_welfare_follows_the_papers_appendix():
    found = welfare(COLLEGE, college_timetable().schedules)
    assert found.utilitarian == pytest.approx((4 * 15 + 4 * 4 + 5 * 9 + 4 * 0) / 17)
    assert found.nash == pytest.approx(15 ** (4 / 13) * 4 ** (4 / 13) * 9 ** (5 / 13))
    assert (found.zero_utility, found.total) == (1, 28)


def test_figures_of_the_worked_example():
    header, rows = table(school_figures(college_timetable()))
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    expected = {
        "Group": ("All students", "junior", "senior"),
        "Students": (4, 3, 1),
        "Got a first choice (%)": (50, 33.3, 100),
        "With nothing": (1, 1, 0),
        "Below their minimum": (1, 1, 0),
        "Short: too few bids": (1, 1, 0),
        "Short: clashes": (0, 0, 0),
        "Short: prices": (1, 1, 0),
        "Mean courses": (1, 1, 1),
        "Empty seats": (7, 6, 7),
        "Envy a peer": (0, 0, 0),
        "Envy anyone": (2, 2, 0),
        "Envy anyone beyond one course": (0, 0, 0),
    }
    assert {title: columns[title] for title in expected} == expected


def test_a_school_with_no_students_has_figures():
    figures = school_figures(Timetable(Market((Section("A", 3),), ()), allocation_of({"A": 0}, {})))
    assert [(group.students, group.empty_seats) for group in figures.groups] == [(0, 3)]
    assert table(figures)[1][0][:4] == ["All students", 0, 0, 0]


def test_envy_agrees_with_brute_force():
    seen = set()
    for seed in range(100):
        rng, market = random.Random(seed), random_market(seed)
        held = {student.id: rng.choice(list(all_schedules(market, student))) for student in market.students}
        for student_id, envy in envy_by_student(market, held).items():
            student = market.student(student_id)
            degrees = {other.id: true_degree(market, held, student, other) for other in market.students}
            assert envy.of_anyone == max(degrees.values())
            assert envy.of_peers == max(degrees[o.id] for o in market.students if o.budget <= student.budget)
            seen.add(envy.of_peers)
    assert seen == set(Degree)


def true_degree(market, held, student, other):
    """Wishing to drop one's own sections is not envy."""
    own = max(schedules.merit(market, student, s) for s in (held[student.id], student.fixed))
    theirs = set(held[other.id]) - set(other.fixed)
    if best_merit(market, student, among=theirs) <= own:
        return Degree.NONE
    beyond = all(best_merit(market, student, among=theirs - {one}) > own for one in theirs)
    return Degree.BEYOND_ONE_COURSE if beyond else Degree.ONE_COURSE


def test_amounts_that_differ_never_look_the_same():
    assert money_texts(COLLEGE, 1_020_000_000, 0) == ["4,080", "0"]
    assert money_texts(COLLEGE, 1_020_000_001, 1_020_000_000) == ["4,080.000004", "4,080.000000"]
    assert money_texts(Market((), (Student("S", budget=Fraction(1)),)), 412_000_000, 300) == [
        "0.4120000",
        "0.0000003",
    ]


def test_meetings_that_share_an_hour_stand_side_by_side():
    sections = [
        Section("Long", 1, terms=("Fall",), meetings=(Meeting(0, 540, 720), Meeting(1, 540, 720))),
        Section("Early", 1, terms=("Spring",), meetings=(Meeting(0, 550, 600),)),
        Section("Late", 1, terms=("Spring",), meetings=(Meeting(0, 600, 660), Meeting(0, 720, 780))),
    ]
    assert [(b.section.id, b.meeting.day, b.lane, b.lanes) for b in weekly_blocks(sections)] == [
        *(("Long", 0, 0, 2), ("Early", 0, 1, 2), ("Late", 0, 1, 2)),
        *(("Late", 0, 0, 1), ("Long", 1, 0, 1)),
    ]
