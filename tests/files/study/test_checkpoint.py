import json
from dataclasses import replace
from pathlib import Path

import pytest

from aceei_desktop.files.study.checkpoint import read_checkpoint, write_checkpoint
from aceei_desktop.files.study.resuming import saved_study
from aceei_desktop.incentives.study.model import Case, Plan, new_study
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.incentives.study.tables import scope, significant_findings
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import VERSION
from tests.incentives.conftest import no_helpers  # noqa: F401
from tests.incentives.markets import DRAFT, ONE_EACH

FIXTURE = Path(__file__).with_name("study-format-1.json")
PLAN = Plan(3, 2, ("hbs", "rsd"), ("randomness",), method="paper")


@pytest.fixture
def saved(tmp_path):
    write_checkpoint(replace(read_checkpoint(FIXTURE), version=VERSION), tmp_path / "study.json")
    return tmp_path / "study.json"


def test_format_1_reads_as_a_study_by_algorithm_2(tmp_path):
    study = read_checkpoint(FIXTURE)
    ((case, finding),) = significant_findings(study)
    assert (study.plan, study.settings, study.is_finished) == (PLAN, Settings(seed=1), False)
    assert (case, finding.student, len(study.memory)) == (Case("hbs", "randomness"), "Ann", 5)
    write_checkpoint(study, tmp_path / "again.json")
    assert read_checkpoint(tmp_path / "again.json") == study


def test_format_2_reads_and_is_written_the_same(tmp_path):
    fixture = FIXTURE.with_name("study-format-2.json")
    study = read_checkpoint(fixture)
    ((case, finding),) = significant_findings(study)
    assert (case, finding.weights) == (Case("contested", "randomness", "most"), {"B": 0})
    assert (study.finishing.choices_asked, finding.stages[-1].conclusive, len(study.memory)) == (1, True, 3)
    write_checkpoint(study, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(fixture.read_text())


def test_a_study_of_an_earlier_version_is_carried_on_and_says_so():
    old = replace(read_checkpoint(FIXTURE), version="0.9")
    finished = run_study(DRAFT, old)
    assert finished.parts == run_study(DRAFT, new_study(DRAFT, Settings(seed=1), PLAN)).parts
    assert f"Begun with version 0.9, and carried on with {VERSION}" in scope(DRAFT, finished)
    solved = replace(old, plan=replace(PLAN, mechanisms=("contested",)), parts=())
    assert old.taken_over().memory and not solved.taken_over().memory


def test_resumes_with_the_saved_seed_and_uses_what_is_remembered(saved):
    study = saved_study(saved, DRAFT.with_students(reversed(DRAFT.students)), Settings())
    marked = {key: scored._replace(cleared=False) for key, scored in study.memory.items()}
    finished = run_study(DRAFT, replace(study, memory=marked))
    assert finished.is_finished and finished.parts[-1].not_cleared == 5


@pytest.mark.parametrize(
    ("market", "settings", "plan", "cause"),
    [
        (ONE_EACH, Settings(), PLAN, "another market"),
        (DRAFT, Settings(seed=2), PLAN, "seed 1, not 2"),
        (DRAFT, Settings(), replace(PLAN, method="race"), "method paper, not race"),
        (DRAFT, Settings(algorithm="fast"), PLAN, "algorithm auto, not fast"),
        (DRAFT, Settings(beta=0.1, time_limit=1), PLAN, "beta 0.04, not 0.1; it has time limit"),
        (DRAFT, Settings(), replace(PLAN, batch=1), "batch 2, not 1"),
        (DRAFT, Settings(), replace(PLAN, mechanisms=("hbs",)), "mechanisms hbs rsd, not hbs"),
    ],
)
def test_refuses_to_resume_anything_else(saved, market, settings, plan, cause):
    with pytest.raises(InputError, match=cause):
        saved_study(saved, market, settings, lambda saved: plan)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format":2', '"format":3', "has format 3"),
        ('"method":"paper"', '"method":"other"', "plan.method"),
        ('"section":"HOT"', '"section":"GONE"', "a section that the market lacks"),
        ('"aceei study"', '"other"', "not a study's checkpoint"),
        ('"memory"', "", "damaged, or is not"),
        ('"batch":2', '"batch":0', "damaged: The batch cannot be 0"),
        ('"students":3', '"students":2', "parts do not follow the plan"),
        ('"passed":true', '"passed":"yes"', r"parts\[0\].findings\[\d\].stages\[0\].passed"),
        ('"student":"Ann"', '"student":"Zed"', "not the sample's"),
    ],
)
def test_a_damaged_or_foreign_file_is_named_as_such(saved, old, new, cause):
    saved.write_text(saved.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        saved_study(saved, DRAFT, Settings())
