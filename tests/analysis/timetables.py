"""Timetables written out by hand, on an equilibrium in which the first student is the luckiest."""

from dataclasses import replace
from datetime import datetime

from aceei_desktop.market.allocation import Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amendments import Amendment, Edit
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing
from tests.analysis.results import allocation_of

TOP = 1_029_000_000


def pupil(name, choices, **more):
    """Choices are best first, and "A=B" are equal."""
    bids = {bid: 9000 - 1000 * at for at, level in enumerate(choices.split()) for bid in level.split("=")}
    return Student(name, **{"max_courses": 1, "min_courses": 1, "bids": bids, **more})


def timetable_of(market, held, *changes, cancelled=(), **finishing):
    """A full section costs the whole budget of its unluckiest holder, if someone else would like it."""
    budgets = {student.id: TOP - 1_000_000 * at for at, student in enumerate(market.students)}
    seats = {name: tuple(sorted(held.get(name, "").split())) for name in budgets}
    prices = {}
    for section in market.sections:
        holders = [name for name in seats if section.id in seats[name]]
        is_wanted = any(
            s.bids.get(section.id, 0) > max((s.bids.get(own, 0) for own in seats[s.id]), default=0)
            for s in market.students
        )
        is_priced = is_wanted and len(holders) == section.capacity > 0
        prices[section.id] = min(budgets[name] for name in holders) if is_priced else 0
    placements = {name: Placement(budget, budget, seats[name]) for name, budget in budgets.items()}
    allocation = replace(allocation_of(prices, placements), cancelled=cancelled)
    return Timetable(market, allocation, changes, Finishing(**finishing))


def change(step, text, **more):
    """Such as "ann A>B, bob >A"."""
    moves = []
    for name, seats in map(str.split, text.split(",")):
        dropped, added = seats.split(">")
        moves.append(Move(student=name, dropped=dropped or None, added=added or None, **more))
    return Change(tuple(moves), step)


def amended(timetable, *changes, market=None, **more):
    market = market or timetable.market
    edit = Edit.between(timetable.market, market)
    amendment = Amendment(who="Registrar", when=datetime(2027, 1, 11, 9), edit=edit, **more)
    return timetable.amended(amendment, changes, market)


def with_section(market, section_id, **changed):
    sections = (replace(s, **changed) if s.id == section_id else s for s in market.sections)
    return replace(market, sections=tuple(sections))


WEEK = Market(
    (
        Section("A", 1, title="Art", periods=("1",)),
        Section("B", 1, title="Band", periods=("1",)),
        Section("C", 1, title="Chess", periods=("1",)),
        Section("D", 2, title="Drama", periods=("1",)),
        Section("E", 2, title="Ecology", periods=("2",), open_to=("senior",)),
    ),
    (
        replace(pupil("ann", "A D"), name="Ann Lee"),
        pupil("bob", "B=C"),
        pupil("cat", "A B"),
        pupil("dan", "A"),
    ),
)
"""Cat can be placed at no harm, by moving Bob to Chess. Dan can only if Ann moves down."""


def week(*changes, market=WEEK, **finishing):
    return timetable_of(market, {"ann": "A", "bob": "B"}, *changes, **finishing)


HARMLESS = change("place", "bob B>C, cat >B")
MOST = change("place", "ann A>D, dan >A")
FALLBACK = change("fallback", "dan >D")
