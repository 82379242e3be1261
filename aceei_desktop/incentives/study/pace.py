"""Estimates how far a study has come, and how long the rest will take."""

import time
from collections import Counter, defaultdict
from typing import NamedTuple

from aceei_desktop.incentives.climbing import ETAS, SAMPLES_AN_ESTIMATE
from aceei_desktop.incentives.mechanisms import DRAFTS, Mechanism
from aceei_desktop.incentives.study.model import Case, Study
from aceei_desktop.market.model import Market
from aceei_desktop.market.wording import counted

# Guesses, each used until the study has measured the thing itself.
_DRAFT_SHARE = 0.15
_PASSES = len(ETAS) + 1
_VALIDATION_ALLOCATIONS = 120
_RACE_TRIALS = 500
_RACE_VALIDATION_ALLOCATIONS = 15


class Standing(NamedTuple):
    share_done: float
    seconds_left: float

    def __str__(self) -> str:
        seconds = self.seconds_left
        unit, length = ("hour", 3600) if seconds > 7200 else ("minute", 60) if seconds > 90 else ("second", 1)
        return (
            f"{int(100 * self.share_done)}% done, about {counted(max(1, round(seconds / length)), unit)} left"
        )


class Pace:
    def __init__(self, market: Market) -> None:
        self._bids = sum(len(student.bids) for student in market.students) / len(market.students)
        self._seconds: dict[Mechanism, float] = defaultdict(float)
        self._timed: Counter[Mechanism] = Counter()
        self._noted_at: float | None = None

    def note(self, mechanism: Mechanism) -> None:
        """An allocation has been made. The first is not timed, since it waits for the solver to load."""
        now = time.monotonic()
        if self._noted_at is not None:
            self._seconds[mechanism] += now - self._noted_at
            self._timed[mechanism] += 1
        self._noted_at = now

    def standing(self, study: Study, made: int) -> Standing:
        """`made` counts the allocations of the unfinished part."""
        allocations, students = Counter[Case](), Counter[Case]()
        for part in study.parts:
            allocations[part.case] += part.allocations
            students[part.case] += len(part.findings)
        search, checks = _PASSES * 2 * self._bids * SAMPLES_AN_ESTIMATE, _VALIDATION_ALLOCATIONS
        if study.plan.method == "race":
            search, checks = _RACE_TRIALS, _RACE_VALIDATION_ALLOCATIONS
        each = {mechanism: self._seconds_each(mechanism) for mechanism in study.plan.mechanisms}
        done, left = sum(count * each[case.mechanism] for case, count in allocations.items()), 0.0
        for case, cohort in study.agenda[len(study.parts) :]:
            guess = search / min(study.plan.batch, len(cohort)) + checks
            expected = len(cohort) * (allocations[case] / students[case] if students[case] else guess)
            done += made * each[case.mechanism]
            left += max(expected - made, expected / 10) * each[case.mechanism]
            made = 0
        return Standing(done / (done + left) if done else 0.0, left)

    def _seconds_each(self, mechanism: Mechanism) -> float:
        if self._timed[mechanism]:
            return self._seconds[mechanism] / self._timed[mechanism]
        work = sum(count * _usual_share(timed) for timed, count in self._timed.items())
        return _usual_share(mechanism) * sum(self._seconds.values()) / work if work else 0.0


def _usual_share(mechanism: Mechanism) -> float:
    return _DRAFT_SHARE if mechanism in DRAFTS else 1.0
