from contextlib import suppress
from dataclasses import replace

import pytest

from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.study import tables
from aceei_desktop.incentives.study.model import Case, Plan, new_study
from aceei_desktop.incentives.study.pace import Pace, Standing
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job, Stopped
from tests.incentives.markets import DRAFT

PLAN = Plan(3, 2, ("hbs", "rsd"))


@pytest.fixture(scope="module")
def finished():
    return run_study(DRAFT, new_study(DRAFT, Settings(seed=1), PLAN))


def test_counts_who_can_gain_by_mechanism_and_uncertainty(finished):
    found = {case: [f.student for f in tables.tally(finished, case).significant] for case in PLAN.cases}
    assert found == {case: ["Ann"] if case.mechanism == "hbs" else [] for case in PLAN.cases}
    draft = tables.tally(finished, Case("hbs", "randomness"))
    assert draft.mean_gain.value == pytest.approx(30, abs=13)
    assert (len(draft.findings), draft.checked) == (3, 1)
    assert draft.left_out.value == 1  # Ben and Cy share one seat.
    assert tables.conclusion(finished) == (
        "Of 3 students, the search found none who can gain by misreporting under serial dictatorship; "
        "1 under the HBS draft."
    )


def test_algorithm_2_finds_the_same_and_makes_every_check():
    study = run_study(DRAFT, new_study(DRAFT, Settings(seed=1), Plan(3, 2, ("hbs",), method="paper")))
    assert [(f.student, len(f.stages)) for _, f in tables.significant_findings(study)] == [("Ann", 3)] * 2


def test_cohorts_share_their_truthful_runs(monkeypatch):
    market, made, run = generate_market(6, 4, seed=1), [], Experiment.run
    monkeypatch.setattr(Experiment, "run", lambda *given: made.append(given[1]) or run(*given))
    study = run_study(market, new_study(market, Settings(seed=1), Plan(6, 1, ("rsd",), ("randomness",))))
    assert len(study.parts) == 2 and sum(trial.is_truthful for trial in made) == 128


def test_the_mean_gain_has_its_standard_error(finished):
    (ann,) = tables.tally(finished, Case("hbs", "randomness")).significant

    def gaining(percent):
        last = ann.stages[-1]
        evidence = last.evidence._replace(
            truthful_mean=100, utility=last.evidence.utility._replace(mean=percent)
        )
        return ann._replace(stages=[last._replace(evidence=evidence)])

    assert str(tables.Tally([gaining(2), gaining(6), ann._replace(stages=[])], 0, 0).mean_gain) == "4.0 ± 2.0"


def test_stopping_and_resuming_changes_nothing(finished, monkeypatch):
    run, made, saved = Experiment.run, [], [new_study(DRAFT, Settings(seed=1), PLAN)]

    def run_a_while(self, trial, stop):
        made.append(trial)
        if len(made) % 700 == 0:
            job.stop()
        return run(self, trial, stop)

    monkeypatch.setattr(Experiment, "run", run_a_while)
    while not saved[-1].is_finished:
        job = Job()
        with suppress(Stopped):
            run_study(DRAFT, saved[-1], job, saved.append)
    assert any(study.memory for study in saved) and saved[-1] == finished


def test_allocations_that_do_not_clear_are_counted():
    plan = Plan(1, 1, ("contested",), ("randomness",))
    (part,) = run_study(DRAFT, new_study(DRAFT, Settings(seed=1, time_limit=0, beta=0), plan)).parts
    assert part.not_cleared == part.allocations > 0


def test_the_sample_is_random_repeatable_and_covered_once():
    market = generate_market(40, 8, seed=1)
    study = new_study(market, Settings(seed=1), Plan(17, 2))
    sample = study.sample(market)
    assert len(set(sample)) == 17 and sample == study.sample(market.with_students(reversed(market.students)))
    assert sample != replace(study, settings=Settings(seed=2)).sample(market)
    for case in study.plan.cases:
        assert [at for own, cohort in study.agenda if own == case for at in cohort] == list(range(17))


def test_time_left_follows_the_measured_pace(finished, monkeypatch):
    clock = iter(range(100))
    monkeypatch.setattr("aceei_desktop.incentives.study.pace.time.monotonic", lambda: next(clock))
    pace = Pace(DRAFT)
    for _ in range(3):
        pace.note("hbs")
    monkeypatch.undo()
    half = replace(finished, plan=Plan(6, 1, ("hbs",), ("randomness",)), parts=finished.parts[:1])
    assert pace.standing(half, 0) == pytest.approx((0.5, half.parts[0].allocations))
    assert str(Standing(0.5, 600)) == "50% done, about 10 minutes left"
