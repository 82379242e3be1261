"""The editor, by keyboard and mouse, on the market of tests/worked.py."""

from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit

from aceei_desktop.files.project import Project
from aceei_desktop.gui.editor import commands
from aceei_desktop.gui.editor.rule_dialogs import QuotaDialog, RuleDialog, SectionDialog, StudentDialog
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.tables import COLUMNS
from aceei_desktop.market.unbuild import tables_of

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def tabs(worked):
    return worked.workspace.tabs


@pytest.fixture
def column(worked):
    return lambda sheet, position: [row[position] for row in worked.session.document.tables[sheet].rows]


@pytest.fixture
def type_in(qtbot):
    def keys(page, cell, text, enter=True):
        page.reveal(cell)
        for letter in text:
            qtbot.keyClicks(page.window().focusWidget(), letter)
        if enter:
            qtbot.keyClick(page.window().focusWidget(), Key.Key_Return)
            qtbot.waitUntil(lambda: not page.view.is_typing())

    return keys


def test_typing_renames_everywhere_and_undo_returns_to_the_cell(worked, tabs, column, type_in, qtbot):
    page = tabs.pages["Sections"]
    type_in(page, (0, 0), "<b>Art")
    assert column("Bids", 1).count("<b>Art") == 2
    assert (page.view.current_cell(), worked.isWindowModified()) == ((1, 0), True)
    tabs.setCurrentWidget(tabs.bids)
    qtbot.keyClick(worked, Key.Key_Z, CTRL)
    assert (column("Bids", 1).count("ART"), worked.isWindowModified()) == (2, False)
    assert (tabs.currentWidget(), page.view.current_cell()) == (page, (0, 0))
    qtbot.keyClick(worked, Key.Key_Y, CTRL)
    assert column("Sections", 0)[0] == "<b>Art"


def test_every_heading_says_what_it_means(tabs):
    for page in (*tabs.pages.values(), tabs.bids.one_student):
        page.reveal((0, 0))
        model = page.view.model()
        for n, title in enumerate(model.lens.columns):
            assert model.headerData(n, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole), title


def test_the_blank_row_adds_one_and_enter_moves_on(tabs, column, type_in):
    type_in(tabs.pages["Students"], (3, 0), "dee")
    assert (column("Students", 0)[3:], tabs.pages["Students"].view.current_cell()) == (["dee"], (4, 0))


def test_a_refused_edit_says_why_and_changes_nothing(worked, tabs, type_in, answer):
    type_in(tabs.pages["Sections"], (0, 0), "BIO")
    assert "another row already has the ID BIO" in answer("OK")
    assert not worked.session.document.is_modified


def test_problems_follow_the_typing_and_go_when_it_is_abandoned(worked, tabs, type_in, qtbot, checked):
    type_in(tabs.pages["Sections"], (0, 1), "x1", enter=False)
    qtbot.waitUntil(lambda: worked.session.checker.latest.errors == 1)
    assert worked.focusWidget().text() == "x1"
    qtbot.keyClick(worked.focusWidget(), Key.Key_Escape)
    assert checked().errors == 0


def test_a_click_on_a_problem_goes_to_its_cell_through_a_filter(worked, tabs, type_in, qtbot, checked):
    bids = tabs.bids.all_bids
    type_in(bids, (4, 2), "-3")
    bids.filter.setText("ann")
    bids.refresh()
    tabs.setCurrentIndex(0)
    assert checked().errors == 1
    assert worked.workspace.problems_dock.isVisible()
    table = worked.workspace.problems.table
    qtbot.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(0, 1)).center()
    )
    assert (bids.isVisible(), bids.view.current_cell()) == (True, (4, 2))
    assert "negative" in bids.view.currentIndex().data(Qt.ItemDataRole.ToolTipRole)


@pytest.mark.parametrize("in_background", [False, True])
def test_copy_and_paste_with_a_spreadsheet(worked, tabs, column, qtbot, monkeypatch, in_background):
    monkeypatch.setattr(commands, "MOST_CELLS_AT_ONCE", 0 if in_background else 1000)
    page = tabs.pages["Fixed"]
    page.reveal((1, 0))
    QApplication.clipboard().setText("ann\tBIO\r\n007\t=1+1\r\n")
    qtbot.keyClick(page.view, Key.Key_V, CTRL)
    qtbot.waitUntil(lambda: column("Fixed", 1) == ["CHE", "BIO", "=1+1"])
    page.view.selectAll()
    worked.commands.edit.copy_headed.trigger()
    expected = "Student\tSection\ncy\tCHE\nann\tBIO\n007\t=1+1\n"
    qtbot.waitUntil(lambda: QApplication.clipboard().text() == expected)
    worked.commands.edit.undo.trigger()
    assert column("Fixed", 1) == ["CHE"]


def test_fill_down_touches_only_filtered_rows_and_keeps_them_in_view(worked, tabs, column, type_in):
    page = tabs.pages["Students"]
    page.reveal((0, 0))
    page.filter.setText("junior")
    page.refresh()
    type_in(page, (1, 2), "x")
    page.view.selectColumn(2)
    worked.commands.edit.fill_down.trigger()
    assert (column("Students", 2), list(page.view.cells.shown)) == (["senior", "x", "x"], [1, 2])


def test_deleting_a_student_asks_first(tabs, column, answer, qtbot):
    page = tabs.pages["Students"]
    page.reveal((0, 0))
    page.view.selectRow(0)
    qtbot.keyClick(page.view, Key.Key_Delete)
    assert answer("Delete") == "Delete Ann (ann)? This also deletes 3 bids."
    assert (column("Students", 0), column("Bids", 0)) == (["007", "cy"], ["007", "007"])


def test_sort_insert_and_cut_are_each_one_step_of_undo(worked, tabs, column):
    edit, before = worked.commands.edit, worked.session.document.tables
    tabs.pages["Sections"].reveal((0, 1))
    for step in (edit.sort_down, edit.cut, edit.insert_row):
        step.trigger()
    assert (column("Sections", 1), QApplication.clipboard().text()) == (["", "", "2", "1"], "3\n")
    for _ in range(3):
        edit.undo.trigger()
    assert worked.session.document.tables is before


def test_find_goes_to_the_next_match(worked, tabs, qtbot):
    page = tabs.pages["Sections"]
    worked.commands.edit.find.trigger()
    qtbot.keyClicks(page.find_bar.box, "salts")
    qtbot.keyClick(page.find_bar.box, Key.Key_Return)
    assert page.view.currentIndex().data() == "Salts"


def test_the_grid_the_list_and_first_choices_agree(tabs, type_in, checked):
    type_in(tabs.bids.grid, (2, 1), "9")
    tabs.bids.grid.view.go_to((2, 1))
    tabs.bids.setCurrentWidget(tabs.bids.one_student)
    model = tabs.bids.one_student.view.cells
    assert [model.index(0, column).data() for column in (0, 1, 3)] == ["BIO", "9", "Cells"]
    checked()
    tabs.setCurrentIndex(0)
    assert [tabs.pages["Sections"].view.cells.index(row, 2).data() for row in range(3)] == ["2", "1", "0"]


def test_a_rule_is_built_by_choosing_and_read_back(worked, tabs):
    tabs.setCurrentWidget(tabs.rules)
    tabs.rules.new_rule.trigger()
    dialog = worked.findChild(RuleDialog)
    dialog.unit.setCurrentText("credits")
    dialog.amount.setValue(1.5)
    for chooser, text in (
        (dialog.lists["Sections"], "BIO"),
        (dialog.lists["Sections"], "ART"),
        (dialog.lists["Students"], "junior"),
    ):
        chooser.list.findItems(text, Qt.MatchFlag.MatchContains)[0].setCheckState(Qt.CheckState.Checked)
    sentence = "Each student in junior may take at most 1.5 credits from BIO or ART."
    assert dialog.sentence.text() == sentence
    dialog.accept()
    assert worked.session.document.tables["Rules"].rows == (
        ("at most", "1.5", "credits", "BIO, ART", "junior"),
    )
    assert tabs.rules.view.cells.index(0, 0).data() == sentence
    tabs.rules.change_rule.trigger()
    assert worked.findChildren(RuleDialog)[-1].sentence.text() == sentence


def tick(chooser, *texts):
    for text in texts:
        chooser.list.findItems(text, Qt.MatchFlag.MatchContains)[0].setCheckState(Qt.CheckState.Checked)


def test_a_quota_is_built_by_choosing_and_read_back(worked, tabs, checked):
    tabs.setCurrentWidget(tabs.quotas)
    tabs.quotas.new_rule.trigger()
    dialog = worked.findChild(QuotaDialog)
    dialog.fields["Rule"].setCurrentText("reserved")
    tick(dialog.lists["Sections"], "BIO")
    tick(dialog.lists["Students"], "junior")
    assert dialog.sentence.text() == "1 seat in BIO is kept for students in junior."
    dialog.accept()
    assert worked.session.document.tables["Quotas"].rows == (("Quota 1", "reserved", "1", "BIO", "junior"),)
    assert [limit.name for limit in checked().market.quota_limits] == ["Quota 1"]


def test_links_and_prerequisites_are_built_by_choosing(worked, tabs, checked):
    page = tabs.pages["Sections"]
    page.reveal((0, 0))
    page.change_rule.trigger()
    dialog = worked.findChild(SectionDialog)
    tick(dialog.lists["Take with"], "BIO")
    dialog.lists["Prerequisites"].new_name.setText("Drawing")
    dialog.fields["Min students"].setValue(1)
    assert dialog.sentence.text() == (
        "Whoever takes it also takes a section of BIO. It is open to students who have completed Drawing. "
        "It runs only with at least 1 student."
    )
    dialog.accept()
    page = tabs.pages["Students"]
    page.reveal((0, 0))
    page.change_rule.trigger()
    dialog = worked.findChild(StudentDialog)
    dialog.lists["Completed"].new_name.setText("Drawing")
    dialog.accept()
    market = checked().market
    art = market.sections[0]
    assert (art.take_with, art.prerequisites, art.min_students) == (("BIO",), ("Drawing",), 1)
    assert [student.may_take(art) for student in market.students[:2]] == [True, False]


def test_a_group_is_renamed_everywhere(worked, tabs, checked):
    page, before = tabs.pages["Students"], [s.group for s in checked().market.students]
    page.reveal((before.index("junior"), 2))
    worked.commands.edit.rename.trigger()
    dialog = worked.findChild(QInputDialog)
    dialog.setTextValue("Year 1")
    dialog.accept()
    assert [s.group for s in checked().market.students] == [g.replace("junior", "Year 1") for g in before]


def test_a_late_student_takes_what_all_the_others_or_all_their_class_have(worked, tabs, type_in):
    classes = [
        Student(f"{group}{n}", group=group, budget=Fraction(budget), max_courses=2, min_courses=2)
        for group, budget in (("8A", 4000), ("9A", 5000))
        for n in range(3)
    ]
    document, page = worked.session.document, tabs.pages["Students"]
    document.replace(Project(tables_of(Market((), tuple(classes)))), Identity())

    def late():
        row = dict(zip(COLUMNS["Students"], document.tables["Students"].rows[6], strict=True))
        return row["Budget"], row["Max courses"], row["Min courses"]

    type_in(page, (6, 0), "late")
    assert late() == ("", "2", "2")
    type_in(page, (6, 4), "1")
    type_in(page, (6, 2), "9A")
    assert late() == ("5000", "1", "2")
    page.reveal((6, 3))
    tabs.commands[page].clear()
    type_in(page, (6, 2), "8A")
    assert late() == ("", "1", "2"), "only a first ID or group fills cells"


def test_one_students_weights_are_shown_as_choices(tabs, checked):
    page = tabs.bids.one_student
    page.reveal((0, 0))
    lens = page.view.cells.lens
    assert [lens.text(row, lens.columns.index("Choice")) for row in range(3)] == ["1st", "2nd", "3rd"]


def test_a_list_to_tick_has_names_in_order_and_finds_by_name(worked, qtbot):
    whom = QuotaDialog(worked.session.document.tables, None, worked).lists["Students"]
    items = [whom.list.item(row) for row in range(whom.list.count())]
    assert [item.text().split("  ")[0] for item in items] == [
        "junior",
        "senior",
        "Ann (ann)",
        "Bob (007)",
        "Cy (cy)",
    ]
    whom.findChild(QLineEdit).setText("bob")
    qtbot.waitUntil(lambda: [item.isHidden() for item in items] == [True, True, True, False, True])
    items[3].setCheckState(Qt.CheckState.Checked)
    assert whom.chosen() == ["007"]


def test_one_enter_ends_a_cell_whose_suggestions_are_showing(tabs, column, type_in, qtbot):
    page = tabs.pages["Students"]
    type_in(page, (2, 2), "senior", enter=False)
    qtbot.keyClick(QApplication.activePopupWidget(), Key.Key_Return)
    assert (page.view.is_typing(), column("Students", 2)[2], page.view.current_cell()) == (
        False,
        "senior",
        (3, 2),
    )


def test_the_bids_open_at_the_student_who_was_just_added(tabs, type_in):
    type_in(tabs.pages["Students"], (3, 0), "dee")
    tabs.setCurrentWidget(tabs.bids)
    assert tabs.current_student() == tabs.bids.one_student.student == "dee"
