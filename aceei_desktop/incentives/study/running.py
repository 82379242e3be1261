"""Carries a study on from wherever it stands."""

import time
from collections.abc import Callable
from dataclasses import replace

from aceei_desktop.incentives.climbing import SAMPLES_AN_ESTIMATE, climb
from aceei_desktop.incentives.experiment import Experiment, derived_seeds
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.study.model import Finding, Part, Study
from aceei_desktop.incentives.study.pace import Pace, Standing
from aceei_desktop.incentives.validation import validate
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job

_SAVE_SECONDS = 5.0
_REPORT_SECONDS = 0.25


def run_study(
    market: Market,
    study: Study,
    job: Job | None = None,
    save: Callable[[Study], None] = lambda study: None,
    report: Callable[[Study, Standing], None] = lambda study, standing: None,
) -> Study:
    """`save` gets the study every few seconds, and however the run ends.

    The work is repeatable, so an unfinished cohort is resumed by going through it again from memory.
    """
    job, sample, pace = job or Job(), study.sample(market), Pace(market)
    memory = dict(study.memory)
    saved_at = reported_at = time.monotonic()

    def keep_in_touch() -> None:
        nonlocal saved_at, reported_at
        pace.note(case.mechanism)
        if time.monotonic() - saved_at >= _SAVE_SECONDS:
            save(replace(study, memory=dict(memory)))
            saved_at = time.monotonic()
        if time.monotonic() - reported_at >= _REPORT_SECONDS:
            report(study, pace.standing(study, len(memory)))
            reported_at = time.monotonic()

    try:
        for case, cohort in study.agenda[len(study.parts) :]:
            scorer = Scorer(Experiment(market, study.settings, *case), job, memory, keep_in_touch)
            (seed,) = derived_seeds(study.settings.seed or 0, f"cohort {cohort.start}", 1)
            findings = _findings(scorer, sample[cohort.start : cohort.stop], seed, study.plan.batch)
            part = Part(case, findings, len(memory), scorer.not_cleared)
            memory = {}
            study = replace(study, parts=(*study.parts, part), memory={})
    finally:
        save(replace(study, memory=dict(memory)))
    return study


def _findings(scorer: Scorer, students: list[str], seed: int, batch: int) -> list[Finding]:
    paths = climb(scorer, students, derived_seeds(seed, "search", SAMPLES_AN_ESTIMATE), batch)
    found = {name: path[-1].weights for name, path in paths.items()}
    return [
        Finding(name, weights, validate(scorer, name, weights, seed, students) if weights else [])
        for name, weights in found.items()
    ]
