"""Reads an exchange in the market's own terms."""

import random

import numpy as np

from aceei_desktop.market.units import TICKS


def random_prices(exchange, seed, top=0.7):
    rng = random.Random(seed)
    return np.array([rng.choice([0, 1, 1]) * rng.randrange(int(top * TICKS)) for _ in exchange.seats])


def named_prices(exchange):
    return {
        section.id: int(price)
        for section, price in zip(exchange.packed.sections, exchange.prices, strict=True)
    }


def student_and_schedule(exchange, option):
    student, sections = exchange.packed.students[exchange.menus.owner[option]], exchange.packed.sections
    chosen = [sections[at].id for at in exchange.schedules_of(option) if at < len(sections)]
    return student, (*student.fixed, *chosen)


def menu_of(exchange, number):
    return range(*exchange.menus.first[number : number + 2])
