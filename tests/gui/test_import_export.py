"""The window's side of importing, and of the dialogs that work on its market."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.workbook import read_tables
from aceei_desktop.gui.compare.dialog import CompareDialog
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.gui.explorer.study_dialog import StudyDialog
from aceei_desktop.gui.importing.wizard import ImportWizard
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.tables import blank_tables


def opened(window, kind, qtbot):
    qtbot.waitUntil(lambda: any(dialog.isVisible() for dialog in window.findChildren(kind)), timeout=30_000)
    return window.findChild(kind)


def press_enter_to_the_end(wizard, qtbot):
    wizard.files.add_files.setFocus()
    with qtbot.waitSignal(wizard.accepted):
        for _ in wizard.pageIds():
            qtbot.waitUntil(wizard.currentPage().isComplete)
            is_last = wizard.nextId() == -1
            qtbot.keyClick(wizard.focusWidget(), Qt.Key.Key_Return)
            if is_last:
                break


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
    press_enter_to_the_end(wizard, qtbot)
    capacities = {row[0]: row[1] for row in document.tables["Sections"].rows}
    assert (capacities["ART"], capacities["DAN"], "BIO" in capacities) == ("35", "4", is_open)
    assert window.workspace.isVisible() and document.identity.sources == (path,)
    window.commands.edit.undo.trigger()
    assert document.tables == before


@pytest.mark.parametrize(
    ("section", "press", "is_new"),
    [("DAN", None, True), ("ART", None, False), ("DAN", "into_open", False), ("ART", "into_new", True)],
)
def test_another_schools_files_are_not_mixed_into_the_open_market(
    worked, qtbot, answer, tmp_path, section, press, is_new
):
    document, paths = worked.session.document, [tmp_path / "sections.csv", tmp_path / "bids.csv"]
    document.set_settings(Settings(seed=1))
    paths[0].write_text(f"Section,Capacity\n{section},35\n")
    paths[1].write_text(f"Student,Section,Weight\ndee,{section},40\n")
    worked.session.opening.take_dropped(paths)
    wizard = opened(worked, ImportWizard, qtbot)
    qtbot.waitUntil(wizard.currentPage().isComplete)
    if press:
        getattr(wizard.files, press).click()
    assert wizard.files.into_new.isChecked() == is_new
    press_enter_to_the_end(wizard, qtbot)
    if is_new:
        assert "Save the changes to “Worked”" in answer("Don't save")
    students = [row[0] for row in document.tables["Students"].rows]
    assert students == (["dee"] if is_new else ["ann", "007", "cy", "dee"])
    assert document.identity.name == ("Untitled" if is_new else "Worked")


def test_enter_never_leaves_out_an_unknown_name(worked, qtbot, tmp_path):
    (tmp_path / "bids.csv").write_text("Student,Section,Weight\nann,ARD,40\nann,BIO,20\n")
    worked.session.opening.take_dropped([tmp_path / "bids.csv"])
    wizard = opened(worked, ImportWizard, qtbot)
    while wizard.currentPage() is not wizard.report:
        qtbot.waitUntil(wizard.currentPage().isComplete)
        wizard.next()
    qtbot.keyClick(wizard.focusWidget(), Qt.Key.Key_Return)
    assert (wizard.state.options.renames, wizard.report.isComplete()) == ({}, False)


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
