"""A market and its equilibrium, small enough to check by hand.

Ann and 007 both want the one seat in ART. Ann's budget is larger by a quarter, so ART costs all of it, and
007 takes BIO, which clashes with ART. Cy has a fixed seat in CHE, bids on nothing, and is a credit short.
"""

from dataclasses import replace
from fractions import Fraction

from aceei_desktop.analysis.changes import Change
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.settings import Settings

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


def _placement(student_id, *sections):
    bounds = lottery.budget_bounds(MARKET.base_budget(MARKET.student(student_id)), SETTINGS)
    budget = bounds.initial_budget(lottery.draw(SETTINGS.seed, student_id))
    return Placement(budget, budget, sections)


CLEARED = Allocation(
    settings=SETTINGS,
    prices={"ART": 1_250_000_000, "BIO": 0, "CHE": 0},
    students={
        "ann": _placement("ann", "ART", "CHE"),
        "007": _placement("007", "BIO"),
        "cy": _placement("cy", "CHE"),
    },
    ending="cleared",
    clearing_error=0.0,
    solve_seconds=0.25,
)
# BIO has a price and an empty seat.
NOT_CLEARED = replace(
    CLEARED, prices={**CLEARED.prices, "BIO": 250_000_000}, ending="time limit", clearing_error=1.0
)
CHANGES = (
    Change(student="cy", added="BIO", note="to reach the minimum"),
    Change(student="ann", dropped="CHE"),
)
