"""`auto`: Algorithm 1, with adaptive steps, local search before the ILP, and escapes from stalls."""

import math

import numpy as np

from aceei_desktop.solver.envy import conflicts, rule_out_envy
from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import ints
from aceei_desktop.solver.kernels.walking import Gait, Path, walk
from aceei_desktop.solver.logbook import Logbook
from aceei_desktop.solver.perturbation import perturb
from aceei_desktop.solver.plans import Plan, plans
from aceei_desktop.solver.twins import find_twins, sort_twins

PROGRESS = 0.95
"""An attempt has progressed when its error falls to this share of its best."""

MOST_PROOFS = 60
DRIFT_SMOOTHING = 0.25
FIRST_STRIDE = 2e-5
ILP_ERROR = 3.0
ILP_WORK = 0.1


def run_auto(exchange: Exchange, logbook: Logbook) -> bool:
    goods = np.concatenate((exchange.bids.section, exchange.bids.quotas.ravel()))
    wanted = np.bincount(goods, minlength=len(exchange.seats) + 1)[:-1] > 0
    exchange.prices[wanted & (exchange.seats == 0)] = exchange.top_price
    tried = math.inf
    far = 2 * math.sqrt(len(exchange.seats))
    for number, plan in enumerate(
        plans(exchange.bids, exchange.settings.seed or 0, lambda: logbook.best_error > far)
    ):
        if number and exchange.error() > 4 * logbook.best_error + 5:
            exchange.prices[:] = logbook.best_prices
        attempt = _Attempt(exchange, logbook, plan)
        attempt.warm_up()
        if attempt.settle():
            return True
        if number and logbook.best_error < min(tried, ILP_ERROR):
            tried = logbook.best_error
            if _clears_by_ilp(exchange, logbook):
                return True
    return False


def _clears_by_ilp(exchange: Exchange, logbook: Logbook) -> bool:
    """At the best prices so far, with whole budget ranges and the exact envy constraints."""
    exchange.allow_budgets(exchange.initial - exchange.leeway, exchange.initial + exchange.leeway)
    exchange.evaluate(logbook.best_prices)
    perturb(
        exchange, conflicts(exchange, exchange.options(), exchange.options()), ILP_WORK, least_budget=False
    )
    return logbook.note(0) == 0


class _Attempt:
    """Rounds of one search by every student whose prices have moved, then price steps on their pools."""

    def __init__(self, exchange: Exchange, logbook: Logbook, plan: Plan) -> None:
        self._exchange, self._logbook, self._plan = exchange, logbook, plan
        self._gait = Gait(*(float(getattr(plan, name, 0)) for name in Gait._fields))
        sections, students = len(exchange.seats), len(exchange.initial)
        # A price may have to fall between two budgets that are neighbours in the lottery.
        self._gait = self._gait._replace(
            shortest=min(plan.shortest, 0.05 * exchange.settings.beta / students)
        )
        self._path = Path(
            prices=exchange.padded_prices,
            seats=exchange.seats,
            stride=np.full(sections, FIRST_STRIDE),
            velocity=np.zeros(sections),
            heading=ints(sections),
            fatigue=np.zeros(students),
            pace=np.zeros(1),
            previous=ints(sections),
            typical_budget=int(exchange.initial[exchange.luckiest_first[students // 2]]),
            top_price=exchange.top_price,
        )
        self._drift, self._coasted_from = np.zeros(sections), ints(sections)
        self._twins = find_twins(exchange) if plan.explores and exchange.settings.envy != "none" else []
        self._unnoted_steps = 0
        leeway = (exchange.leeway * plan.leeway).astype(np.int64)
        exchange.allow_budgets(exchange.initial - leeway, exchange.initial + leeway)
        exchange.memory = plan.memory
        while exchange.pools.merit.shape[1] < plan.slots:
            exchange.enlarge_pools()

    def warm_up(self) -> None:
        plan = self._plan
        for index in range(plan.warm_rounds):
            rate = plan.first_rate * (plan.last_rate / plan.first_rate) ** (index / plan.warm_rounds)
            gait = self._gait._replace(rate=rate, give=0.0, effort=plan.warm_effort)
            self._exchange.refresh(tolerance=plan.warm_tolerance, explores=plan.explores)
            if self._look(gait) == 0:
                return
            self._walk(gait, plan.warm_steps)

    def settle(self) -> bool:
        """Returns whether the market cleared before the error stopped falling."""
        exchange, plan, gait = self._exchange, self._plan, self._gait
        least, idle, error, proofs = math.inf, 0, 1, 0
        self._coasted_from[:] = exchange.prices
        while idle < plan.patience or (error == 0 and proofs < MOST_PROOFS):
            is_proof = error == 0
            sort_twins(exchange, self._twins)
            if is_proof:
                proofs += 1
                exchange.refresh()
            else:
                self._coast()
                exchange.refresh(margin=plan.margin, tolerance=plan.tolerance, explores=plan.explores)
            error = self._look(gait)
            least, idle = (error, 0) if 0 < error <= PROGRESS * least else (least, idle + 1)
            if error <= plan.envy_from * len(exchange.seats):
                if rule_out_envy(exchange):
                    error = self._walk(gait, 0)
                elif is_proof and error == 0:
                    return True
            if error:
                error = self._walk(gait, plan.steps)
        return False

    def _coast(self) -> None:
        """Carry on in the direction that prices have lately drifted: some directions change demand little."""
        prices, plan = self._exchange.prices, self._plan
        if plan.coast:
            self._drift += DRIFT_SMOOTHING * (prices - self._coasted_from - self._drift)
            self._coasted_from = prices.copy()
            moved = prices + (plan.coast * self._drift).astype(np.int64) * (prices > 0)
            prices[:] = moved.clip(0, self._exchange.top_price)

    def _look(self, gait: Gait) -> int:
        """Choose among fresh menus. An error of 0 is not noted, since it is not yet proved."""
        exchange = self._exchange
        error = self._walk(gait, 0)
        if error:
            choice = exchange.pools.choice.copy()
            is_strained = gait.give > 0 and exchange.menus.strain[exchange.menus.chosen].any()
            if is_strained:
                exchange.draw_up()
            if not is_strained or exchange.error():
                self._logbook.note(self._unnoted_steps)
                self._unnoted_steps = 0
            if is_strained:
                exchange.pools.choice[:] = choice
                self._walk(gait._replace(effort=0.0), 0)
        return error

    def _walk(self, gait: Gait, steps: int) -> int:
        """Returns the L1 error, plus the number of strained choices."""
        exchange = self._exchange
        error, taken = walk(
            exchange.pools,
            exchange.menus,
            exchange.board(),
            self._path,
            exchange.initial,
            gait,
            exchange.round,
            steps,
            exchange.watch.hurry,
        )
        self._unnoted_steps += taken
        exchange.watch.check()
        return error
