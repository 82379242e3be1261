"""Scores trials by true utility, and remembers them, so that none is run twice."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.incentives.experiment import Experiment, Trial
from aceei_desktop.incentives.misreport import Score, true_score
from aceei_desktop.incentives.workers import Stop, in_parallel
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
    ) -> None:
        self.experiment = experiment
        self.memory = {} if memory is None else memory
        self._job, self._on_trial = job, on_trial

    @property
    def not_cleared(self) -> int:
        return sum(not scored.cleared for scored in self.memory.values())

    def score(self, trials: Sequence[Trial]) -> list[Scored]:
        self._job.check()
        keys = [self._key(trial) for trial in trials]
        new = {key: trial for key, trial in zip(keys, trials, strict=True) if key not in self.memory}
        with in_parallel(self._run, new.values(), self._job) as results:
            for key, scored in zip(new, results, strict=True):
                self.memory[key] = scored
                self._on_trial()
        return [self.memory[key] for key in keys]

    def _run(self, trial: Trial, stop: Stop) -> Scored:
        market, allotment = self.experiment.market, self.experiment.run(trial, stop)
        held = allotment.schedules
        scores = {name: true_score(market, market.student(name), held[name]) for name in trial.reports}
        return Scored(allotment.ending == "cleared", scores)

    def _key(self, trial: Trial) -> str:
        kept = trial.kept if self.experiment.uncertainty == "population" else ()
        text = json.dumps([trial.seed, trial.reports, kept], sort_keys=True)
        return hashlib.blake2b(text.encode(), digest_size=10).hexdigest()
