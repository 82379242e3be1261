import time

import openpyxl
import pytest

from aceei_desktop.gui.explorer import study_runner
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.gui.explorer.study_dialog import StudyDialog
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.study import running
from aceei_desktop.incentives.study.model import Plan
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import compile_kernels
from aceei_desktop.support.atomic import WriteError
from tests.incentives.conftest import no_helpers  # noqa: F401
from tests.incentives.markets import DRAFT

PLAN = Plan(3, 1, ("hbs",), ("randomness",))


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.runner.task.is_running(), timeout=60_000)


@pytest.fixture
def opened(qtbot, settle):
    compile_kernels()

    def open_dialog(protected=(), **settings):
        dialog = StudyDialog(DRAFT, Settings(**settings), protected=protected)
        qtbot.addWidget(dialog)
        dialog.show()
        settle(dialog)
        return dialog

    return open_dialog


@pytest.fixture
def finished(opened, settle):
    dialog = opened(seed=1)
    dialog.form.show_plan(PLAN)
    dialog.start.click()
    settle(dialog)
    return dialog


def test_stops_and_resumes_after_a_restart(opened, settle, qtbot, monkeypatch):
    run, dialog = Experiment.run, opened(seed=1)
    with monkeypatch.context() as slowed:
        slowed.setattr(Experiment, "run", lambda *arguments: time.sleep(0.05) or run(*arguments))
        dialog.form.show_plan(PLAN)
        dialog.start.click()
        qtbot.waitUntil(lambda: "left" in dialog.status.text())
        dialog.start.click()
        settle(dialog)
    dialog.reject()
    dialog = opened()
    assert (dialog.start.text(), dialog.form.plan(), dialog.form.isVisible()) == ("Re&sume", PLAN, False)
    assert dialog.runner.study.memory
    dialog.start.click()
    settle(dialog)
    assert dialog.table.listing.rows[0][:4] == ("HBS draft", "The lottery", 3, 1)


def test_a_finding_opens_in_the_explorer(finished):
    finished.findings.choose_row(0)
    finished.explore.click()
    explorer = finished.findChild(ExplorerDialog)
    assert (explorer.choices.student.id, explorer.choices.case) == ("Ann", ("hbs", "randomness"))
    assert explorer.bids.weights()
    explorer.reject()


def test_exports_but_never_onto_an_input(finished, opened, qtbot, answer, tmp_path, monkeypatch):
    path = tmp_path / "study.xlsx"
    monkeypatch.setattr(file_choice, "to_save", lambda *_: path)
    finished.export.click()
    qtbot.waitUntil(path.exists)
    assert list(openpyxl.load_workbook(path)["Manipulations found"].values)[-1][0] == "Ann"
    opened(protected=[path]).export.click()
    assert "it is an input" in answer("OK")


def test_opens_with_its_conclusion_and_writes_the_report(finished, qtbot, tmp_path, monkeypatch):
    assert finished.conclusion.text().endswith("found 1 who can gain by misreporting under the HBS draft.")
    monkeypatch.setattr(file_choice, "to_save", lambda *_: tmp_path / "study.pdf")
    finished.report.click()
    qtbot.waitUntil((tmp_path / "study.pdf").exists)


def test_a_study_with_other_settings_is_not_resumed_or_replaced_unasked(finished, opened, answer):
    dialog = opened(beta=0.1)
    assert dialog.runner.study is None and "beta 0.04, not 0.1" in dialog.status.text()
    dialog.start.click()
    answer("Cancel")
    assert opened().runner.study == finished.runner.study


def test_a_lock_on_the_checkpoint_does_not_stop_the_study(opened, settle, monkeypatch):
    write, tries = study_runner.write_checkpoint, []

    def locked_a_while(study, path):
        tries.append(study)
        if len(tries) == 2:
            raise WriteError("locked")
        write(study, path)

    monkeypatch.setattr(study_runner, "write_checkpoint", locked_a_while)
    monkeypatch.setattr(running, "_SAVE_SECONDS", 0.1)
    dialog = opened(seed=1)
    dialog.form.show_plan(PLAN)
    dialog.start.click()
    settle(dialog)
    assert len(tries) > 2 and dialog.runner.study.is_finished


def test_a_new_study_needs_a_mechanism(finished, answer):
    finished.again.click()
    answer("New study")
    finished.form.mechanisms["hbs"].click()
    finished.start.click()
    assert "Choose at least one" in answer("OK")
