"""Undo takes back the last thing that the user did, whatever it was."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from aceei_desktop.files.project import Run
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.timetable.model import Timetable
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED


@pytest.fixture
def control(worked, qtbot):
    return lambda letter: qtbot.keyClick(worked.focusWidget(), letter, Qt.KeyboardModifier.ControlModifier)


def test_typing_a_filter_is_one_step_and_deleting_it_another(worked, qtbot, control):
    tabs = worked.workspace.tabs
    page = tabs.pages["Students"]
    tabs.setCurrentWidget(page)
    page.filter.setFocus()
    qtbot.keyClicks(page.filter, "ann")
    for _ in "ann":
        qtbot.keyClick(page.filter, Qt.Key.Key_Backspace)
    assert (worked.session.document.history.count(), worked.isWindowModified()) == (2, False)
    control("Z")
    assert (page.filter.text(), list(page.view.cells.shown)) == ("ann", [0])
    tabs.setCurrentIndex(0)
    control("Z")
    assert (tabs.currentWidget(), list(page.view.cells.shown)) == (page, [0, 1, 2])
    assert worked.statusBar().currentMessage() == "Undone: filter."
    control("Y")
    assert list(page.view.cells.shown) == [0]


def test_a_filter_does_not_join_one_from_before_an_edit(worked, qtbot, control):
    document, box = worked.session.document, worked.workspace.tabs.bids.grid.sections_filter
    qtbot.keyClicks(box, "A")
    document.edit("Typing", write_cells(document.tables, "Sections", {(0, 1): "9"}))
    qtbot.keyClicks(box, "R")
    control("Z")
    assert (box.text(), document.tables["Sections"].rows[0][1]) == ("A", "9")


def test_a_change_by_hand_is_undone_before_an_earlier_edit(worked, kernels, qtbot, control):
    document, results = worked.session.document, worked.workspace.results
    document.edit("Typing", write_cells(document.tables, "Sections", {(0, 1): "9"}))
    solved = Run("First", datetime(2027, 1, 1), Timetable(MARKET, CLEARED))
    document.set_runs([solved])
    qtbot.waitUntil(worked.commands.export.isEnabled)
    results.view.run_changed.emit(replace(solved, timetable=Timetable(MARKET, CLEARED, CHANGES)))
    control("Z")
    assert (document.project.runs, document.tables["Sections"].rows[0][1]) == ((solved,), "9")
    assert results.isVisible()
    control("Y")
    qtbot.waitUntil(lambda: results.view.changes.table.model().rowCount() == len(CHANGES))


def test_a_deleted_run_comes_back_beside_those_solved_since(worked, kernels, control):
    document, reviewing = worked.session.document, worked.session.reviewing
    first, second = (
        Run("Run", datetime(2027, 1, 1), Timetable(MARKET, each)) for each in (CLEARED, NOT_CLEARED)
    )
    document.set_runs([first])
    reviewing.delete(first)
    document.set_runs([second])
    control("Z")
    assert (document.project.runs, reviewing.run) == ((first, second), first)
    control("Y")
    assert (document.project.runs, reviewing.run) == ((second,), second)
