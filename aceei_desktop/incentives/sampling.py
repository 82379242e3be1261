"""Makes trials, and keeps the truthful ones, which serve every student and every report."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.incentives.experiment import Experiment, Trial
from aceei_desktop.incentives.helpers import Stop
from aceei_desktop.incentives.workers import in_parallel
from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job, Stopped


class Terms(NamedTuple):
    """What students faced in an equilibrium. `budgets` has the initial and the final one in each row."""

    prices: NDArray[np.int64]
    quota_prices: Mapping[str, int]
    budgets: NDArray[np.int64]


class Outcome(NamedTuple):
    """A run, packed small: the student of row i holds the sections at `held[starts[i] : starts[i + 1]]`.

    With no `rows`, they are those of the market. Only a truthful run has `enrolled`, and `terms` if priced.
    """

    ending: Ending
    rows: Mapping[str, int] | None
    held: NDArray[np.uint16]
    starts: NDArray[np.uint32]
    enrolled: NDArray[np.int64] | None = None
    terms: Terms | None = None

    def row(self, market: Market, student_id: str) -> int:
        return (self.rows or market.student_index)[student_id]

    def schedule(self, market: Market, student_id: str) -> tuple[str, ...]:
        at = self.row(market, student_id)
        places = self.held[self.starts[at] : self.starts[at + 1]].tolist()
        return tuple(market.sections[place].id for place in places)


class Sampler:
    """For one market and its settings. Calls may overlap, as when a cancelled one is still ending."""

    def __init__(self) -> None:
        self._truths: dict[Hashable, Outcome] = {}

    def known(self, experiment: Experiment, trial: Trial) -> Outcome | None:
        return self._truths.get(_key(experiment, trial)) if trial.is_truthful else None

    @contextmanager
    def outcomes(
        self, experiment: Experiment, trials: Sequence[Trial], job: Job
    ) -> Iterator[Iterator[Outcome]]:
        """In the order of `trials`."""
        known = [self.known(experiment, trial) for trial in trials]
        new = [trial for trial, outcome in zip(trials, known, strict=True) if outcome is None]

        def merged(made: Iterator[Outcome]) -> Iterator[Outcome]:
            for trial, outcome in zip(trials, known, strict=True):
                job.check()
                outcome = outcome or next(made)
                if trial.is_truthful:
                    self._truths[_key(experiment, trial)] = outcome
                yield outcome

        with in_parallel(_outcome, experiment, new, job) as made:
            yield merged(made)


def _key(experiment: Experiment, trial: Trial) -> Hashable:
    kept = trial.kept if experiment.uncertainty == "population" else None
    return experiment.mechanism, experiment.finishing, trial.seed, kept


def _outcome(experiment: Experiment, trial: Trial, stop: Stop) -> Outcome:
    market, (schedules, ending, allocation) = experiment.market, experiment.run(trial, stop)
    if ending == "stopped":
        raise Stopped
    rows = None
    if not trial.is_truthful or experiment.uncertainty == "population":
        rows = {name: at for at, name in enumerate(trial.kept if trial.is_truthful else trial.reports)}
    names, index = rows or market.student_index, market.section_index
    own = [schedules[name] for name in names]
    held = np.fromiter(map(index.__getitem__, chain.from_iterable(own)), np.uint16)
    outcome = Outcome(ending, rows, held, np.fromiter(accumulate(map(len, own), initial=0), np.uint32))
    if not trial.is_truthful:
        return outcome
    counts, terms = Counter(chain.from_iterable(schedules.values())), None
    if allocation:
        placements = map(allocation.students.__getitem__, names)
        terms = Terms(
            np.array([allocation.prices[section] for section in index], np.int64),
            dict(allocation.quota_prices),
            np.array([(placement.initial_budget, placement.budget) for placement in placements], np.int64),
        )
    return outcome._replace(enrolled=np.array([counts[section] for section in index], np.int64), terms=terms)
