"""One mechanism under one uncertainty, and the allocations that are sampled from it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from aceei_desktop.incentives.mechanisms import Allotment, Mechanism, Uncertainty, allot
from aceei_desktop.incentives.misreport import Weights, reporting
from aceei_desktop.incentives.population import resample
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings

_SEED_RANGE = 10**15  # A spreadsheet keeps 15 digits.


class Trial(NamedTuple):
    """One allocation to make. `reports` is by student; `kept` are those whom resampling leaves in place."""

    seed: int
    reports: Mapping[str, Weights]
    kept: tuple[str, ...]


@dataclass(frozen=True)
class Experiment:
    """`settings` are those of the real run; the mechanism replaces their envy rule."""

    market: Market
    settings: Settings
    mechanism: Mechanism
    uncertainty: Uncertainty

    def market_of(self, trial: Trial) -> Market:
        market = self.market
        if self.uncertainty == "population":
            market = resample(market, trial.kept, trial.seed)
        return market.with_students(
            reporting(student, weights) if (weights := trial.reports.get(student.id)) else student
            for student in market.students
        )

    def run(self, trial: Trial, stop: Callable[[], bool]) -> Allotment:
        return allot(self.market_of(trial), self.mechanism, self.settings, trial.seed, stop)


def derived_seeds(seed: int, purpose: str, count: int) -> list[int]:
    """Unrelated to those of any other purpose or seed. A longer list begins with the shorter one."""
    digests = (hashlib.blake2b(f"{seed}:{purpose}:{n}".encode(), digest_size=8) for n in range(count))
    return [int(digest.hexdigest(), 16) % _SEED_RANGE for digest in digests]
