import openpyxl
import pytest

from aceei_desktop.gui import tasks
from aceei_desktop.gui.compare.dialog import CompareDialog
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.changes import Move
from tests.analysis.results import COLLEGE, college_run

COMPILING_MILLISECONDS = 180_000


@pytest.fixture
def dialog(qtbot):
    runs = (college_run(), college_run(Move(student="cat", dropped="Star")))
    shown = CompareDialog(runs, COLLEGE, Settings(seed=1))
    qtbot.addWidget(shown)
    shown.show()
    return shown


def compare(qtbot, page, lotteries):
    page.lotteries.setValue(lotteries)
    page.time_limit.setValue(1)
    with qtbot.waitSignal(page.task.ended, timeout=COMPILING_MILLISECONDS):
        page.start.click()


def test_the_last_two_runs_are_compared_and_saved(dialog, qtbot, monkeypatch, tmp_path):
    view = dialog.runs.view
    qtbot.waitUntil(lambda: "0 better off, 1 worse off" in view.summary.text())
    dialog.runs.first.setCurrentIndex(1)
    dialog.runs.second.setCurrentIndex(0)
    qtbot.waitUntil(lambda: "1 better off, 0 worse off" in view.summary.text())

    monkeypatch.setattr(file_choice, "to_save", lambda *asked: tmp_path / "runs.xlsx")
    view.save.click()
    qtbot.waitUntil(lambda: not tasks.running_threads())
    last_row = list(openpyxl.load_workbook(tmp_path / "runs.xlsx")["Who moves"].values)[-1]
    assert last_row[0] == "cat" and last_row[-6:-3] == ("senior", "Gains", 9)


def test_mechanisms_are_tabled_and_charted_by_group(dialog, qtbot):
    page = dialog.mechanisms
    compare(qtbot, page, 1)
    page.group.setCurrentText("senior")
    assert page.table.listing.title == "senior"
    assert len(page.chart.bars["Mean utility"]) == 7
    assert page.chart.bars["Mean utility"][0].value == 9


def test_a_sweep_plots_a_line_for_each_group(dialog, qtbot, answer):
    page = dialog.subsidy
    page.budgets.setText("3000 lots")
    page.start.click()
    assert "cannot be 'lots'" in answer("OK")
    page.budgets.setText("3000 6000")
    compare(qtbot, page, 2)
    lines = {line.name(): line.getData()[1].tolist() for line in page.plot.plotItem.curves}
    assert list(lines) == ["junior", "senior"]
    assert lines["senior"] == [1, 9]


def test_stopping_and_closing_end_the_work(dialog, qtbot):
    page = dialog.subsidy
    page.lotteries.setValue(1000)
    page.start.click()
    with qtbot.waitSignal(page.task.ended, timeout=COMPILING_MILLISECONDS):
        page.start.click()
    assert page.summary.text().startswith("Stopped early.")
    page.start.click()
    dialog.reject()
    qtbot.waitUntil(lambda: not tasks.running_threads())


def test_it_says_what_is_missing(qtbot):
    dialog = CompareDialog((), None, Settings())
    qtbot.addWidget(dialog)
    assert "needs two runs" in dialog.runs.view.summary.text()
    assert "Mend them first" in dialog.tabs.widget(1).text()
