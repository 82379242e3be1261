"""Compares report after report with the truth, on one set of lotteries."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from aceei_desktop.incentives.comparison import Comparison, Held, Sample
from aceei_desktop.incentives.experiment import Experiment, Trial, derived_seeds
from aceei_desktop.incentives.mechanisms import Mechanism, Uncertainty
from aceei_desktop.incentives.misreport import Weights, changed_only, true_score
from aceei_desktop.incentives.sampling import Outcome, Sampler
from aceei_desktop.incentives.workers import expect_work
from aceei_desktop.market import lottery
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.policy import Finishing

USUAL_SAMPLES = 100
MAX_SAMPLES = 10_000
_PRICE_SAMPLES = 11
_REPORT_SECONDS = 0.25  # Drawing the figures takes time from the solves.


class Explorer:
    """Keeps every truthful run. `settings` and `finishing` are those of the school's real run."""

    def __init__(self, market: Market, settings: Settings, finishing: Finishing | None = None) -> None:
        self.market, self.finishing = market, finishing or Finishing()
        self.finishing.check(market)
        self.seed = lottery.new_seed() if settings.seed is None else settings.seed
        self.settings = replace(settings, seed=self.seed)
        self.sampler = Sampler()

    def experiment(
        self, mechanism: Mechanism, uncertainty: Uncertainty, finishing: Finishing | None = None
    ) -> Experiment:
        return Experiment(self.market, self.settings, mechanism, uncertainty, finishing or self.finishing)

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
        student, seeds = self.market.student(student_id), self.seeds(samples)
        weights = changed_only(student, weights)
        both_ways = [{}, {student_id: weights}] if weights else [{}]
        trials = [Trial(seed, reports, (student_id,)) for seed in seeds for reports in both_ways]
        expect_work(len(self.market.students) * len(trials))

        def held(outcome: Outcome) -> Held:
            sections = outcome.schedule(self.market, student_id)
            return Held(sections, true_score(self.market, student, sections), outcome.ending)

        drawn: list[Sample] = []
        next_report = 0.0
        with self.sampler.outcomes(experiment, trials, job or Job()) as outcomes:
            for seed in seeds:
                truthful = held(next(outcomes))
                drawn.append(Sample(seed, truthful, held(next(outcomes)) if weights else truthful))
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
        real = self.experiment(self.settings.envy, "randomness")
        runs = (self.sampler.known(real, Trial(seed, {}, ())) for seed in self.seeds(_PRICE_SAMPLES))
        known = [run.terms.prices for run in runs if run and run.terms]
        if not known:
            return {}
        return dict(zip(self.market.section_index, map(int, np.median(known, axis=0)), strict=True))
