"""The paper's Algorithm 1, as `vanilla`, `basic` and `fast`. Each returns whether it cleared the market."""

import hashlib
from collections import deque
from typing import NamedTuple

import numpy as np

from aceei_desktop.market.units import TICKS
from aceei_desktop.solver.envy import Conflicts, conflicts, present_conflicts
from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import Ints
from aceei_desktop.solver.logbook import Logbook
from aceei_desktop.solver.perturbation import perturb

WARM_STEP = 0.005
FULL_CHECK_EVERY = 10
LONGEST_ALTERNATION = 6
ILP_WORK = 2.0


def run_vanilla(exchange: Exchange, logbook: Logbook) -> bool:
    visited = _Visited()
    prices = exchange.prices.copy()
    while visited.is_new(prices):
        exchange.evaluate(prices)
        if logbook.note() == 0:
            return True
        prices = _stepped(exchange, exchange.settings.step)
    return False


def run_basic(exchange: Exchange, logbook: Logbook) -> bool:
    visited = _Visited()
    prices = exchange.prices.copy()
    while visited.is_new(prices):
        exchange.evaluate(prices)
        perturb(
            exchange,
            conflicts(exchange, exchange.options(), exchange.options(), shortcuts=False),
            ILP_WORK,
            least_budget=True,
        )
        if logbook.note() == 0:
            return True
        prices = _stepped(exchange, exchange.settings.step)
    return False


def run_fast(exchange: Exchange, logbook: Logbook) -> bool:
    exchange.allow_budgets(exchange.initial, exchange.initial)
    prices = exchange.prices.copy()
    for _ in range(round((1 + exchange.settings.beta) / WARM_STEP)):
        exchange.evaluate(prices)
        if logbook.note() == 0:
            return True
        prices = _stepped(exchange, WARM_STEP)

    exchange.allow_budgets(exchange.initial - exchange.leeway, exchange.initial + exchange.leeway)
    memory, merger, visited = _EnvyMemory(exchange), StepMerger(exchange), _Visited()
    merged = 0
    while visited.is_new(prices, memory.state()):
        exchange.evaluate(prices)
        perturb(exchange, memory.conflicts(), ILP_WORK, least_budget=True)
        if exchange.error() == 0 and len(present_conflicts(exchange).pairs):
            perturb(exchange, memory.all_conflicts(), ILP_WORK, least_budget=True)
        if logbook.note(1 + merged) == 0:
            return True
        prices, merged = merger.skip_ahead(_stepped(exchange, exchange.settings.step))
    return False


def _stepped(exchange: Exchange, step: float) -> Ints:
    moved: Ints = exchange.prices + round(step * TICKS) * exchange.excess()
    return moved.clip(0)


class _Visited:
    """The steps are deterministic, so a state that comes round again will do so for ever."""

    def __init__(self) -> None:
        self._digests: set[bytes] = set()

    def is_new(self, prices: Ints, rest: object = None) -> bool:
        before = len(self._digests)
        self._digests.add(hashlib.blake2b(prices.tobytes() + repr(rest).encode(), digest_size=16).digest())
        return len(self._digests) > before


class _EnvyMemory:
    """Between full checks, looks for envy only from those who have envied toward those who were envied."""

    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._envious, self._envied = np.zeros((2, len(exchange.initial)), np.bool_)
        self._calls = 0

    def state(self) -> tuple[int, int, int]:
        return self._calls % FULL_CHECK_EVERY, int(self._envious.sum()), int(self._envied.sum())

    def conflicts(self) -> Conflicts:
        self._calls += 1
        if self._calls % FULL_CHECK_EVERY == 1:
            return self.all_conflicts()
        options = self._exchange.options()
        owners = self._exchange.menus.owner[options]
        return conflicts(self._exchange, options[self._envious[owners]], options[self._envied[owners]])

    def all_conflicts(self) -> Conflicts:
        owner, options = self._exchange.menus.owner, self._exchange.options()
        found = conflicts(self._exchange, options, options)
        self._envious[owner[found.pairs[:, 0]]] = True
        for envied in np.unique(found.pairs[:, 1]).tolist():
            self._envied[owner[list(found.holders(envied))]] = True
        return found


class _Step(NamedTuple):
    prices: Ints
    situation: bytes
    excess: bytes


class StepMerger:
    """Once steps repeat, singly or in alternation, finds by bisection how long the menus stay the same."""

    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._recent: deque[_Step] = deque(maxlen=2 * LONGEST_ALTERNATION)

    def skip_ahead(self, following: Ints) -> tuple[Ints, int]:
        """Given the prices after this step, return those after its repeats, and how many steps that saves."""
        exchange = self._exchange
        self._recent.append(_Step(exchange.prices.copy(), self._situation(), exchange.excess().tobytes()))
        steps = list(self._recent)
        for period in range(1, len(steps) // 2 + 1):
            pattern, before = steps[-period:], steps[-2 * period : -period]
            drift = following - pattern[0].prices
            repeats = [step[1:] for step in pattern] == [step[1:] for step in before]
            if repeats and drift.any() and np.array_equal(drift, pattern[0].prices - before[0].prices):
                laps = self._laps(pattern, drift)
                if laps:
                    self._recent.clear()
                return np.maximum(0, following + laps * drift), laps * period
        return following, 0

    def _laps(self, pattern: list[_Step], drift: Ints) -> int:
        good, bad = 0, 1
        while self._holds(pattern, bad * drift):
            good, bad = bad, 2 * bad
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (middle, bad) if self._holds(pattern, middle * drift) else (good, middle)
        return good

    def _holds(self, pattern: list[_Step], shift: Ints) -> bool:
        for step in pattern:
            if (step.prices + shift < 0).any():
                return False
            self._exchange.evaluate(step.prices + shift)
            if self._situation() != step.situation:
                return False
        return True

    def _situation(self) -> bytes:
        """Everything that the ILP's constraints depend on."""
        exchange = self._exchange
        parts = exchange.menus.first, exchange.schedules_of(exchange.options()), exchange.prices == 0
        return b"".join(part.tobytes() for part in parts)
