"""The state that every algorithm works on: prices, budget ranges, and what students demand within them."""

import math
import time
from concurrent.futures import Executor
from functools import cached_property

import numpy as np

from aceei_desktop.market import lottery
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.crew import Crew
from aceei_desktop.solver.kernels.arrays import Ints, ints
from aceei_desktop.solver.kernels.choosing import Board, new_board
from aceei_desktop.solver.kernels.demand import Desk
from aceei_desktop.solver.kernels.menus import draw_up, new_menus
from aceei_desktop.solver.kernels.pool import Errand, Schedules, enlarged, new_pools, refresh
from aceei_desktop.solver.packing import PackedMarket
from aceei_desktop.solver.watch import Watch

POOL_SLOTS = 16
MEMORY_ROUNDS = 10
ANY_TIE = 1.0
"""The thrift at which a student is offered every affordable schedule of equal merit."""


class Exchange:
    """Write to `prices`, then `refresh` and `draw_up`; or call `evaluate`, which does all three."""

    def __init__(
        self, packed: PackedMarket, settings: Settings, watch: Watch, helpers: Executor, threads: int
    ) -> None:
        self.packed, self.settings, self.watch = packed, settings, watch
        self.bids, self.seats = packed.bids, packed.seats
        self.initial, self.leeway = _budgets(packed, settings)
        self.top_price = int((self.initial + self.leeway).max(initial=0)) + 1
        self.padded_prices = ints(len(self.seats) + 1)
        self.prices = self.padded_prices[:-1]
        self.pools = new_pools(self.bids, self.initial - self.leeway, self.initial + self.leeway, POOL_SLOTS)
        self.menus = new_menus(self.pools, len(self.seats))
        self.everyone = np.arange(len(self.initial))
        self.round = 0
        self.memory = MEMORY_ROUNDS
        self.crew = Crew(self.bids, watch.hurry, helpers, threads)
        self._board: Board | None = None
        self._travel, self._travelled_to = ints(2, len(self.seats) + 1)
        self._work_seconds = len(self.bids.section) * 1e-7

    @cached_property
    def luckiest_first(self) -> Ints:
        return np.lexsort((-self.packed.draws, -self.initial))

    @cached_property
    def rank(self) -> Ints:
        """From 0, the least lucky."""
        return np.argsort(self.luckiest_first[::-1])

    def allow_budgets(self, floor: Ints, ceiling: Ints) -> None:
        pools = self.pools
        pools.refreshed_at[(floor < pools.floor) | (ceiling > pools.ceiling)] = -1
        pools.floor[:], pools.ceiling[:], pools.stiff_until[:] = floor, ceiling, 0

    def refresh(
        self,
        students: Ints | None = None,
        margin: float = 0.0,
        tolerance: float = 0.0,
        explores: bool = False,
    ) -> None:
        self.round += 1
        self._travel += np.abs(self.padded_prices - self._travelled_to)
        self._travelled_to[:] = self.padded_prices
        errand = Errand(self.round, self.memory, margin, tolerance, explores)
        while self._share_out(self.everyone if students is None else students, errand):
            self.enlarge_pools()
        self.watch.check()

    def enlarge_pools(self) -> None:
        """The menus must then be drawn up again."""
        self.pools = enlarged(self.pools, self.bids)
        self.menus = new_menus(self.pools, len(self.seats))

    def _share_out(self, students: Ints, errand: Errand) -> int:
        """A student's refresh reads and writes their own pool alone, so threads cannot change the result."""

        def work(batch: Ints, desk: Desk) -> tuple[int, float]:
            began = time.perf_counter()
            overflowed = refresh(self.bids, self.pools, batch, self.padded_prices, self._travel, errand, desk)
            return overflowed, time.perf_counter() - began

        batches = self.crew.share(work, students, self._work_seconds)
        self._work_seconds = sum(seconds for _, seconds in batches)
        return sum(overflowed for overflowed, _ in batches)

    def board(self) -> Board:
        """The local search's working space, made when first needed and again when the pools have grown."""
        if self._board is None or len(self._board.fine) < self.pools.merit.size:
            self._board = new_board(self.pools, self.bids, self.settings.seed or 0, self.round)
        return self._board

    def draw_up(self) -> None:
        draw_up(
            self.pools, self.padded_prices, self.seats, self.initial, ANY_TIE, 0.0, self.round, 0, self.menus
        )

    def evaluate(self, prices: Ints, students: Ints | None = None) -> None:
        self.prices[:] = prices
        self.refresh(students)
        self.draw_up()

    def take(self, options: Ints) -> None:
        """Give each student one option of their menu."""
        self.pools.choice[:] = self.menus.slot[options]
        self.draw_up()

    def excess(self) -> Ints:
        """Clipped: a free good may have seats to spare."""
        excess = self.menus.excess[:-1]
        return excess * ((excess > 0) | (self.prices > 0))

    def error(self) -> float:
        excess = self.excess().astype(float)
        return math.sqrt(excess @ excess)

    def budgets(self) -> Ints:
        """Budgets at which each student's choice is a best one. The paper's algorithms take the least."""
        menus = self.menus
        least = np.maximum(self.pools.floor, menus.cost[menus.chosen])
        if self.settings.algorithm != "auto":
            return least
        # A lowered budget goes midway, so that no student is told that they fell one tick short.
        too_much = menus.better_cost[menus.chosen]
        return np.where(self.initial < too_much, np.maximum(self.initial, least), (least + too_much) // 2)

    def named_prices(self) -> dict[str, int]:
        """By section ID, in the order of the market's rows."""
        by_id = dict(zip((s.id for s in self.packed.sections), self.prices.tolist(), strict=False))
        return {section.id: by_id[section.id] for section in self.packed.market.sections}

    def named_quota_prices(self) -> dict[str, int]:
        prices = self.prices[len(self.packed.sections) :].tolist()
        priced = {quota.name: price for quota, price in zip(self.packed.quotas, prices, strict=True)}
        return {quota.name: priced.get(quota.name, 0) for quota in self.packed.market.quota_limits}

    def held(self) -> Schedules:
        return self.pools.schedules[self.everyone, self.pools.choice]

    def schedules_of(self, options: Ints) -> Schedules:
        return self.pools.schedules[self.menus.owner[options], self.menus.slot[options]]

    def options(self) -> Ints:
        return np.arange(self.menus.first[-1])


def _budgets(packed: PackedMarket, settings: Settings) -> tuple[Ints, Ints]:
    by_ratio: dict[tuple[int, int], lottery.BudgetBounds] = {}
    initial, leeway = [], []
    for student, draw in zip(packed.students, packed.draws.tolist(), strict=True):
        ratio = student.budget.as_integer_ratio()  # Hashes far faster than a Fraction.
        if ratio not in by_ratio:
            by_ratio[ratio] = lottery.budget_bounds(packed.market.base_budget(student), settings)
        initial.append(by_ratio[ratio].initial_budget(draw))
        leeway.append(by_ratio[ratio].leeway)
    return np.array(initial, np.int64), np.array(leeway, np.int64)
