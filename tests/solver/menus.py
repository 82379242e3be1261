"""Reads a state in the market's own terms."""

import random

import numpy as np

from aceei_desktop.market.units import TICKS
from tests.truth import seat_prices


def random_prices(state, seed, top=0.7):
    rng = random.Random(seed)
    return np.array([rng.choice([0, 1, 1]) * rng.randrange(int(top * TICKS)) for _ in state.seats])


def prices_for(state, student):
    return seat_prices(state.packed.market, student, state.named_prices(), state.named_quota_prices())


def student_and_schedule(state, option):
    student, sections = state.packed.students[state.menus.owner[option]], state.packed.sections
    chosen = [sections[at].id for at in state.schedules_of(option) if at < len(sections)]
    return student, (*student.fixed, *chosen)


def menu_of(state, number):
    return range(*state.menus.first[number : number + 2])
