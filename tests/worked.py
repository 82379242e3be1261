"""A market and its equilibrium, small enough to check by hand.

Ann and 007 both want the one seat in ART. Ann's budget is larger by a quarter, so ART costs all of it, and
007 takes BIO, which clashes with ART. Cy has a fixed seat in CHE, bids on nothing, and is a credit short.
"""

from dataclasses import replace
from fractions import Fraction

from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.changes import Change, Move

MARKET = Market(
    sections=(
        Section("ART", 1, title="Drawing", meetings=(Meeting(0, 540, 600),), instructor="Teacher A"),
        Section("BIO", 2, title="Cells", meetings=(Meeting(0, 570, 630),), instructor="Teacher B"),
        Section("CHE", 3, title="Salts", meetings=(Meeting(1, 540, 600),), instructor="Teacher B", room="12"),
    ),
    students=(
        Student("ann", "Ann", "senior", Fraction(5000), 2, bids={"ART": 87_125, "BIO": 43_500, "CHE": 9_750}),
        Student("007", "Bob", "junior", Fraction(4000), 1, bids={"ART": 76_250, "BIO": 31_500}),
        Student("cy", "Cy", "junior", Fraction(4000), 2, min_credits=200, fixed=("CHE",)),
    ),
)
SETTINGS = Settings(seed=7, time_limit=60.0)


def at_prices(market, prices, held):
    """An allocation that claims to be cleared, in which each student keeps the budget that they drew."""
    placements = {}
    for student in market.students:
        bounds = lottery.budget_bounds(market.base_budget(student), SETTINGS)
        budget = bounds.initial_budget(lottery.draw(SETTINGS.seed, student.id))
        placements[student.id] = Placement(budget, budget, held.get(student.id, ()))
    return Allocation(
        settings=SETTINGS,
        prices=prices,
        students=placements,
        ending="cleared",
        clearing_error=0.0,
        solve_seconds=0.25,
    )


CLEARED = at_prices(
    MARKET,
    {"ART": 1_250_000_000, "BIO": 0, "CHE": 0},
    {"ann": ("ART", "CHE"), "007": ("BIO",), "cy": ("CHE",)},
)
# BIO has a price and an empty seat.
NOT_CLEARED = replace(
    CLEARED, prices={**CLEARED.prices, "BIO": 250_000_000}, ending="time limit", clearing_error=1.0
)


def by_hand(*moves):
    return tuple(Change((move,)) for move in moves)


CHANGES = by_hand(
    Move(student="cy", added="BIO", note="to reach the minimum"),
    Move(student="ann", dropped="CHE"),
)

HOSTILE_NAMES = (
    "=SUM(A1)",
    "<b>bold</b> &amp;",
    "שלום עולם",
    "课程分配",
    "bell\x07",
    "CON",
    "con",
    "../a/b:*?",
    "-12",
)


def hostile():
    """A market and its equilibrium in which each awkward name is an ID, a name, a title and an instructor."""
    sections = tuple(
        Section(
            name,
            2,
            title=name,
            instructor=name,
            room=name,
            meetings=(Meeting(day % 7, 480 + 20 * day, 600 + 20 * day),),
        )
        for day, name in enumerate(HOSTILE_NAMES)
    )
    seconds = (*HOSTILE_NAMES[1:], HOSTILE_NAMES[0])
    students = tuple(
        Student(name, name, name, max_courses=1, bids={name: 2000, second: 1000})
        for name, second in zip(HOSTILE_NAMES, seconds, strict=True)
    )
    market = Market(sections, students)
    return market, at_prices(
        market, dict.fromkeys(HOSTILE_NAMES, 0), {name: (name,) for name in HOSTILE_NAMES}
    )
