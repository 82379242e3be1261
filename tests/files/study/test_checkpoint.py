import json
from dataclasses import replace
from pathlib import Path

import pytest

from aceei_desktop.files.study.checkpoint import read_checkpoint, write_checkpoint
from aceei_desktop.files.study.resuming import saved_study
from aceei_desktop.incentives.study.model import Case, Plan
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.incentives.study.tables import significant_findings
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import VERSION
from tests.incentives.markets import DRAFT, ONE_EACH

FIXTURE = Path(__file__).with_name("study-format-1.json")
PLAN = Plan(3, 2, ("hbs", "rsd"), ("randomness",))


@pytest.fixture
def saved(tmp_path):
    write_checkpoint(replace(read_checkpoint(FIXTURE), version=VERSION), tmp_path / "study.json")
    return tmp_path / "study.json"


def test_format_1_reads_and_is_written_the_same(tmp_path):
    study = read_checkpoint(FIXTURE)
    ((case, finding),) = significant_findings(study)
    assert (study.plan, study.settings, study.is_finished) == (PLAN, Settings(seed=1), False)
    assert (case, finding.student, len(study.memory)) == (Case("hbs", "randomness"), "Ann", 5)
    write_checkpoint(study, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(FIXTURE.read_text())


def test_resumes_with_the_saved_seed_and_uses_what_is_remembered(saved):
    study = saved_study(saved, DRAFT.with_students(reversed(DRAFT.students)), Settings(), PLAN)
    marked = {key: scored._replace(cleared=False) for key, scored in study.memory.items()}
    finished = run_study(DRAFT, replace(study, memory=marked))
    assert finished.is_finished and finished.parts[-1].not_cleared == 5


@pytest.mark.parametrize(
    ("market", "settings", "plan", "cause"),
    [
        (ONE_EACH, Settings(), PLAN, "another market"),
        (DRAFT, Settings(seed=2), PLAN, "seed 1, not 2"),
        (DRAFT, Settings(algorithm="fast"), None, "algorithm auto, not fast"),
        (DRAFT, Settings(beta=0.1, time_limit=1), PLAN, "beta 0.04, not 0.1; it has time limit"),
        (DRAFT, Settings(), replace(PLAN, batch=1), "batch 2, not 1"),
        (DRAFT, Settings(), replace(PLAN, mechanisms=("hbs",)), "mechanisms hbs rsd, not hbs"),
    ],
)
def test_refuses_to_resume_anything_else(saved, market, settings, plan, cause):
    with pytest.raises(InputError, match=cause):
        saved_study(saved, market, settings, plan)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format":1', '"format":2', "has format 2"),
        (f'"version":"{VERSION}"', '"version":"0"', "started by version 0"),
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
        saved_study(saved, DRAFT, Settings(), PLAN)
