"""Clears a market with one price for each family of sections, then sections its students.

Indifferent students all take the cheapest of a course's labs, so prices of single labs never settle.
Demand here is the true one, with every clash. Only the sections' own limits wait for sectioning, and
a family whose students cannot be spread over it is split, to be priced in two parts.
"""

from collections.abc import Callable
from random import Random

from aceei_desktop.solver.deadline import Interrupted
from aceei_desktop.solver.envy import present_conflicts
from aceei_desktop.solver.families import Families, find_families, substitutes
from aceei_desktop.solver.history import History
from aceei_desktop.solver.kernels.arrays import Ints
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.sectioning import Sectioning
from aceei_desktop.solver.state import MarketState, Solution

MOST_LAPS = 40

Clear = Callable[[MarketState, History, bool], bool]
"""Clears a state. The flag says that its prices are already near."""


def clear_by_families(state: MarketState, history: History, clear: Clear) -> bool:
    """If it fails, `state` and `history` are left with the best that it found."""
    if not len(state.bids.trees):
        return False
    labels = substitutes(state.packed)
    members = find_families(state.packed, labels)
    if not members:
        return False
    state.evaluate(state.prices)
    history.record(0)
    stage = _Stage(state, history, labels, Families.guessed(state.packed, members, state.held()))
    try:
        stage.take_over(state, state.prices)
        for lap in range(MOST_LAPS):
            if not clear(stage.state, stage, lap > 0):
                break
            if refined := stage.section():
                stage.record_best()
                stage, last = _Stage(state, history, labels, refined), stage
                stage.take_over(last.state, last.families.true_prices(last.state.prices))
            elif not len(present_conflicts(stage.state).pairs):
                _copy(
                    stage.state, state, stage.families.true_prices(stage.state.prices), Families(state.packed)
                )
                if history.record(0) == 0 and not len(present_conflicts(state).pairs):
                    return True
    except Interrupted:
        stage.record_best()
        raise
    stage.record_best()
    state.prices[:] = stage.families.true_prices(stage.state.prices)
    return False


class _Stage(History):
    """The market with these families merged, and its history, which reports to that of the true market."""

    def __init__(self, true: MarketState, history: History, labels: Ints, families: Families) -> None:
        self.families, self.state = families, true.for_market(families.merged())
        super().__init__(self.state, None)
        self._true, self._true_history, self._labels = true, history, labels
        self._random = Random(true.settings.seed)
        self.steps = history.steps

    def take_over(self, source: MarketState, true_prices: Ints) -> None:
        _copy(source, self.state, true_prices, self.families)

    def report(self, error: float) -> None:
        self._true.prices[:] = self.families.true_prices(self.state.prices)
        self._true_history.steps = self.steps
        self._true_history.report_if_due(0, error)

    def section(self) -> Families | None:
        """Section the present choices. If some limit is still passed, returns finer families."""
        state, held = self.state, self.state.held()
        sectioning = self._sectioned(held, state.deadline.check)
        state.pools.schedules[state.everyone, state.pools.choice] = held
        state.list_menus()
        excess = (state.enrolled(held)[: len(self._true.seats)]) - self._true.seats
        return self.families.refined(excess, sectioning.reachable) if (excess > 0).any() else None

    def record_best(self) -> None:
        """In the true history, for a run that ends without clearing."""
        if self.best:
            held = Families(self._true.packed).recast(self.best.held)
            self._sectioned(held, lambda: None)
            prices = self.families.true_prices(self.best.prices)
            self._true_history.offer(Solution(prices, self.best.budgets, held))

    def _sectioned(self, held: Schedules, check: Callable[[], None]) -> Sectioning:
        sectioning = Sectioning(self._true.packed, self._labels, self.families.members, held)
        sectioning.search(self._random, check)
        sectioning.write_to(held)
        return sectioning


def _copy(source: MarketState, target: MarketState, true_prices: Ints, families: Families) -> None:
    """Give the state of the market with these families another's budgets, pools and choices."""
    target.prepare_pools(source.pools.merit.shape[1])
    source.prepare_pools(target.pools.merit.shape[1])
    target.allow_budgets(source.pools.min_budget, source.pools.max_budget)
    target.round, pools = source.round, target.pools
    for name in ("size", "ranking", "merit", "used", "choice"):
        getattr(pools, name)[:] = getattr(source.pools, name)
    pools.schedules[:] = families.recast(source.pools.schedules)
    pools.refreshed_at[:] = -1
    target.evaluate(families.merged_prices(true_prices))
