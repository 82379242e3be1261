"""The window's side of importing, and of the dialogs that work on its market."""

import pytest
from PySide6.QtWidgets import QDialog

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.workbook import read_tables
from aceei_desktop.gui.compare.dialog import CompareDialog
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.gui.explorer.study_dialog import StudyDialog
from aceei_desktop.gui.importing.wizard import ImportWizard
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.market.tables import blank_tables


def opened(window, kind, qtbot):
    qtbot.waitUntil(lambda: any(dialog.isVisible() for dialog in window.findChildren(kind)), timeout=30_000)
    return window.findChild(kind)


def wait_until_written(window, qtbot):
    qtbot.waitUntil(lambda: window.statusBar().currentMessage().startswith("Wrote"))


@pytest.mark.parametrize("is_open", [False, True])
def test_a_plain_spreadsheet_goes_to_the_wizard_and_can_be_undone(window, request, qtbot, tmp_path, is_open):
    if is_open:
        request.getfixturevalue("worked")
    document, path = window.session.document, tmp_path / "sections.csv"
    before = document.tables
    path.write_text("Section,Capacity\nART,35\nDAN,4\n")
    window.session.opening.take_dropped([path])
    wizard = opened(window, ImportWizard, qtbot)
    qtbot.waitUntil(lambda: wizard.state.ready_draft() is not None)
    while wizard.nextId() != -1:
        qtbot.waitUntil(wizard.currentPage().isComplete)
        wizard.next()
    with qtbot.waitSignal(wizard.accepted):
        wizard.accept()
    capacities = {row[0]: row[1] for row in document.tables["Sections"].rows}
    assert (capacities["ART"], capacities["DAN"], "BIO" in capacities) == ("35", "4", is_open)
    assert window.workspace.isVisible() and document.identity.sources == (path,)
    window.commands.edit.undo.trigger()
    assert document.tables == before


def test_the_blank_template_is_an_empty_market(window, save_to, qtbot, tmp_path):
    save_to(tmp_path / "template.xlsx")
    window.commands.export_template.trigger()
    wait_until_written(window, qtbot)
    assert read_tables(tmp_path / "template.xlsx") == blank_tables()


def test_bid_forms_go_into_a_new_folder(worked, answer, qtbot, tmp_path, monkeypatch):
    (tmp_path / "Bid forms").mkdir()
    monkeypatch.setattr(file_choice, "folder", lambda *_: tmp_path)
    worked.commands.export_bid_forms.trigger()
    answer("One for each")
    wait_until_written(worked, qtbot)
    assert len(list((tmp_path / "Bid forms (2)").glob("*.xlsx"))) == 3


@pytest.mark.parametrize(
    ("command", "kind"), [("explore", ExplorerDialog), ("study", StudyDialog), ("compare", CompareDialog)]
)
def test_a_dialog_opens_and_is_gone_when_closed(worked, kernels, qtbot, command, kind):
    getattr(worked.commands, command).trigger()
    opened(worked, kind, qtbot).reject()
    qtbot.waitUntil(lambda: not worked.findChildren(QDialog))


def test_an_example_opens_in_the_explorer(window, kernels, qtbot):
    window.commands.dialogs.open_example(EXAMPLES[0])
    opened(window, ExplorerDialog, qtbot).reject()
    assert window.session.checker.latest.market == EXAMPLES[0].market
