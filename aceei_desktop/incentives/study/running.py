"""Carries a study on from wherever it stands."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from aceei_desktop.incentives.climbing import SAMPLES_AN_ESTIMATE, climb
from aceei_desktop.incentives.experiment import derived_seeds
from aceei_desktop.incentives.racing.contest import QUICK, THOROUGH, hold_contests
from aceei_desktop.incentives.sampling import Sampler
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.search import LEAST_ALLOCATIONS
from aceei_desktop.incentives.study.model import Finding, Part, Plan, Study
from aceei_desktop.incentives.study.pace import Pace, Standing
from aceei_desktop.incentives.validation import BEYOND_DOUBT, validate
from aceei_desktop.incentives.workers import expect_work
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
    study = study.taken_over()
    job, sample, pace, seed = job or Job(), study.sample(market), Pace(market), study.settings.seed or 0
    expect_work(len(market.students) * LEAST_ALLOCATIONS * (not study.is_finished))
    memory, shared = dict(study.memory), Sampler()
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
            students, races = sample[cohort.start : cohort.stop], study.plan.method == "race"
            # Every cohort races on the same lotteries, so with the real classmates they share truthful runs.
            sampler = shared if races and case.uncertainty == "randomness" else None
            scorer = Scorer(study.experiment(market, case), job, memory, keep_in_touch, sampler)
            (own_seed,) = derived_seeds(seed, "study" if races else f"cohort {cohort.start}", 1)
            findings = list((_raced if races else _climbed)(scorer, students, own_seed, study.plan))
            part = Part(case, findings, len(memory), scorer.not_cleared)
            memory = {}
            study = replace(study, parts=(*study.parts, part), memory={})
    finally:
        save(replace(study, memory=dict(memory)))
    return study


def _raced(scorer: Scorer, students: list[str], seed: int, plan: Plan) -> Iterator[Finding]:
    contests = hold_contests(scorer, students, seed, THOROUGH if plan.thorough else QUICK, plan.batch)
    for name, contest in contests.items():
        finding = Finding(
            name, {}, [], "", len(contest.entrants), contest.could_miss, contest.prospect.short_share
        )
        if contest.winners:
            winner = contest.winners[-1]
            # A rare heavy loss can hide from 33 lotteries, but hardly from the race's as well.
            may_end_from = 0 if winner.evidence.shows_any_gain(BEYOND_DOUBT) else 1
            stages = validate(scorer, name, winner.report.weights, seed, students, may_end_from=may_end_from)
            finding = finding._replace(weights=winner.report.weights, stages=stages, idea=winner.report.idea)
        yield finding


def _climbed(scorer: Scorer, students: list[str], seed: int, plan: Plan) -> Iterator[Finding]:
    paths = climb(scorer, students, derived_seeds(seed, "search", SAMPLES_AN_ESTIMATE), plan.batch)
    for name, path in paths.items():
        weights = path[-1].weights
        yield Finding(name, weights, validate(scorer, name, weights, seed, students) if weights else [])
