from dataclasses import replace

import pytest

from aceei_desktop.handouts.study_report import write_study_report
from aceei_desktop.incentives.mechanisms import MECHANISMS
from aceei_desktop.incentives.study.model import Plan, new_study
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.incentives.study.tables import tally
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import PLACE_POLICIES
from tests.handouts.test_schedule_pdf import pages_of
from tests.incentives.markets import SECOND_BEST

MARKET = replace(SECOND_BEST, sections=tuple(replace(s, title="<b>Art & " * 3) for s in SECOND_BEST.sections))


@pytest.fixture(scope="module")
def study():
    plan = Plan(2, 1, ("contested",), ("randomness",), ("none", "most"))
    return run_study(MARKET, new_study(MARKET, Settings(seed=1), plan))


def written(study, folder):
    write_study_report(MARKET, study, folder / "report.pdf", name="<i>Autumn")
    return [" ".join(page.split()) for page in pages_of(folder / "report.pdf")]


def test_placing_the_most_leaves_nobody_out_and_rewards_a_short_list(study):
    plain, placed = (tally(study, case) for case in study.plan.cases)
    assert (plain.significant, placed.left_out.value) == ([], 0)
    assert plain.left_out.value == pytest.approx(0.5, abs=0.15)
    assert [(found.student, found.weights) for found in placed.significant] == [("Ann", {"B": 0})]


def test_it_opens_with_the_answer_and_names_no_student(qapp, study, tmp_path):
    first, second = written(study, tmp_path)
    assert "<i>Autumn: 2 students and 2 sections Of 2 students, the search found none who can gain" in first
    assert "There is a trade to make" in first and "1 of 2" in first
    assert second.startswith("How this was measured") and "Ann" not in first + second


def test_the_largest_study_still_takes_two_pages(qapp, study, tmp_path):
    plan = Plan(2, 1, MECHANISMS, places=PLACE_POLICIES)
    found = study.parts[-1]
    wordy = [finding._replace(idea="Put something first; then " * 40) for finding in found.findings]
    parts = tuple(found._replace(case=case, findings=wordy) for case in plan.cases)
    assert len(written(replace(study, plan=plan, parts=parts), tmp_path)) == 2
