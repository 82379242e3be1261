"""The window and its dialogs on a small screen, in a narrow font and a wide one."""

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QFontDatabase, QScreen
from PySide6.QtWidgets import QDialog, QLabel, QVBoxLayout

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.files.project import Project
from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.files.workbook import read_tables
from aceei_desktop.gui.explorer.weight_controls import WeightControls
from aceei_desktop.gui.results.parts import ListingTable
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen
from tests.worked import SETTINGS

SCREEN = QSize(1366, 768) / 2
TITLE_BAR = 30


@pytest.fixture(params=[("Liberation Sans", 96), ("DejaVu Sans", 108)], ids=["narrow", "wide"])
def font(request, qapp):
    """The spacing keeps the two apart on a machine that has neither family."""
    (family, spacing), usual = request.param, qapp.font()
    chosen = QFont(family if QFontDatabase.hasFamily(family) else usual.family(), 9)
    chosen.setLetterSpacing(QFont.SpacingType.PercentageSpacing, spacing)
    qapp.setFont(chosen)
    yield
    qapp.setFont(usual)


@pytest.fixture
def small_screen(monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: SCREEN)


def fits(dialog):
    return dialog.width() <= SCREEN.width() and dialog.height() <= SCREEN.height() - TITLE_BAR


def test_each_dialog_fits_a_small_screen_at_double_scale(font, worked, solve, qtbot, small_screen):
    solve()
    do, pages = worked.commands, worked.workspace.tabs.pages
    commands = [do.import_files, do.export, do.compare, do.explore, do.study, do.finish]
    commands += [pages["Sections"].change_rule, pages["Rules"].new_rule, pages["Quotas"].new_rule, do.help]
    for command in commands:
        command.trigger()
        qtbot.waitUntil(
            lambda: any(each.isVisible() for each in worked.findChildren(QDialog)), timeout=30_000
        )
        dialog = next(each for each in worked.findChildren(QDialog) if each.isVisible())
        qtbot.wait(1)
        assert fits(dialog), (command.text(), dialog.size())
        for control in dialog.findChildren(WeightControls):
            assert control.width() >= control.minimumSizeHint().width()
        dialog.reject()


def test_content_that_cannot_shrink_scrolls(qtbot, small_screen):
    dialog, label = QDialog(), QLabel("wide " * 300)
    qtbot.addWidget(dialog)
    QVBoxLayout(dialog).addWidget(label)
    fit_to_screen(dialog, 500, 300)
    dialog.show()
    assert fits(dialog) and label.isVisible() and label.width() >= label.minimumSizeHint().width()


def test_results_get_the_room_and_the_tabs_then_keep_still(font, window, solve, qtbot):
    window.session.document.replace(Project(read_tables(SAMPLES[1].path), SETTINGS), Identity())
    workspace = window.workspace
    assert workspace.settings_dock.isVisible() and workspace.plots_dock.isHidden()
    plots_shown = []
    window.session.solving.began.connect(lambda: plots_shown.append(workspace.plots_dock.isVisible()))
    solve()
    assert workspace.settings_dock.isHidden() and workspace.plots_dock.isHidden()
    view = workspace.results.view
    qtbot.waitUntil(lambda: bool(view.students.table.listing.rows))
    for page in (view.students, view.sections):
        view.tabs.setCurrentWidget(page)
        qtbot.waitUntil(lambda page=page: page.table.horizontalScrollBar().maximum() == 0)
    workspace.tabs.setCurrentIndex(0)
    assert plots_shown == [True] and workspace.settings_dock.isHidden() and workspace.plots_dock.isHidden()
    for _ in ("open", "close"):
        workspace.plots_dock.toggleViewAction().trigger()
    solve()
    assert plots_shown == [True, False], "a panel that the user closed stays closed"
    window.session.document.replace(Project(), Identity())
    assert workspace.settings_dock.isVisible()


def test_long_reasons_wrap_and_only_the_rows_in_view_are_measured(qtbot):
    table = ListingTable("Requests", wrap=True)
    qtbot.addWidget(table)
    table.resize(400, 300)
    table.show_listing(Listing("Requests", ("Student", "Why"), [("a", "It clashes. " * 20)] * 5000))
    table.show()
    line = table.verticalHeader().defaultSectionSize()
    qtbot.waitUntil(lambda: table.rowHeight(0) > 2 * line)
    assert table.rowHeight(4999) == line
    table.choose_row(4999)
    qtbot.waitUntil(lambda: table.rowHeight(4999) > 2 * line)
    qtbot.waitUntil(lambda: table.visualRect(table.currentIndex()).bottom() <= table.viewport().height())


def test_the_ids_stay_in_view_as_a_table_scrolls(worked, qtbot):
    view = worked.workspace.tabs.pages["Sections"].view
    assert view.pinned.isHidden()
    view.go_to((1, view.cells.columnCount() - 1))
    assert view.pinned.isVisible()
    assert view.pinned.indexAt(view.pinned.viewport().rect().topLeft()).data() == view.cells.lens.text(0, 0)
    view.go_to((1, 3))
    qtbot.waitUntil(lambda: view.pinned.isHidden() or view.columnViewportPosition(3) >= view.pinned.width())
