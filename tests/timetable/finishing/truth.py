"""Each step's promise in plain Python, brute force to judge it by, and small markets to try it on."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.policy import Finishing
from tests.truth import all_schedules


def ranked(name, *choices, **fields):
    """A student who must take one course, with their choices from the best down."""
    bids = {choice: 1000 * (len(choices) - place) for place, choice in enumerate(choices)}
    return Student(name, bids=bids, **{"max_courses": 1, "min_courses": 1, **fields})


def solved_and_finished(market, seed=1, **policy):
    return finish(market, solve(market, Settings(seed=seed), threads=1), Finishing(**policy), threads=1)


def seated(market, held, seed=0):
    """An allocation with these schedules. Students are luckier by their order in `held`."""
    budgets = {name: 2000 - place for place, name in enumerate({**held, **market.student_index})}
    return Allocation(
        settings=Settings(seed=seed),
        prices=dict.fromkeys(market.section_index, 0),
        students={name: Placement(b, b, tuple(sorted(held.get(name, ())))) for name, b in budgets.items()},
        ending="stalled",
        clearing_error=0,
        solve_seconds=0,
    )


def random_seating(market, seed):
    """In a random order, each takes one of the best few schedules that are left."""
    rng = random.Random(seed)
    held = {student.id: student.fixed for student in market.students}
    order = rng.sample(market.students, len(market.students))
    for student in order:
        left = [own for own in all_schedules(market, student) if fits(market, {**held, student.id: own})]
        left.sort(key=lambda own: schedules.merit(market, student, own))
        held[student.id] = rng.choice(left[-2:])
    return seated(market, {student.id: held[student.id] for student in order}, seed)


def period_school(seed, students, periods, per_period, choices=3, minimum=0, silent=0):
    """One course in each period, with hardly a seat to spare, and tastes much alike."""
    rng = random.Random(seed)
    sections = [
        Section(
            f"{period}{at}",
            math.ceil(students / per_period) + rng.randint(0, 1),
            course="Shared" if at == 1 else "",
            periods=(period,),
            min_students=minimum,
        )
        for period in "ABCDEF"[:periods]
        for at in range(per_period)
    ]
    people = []
    for number in range(students):
        bids = {}
        for period in "ABCDEF"[: periods * (number >= silent)]:
            liked = sorted(range(per_period), key=lambda at: at + rng.gauss(0, per_period / 3))[:choices]
            bids |= {f"{period}{at}": 1000 * (choices - place) for place, at in enumerate(liked)}
        people.append(Student(f"S{number:03}", max_courses=periods, min_courses=periods, bids=bids))
    return Market(tuple(sections), tuple(people))


def with_minimums(market, seed):
    rng = random.Random(seed)
    sections = tuple(
        replace(section, min_students=rng.choice([0, 0, 1, 2, 3])) for section in market.sections
    )
    return replace(market, sections=sections)


def uses(market, student_id, schedule):
    quotas = [quota.used_by(student_id, schedule) for quota in market.quota_limits]
    return (*(int(section.id in schedule) for section in market.sections), *quotas)


def limits(market):
    return [
        *(section.capacity for section in market.sections),
        *(quota.seats for quota in market.quota_limits),
    ]


def fits(market, held):
    totals = map(sum, zip(*(uses(market, name, own) for name, own in held.items()), strict=True))
    return all(total <= limit for total, limit in zip(totals, limits(market), strict=True))


def totals(market, student, schedule):
    """Each requirement, with how much of it the schedule meets."""
    required = [rule for rule in market.rules_of(student) if rule.kind == "at least"]
    return [
        (rule, min(rule.amount, sum(rule.counts(market.section(s)) for s in schedule))) for rule in required
    ]


def seats_missing(market, student, schedule):
    gaps = {False: [0], True: [0]}
    for rule, total in totals(market, student, schedule):
        size = 1
        if rule.unit == "credits":
            size = max((rule.counts(market.section(bid)) for bid in student.bids), default=0)
            size = size or max(map(rule.counts, market.sections)) or rule.amount
        gaps[bool(rule.sections)].append(math.ceil((rule.amount - total) / size))
    return max(*gaps[False], sum(gaps[True]), int(not schedule))


def is_shorter(market, student, old, new):
    pairs = zip(totals(market, student, old), totals(market, student, new), strict=True)
    return bool(old and not new) or any(after < before for (_, before), (_, after) in pairs)


def is_down(market, student, old, new):
    return schedules.merit(market, student, new) < schedules.merit(market, student, old)


def luck_of(allocation):
    def draw(name):
        return allocation.students[name].initial_budget, lottery.draw(allocation.settings.seed, name)

    return {name: place for place, name in enumerate(sorted(allocation.students, key=draw), 1)}


def place_score(market, student, old, new, luck, gave_fewer=False):
    """One student's part of the figures that `most` makes least, in their order."""
    down, missing = is_down(market, student, old, new), seats_missing(market, student, new)
    lost = schedules.utility(student, old) - schedules.utility(student, new)
    return missing * (not gave_fewer), int(down), down * lost, down * luck, missing * gave_fewer


def total(scores):
    return tuple(map(sum, zip(*scores, strict=True)))


def least(market, before, scored):
    """The least total score. `scored(student)` gives each schedule allowed, with its score."""
    counts = Counter(section for own in before.values() for section in own)
    floors = [min(section.min_students, counts[section.id]) for section in market.sections]
    ceilings = limits(market)
    best = {(0,) * len(ceilings): None}
    for student in market.students:
        options = [(uses(market, student.id, own), score) for own, score in scored(student)]
        later = {}
        for used, so_far in best.items():
            for more, score in options:
                after = tuple(map(int.__add__, used, more))
                if all(map(int.__le__, after, ceilings)):
                    value = total([so_far, score]) if so_far else score
                    later[after] = min(value, later.get(after, value))
        best = later
    return min(score for used, score in best.items() if all(map(int.__ge__, used, floors)))


def open_schedules(market, student):
    """Every schedule that fallback could give: any open course counts as wanted."""
    options = [s for s in market.sections if student.may_take(s) and s.id not in student.fixed]
    willing = replace(student, bids={**{s.id: 1 for s in options if s.is_course}, **student.bids})
    for size in range(len(options) + 1):
        for chosen in combinations(options, size):
            own = tuple(sorted((*student.fixed, *(section.id for section in chosen))))
            if is_sound(market, student, own) and not schedules.unwanted(market, willing, own):
                yield own


def is_sound(market, student, own):
    """Valid, but for holding sections that were not bid on."""
    return (
        not schedules.clashing_pairs(market, own)
        and set(student.fixed) <= set(own)
        and all(held in student.fixed or student.may_take(market.section(held)) for held in own)
        and all(rule.kind == "at least" for rule in schedules.broken_rules(market, student, own))
        and not schedules.broken_links(market, student, own)
    )


def held_in(allocation):
    return {name: placement.sections for name, placement in allocation.students.items()}


def spread(timetable):
    sizes = {}
    for section in timetable.market.sections:
        if section.id not in timetable.cancelled:
            sizes.setdefault(section.course, []).append(timetable.enrolled[section.id])
    return max(max(own) - min(own) for own in sizes.values())
