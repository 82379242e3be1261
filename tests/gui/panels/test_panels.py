from itertools import pairwise

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QToolButton

from aceei_desktop.files.project import Project
from aceei_desktop.gui.panels.error_plot import ZERO_HEIGHT
from aceei_desktop.gui.panels.live_plots import MOST_SNAPSHOTS
from aceei_desktop.gui.panels.price_plot import STANDING_OUT, PricePlot
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.settings import ALGORITHMS, MAX_SEED, Settings
from tests.worked import HOSTILE_NAMES, MARKET, hostile


def snapshot(seconds, error, prices=(1_250_000_000, 250_000_000, 0)):
    return Progress(seconds=seconds, steps=0, error=error, best_error=error, prices=prices)


@pytest.fixture
def plots(worked, qtbot):
    plots = worked.workspace.plots
    worked.workspace.plots_dock.show()
    qtbot.waitUntil(plots.isVisible)
    plots.begin(MARKET)
    for point in (snapshot(1, 100), snapshot(2, 1), snapshot(3, 0)):
        plots.add(point)
    plots.draw()
    return plots


def test_every_setting_reaches_the_project(worked):
    panel = worked.workspace.settings
    assert tuple(panel.algorithm.itemData(n) for n in range(panel.algorithm.count())) == ALGORITHMS
    assert not panel.backfill.isEnabled()
    panel.algorithm.setCurrentIndex(ALGORITHMS.index("tabu"))
    panel.backfill.click()
    panel.envy.setCurrentIndex(panel.envy.findData("none"))
    panel.seed.clear()
    panel.beta.setValue(0.1)
    panel.step.setValue(0.5)
    expected = Settings(algorithm="tabu", backfill=True, envy="none", beta=0.1, step=0.5, time_limit=60)
    assert worked.session.document.project.settings == expected
    panel.algorithm.setCurrentIndex(0)
    assert not worked.session.document.project.settings.backfill and not panel.backfill.isChecked()


def test_the_seed_takes_only_what_is_a_seed(worked, qtbot):
    seed = worked.workspace.settings.seed
    seed.clear()
    qtbot.keyClicks(seed, f"-x{MAX_SEED}9")
    assert worked.session.document.project.settings.seed == MAX_SEED


def test_another_markets_blank_seed_has_no_clear_button(worked, qtbot):
    clear = worked.workspace.settings.seed.findChild(QToolButton)
    worked.workspace.settings.seed.setText("12")
    qtbot.waitUntil(clear.isVisible)
    worked.session.document.replace(Project(), Identity())
    qtbot.waitUntil(lambda: not clear.isVisible())
    assert not worked.session.document.is_modified


def test_a_drawn_lottery_can_be_kept(worked, solve):
    worked.workspace.settings.seed.clear()
    first = solve().run.allocation
    worked.workspace.settings.keep_seed.click()
    assert solve().run.allocation.students == first.students


def test_errors_are_on_a_log_scale_with_zero_in_view(plots):
    assert list(plots.errors.best.getData()[1]) == [2, 0, ZERO_HEIGHT]
    assert plots.errors.viewRange()[1][0] < ZERO_HEIGHT


def test_the_dearest_or_the_chosen_sections_stand_out(worked, plots):
    assert plots.prices.standing_out == ["ART", "BIO"]
    worked.workspace.tabs.pages["Sections"].view.selectRow(2)
    plots.draw()
    assert plots.prices.standing_out == ["CHE"]


def test_the_legend_is_laid_out_before_it_is_next_painted(qtbot):
    qtbot.addWidget(plot := PricePlot())
    plot.show()
    plot.draw(hostile()[0], [snapshot(1, 1, prices=range(len(HOSTILE_NAMES)))], ())
    assert [label.x() > 0 for _, label in plot.plotItem.legend.items] == [True] * STANDING_OUT


def test_a_line_is_named_on_hover_in_the_schools_unit(plots):
    plots.prices.point_at(plots.prices.getViewBox().mapViewToScene(QPointF(2, 1000)))
    assert plots.caption.text() == "BIO Cells: 1,000"


def test_a_long_run_is_thinned_evenly(plots):
    for tick in range(4, 5000):
        plots.add(snapshot(tick, 1))
    seconds = [point.seconds for point in plots.history]
    assert (len(seconds) <= MOST_SNAPSHOTS, seconds[0], seconds[-1]) == (True, 1, 4999)
    assert max(later - earlier for earlier, later in pairwise(seconds)) < 200
