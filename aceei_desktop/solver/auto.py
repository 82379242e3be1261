"""`auto`: Algorithm 1, with adaptive steps, local search in the ILP's place, and escapes from stalls."""

import math
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.envy import conflicts, rule_out_envy
from aceei_desktop.solver.exchange import ANY_TIE, Exchange
from aceei_desktop.solver.kernels.arrays import ints
from aceei_desktop.solver.kernels.choosing import new_board
from aceei_desktop.solver.kernels.walking import Gait, Path, walk
from aceei_desktop.solver.logbook import Logbook
from aceei_desktop.solver.perturbation import perturb

T = dict(
    rate=0.25,
    decay=0.88,
    warm=20,
    wk=1,
    weff=0.0,
    wthrift=0.0,
    handover=1.0,
    growth=1.2,
    shrinkage=0.5,
    shortest=1e-6,
    longest=0.02,
    power=0.5,
    thrift=0.1,
    effort=3.0,
    focus=30.0,
    heat=0.1,
    k=16,
    margin=0.002,
    tol=0.003,
    wtol=0.0,
    envy_at=0.2,
    patience=25,
    log=0,
)


class Attempt(NamedTuple):
    rate: float  # Of the warm start. A low one only shakes the prices that the last attempt left.
    leeway: float  # The share of epsilon in use.
    shortest: float
    thrift: float


def run_auto(exchange: Exchange, logbook: Logbook) -> bool:
    search = _Search(exchange, logbook, exchange.settings.seed or 0)
    first = Attempt(T["rate"], 1.0, T["shortest"], T["thrift"])
    if search.attempt(first, T["patience"]):
        return True
    escapes = [
        Attempt(0.01, 1.0, 1e-4, T["thrift"]),
        Attempt(0.03, 1.0, 1e-6, ANY_TIE),
        Attempt(0.01, 0.0, 1e-8, ANY_TIE),
        Attempt(0.25, 1.0, 1e-3, ANY_TIE),
        Attempt(0.1, 0.3, 1e-5, ANY_TIE),
    ]
    return any(search.attempt(a, T["patience"] + 2 * n) for n, a in enumerate(islice(cycle(escapes), 60)))


class _Search:
    def __init__(self, exchange: Exchange, logbook: Logbook, seed: int) -> None:
        self._exchange, self._logbook = exchange, logbook
        sections = len(exchange.seats)
        typical = int(np.sort(exchange.initial)[len(exchange.initial) // 2])
        self._path = Path(
            exchange.padded_prices,
            exchange.seats,
            np.zeros(sections),
            ints(sections),
            typical,
            exchange.top_price,
        )
        self._board = new_board(exchange.pools, len(exchange.bids.section), sections, seed)
        self._steps = 0
        wanted = np.bincount(exchange.bids.section, minlength=sections) > 0
        exchange.prices[wanted & (exchange.seats == 0)] = exchange.top_price

    def attempt(self, attempt: Attempt, patience: int) -> bool:
        exchange = self._exchange
        leeway = (exchange.leeway * attempt.leeway).astype(np.int64)
        exchange.allow_budgets(exchange.initial - leeway, exchange.initial + leeway)
        gait = Gait(
            0.0,
            T["handover"],
            T["growth"],
            T["shrinkage"],
            attempt.shortest,
            T["longest"],
            T["power"],
            attempt.thrift,
            T["effort"],
            T["focus"],
            T["heat"],
        )

        for index in range(T["warm"]):
            warm = gait._replace(
                rate=attempt.rate * T["decay"] ** index, effort=T["weff"], thrift=T["wthrift"]
            )
            if self._look(warm, 0.0, T["wtol"]) == 0:
                break
            self._walk(warm, T["wk"])

        least, idle, error = math.inf, 0, 1
        while idle < patience:
            is_exact = error == 0
            error = self._look(gait, 0.0 if is_exact else T["margin"], 0.0 if is_exact else T["tol"])
            if T["log"]:
                print(
                    exchange.round,
                    attempt.rate,
                    error,
                    is_exact,
                    np.median(self._path.stride),
                    (exchange.pools.ceiling - exchange.pools.floor).mean(),
                    exchange.pools.size.mean(),
                )
            least, idle = min(least, error or least), 0 if 0 < error < least else idle + 1
            if error <= T["envy_at"] * len(exchange.seats):
                if rule_out_envy(exchange):
                    error = self._walk(gait, 0)
                elif is_exact and error == 0:
                    return True
            if error:
                error = self._walk(gait, T["k"])
        return False

    def _look(self, gait: Gait, margin: float, tolerance: float) -> int:
        self._exchange.refresh(margin=margin, tolerance=tolerance)
        error = self._walk(gait, 0)
        self._logbook.note(self._steps)
        self._steps = 0
        return error

    def _walk(self, gait: Gait, steps: int) -> int:
        exchange = self._exchange
        if len(self._board.first_part) <= exchange.pools.merit.size:
            self._board = new_board(
                exchange.pools, len(exchange.bids.section), len(exchange.seats), exchange.round
            )
        self._steps += steps
        return walk(
            exchange.pools,
            exchange.menus,
            self._board,
            self._path,
            exchange.initial,
            gait,
            exchange.round,
            steps,
        )
