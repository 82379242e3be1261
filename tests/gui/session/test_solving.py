"""Solve, stop, audit, and what the banner says of each."""

import threading
from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from aceei_desktop.files.project import Project, Run
from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.gui import tasks
from aceei_desktop.gui.export.dialog import ExportDialog
from aceei_desktop.gui.session import warm_up
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.widgets.card import Card
from aceei_desktop.gui.widgets.progress import ProgressDialog
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.timetable.model import Timetable
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED


def banner(window):
    return str(window.workspace.banner.message)


def edit(window, sheet, cell, text):
    document = window.session.document
    document.edit("Typing", write_cells(document.tables, sheet, {cell: text}))


@pytest.fixture
def endless(window, kernels, qtbot):
    """Under way on equal budgets, with a price that must rise by a billion ticks, one at a time."""
    market = Market((Section("A", 1),), tuple(Student(name, bids={"A": 1000}) for name in "xy"))
    settings = Settings(algorithm="vanilla", step=1e-9, beta=0, seed=1)
    window.session.document.replace(Project(tables_of(market), settings), Identity())
    with qtbot.waitSignal(window.session.solving.progressed, timeout=30_000):
        window.commands.solve.trigger()
    return window


@pytest.fixture
def slow_compiler(monkeypatch, kernels):
    release = threading.Event()
    monkeypatch.setattr(warm_up, "compile_everything", lambda job: release.wait(10))
    yield release
    release.set()


def test_two_clicks_allocate_a_sample_and_it_exports(window, kernels, qtbot, save_to, tmp_path):
    (card,) = (card for card in window.findChildren(Card) if card.text() == SAMPLES[1].title)
    with qtbot.waitSignal(window.session.document.replaced):
        qtbot.mouseClick(card, Qt.MouseButton.LeftButton)
    window.commands.solve.trigger()
    qtbot.waitUntil(window.commands.export.isEnabled, timeout=30_000)
    assert "Cleared in" in banner(window) and "Audit passed." in banner(window)
    assert window.workspace.results.view.isVisible()
    assert window.workspace.plots.history[-1].error == 0

    save_to(tmp_path / "results.xlsx")
    window.commands.export.trigger()
    dialog = window.findChild(ExportDialog)
    dialog.choose("out")
    with qtbot.waitSignal(dialog.task.succeeded):
        dialog.export_button.click()
    cells = {cell for sheet in read_sheets(tmp_path / "results.xlsx") for row in sheet.rows for cell in row}
    assert window.session.reviewing.run.allocation.students.keys() <= cells


def test_the_banner_links_to_the_short_students(worked, solve, qtbot):
    assert solve().run.allocation.students["ann"].sections == ("ART", "CHE")
    assert banner(worked).startswith("1 of 3 students is short.")
    worked.workspace.tabs.setCurrentIndex(0)
    worked.workspace.banner.label.linkActivated.emit("short")
    table = worked.workspace.results.view.students.table
    qtbot.waitUntil(lambda: table.isVisible() and table.model().rowCount() == 1)
    assert table.model().index(0, 0).data() == "cy"


def test_the_banner_counts_students_with_nothing_though_they_have_no_minimum(window, checked, solve, qtbot):
    market = Market((Section("ART", 1),), tuple(Student(name, bids={"ART": 1000}) for name in "123"))
    window.session.document.replace(Project(tables_of(market)), Identity())
    checked()
    solve()
    assert banner(window).startswith("2 of 3 students are short.")
    view = window.workspace.results.view
    view.tabs.setCurrentWidget(view.students)
    qtbot.waitUntil(view.students.detail.schedule.isVisible)  # With no meetings, a week would be blank.
    window.workspace.banner.label.linkActivated.emit("short")
    qtbot.waitUntil(lambda: view.students.table.model().rowCount() == 2)
    assert view.students.detail.title.text() in ("Student 1", "Student 2", "Student 3")

    window.session.document.replace(Project(tables_of(MARKET)), Identity())
    checked()
    solve()
    qtbot.waitUntil(lambda: view.students.table.model().rowCount() == 3)
    qtbot.keyClick(window, Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    assert view.students.search.hasFocus() and view.students.detail.week.isVisible()


def test_stop_keeps_the_best_so_far_marked_not_cleared(endless, qtbot):
    assert (endless.commands.solve.iconText(), banner(endless)[:7]) == ("Stop", "Solving")
    endless.commands.solve.trigger()
    qtbot.waitUntil(endless.commands.export.isEnabled)
    assert "Not cleared: stopped after" in banner(endless)
    assert endless.session.reviewing.run.allocation.enrolled["A"] <= 1
    assert endless.commands.solve.iconText() == "Solve"
    assert banner(endless).startswith("The search ended early.")
    with qtbot.waitSignal(endless.session.solving.began):
        endless.workspace.banner.buttons[0].click()


def test_an_edit_can_be_solved_on_the_same_lottery_from_the_banner(window, checked, solve, qtbot):
    window.session.document.replace(Project(tables_of(MARKET)), Identity())
    first = solve().run
    edit(window, "Sections", (0, 1), "2")
    qtbot.waitUntil(lambda: banner(window).startswith("Out of date."))
    with qtbot.waitSignal(window.session.solving.solved, timeout=30_000):
        window.workspace.banner.buttons[1].click()
    assert window.session.document.project.runs[1].allocation.settings.seed == first.allocation.settings.seed


def test_the_banner_counts_reserved_seats_that_stand_empty(window, solve):
    students = (Student("x", group="Honours", bids={"A": 1000}),)
    market = Market(
        (Section("A", 3),), students, quotas=(Quota("Kept", "reserved", 3, ("A",), ("Honours",)),)
    )
    window.session.document.replace(Project(tables_of(market)), Identity())
    solve()
    assert "2 reserved seats left empty." in banner(window)


def test_closing_in_mid_run_ends_the_thread(endless, qtbot):
    assert endless.close()
    qtbot.waitUntil(lambda: tasks.running_threads() == 0)
    assert endless.session.document.project.runs == ()


def test_a_run_never_lands_in_the_next_project(endless, qtbot):
    endless.commands.new.trigger()
    qtbot.waitUntil(lambda: tasks.running_threads() == 0 and "empty" in banner(endless))
    assert endless.session.document.project.runs == ()


def test_waiting_on_the_compiler_is_said_and_uses_the_latest_edit(slow_compiler, worked, qtbot):
    worked.commands.solve.trigger()
    assert banner(worked).startswith("Preparing the solver.")
    edit(worked, "Sections", (0, 1), "2")
    with qtbot.waitSignal(worked.session.solving.solved) as solved:
        slow_compiler.set()
    assert solved.args[0].allocation.enrolled["ART"] == 2


def test_stop_while_compiling_solves_nothing(slow_compiler, worked, qtbot):
    worked.commands.solve.trigger()
    worked.commands.solve.trigger()
    with qtbot.waitSignal(worked.session.warm_up.ended):
        slow_compiler.set()
    assert worked.session.solving.phase == "idle"


def test_errors_stop_the_solve_and_show_their_cell(worked, qtbot):
    edit(worked, "Students", (1, 3), "lots")
    with qtbot.waitSignal(worked.session.solving.refused):
        worked.commands.solve.trigger()
    assert banner(worked).startswith("1 error must be mended")
    assert worked.focusWidget().currentIndex().data() == "lots"


def test_an_edit_makes_a_run_out_of_date_until_it_is_undone(worked, solve, checked, answer):
    solve()
    edit(worked, "Sections", (0, 1), "2")
    checked()
    assert banner(worked).startswith("Out of date.")
    worked.commands.export.trigger()
    assert "edited since Run 1" in answer("Cancel")
    solve()
    runs = worked.workspace.results.runs
    assert ["out of date" in runs.itemText(row) for row in range(runs.count())] == [True, False]
    worked.commands.edit.undo.trigger()
    checked()
    assert ["out of date" in runs.itemText(row) for row in range(runs.count())] == [False, True]


def test_a_new_room_can_be_carried_into_the_run(worked, solve, checked, qtbot):
    allocation = solve().run.allocation
    edit(worked, "Sections", (0, 11), "Studio")
    checked()
    assert "rooms are out of date" in banner(worked)
    worked.workspace.banner.label.linkActivated.emit("relabel")
    qtbot.waitUntil(lambda: "Audit passed" in banner(worked) and "out of date" not in banner(worked))
    (run,) = worked.session.document.project.runs
    assert (run.market.section("ART").room, run.allocation) == ("Studio", allocation)


@pytest.mark.parametrize(
    ("allocation", "kind", "words"),
    [
        (NOT_CLEARED, "warning", "1 priced section with empty seats."),
        (replace(NOT_CLEARED, ending="cleared"), "error", "Audit failed"),
    ],
)
def test_a_saved_run_is_audited_afresh(worked, kernels, qtbot, allocation, kind, words):
    worked.session.document.set_runs([Run("Old", datetime(2027, 1, 1), Timetable(MARKET, allocation))])
    qtbot.waitUntil(worked.commands.export.isEnabled)
    assert (worked.workspace.banner.message.kind, words in banner(worked)) == (kind, True)
    worked.workspace.banner.label.linkActivated.emit("audit")
    assert worked.workspace.results.view.audit.findings.isVisible()


def test_runs_are_changed_by_hand_renamed_and_deleted(worked, kernels, qtbot, answer):
    document, reviewing, results = worked.session.document, worked.session.reviewing, worked.workspace.results
    document.set_runs([Run("Old", datetime(2027, 1, 1), Timetable(MARKET, CLEARED))])
    qtbot.waitUntil(worked.commands.export.isEnabled)
    results.view.run_changed.emit(replace(reviewing.run, timetable=Timetable(MARKET, CLEARED, CHANGES[:1])))
    reviewing.rename(reviewing.run, "Final")
    qtbot.waitUntil(lambda: "1 change by hand." in banner(worked))
    assert [(run.name, run.changes) for run in document.project.runs] == [("Final", CHANGES[:1])]
    results.delete.trigger()
    answer("Delete")
    assert (document.project.runs, worked.commands.export.isEnabled()) == ((), False)


def test_the_banner_and_a_waiting_dialog_follow_the_compiler(worked, kernels, monkeypatch, qtbot):
    go_on, release = threading.Event(), threading.Event()

    def compile_slowly(job):
        go_on.wait(10)
        job.advance(40, 100)
        release.wait(10)

    monkeypatch.setattr(warm_up, "compile_everything", compile_slowly)
    worked.commands.solve.trigger()
    worked.commands.compare.trigger()
    waiting = worked.findChild(ProgressDialog)
    go_on.set()
    qtbot.waitUntil(lambda: "40% done" in banner(worked) and "40% done" in waiting.label.text())
    waiting.reject()
    worked.commands.solve.trigger()
    release.set()
