import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QSlider

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.markets import read_market
from aceei_desktop.gui.explorer.bids_panel import PRICE, REPORTED_CHANCE, TRUTHFUL_CHANCE
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import compile_kernels, solve
from tests.incentives.conftest import no_helpers  # noqa: F401
from tests.incentives.markets import DRAFT, RANKED, SECOND_BEST, needing_credits, student


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.is_busy(), timeout=60_000)


@pytest.fixture
def explore(qtbot):
    compile_kernels()

    def opened(market=DRAFT, name=None, samples=30, example=None, **settings):
        dialog = ExplorerDialog(market, Settings(seed=1, **settings), name, example=example)
        qtbot.addWidget(dialog)
        dialog.choices.samples.setValue(samples)
        dialog.show()
        return dialog

    return opened


def test_typing_a_weight_shows_its_gain(explore, settle, qtbot):
    dialog = explore()
    dialog.choices.choose("Ann", "hbs", "randomness")
    settle(dialog)
    assert "Ann gets a 1st choice in 100% of lotteries" in dialog.verdict.sentence.text()
    assert float(dialog.bids.cell("HOT", PRICE).text()) > 1
    number = dialog.bids.controls["HOT"].number
    number.selectAll()
    qtbot.keyClicks(number, "20")
    qtbot.keyClick(number, Qt.Key.Key_Return)
    settle(dialog)
    wins = sum(sample.gain > 0 for sample in dialog.comparisons["hbs"].samples)
    assert dialog.isVisible() and dialog.verdict.sentence.text().startswith("A reliable gain in 30 lotteries")
    assert dialog.bids.cell("HOT", TRUTHFUL_CHANCE).text() == "0%"
    assert dialog.bids.cell("HOT", REPORTED_CHANCE).text() == f"▲ {wins / 30:.0%}"
    assert list(dialog.plot.dots.getData()[1]) == [0] * (30 - wins) + [9] * wins


def test_sliding_dropping_adding_and_resetting(explore):
    bids = explore(name="Ben").bids
    bids.controls["HOT"].slider.setValue(150)
    assert bids.weights() == {"HOT": 7500}
    bids.controls["HOT"].button.click()
    assert bids.weights() == {}
    bids.controls["HOT"].button.click()
    bids.unwanted.setCurrentIndex(0)
    bids.add.click()
    assert bids.weights() == {"HOT": 0, "SAFE": 5000} and bids.controls["HOT"].number.text() == "No bid"
    bids.reset.click()
    assert bids.weights() == {}


def test_results_stream_and_a_newer_change_cancels_the_older_run(explore, settle, qtbot, monkeypatch):
    run, cancelled = Experiment.run, threading.Event()

    def stuck_after_one(self, trial, stop):
        while trial.reports == {"Ann": {"HOT": 1}} and trial.seed != 1 and not cancelled.wait(0.005):
            if stop():
                cancelled.set()
        return run(self, trial, stop)

    monkeypatch.setattr(Experiment, "run", stuck_after_one)
    dialog = explore()
    dialog.load("Ann", {"HOT": 1}, "hbs", "randomness")
    qtbot.waitUntil(
        lambda: dialog.verdict.sentence.text().startswith("So far: No reliable gain in 1 lottery")
    )
    dialog.bids.controls["HOT"].set_weight(20_000)
    settle(dialog)
    assert cancelled.wait(5) and dialog.comparisons["hbs"].weights == {"HOT": 20_000}


def test_side_by_side_comes_on_request(explore, settle):
    dialog = explore(samples=8)
    dialog.load("Ann", {"HOT": 20_000}, "hbs", "population")
    settle(dialog)
    assert list(dialog.comparisons) == ["hbs"]
    dialog.tabs.setCurrentWidget(dialog.beside)
    settle(dialog)
    assert [row[-2] for row in dialog.beside.listing.rows] == [8] * 6
    assert {found.experiment.uncertainty for found in dialog.comparisons.values()} == {"population"}


def test_the_search_shows_its_checks_and_loads_its_finding(explore, settle, qtbot):
    dialog = explore(needing_credits(big_weight=4, fun_weight=5))
    dialog.choices.choose("Ann", "hbs", "randomness")
    with qtbot.waitSignal(dialog.search.concluded, timeout=60_000) as found:
        dialog.search.start.click()
    settle(dialog)
    assert dialog.bids.weights() == found.args[0].weights != {}
    assert dialog.search.tried.listing.rows and len(dialog.search.checks.listing.rows) == 3
    assert dialog.verdict.figures["Requirements met"].text() == "0% with the truth, 100% with the report"


def test_a_search_that_finds_nothing_heads_the_window(explore, settle, qtbot):
    dialog = explore(name="Ben")
    dialog.choices.choose("Ben", "rsd", "randomness")
    with qtbot.waitSignal(dialog.search.concluded, timeout=60_000):
        dialog.search.start.click()
    settle(dialog)
    assert "could have missed a gain of up to about" in dialog.verdict.sentence.text()
    dialog.choices.students.setCurrentIndex(0)
    settle(dialog)
    assert dialog.verdict.sentence.text().startswith("By the truth")


def test_the_schools_placing_can_be_tried(explore, settle):
    dialog = explore(SECOND_BEST)
    dialog.bids.set_weights({"B": 0})
    settle(dialog)
    assert "loss" in dialog.verdict.sentence.text()
    dialog.choices.places.setCurrentIndex(2)
    settle(dialog)
    assert dialog.verdict.sentence.text().startswith("A reliable gain")
    dialog.choices.choose("Ann", "hbs", "randomness")
    assert not dialog.choices.places.isEnabled()


def test_where_the_school_ranks_every_report_is_a_ranking(explore):
    bids = explore(RANKED, samples=1).bids
    bids.controls["C"].ranks.setCurrentText("1st choice")
    assert bids.weights() == {"A": 1000, "C": 3000}
    bids.unwanted.setCurrentIndex(0)
    bids.add.click()
    assert bids.weights() == {"A": 0, "C": 3000, "D": 1000}
    bids.set_weights({"A": 7})  # As Algorithm 2 may give.
    assert bids.controls["A"].number.value() == 0.007
    bids.reset.click()
    assert bids.controls["A"].ranks.currentText() == "1st choice"


def test_the_search_stops_on_request_and_when_the_student_changes(explore, qtbot):
    dialog = explore()
    dialog.search.start.click()
    with qtbot.waitSignal(dialog.search.task.stopped):
        dialog.search.start.click()
    dialog.search.start.click()
    dialog.choices.students.setCurrentIndex(1)
    assert not dialog.search.task.is_running() and list(dialog.bids.controls) == ["HOT"]


def test_samples_not_cleared_are_shown(explore, settle):
    dialog = explore(samples=4, time_limit=0, beta=0)
    settle(dialog)
    assert dialog.verdict.note.isVisible() and "4 of 4 lotteries did not clear" in dialog.verdict.note.text()
    assert len(dialog.plot.crosses.getData()[0]) == 4


def test_a_lotterys_saved_market_solves_to_the_same_outcome(explore, settle, qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(file_choice, "to_save", lambda *_: tmp_path / "lottery.xlsx")
    dialog = explore(samples=3)
    dialog.load("Ann", {"SAFE": 0}, "contested", "population")
    dialog.tabs.setCurrentWidget(dialog.lotteries)
    settle(dialog)
    dialog.lotteries.table.choose_row(2)
    dialog.lotteries.save.click()
    qtbot.waitUntil((tmp_path / "lottery.xlsx").exists)
    real = solve(read_market(tmp_path / "lottery.xlsx"), Settings(seed=int(dialog.lotteries.table.id_at(2))))
    assert real.students["Ann"].sections == dialog.comparisons["contested"].samples[2].reported.sections


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file_name)
def test_an_example_opens_with_its_misreport(explore, example):
    dialog = explore(read_market(example.path), example=example)
    assert (dialog.choices.student.id, dialog.choices.case[0]) == (example.student, example.envy)
    assert (dialog.bids.weights(), dialog.about.text()) == (example.weights, example.explanation)


def test_a_student_with_no_bids_and_an_odd_name(explore, settle):
    dialog = explore(DRAFT.with_students([replace(student("<b>&"), name="x" * 500)]), samples=2)
    settle(dialog)
    assert dialog.verdict.figures["Gain"].text().startswith("0.00")
    assert dialog.minimumSizeHint().width() < 1100


def test_tab_walks_the_weights_and_keeps_each_in_view(explore, qtbot):
    bids = {f"C{number:02}": 50 - number for number in range(40)}
    dialog = explore(Market(tuple(Section(bid, 1) for bid in bids), (student("Ann", **bids),)), samples=1)
    with qtbot.waitActive(dialog):
        dialog.activateWindow()
    dialog.bids.controls["C00"].number.setFocus()
    for _ in range(2 * 39):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
    last = dialog.bids.controls["C39"].number
    assert last.hasFocus() and not last.visibleRegion().isEmpty()


def test_controls_are_named_and_closing_ends_the_work(explore):
    dialog = explore()
    for kind in (QAbstractSpinBox, QComboBox, QSlider):
        assert all(control.accessibleName() for control in dialog.findChildren(kind))
    dialog.search.start.click()
    dialog.reject()
    assert not dialog.is_busy() and not dialog.search.task.is_running()
