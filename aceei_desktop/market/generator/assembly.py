"""Puts a synthetic market together."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from aceei_desktop.market.generator.catalogue import Course, make_courses
from aceei_desktop.market.generator.dice import Dice
from aceei_desktop.market.generator.subjects import GENERAL, Subjects
from aceei_desktop.market.generator.tastes import Tastes
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.settings import MAX_SEED
from aceei_desktop.market.units import CREDIT_SCALE, MAX_BIDS_PER_STUDENT, MAX_SECTIONS, MAX_STUDENTS
from aceei_desktop.support.errors import InputError

_JUNIORS, _SENIORS = "Second year", "Final year"
_BUDGETS = {_JUNIORS: Fraction(4000), _SENIORS: Fraction(5000)}
_RESTRICTED_EVERY = 10
_FIXED_EVERY = 20


def generate_market(
    students: int,
    sections: int,
    seed: int,
    *,
    load: int | None = None,
    bids: int | None = None,
    seats_per_demand: float = 1.15,
    terms: Sequence[str] = (),
    cohorts: bool = False,
    rules: bool = False,
    pairs: bool = False,
    fixed: bool = False,
    subjects: Subjects = GENERAL,
) -> Market:
    """Each student takes up to `load` courses and makes about `bids` bids; by default both suit the size.

    `cohorts` gives two groups different budgets, and reserves some courses for one of them. `rules` brings
    unequal credits, credit limits and a rule of each kind. `pairs` and `fixed` give some students those.
    """
    load = max(1, min(4, sections // 4)) if load is None else load
    _check_range("students", students, 0, MAX_STUDENTS)
    _check_range("sections", sections, 1, MAX_SECTIONS)
    _check_range("seed", seed, 0, MAX_SEED)
    _check_range("load", load, 1, MAX_BIDS_PER_STUDENT)
    _check_range("bids", 1 if bids is None else bids, 1, MAX_BIDS_PER_STUDENT)
    dice = Dice(seed)
    seats = round(students * load * seats_per_demand)
    courses = make_courses(dice, sections, seats, subjects, terms, (2, 3, 3, 3, 4) if rules else (1,))
    if cohorts:
        courses[4::_RESTRICTED_EVERY] = map(_for_seniors, courses[4::_RESTRICTED_EVERY])
    tastes = Tastes(dice, courses)
    people = []
    for number in range(1, students + 1):
        group = (_JUNIORS, _SENIORS)[2 * number > students] if cohorts else ""
        wishes = tastes.bids(bids or min(dice.between(3 * load, 5 * load + 2), MAX_BIDS_PER_STUDENT), group)
        people.append(
            Student(
                id=f"S{number:0{len(str(students))}}",
                name=f"Student {number}",
                group=group,
                budget=_BUDGETS.get(group, Fraction(1)),
                max_courses=load,
                max_credits=(3 * load + 1) * CREDIT_SCALE if rules else None,
                min_credits=2 * load * CREDIT_SCALE if rules else None,
                bids=wishes,
                pairs=tastes.pair(wishes) if pairs and dice.chance(0.15) else (),
            )
        )
    market = Market(tuple(section for course in courses for section in course.sections), tuple(people))
    if rules:
        market = replace(market, rules=_rules(courses, load, cohorts and students > 0))
    return _with_fixed_seats(market, dice) if fixed else market


def _check_range(name: str, value: int, lowest: int, highest: int) -> None:
    if not lowest <= value <= highest:
        raise InputError(f"The {name} cannot be {value}. Give a whole number from {lowest} to {highest:,}.")


def _for_seniors(course: Course) -> Course:
    return replace(
        course, sections=tuple(replace(section, open_to=(_SENIORS,)) for section in course.sections)
    )


def _rules(courses: list[Course], load: int, has_seniors: bool) -> tuple[Rule, ...]:
    subjects = list(dict.fromkeys(course.subject for course in courses))
    return (
        Rule("at most", (load + 1) // 2, "courses", (subjects[0],)),
        Rule("at least", 1, "courses", tuple(subjects[2:4] or subjects[-1:]), (_SENIORS,) * has_seniors),
    )


def _with_fixed_seats(market: Market, dice: Dice) -> Market:
    """One seat each, which can break no limit."""
    free = {section.id: section.capacity for section in market.sections}
    students = list(market.students)
    for index in range(0, len(students), _FIXED_EVERY):
        if options := [bid for bid in students[index].bids if free[bid]]:
            section = dice.pick(options)
            free[section] -= 1
            students[index] = replace(students[index], fixed=(section,))
    return replace(market, students=tuple(students))
