"""The ways in which `auto` attacks a market, and the order in which it tries them.

The numbers affect how soon a market clears, and never whether a cleared result is right.
Money is in shares of a typical budget.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from aceei_desktop.solver.exchange import ANY_TIE
from aceei_desktop.solver.kernels.arrays import Bids

MOST_LEVELS = 10
MOST_LAPS = 50
VARIATIONS = 4


@dataclass(frozen=True, kw_only=True)
class Plan:
    leeway: float = 1.0  # The share of epsilon in use.
    patience: int = 20  # Rounds without progress before the next plan takes over.

    # The warm start: each price moves by a falling rate times its section's relative excess.
    warm_rounds: int = 14
    warm_steps: int = 1
    first_rate: float = 0.4
    last_rate: float = 0.1
    reach: float = 1.5  # The relative excess counts up to this.
    momentum: float = 0.0
    warm_effort: float = 0.0
    warm_tolerance: float = 0.02

    # Then each section has a step size of its own.
    steps: int = 30  # Between two searches.
    handover: float = 0.5  # The size starts as this times the warm step for one seat.
    growth: float = 1.33  # It grows so while the excess keeps its sign,
    shrinkage: float = 0.5  # and shrinks so when that flips.
    shortest: float = 5e-6
    longest: float = 0.04
    power: float = 0.35  # A step is the size times the excess to this power.
    coast: float = 0.0  # The share of their recent drift that prices repeat each round.
    inflation: float = 0.4  # All prices move together by up to this times the share overspent.

    # Choosing among the menus.
    thrift: float = 0.1  # How much dearer than the cheapest an equally good schedule may be.
    effort: float = 0.7  # Local search makes this many moves for each student with a choice,
    focus: float = 12.0  # or this many for each section in error, if that is fewer.
    heat: float = 0.08  # The chance of accepting a move that adds 1 to the error.
    give: float = 0.0  # The most strain that an option may have.
    endurance: float = 3.0  # About how many steps a student stays strained.
    envy_from: float = 0.25  # Envy is looked for once the error a section is this low.

    # Searching; see `Errand`.
    margin: float = 0.0005
    tolerance: float = 0.004
    memory: int = 30
    slots: int = 0  # The least size of a pool.
    explores: bool = False


QUICK = Plan()

TIED = Plan(
    patience=25,
    warm_rounds=9,
    warm_steps=3,
    first_rate=0.07,
    last_rate=0.01,
    reach=4.0,
    momentum=0.25,
    steps=20,
    handover=0.9,
    power=0.3,
    inflation=0.6,
    thrift=1e-4,
    effort=0.3,
    focus=70.0,
    memory=60,
    envy_from=0.35,
)
"""For bids on a few rating levels: prices rise from below, and the indifferent take the cheapest."""

DENSE = Plan(
    patience=50,
    warm_rounds=0,
    growth=1.2,
    longest=0.003,
    power=0.5,
    thrift=ANY_TIE,
    effort=5.0,
    focus=50.0,
    heat=0.15,
    give=0.025,
    endurance=4.0,
    envy_from=0.03,
    margin=0.002,
    memory=100,
    slots=64,
    explores=True,
)
"""For few students a section, where true menus hold no clearing choice and strained options are needed."""

HERD = replace(
    DENSE,
    warm_rounds=100,
    first_rate=0.05,
    last_rate=1e-4,
    reach=100.0,
    momentum=0.5,
    warm_tolerance=0.0,
    steps=12,
    longest=5e-4,
    power=1.0,
    give=0.004,
    envy_from=0.0,
)
"""For students so alike that they move together: only small steps, linear in the excess, average out."""

SHAKEN = replace(
    QUICK, patience=20, warm_rounds=6, first_rate=0.1, last_rate=0.02, thrift=0.002, effort=3.0, focus=30.0
)

RIGID = replace(SHAKEN, leeway=0.0, thrift=ANY_TIE, shortest=1e-9)
"""At the initial budgets there is no envy to avoid."""


def plans(bids: Bids, seed: int, is_far: Callable[[], bool]) -> Iterator[Plan]:
    """Each starts from the prices that the last one left, on the same lottery.

    `is_far` tells whether even the best error so far is large.
    """
    yield _first_plan(bids)
    if not is_far():
        yield DENSE
    random = Random(seed)
    for lap in range(min(MOST_LAPS, 3 + len(bids.width) // 2)):
        if lap or is_far():
            yield HERD
        for _ in range(VARIATIONS):
            yield replace(
                DENSE,
                patience=50 + 5 * lap,
                longest=random.choice([1e-4, 5e-4, 3e-3]),
                shortest=random.choice([1e-6, 2e-5]),
                steps=random.choice([12, 30]),
                power=random.choice([0.5, 1.0]),
                give=random.choice([0.0, 0.001, 0.003, 0.015, 0.03]),
                coast=random.choice([0.0, 0.0, 0.9]),
                envy_from=random.choice([0.0, 0.0, 0.1]),
            )
        yield SHAKEN if lap % 2 else RIGID


def _first_plan(bids: Bids) -> Plan:
    levels = np.count_nonzero(np.diff(bids.weight))
    if levels > min(len(bids.weight) / 2, MOST_LEVELS * len(bids.width)):
        return QUICK
    # Schedules of several sections need their ties to clear, and gain little from the last fraction.
    return replace(TIED, thrift=0.02) if np.median(bids.width) > 1 else TIED
