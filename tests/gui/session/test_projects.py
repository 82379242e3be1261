"""Opening, saving and recovering, with nothing lost."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from aceei_desktop.files.markets import read_market, write_market
from aceei_desktop.files.project import read_project
from aceei_desktop.gui.session.autosave import abandoned_copy
from aceei_desktop.gui.widgets.card import Card
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.support.paths import data_folder
from tests.worked import MARKET


@pytest.fixture
def workbook(tmp_path):
    write_market(MARKET, tmp_path / "R&D.xlsx")
    return tmp_path / "R&D.xlsx"


@pytest.fixture
def edited(window, workbook, qtbot):
    """The workbook, opened, with a faulty capacity typed in."""
    document = window.session.document
    with qtbot.waitSignal(document.replaced):
        window.session.opening.open(workbook)
    document.edit("Typing", write_cells(document.tables, "Sections", {(0, 1): "many"}))
    return window


def capacity(tables):
    return tables["Sections"].rows[0][1]


def autosaves():
    return list((data_folder() / "autosaves").glob("*.aceei"))


def test_save_keeps_a_faulty_market_and_spares_the_spreadsheet(edited, workbook, save_to, qtbot):
    original, project = workbook.read_bytes(), workbook.with_suffix(".aceei")
    save_to(project)
    with qtbot.waitSignal(edited.session.saving.saved):
        edited.commands.save.trigger()
    assert (capacity(read_project(project).tables), workbook.read_bytes()) == ("many", original)
    assert (edited.isWindowModified(), edited.session.recent.paths()) == (False, [project, workbook])


def test_a_project_reopens_from_the_start_page_with_its_settings_and_runs(
    worked, solve, save_to, tmp_path, qtbot
):
    worked.workspace.settings.time_limit.setValue(12)
    allocation = solve().run.allocation
    save_to(tmp_path / "term.aceei")
    with qtbot.waitSignal(worked.session.saving.saved):
        worked.commands.save.trigger()
    worked.commands.close.trigger()
    assert worked.start_page.isVisible()
    next(card for card in worked.findChildren(Card) if card.text() == "term.aceei").click()
    qtbot.waitUntil(worked.commands.export.isEnabled)
    assert worked.session.reviewing.run.allocation.students == allocation.students
    assert (worked.workspace.settings.time_limit.value(), worked.isWindowModified()) == (12, False)


@pytest.mark.parametrize(("choice", "stays"), [("Cancel", True), ("Don't save", False), ("Save", False)])
def test_closing_asks_about_unsaved_work(edited, answer, save_to, tmp_path, qtbot, choice, stays):
    save_to(tmp_path / "kept.aceei")
    assert not edited.close()
    assert "R&D" in answer(choice)
    qtbot.waitUntil(lambda: edited.isVisible() == stays)
    assert (tmp_path / "kept.aceei").exists() == (choice == "Save")


def test_a_half_typed_cell_counts_as_unsaved_work(worked, qtbot, answer):
    worked.workspace.tabs.pages["Sections"].reveal((0, 1))
    qtbot.keyClicks(worked.focusWidget(), "9")
    assert not worked.close()
    answer("Cancel")
    assert capacity(worked.session.document.tables) == "9"


def test_a_failed_save_keeps_the_window_and_the_work(edited, answer, save_to, tmp_path):
    save_to(tmp_path / "missing" / "lost.aceei")
    edited.close()
    answer("Save")
    assert "its folder does not exist" in answer("OK")
    assert edited.isVisible() and edited.isWindowModified()


def test_a_damaged_file_leaves_the_open_work_alone(edited, answer, tmp_path):
    (tmp_path / "bad.aceei").write_bytes(b"PK nonsense")
    edited.session.opening.open(tmp_path / "bad.aceei")
    assert "bad.aceei" in answer("OK")
    assert capacity(edited.session.document.tables) == "many"


def test_the_source_spreadsheet_is_replaced_only_when_asked(edited, workbook, answer, save_to, qtbot):
    edited.commands.edit.undo.trigger()
    original, copy = workbook.read_bytes(), workbook.with_name("copy.xlsx")
    save_to(workbook, copy)
    edited.commands.export_market.trigger()
    assert "came from R&D.xlsx" in answer("Choose another name")
    qtbot.waitUntil(lambda: "Wrote" in edited.statusBar().currentMessage())
    assert (workbook.read_bytes(), read_market(copy)) == (original, MARKET)


def test_a_dropped_workbook_opens(window, workbook, qtbot):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(workbook)])
    drop = QDropEvent(
        QPointF(),
        Qt.DropAction.CopyAction,
        dragged,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.NoModifier,
    )
    with qtbot.waitSignal(window.session.document.replaced):
        window.dropEvent(drop)
    assert window.windowTitle().startswith("R&D")


def test_work_is_recovered_after_a_crash_but_not_from_a_living_window(
    edited, workbook, new_window, answer, qtbot, kernels
):
    with qtbot.waitSignal(edited.session.autosave.written):
        edited.session.autosave.save_now()
    assert abandoned_copy() is None
    edited.session.autosave._copy.release()  # As the end of its process would.
    second = new_window()
    second.begin_when_shown(None)
    with qtbot.waitSignal(second.session.document.replaced):
        assert "R&D" in answer("Recover")
    document = second.session.document
    assert (capacity(document.tables), document.is_modified, document.identity.sources) == (
        "many",
        True,
        (workbook,),
    )
    assert len(autosaves()) == 1
    second.close()
    answer("Don't save")
    assert autosaves() == []


def test_the_autosave_comes_by_itself_and_goes_with_the_change(edited, qtbot):
    autosave = edited.session.autosave
    assert autosave._timer.isActive()
    with qtbot.waitSignal(autosave.written):
        autosave._timer.setInterval(0)
    assert capacity(read_project(*autosaves()).tables) == "many"
    edited.commands.edit.undo.trigger()
    assert autosaves() == []
