"""Reads an exchange in the market's own terms."""

import random

import numpy as np

from aceei_desktop.market.units import TICKS
from tests.truth import seat_prices


def random_prices(exchange, seed, top=0.7):
    rng = random.Random(seed)
    return np.array([rng.choice([0, 1, 1]) * rng.randrange(int(top * TICKS)) for _ in exchange.seats])


def prices_for(exchange, student):
    return seat_prices(
        exchange.packed.market, student, exchange.named_prices(), exchange.named_quota_prices()
    )


def student_and_schedule(exchange, option):
    student, sections = exchange.packed.students[exchange.menus.owner[option]], exchange.packed.sections
    chosen = [sections[at].id for at in exchange.schedules_of(option) if at < len(sections)]
    return student, (*student.fixed, *chosen)


def menu_of(exchange, number):
    return range(*exchange.menus.first[number : number + 2])
