from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from aceei_desktop.analysis.audit import audit
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Pair, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import ALGORITHMS, Settings
from aceei_desktop.solver import run
from aceei_desktop.solver.run import solve
from benchmarks.solving import tight
from tests.solver.menus import random_prices
from tests.truth import equilibrium_faults, random_market, random_school

TIGHT = {name: shape(60, 0, 1) for name, shape in tight.TIGHT.items()}


@pytest.fixture
def stalled_at(monkeypatch):
    """Solves as if the search had got no further than these prices."""

    def solved(market, prices_of):
        def stall(state, history):
            state.evaluate(prices_of(state))
            history.record()
            return False

        with monkeypatch.context() as patch:
            patch.setitem(run._ALGORITHMS, "auto", stall)
            return solve(market, Settings(seed=1))

    return solved


def filled(market, allocation):
    """With no spare seats, every one could be filled."""
    return sum(allocation.enrolled.values()) / sum(section.capacity for section in market.sections)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("shape", TIGHT)
def test_a_run_with_no_time_fills_the_seats(shape, algorithm):
    allocation = solve(TIGHT[shape], Settings(seed=1, algorithm=algorithm, time_limit=0))
    assert allocation.ending == "time limit"
    assert filled(TIGHT[shape], allocation) >= 0.98
    assert audit(TIGHT[shape], allocation).violations == ()


@pytest.mark.parametrize("top", [0.2, 0.6, 1.1])
@pytest.mark.parametrize("shape", TIGHT)
def test_any_prices_fill_the_seats_and_stay_affordable(stalled_at, shape, top):
    allocation = stalled_at(TIGHT[shape], lambda state: random_prices(state, 1, top) + int(top * 2e8))
    assert filled(TIGHT[shape], allocation) >= 0.98
    assert audit(TIGHT[shape], allocation).violations == ()


@pytest.mark.parametrize("draw", [random_market, random_school])
def test_the_audit_names_exactly_those_who_could_buy_better_or_envy(stalled_at, draw):
    seen = set()
    for seed in range(30):
        market = draw(seed, students=8, sections=7)
        allocation = stalled_at(
            market, lambda state, seed=seed: random_prices(state, seed, top=seed % 3 / 2 + 0.1)
        )
        faults = list(equilibrium_faults(market, allocation))
        seen |= {kind for kind, _ in faults}
        report = audit(market, allocation)
        assert report.passed
        named = {
            kind: {s.students[0] for s in report.shortfalls if s.kind == kind}
            for kind in ("not optimal", "envy")
        }
        assert named["not optimal"] == {who for kind, who in faults if kind == "not best"}
        assert named["envy"] == {who[0] for kind, who in faults if kind == "envy"}
    assert seen == {"priced and spare", "not best", "envy"}


@pytest.mark.parametrize("shape", TIGHT)
def test_one_seat_short_of_an_equilibrium_moves_a_handful(monkeypatch, shape):
    market, auto = TIGHT[shape], run._ALGORITHMS["auto"]
    cleared = solve(market, Settings(seed=1))

    def lose_a_seat(state, history):
        assert auto(state, history)
        history.best, dearest = state.solution(), state.prices.argmax()
        state.seats[dearest] -= 1
        state.seats[state.prices.argmin()] += 1
        return False

    monkeypatch.setitem(run._ALGORITHMS, "auto", lose_a_seat)
    near = solve(market, Settings(seed=1))
    assert near.prices == cleared.prices
    assert 1 <= sum(near.students[name] != own for name, own in cleared.students.items()) <= 3


def test_a_near_miss_moves_nobody_down_for_those_whom_the_prices_leave_out(stalled_at):
    """That is for the school to choose."""
    flexible = [
        Student(f"F{at}", budget=Fraction(2), max_courses=1, bids={"A": 2, "B": 1}) for at in range(5)
    ]
    market = Market((Section("A", 5), Section("B", 5)), (*flexible, Student("P", bids={"A": 1})))
    allocation = stalled_at(market, lambda _: np.array([1_500_000_000, 0]))
    assert allocation.enrolled == {"A": 5, "B": 0}


def test_an_augmenting_path_respects_requirements_and_pairs(stalled_at):
    """The seat in B is of use only if the one in A moves there."""
    sections = (Section("A", 1, credits=200), Section("B", 1), Section("C", 1))
    mover = Student("M", budget=Fraction(2), max_courses=2, bids={"A": 3, "B": 1, "C": 5})
    for change, moves in (
        ({}, True),
        ({"pairs": (Pair("B", "C", -9),)}, False),
        ({"min_credits": 300}, False),
    ):
        market = Market(sections, (replace(mover, **change), Student("S", bids={"A": 1})))
        held = stalled_at(market, lambda state: state.prices * 0).students
        assert (held["M"].sections, held["S"].sections) == (
            (("B", "C"), ("A",)) if moves else (("A", "C"), ())
        )
        assert schedules.meets_requirements(market, market.student("M"), held["M"].sections)
