from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from aceei_desktop.files.project import Project, Run, read_project
from aceei_desktop.gui import tasks
from aceei_desktop.gui.amending.by_hand import with_change, without_change
from aceei_desktop.gui.amending.export_dialog import ChangesExportDialog
from aceei_desktop.gui.amending.preview import PreviewDialog
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from tests.timetable.amending.terms import left, seats, with_section
from tests.worked import CLEARED, MARKET, SETTINGS

RUN = Run("Run 1", datetime(2027, 1, 4), Timetable(MARKET, CLEARED))


class Office:
    """The window, with the worked market's run published."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot, self.document = window, qtbot, window.session.document
        self.term, self.tab = window.workspace.term, window.workspace.term_tab
        self.document.replace(Project(tables_of(MARKET), SETTINGS, (RUN,)), Identity("Worked"))
        qtbot.waitUntil(self.term.publish.isEnabled, timeout=60_000)
        self.term.publish.trigger()

    @property
    def timetable(self):
        return self.document.project.published.timetable

    def settle(self):
        self.qtbot.waitUntil(
            lambda: self.window.session.checker.is_current and not tasks.running_threads(), timeout=60_000
        )

    def edit(self, market):
        self.document.edit("Edit", tables_of(market))
        self.settle()

    def dialog(self, kind):
        self.qtbot.waitUntil(lambda: any(each.isVisible() for each in self.window.findChildren(kind)))
        self.settle()
        return next(each for each in self.window.findChildren(kind) if each.isVisible())

    def amend(self, market):
        self.edit(market)
        self.term.amend.trigger()
        self.dialog(PreviewDialog).confirm.click()
        self.settle()


@pytest.fixture
def office(window, qtbot, kernels):
    return Office(window, qtbot)


def test_solve_offers_the_amendment_first_and_nothing_changes_until_it_is_made(office, tmp_path, save_to):
    office.edit(left(MARKET, "ann"))
    office.window.commands.solve.trigger()
    dialog = office.dialog(PreviewDialog)
    assert dialog.summary.text() == "1 student leaves. Nobody else moves."
    assert dialog.afresh.text() == "Solving afresh would move 1 of 2 students."
    assert office.timetable is RUN.timetable
    dialog.who.setText("Office")
    dialog.why.setText("Moved away")
    dialog.confirm.click()
    office.settle()
    assert seats(office.timetable) == {"007": "BIO", "cy": "CHE"}
    assert office.tab.history.table.listing.rows[0][2:] == ("Office", "Moved away", "Ann (ann) left.")
    assert not office.term.publishing.is_edited

    save_to(tmp_path / "term.aceei")
    with office.qtbot.waitSignal(office.window.session.saving.saved):
        office.window.commands.save.trigger()
    assert read_project(tmp_path / "term.aceei").published.timetable == office.timetable


def test_a_run_solved_afresh_is_published_only_once_its_cost_is_known(office, answer):
    office.edit(left(MARKET, "ann"))
    office.term.amend.trigger()
    with office.qtbot.waitSignal(office.window.session.solving.solved, timeout=60_000):
        office.dialog(PreviewDialog).solve.click()
    office.qtbot.waitUntil(office.term.publish.isEnabled, timeout=60_000)
    office.term.publish.trigger()
    assert "would move 1 of 2 students" in answer("Publish")
    assert [run.published for run in office.document.project.runs] == [False, True]
    office.document.history.undo()
    assert [run.published for run in office.document.project.runs] == [True, False]


def test_a_request_waits_is_granted_in_one_click_and_is_undone(office, tmp_path, monkeypatch, answer):
    monkeypatch.setattr(file_choice, "to_open", lambda *_: tmp_path / "asks.csv")
    (tmp_path / "asks.csv").write_text("Student,Drop,Add\n007,BIO,ATR\n")
    office.term.round.trigger()
    assert "asks!C2" in answer("OK")
    (tmp_path / "asks.csv").write_text("Student,Drop,Add\n007,BIO,ART\n")
    office.term.round.trigger()
    dialog = office.dialog(PreviewDialog)
    assert dialog.answers.listing.rows[0][-2:] == ("Waitlisted", "ART is full.")
    dialog.confirm.click()
    office.settle()
    page = office.tab.waitlist
    assert not page.grant.isEnabled()

    office.amend(with_section(MARKET, "ART", capacity=2))
    assert page.next.text().startswith("Bob (007) is next for Drawing (ART), in place of Cells (BIO).")
    page.grant.click()
    assert (seats(office.timetable)["007"], office.timetable.waitlist) == ("ART", ())
    office.tab.pages.setCurrentWidget(office.tab.history)
    office.tab.history.undo.click()
    assert "Undo amendment 3?" in answer("Undo")
    assert (seats(office.timetable)["007"], len(office.timetable.waitlist)) == ("BIO", 1)


def test_what_changed_is_exported_from_any_point(office, tmp_path, monkeypatch, answer):
    office.amend(left(MARKET, "ann"))
    office.amend(with_section(office.timetable.market, "BIO", room="7"))
    monkeypatch.setattr(file_choice, "folder", lambda *_: tmp_path)
    office.term.export.trigger()
    dialog = office.dialog(ChangesExportDialog)
    assert dialog.counts.text() == "1 student to tell, 3 changed rosters, and 2 seats added or dropped."
    dialog.since.setCurrentIndex(1)
    dialog.confirm.click()
    office.settle()
    answer("OK")
    written = {path.name for path in (tmp_path / "Amendment 2").rglob("*.*")}
    assert written == {"Notices.pdf", "Teacher B.xlsx", "Adds and drops.csv"}


def test_a_published_change_by_hand_stays_in_the_history_when_it_is_taken_back():
    change = Change((Move(student="cy", added="BIO", note="Asked"),))
    assert without_change(with_change(RUN, change), 0) == RUN
    published = with_change(Run(RUN.name, RUN.when, RUN.timetable, published=True), change)
    back = without_change(published, 0).timetable
    assert back.schedules == RUN.timetable.schedules
    assert [each.why for each in back.amendments] == ["Asked", "takes back a change by hand"]


def buttons(window):
    return [button.text for button in window.workspace.banner.message.buttons]


def test_ctrl_z_in_an_empty_find_box_undoes_the_amendment_on_the_term_tab(office):
    office.amend(left(MARKET, "ann"))
    office.window.workspace.show_waitlist()
    office.window.activateWindow()
    office.tab.waitlist.search.setFocus()
    office.qtbot.waitUntil(office.tab.waitlist.search.hasFocus)
    office.qtbot.keyClick(office.tab.waitlist.search, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert office.timetable is RUN.timetable
    assert office.window.workspace.tabs.currentWidget() is office.tab


def test_another_run_is_never_taken_for_the_published_one(office, solve):
    window, project = office.window, lambda: office.document.project
    solve()
    assert window.workspace.banner.message[:2] == ("warning", "This is not the published run.")
    window.workspace.banner.buttons[0].click()
    assert window.session.reviewing.run.published
    reopened = project()
    office.document.replace(None, Identity())
    office.document.replace(reopened, Identity())
    assert window.session.reviewing.run.published
    window.session.reviewing.choose(project().runs[1])
    office.edit(left(MARKET, "ann"))
    assert buttons(window) == ["Amend…"]


def test_the_banner_of_an_amended_run_always_offers_a_next_step(office):
    complete = left(MARKET, "cy")
    office.amend(complete)
    office.qtbot.waitUntil(lambda: buttons(office.window) == ["Export what has changed…", "Export…"])
    assert "Published, with 1 amendment." in str(office.window.workspace.banner.message)
    office.amend(with_section(complete, "BIO", min_students=2))
    office.qtbot.waitUntil(lambda: buttons(office.window) == ["See what to do"])
    office.window.workspace.banner.buttons[0].click()
    office.settle()
    view = office.window.workspace.results.view
    office.qtbot.waitUntil(lambda: "lower its Min students" in view.summary.notes.listing.rows[0][1])
    assert view.summary.isVisible() and "as it was solved" in view.audit.summary.text()


def test_a_published_project_reopens_on_the_term_and_find_leads_to_its_students(office):
    project, workspace = office.document.project, office.window.workspace
    office.document.replace(None, Identity())
    office.document.replace(project, Identity())
    office.settle()
    assert workspace.tabs.currentWidget() is office.tab
    assert workspace.problems.problems and workspace.problems_dock.isHidden()
    office.qtbot.waitUntil(office.window.commands.export.isEnabled)
    office.window.commands.edit.find.trigger()
    assert workspace.results.view.students.search.isVisible()


def test_the_window_fits_a_small_screen_at_double_scale_in_mid_term(office):
    office.amend(left(MARKET, "ann"))
    office.window.resize(683, 354)
    for tab in range(office.window.workspace.tabs.count()):
        office.window.workspace.tabs.setCurrentIndex(tab)
        office.qtbot.wait(1)
        assert office.window.minimumSizeHint().height() <= 354
