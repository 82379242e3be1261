"""Compares report after report with the truth, on one set of lotteries."""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.incentives.comparison import Comparison, Held, Sample
from aceei_desktop.incentives.experiment import Experiment, Trial, derived_seeds
from aceei_desktop.incentives.mechanisms import Mechanism, Uncertainty
from aceei_desktop.incentives.misreport import Weights, changed_only, true_score
from aceei_desktop.incentives.workers import Stop, in_parallel
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped

USUAL_SAMPLES = 100
MAX_SAMPLES = 10_000
_PRICE_SAMPLES = 11
_REPORT_SECONDS = 0.25  # Drawing the figures takes time from the solves.


class _Truth(NamedTuple):
    """A truthful run, packed small: student i holds the sections at `held[starts[i] : starts[i + 1]]`."""

    held: NDArray[np.uint16]
    starts: NDArray[np.uint32]
    prices: NDArray[np.int64]
    ending: Ending


class Explorer:
    """Keeps every truthful run. Calls may overlap, as when a cancelled one is still ending."""

    def __init__(self, market: Market, settings: Settings) -> None:
        self.market = market
        self.seed = lottery.new_seed() if settings.seed is None else settings.seed
        self.settings = replace(settings, seed=self.seed)
        self._truths: dict[tuple[Mechanism, int, str | None], _Truth] = {}

    def experiment(self, mechanism: Mechanism, uncertainty: Uncertainty) -> Experiment:
        return Experiment(self.market, self.settings, mechanism, uncertainty)

    def seeds(self, samples: int) -> list[int]:
        """The first is the settings' own."""
        if not 1 <= samples <= MAX_SAMPLES:
            raise InputError(f"The number of samples cannot be {samples}. Give 1 to {MAX_SAMPLES}.")
        return [self.seed, *derived_seeds(self.seed, "sample", samples - 1)]

    def compare(
        self,
        experiment: Experiment,
        student_id: str,
        weights: Weights,
        samples: int = USUAL_SAMPLES,
        job: Job | None = None,
        report: Callable[[Comparison], None] = lambda comparison: None,
    ) -> Comparison:
        """`report` gets the comparison so far: at once, then several times a second, and when it is whole."""
        student, job = self.market.student(student_id), job or Job()
        weights = changed_only(student, weights)

        def held(sections: tuple[str, ...], ending: Ending) -> Held:
            return Held(sections, true_score(self.market, student, sections), ending)

        def draw(seed: int, stop: Stop) -> Sample:
            truth = self._truth(experiment, seed, student_id, stop)
            at = 0 if experiment.uncertainty == "population" else self.market.student_index[student_id]
            places = truth.held[truth.starts[at] : truth.starts[at + 1]]
            truthful = held(tuple(self.market.sections[place].id for place in places), truth.ending)
            if not weights:
                return Sample(seed, truthful, truthful)
            allotment = experiment.run(Trial(seed, {student_id: weights}, (student_id,)), stop)
            return Sample(seed, truthful, held(allotment.schedules[student_id], allotment.ending))

        drawn: list[Sample] = []
        next_report = 0.0
        with in_parallel(draw, self.seeds(samples), job) as results:
            for sample in results:
                drawn.append(sample)
                if time.monotonic() >= next_report or len(drawn) == samples:
                    report(Comparison(experiment, student, weights, tuple(drawn)))
                    next_report = time.monotonic() + _REPORT_SECONDS
        return Comparison(experiment, student, weights, drawn)

    def learn_prices(self, job: Job) -> None:
        """Makes whichever runs `usual_prices` still lacks."""
        real = self.experiment(self.settings.envy, "randomness")
        self.compare(real, self.market.students[0].id, {}, _PRICE_SAMPLES, job)

    def usual_prices(self) -> dict[str, int]:
        """Medians, in ticks, over the first truthful runs of the real mechanism. Empty until one is made."""
        keys = [(self.settings.envy, seed, None) for seed in self.seeds(_PRICE_SAMPLES)]
        known = [truth.prices for key in keys if (truth := self._truths.get(key))]
        if not known:
            return {}
        return dict(zip(self.market.section_index, map(int, np.median(known, axis=0)), strict=True))

    def _truth(self, experiment: Experiment, seed: int, student_id: str, stop: Stop) -> _Truth:
        """With the classmates as they are, one run serves every student."""
        only = student_id if experiment.uncertainty == "population" else None
        key = experiment.mechanism, seed, only
        if key not in self._truths:
            schedules, prices, ending = experiment.run(Trial(seed, {}, (student_id,)), stop)
            if ending == "stopped":
                raise Stopped
            index = self.market.section_index
            own = [schedules[name] for name in (self.market.student_index if only is None else [only])]
            self._truths[key] = _Truth(
                np.array([index[held] for schedule in own for held in schedule], np.uint16),
                np.fromiter(accumulate(map(len, own), initial=0), np.uint32),
                np.array([prices[section] for section in index] if prices else [], np.int64),
                ending,
            )
        return self._truths[key]
