"""Scores trials by true utility, and remembers them, so that none is run twice."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.incentives.experiment import Experiment, Trial
from aceei_desktop.incentives.misreport import Score, true_score, wanted_part
from aceei_desktop.incentives.sampling import Outcome, Sampler
from aceei_desktop.support.jobs import Job


class Scored(NamedTuple):
    """`scores` holds each student of the trial's `reports`."""

    cleared: bool
    scores: Mapping[str, Score]


class Scorer:
    """`memory` is by a digest of the trial. `on_trial` is called, on the caller's thread, as it grows."""

    def __init__(
        self,
        experiment: Experiment,
        job: Job,
        memory: dict[str, Scored] | None = None,
        on_trial: Callable[[], None] = lambda: None,
        sampler: Sampler | None = None,
    ) -> None:
        self.experiment, self.job = experiment, job
        self.memory = {} if memory is None else memory
        self._on_trial, self._sampler = on_trial, sampler or Sampler()

    @property
    def not_cleared(self) -> int:
        return sum(not scored.cleared for scored in self.memory.values())

    def score(self, trials: Sequence[Trial]) -> list[Scored]:
        self.job.check()
        keys = [self._key(trial) for trial in trials]
        new = {key: trial for key, trial in zip(keys, trials, strict=True) if key not in self.memory}
        with self._sampler.outcomes(self.experiment, list(new.values()), self.job) as outcomes:
            for (key, trial), outcome in zip(new.items(), outcomes, strict=True):
                self.memory[key] = self._scored(trial, outcome)
                self._on_trial()
        return [self.memory[key] for key in keys]

    def truthful_runs(self, seeds: Sequence[int], kept: tuple[str, ...]) -> list[Outcome]:
        """Whole, with their prices. The memory only counts them."""
        trials, runs = [Trial(seed, {}, kept) for seed in seeds], []
        with self._sampler.outcomes(self.experiment, trials, self.job) as outcomes:
            for trial, outcome in zip(trials, outcomes, strict=True):
                runs.append(outcome)
                self.memory.setdefault(self._key(trial), self._scored(trial, outcome))
                self._on_trial()
        return runs

    def _scored(self, trial: Trial, outcome: Outcome) -> Scored:
        market, scores = self.experiment.market, {}
        for name, weights in trial.reports.items():
            student = market.student(name)
            held = wanted_part(market, student, weights, outcome.schedule(market, name))
            scores[name] = true_score(market, student, held)
        return Scored(outcome.ending == "cleared", scores)

    def _key(self, trial: Trial) -> str:
        kept = trial.kept if self.experiment.uncertainty == "population" else ()
        text = json.dumps([trial.seed, trial.reports, kept], sort_keys=True)
        return hashlib.blake2b(text.encode(), digest_size=10).hexdigest()
