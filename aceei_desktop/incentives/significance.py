"""Whether paired samples show a gain."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from aceei_desktop.incentives.misreport import Score, total
from aceei_desktop.incentives.t_distribution import critical_value, upper_tail
from aceei_desktop.market.units import WEIGHT_SCALE

TEST_NAME = "one-sided paired t-test"
LEVEL = 0.05

Measure = Literal["utility", "requirements"]


class Estimate(NamedTuple):
    """A mean difference. `margin` is half the width of its 95% interval; one sample gives none."""

    mean: float
    margin: float | None
    p_gain: float
    p_loss: float

    @property
    def interval(self) -> tuple[float, float] | None:
        return None if self.margin is None else (self.mean - self.margin, self.mean + self.margin)


def estimate(differences: Sequence[int], scale: int = 1) -> Estimate:
    """The paired t-test, with a floor under its p-values.

    If k differences are not zero, luck alone gives them all one sign once in 2 ** k times, so no p-value
    is put lower. That covers zero variance, and the few rare events that the t-test overrates.
    """
    count, summed = len(differences), sum(differences)
    spread = count * sum(difference * difference for difference in differences) - summed * summed
    floor = 0.5 ** sum(map(bool, differences))
    mean = summed / (count * scale)
    if not spread:
        margin = 0.0 if count > 1 else None
        return Estimate(mean, margin, floor if mean > 0 else 1.0, floor if mean < 0 else 1.0)
    freedom = count - 1
    error = math.sqrt(spread / freedom) / (count * scale)
    p_gain, p_loss = (max(floor, upper_tail(t, freedom)) for t in (mean / error, -mean / error))
    return Estimate(mean, critical_value(LEVEL / 2, freedom) * error, p_gain, p_loss)


class Evidence(NamedTuple):
    """Truth against misreport on the same lotteries. Means are of true utility, in the weights' own unit."""

    samples: int
    truthful_mean: float
    reported_mean: float
    truthful_met: int
    reported_met: int
    utility: Estimate
    requirements: Estimate

    @property
    def percent_gain(self) -> float | None:
        return 100 * self.utility.mean / self.truthful_mean if self.truthful_mean > 0 else None

    @property
    def chances_met(self) -> tuple[float, float]:
        return self.truthful_met / self.samples, self.reported_met / self.samples

    @property
    def is_ahead(self) -> bool:
        return (self.requirements.mean, self.utility.mean) > (0, 0)

    def p_value(self, measure: Measure) -> float:
        return (self.utility if measure == "utility" else self.requirements).p_gain

    def shows_gain(self, measure: Measure, level: float = LEVEL) -> bool:
        """Utility bought by missing requirements is no gain to the student."""
        return self.p_value(measure) < level and self.is_ahead

    def shows_any_gain(self, level: float) -> bool:
        return self.shows_gain("requirements", level) or self.shows_gain("utility", level)


def weigh(truthful: Sequence[Score], reported: Sequence[Score]) -> Evidence:
    pairs, truth, report = list(zip(truthful, reported, strict=True)), total(truthful), total(reported)
    return Evidence(
        len(pairs),
        truth.utility / (len(pairs) * WEIGHT_SCALE),
        report.utility / (len(pairs) * WEIGHT_SCALE),
        truth.met,
        report.met,
        estimate([after.utility - before.utility for before, after in pairs], WEIGHT_SCALE),
        estimate([after.met - before.met for before, after in pairs]),
    )
