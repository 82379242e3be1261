"""Remembers the best state that a solve has reached, and reports progress."""

import math
from collections.abc import Callable

from aceei_desktop.market.allocation import Progress
from aceei_desktop.solver.exchange import Exchange

REPORT_SECONDS = 0.05
EARLY_REPORTS = 40
"""A solve may be over in a few hundredths of a second, so its first rounds are all reported."""


class Logbook:
    def __init__(self, exchange: Exchange, listener: Callable[[Progress], None] | None) -> None:
        self.best_error = math.inf
        self.best_prices = exchange.prices.copy()
        self.best_ranges = exchange.initial, exchange.initial
        self.steps = 0
        self._exchange, self._listener = exchange, listener
        self._reports, self._reported_at = 0, 0.0

    def note(self, steps: int = 1) -> float:
        """Record the exchange as it stands, so many price steps after the last note. Returns its error."""
        exchange = self._exchange
        error = exchange.error()
        self.steps += steps
        if error <= self.best_error:
            self.best_error = error
            self.best_prices = exchange.prices.copy()
            self.best_ranges = exchange.pools.floor.copy(), exchange.pools.ceiling.copy()
        if self._reports < EARLY_REPORTS or exchange.watch.seconds > self._reported_at + REPORT_SECONDS:
            self.report(error)
        return error

    def report(self, error: float) -> None:
        if self._listener is None:
            return
        self._reports += 1
        self._reported_at = self._exchange.watch.seconds
        self._listener(
            Progress(
                seconds=self._reported_at,
                steps=self.steps,
                error=error,
                best_error=min(error, self.best_error),
                prices=tuple(self._exchange.named_prices().values()),
            )
        )
