"""Synthetic markets of awkward shapes, each a function of the number of students."""

import random
from dataclasses import replace

from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import WEIGHT_SCALE


def one_seat_each(students):
    return generate_market(students, students // 8, 1, load=1, seats_per_demand=0.95)


def same_ranking(students):
    """One order of the sections, with weights of each student's own."""
    market, rng = generate_market(students, max(10, students // 8), 1, load=3), random.Random(1)
    names = [section.id for section in market.sections]

    def bids():
        weights = sorted(rng.sample(range(1, 100 * WEIGHT_SCALE), len(names)), reverse=True)
        return dict(zip(names, weights, strict=True))

    return market.with_students(replace(student, bids=bids()) for student in market.students)


def same_bids(students):
    market = same_ranking(students)
    bids = {section.id: WEIGHT_SCALE * at for at, section in enumerate(reversed(market.sections), 1)}
    return market.with_students(replace(student, bids=bids) for student in market.students)


def fewer_seats_than_demand(students):
    return generate_market(students, students // 4, 1, seats_per_demand=0.5)


def sections_of_one_seat(students):
    market = generate_market(students, students, 1, load=3)
    return Market(tuple(replace(section, capacity=1) for section in market.sections), market.students)


def many_bids(students):
    return generate_market(students, 200, 1, bids=150, load=5)


def more_sections_than_students(students):
    return generate_market(students * 3 // 4, students * 3 // 2, 5, seats_per_demand=0.9, bids=30, load=8)


def equal_weights(students):
    market = generate_market(students, students // 4, 1, seats_per_demand=0.9)
    return market.with_students(replace(s, bids=dict.fromkeys(s.bids, WEIGHT_SCALE)) for s in market.students)


SHAPES = {
    "one seat each": one_seat_each,
    "same ranking": same_ranking,
    "same bids": same_bids,
    "fewer seats than demand": fewer_seats_than_demand,
    "sections of one seat": sections_of_one_seat,
    "150 bids": many_bids,
    "more sections than students": more_sections_than_students,
    "equal weights": equal_weights,
}
