"""One procedure under one uncertainty, and the allocations that are sampled from it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.analysis.compare.solving import finishing_steps
from aceei_desktop.incentives.mechanisms import (
    MECHANISM_TITLES,
    UNPRICED,
    Allotment,
    Mechanism,
    Uncertainty,
    allot,
)
from aceei_desktop.incentives.misreport import Weights, reporting
from aceei_desktop.incentives.population import Population
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing

_SEED_RANGE = 10**15  # A spreadsheet keeps 15 digits.


class Trial(NamedTuple):
    """One allocation to make. `reports` is by student; `kept` are those whom resampling leaves in place."""

    seed: int
    reports: Mapping[str, Weights]
    kept: tuple[str, ...]

    @property
    def is_truthful(self) -> bool:
        return not any(self.reports.values())


@dataclass(frozen=True)
class Experiment:
    """`settings` and `finishing` are those of the real run; the mechanism replaces its envy rule."""

    market: Market
    settings: Settings
    mechanism: Mechanism
    uncertainty: Uncertainty
    finishing: Finishing = field(default_factory=Finishing)

    def __post_init__(self) -> None:
        if self.mechanism in UNPRICED:
            object.__setattr__(self, "finishing", Finishing())

    @property
    def steps(self) -> list[str]:
        """What follows the mechanism, in words."""
        return [] if self.mechanism in UNPRICED else finishing_steps(self.market, self.finishing)

    @property
    def title(self) -> str:
        return "; ".join([MECHANISM_TITLES[self.mechanism], *self.steps])

    @property
    def ends_at_prices(self) -> bool:
        """Whether each student ends with just what their budget buys."""
        return self.mechanism not in UNPRICED and not self.steps and not self.settings.backfill

    def market_of(self, trial: Trial) -> Market:
        if self.uncertainty == "population":
            return _with_reports(self._population.resample(trial.kept, trial.seed), trial.reports)
        if trial.is_truthful:
            return self.market
        # The solver packs a market only once if it is given the very same one again.
        reports, market = self._latest[0]
        if reports != trial.reports:
            market = _with_reports(self.market, trial.reports)
            self._latest[0] = trial.reports, market
        return market

    @cached_property
    def _latest(self) -> list[tuple[Mapping[str, Weights], Market]]:
        return [({}, self.market)]

    @cached_property
    def _population(self) -> Population:
        return Population(self.market)

    def __getstate__(self) -> dict[str, object]:
        """For a helper process, without the caches, which other threads may be filling."""
        return {each.name: getattr(self, each.name) for each in fields(self)} | {
            "market": replace(self.market)
        }

    def run(self, trial: Trial, stop: Callable[[], bool]) -> Allotment:
        settings = replace(self.settings, seed=trial.seed)
        return allot(self.market_of(trial), self.mechanism, settings, self.finishing, stop)


def _with_reports(market: Market, reports: Mapping[str, Weights]) -> Market:
    return market.with_students(
        reporting(student, weights) if (weights := reports.get(student.id)) else student
        for student in market.students
    )


def derived_seeds(seed: int, purpose: str, count: int) -> list[int]:
    """Unrelated to those of any other purpose or seed. A longer list begins with the shorter one."""
    digests = (hashlib.blake2b(f"{seed}:{purpose}:{n}".encode(), digest_size=8) for n in range(count))
    return [int(digest.hexdigest(), 16) % _SEED_RANGE for digest in digests]
