import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QWizard

from aceei_desktop.files.sheets import ENCODINGS
from aceei_desktop.gui.importing import state
from aceei_desktop.gui.importing.wizard import ImportWizard
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.importing.changes import bids_of
from aceei_desktop.market.build import build_market
from tests.school_files import BY_PERIOD, CLUBS, CODED, Import, saved

NEXT, FINISH = QWizard.WizardButton.NextButton, QWizard.WizardButton.FinishButton
TWO_LIMITS = "Code,Local Max,Room Max\nA,5,9\n"


class User:
    def __init__(self, qtbot, paths, current):
        self.qtbot, self.wizard = qtbot, ImportWizard(current, paths)
        qtbot.addWidget(self.wizard)
        self.wizard.show()
        self.wait()

    def wait(self):
        while self.wizard.state.is_busy():
            self.qtbot.waitSignal(self.wizard.state.changed).wait()

    def go_to(self, page):
        if page in (self.wizard.columns, self.wizard.weights) and not page.is_needed(self.wizard.state.draft):
            self.go_to(self.wizard.report)
            self.wizard.report.adjust.click()
        while self.wizard.currentPage() is not page:
            assert self.wizard.button(NEXT).isEnabled(), self.wizard.currentPage().status.text()
            self.wizard.button(NEXT).click()

    def control(self, name):
        boxes = self.wizard.currentPage().findChildren(QComboBox)
        return next(box for box in boxes if name in box.accessibleName() and box.isVisible())

    def choose(self, name, label):
        box = self.control(name)
        box.setCurrentIndex(box.findText(label, Qt.MatchFlag.MatchStartsWith))
        box.activated.emit(box.currentIndex())
        self.wait()

    def is_held(self):
        return not self.wizard.currentPage().isComplete()

    def finish(self):
        self.go_to(self.wizard.changes if self.wizard.state.current else self.wizard.report)
        with self.qtbot.waitSignal(self.wizard.accepted):
            self.wizard.button(FINISH).click()
        return self.wizard.tables


@pytest.fixture
def start(qtbot, tmp_path):
    def start(*texts, current=None):
        return User(qtbot, [saved(tmp_path, f"{n}.csv", text) for n, text in enumerate(texts)], current)

    return start


def test_three_files_become_a_market_off_the_windows_thread(start, monkeypatch):
    threads, load = [], state.load
    monkeypatch.setattr(
        state, "load", lambda *given: threads.append(threading.current_thread()) or load(*given)
    )
    user = start(
        "Student,1st choice,2nd choice\n007,Chess,Weaving\n", CLUBS, "Student ID,Name,Group\n007,Ann,Y1\n"
    )
    assert [entry.role for entry in user.wizard.state.inputs] == ["bids", "sections", "students"]
    user.go_to(user.wizard.report)
    user.wizard.report.load.courses.setValue(1)
    user.wait()
    user.wizard.report.load.must_get.click()
    user.wait()
    tables = user.finish()
    assert bids_of(tables) == {"007": {"Chess": "2", "Weaving": "1"}}
    assert tables["Students"].rows == (("007", "Ann", "Y1", "", "1", "", "", "1", "", ""),)
    assert len(threads) == 3 and threading.main_thread() not in threads
    assert [path.name for path in user.wizard.paths] == ["0.csv", "1.csv", "2.csv"]


def test_files_are_added_removed_and_given_another_role(start, tmp_path, monkeypatch, answer):
    user = start()
    assert user.is_held()
    chosen = [
        saved(tmp_path, "a.csv", "Name,x\nArt,5\n"),
        saved(tmp_path, "b.csv", CLUBS),
        tmp_path / "gone.csv",
    ]
    monkeypatch.setattr(file_choice, "several_to_open", lambda *_: chosen)
    user.wizard.files.add_files.click()
    assert "gone.csv: there is no such file" in answer("OK")
    user.wait()
    user.wizard.files.table.selectRow(1)
    user.wizard.files.remove.click()
    user.wait()
    assert user.is_held() and "must hold the sections" in user.wizard.files.status.text()
    user.choose("a.csv", "Sections")
    assert not user.is_held()


def test_a_question_holds_the_wizard_and_its_answer_is_remembered(start):
    user = start(TWO_LIMITS)
    user.go_to(user.wizard.columns)
    assert user.is_held()
    user.choose("Which column is the capacity?", "Room Max")
    assert user.finish()["Sections"].rows[0][:2] == ("A", "9")
    user = start(TWO_LIMITS)
    user.go_to(user.wizard.columns)
    assert user.control("Use of Room Max").currentData() == "Capacity"
    assert "last time" in user.wizard.columns.note.text()
    user.wizard.columns.afresh.click()
    user.wait()
    assert user.is_held()


def test_a_match_can_be_changed_and_the_preview_follows(start):
    user = start("Code,Seats,Chairs,Credits\n<b>A</b>,5,9,3\n")
    user.go_to(user.wizard.columns)
    user.choose("Use of Chairs", "Capacity")
    user.choose("Use of Credits", "Not used")
    preview = user.wizard.columns.as_read.model()
    assert [preview.index(0, column).data() for column in range(preview.columnCount())] == ["<b>A</b>", "9"]
    assert user.control("Use of Seats").currentText() == "Not used"
    assert user.finish()["Sections"].rows[0][:5] == ("<b>A</b>", "9", "", "", "")


def test_the_user_says_which_way_numbers_run_and_edits_the_scale(start):
    user = start(CODED, "Student,FIN1-1,LAW2-1\na,2,1\n")
    page = user.wizard.weights
    user.go_to(page)
    assert user.is_held()
    user.choose("weights or ranks", "Ranks")
    page.levels.cellWidget(0, 2).setValue(10)
    page.by_credits.click()
    user.wait()
    assert bids_of(user.finish()) == {"a": {"FIN1-1": "3", "LAW2-1": "15"}}


def test_an_unknown_word_needs_a_weight(start):
    user = start(CLUBS, "Student,Chess,Weaving\na,Splendid,Good\n")
    user.go_to(user.wizard.weights)
    assert user.is_held() and "Splendid" in user.wizard.weights.status.text()
    user.wizard.weights.levels.cellWidget(0, 2).setValue(90)
    user.wait()
    assert bids_of(user.finish()) == {"a": {"Chess": "90", "Weaving": "50"}}


def test_unknown_names_are_settled_in_the_report(start, tmp_path, monkeypatch):
    user = start(CLUBS, "Student,1st choice,2nd choice\na,Weving,Polo\nb,,\n")
    page = user.wizard.report
    user.go_to(page)
    assert user.is_held() and "“b” chose nothing" in page.report.toPlainText()
    assert user.control("Weving").itemText(0) == "Read as Weaving"
    user.choose("Weving", "Read as Weaving")
    page.leave_out.click()
    user.wait()
    monkeypatch.setattr(file_choice, "to_save", lambda *_: tmp_path / "report.txt")
    page.save.click()
    assert "“Polo” was left out" in (tmp_path / "report.txt").read_text(encoding="utf-8")
    assert bids_of(user.finish()) == {"a": {"Weaving": "2"}}


def test_a_faulty_value_is_carried_to_the_editor(start):
    user = start("Course,Seats\nA,5\nB,lots\n")
    assert user.finish()["Sections"].rows[1][:2] == ("B", "lots")


def test_only_ticked_changes_are_made(start, tmp_path):
    current = Import(tmp_path, CLUBS).tables
    user = start("Course,Seats\nWeaving,7\nChess,8\nPolo,4\n", current=current)
    page = user.wizard.changes
    user.go_to(page)
    assert page.summary.text() == "Ticked: 2 changed values and 1 new section."
    assert page.model.index(0, 2).data() == "capacity 2 → 7"
    page.table.setCurrentIndex(page.model.index(1, 0))
    user.qtbot.keyClick(page.table, Qt.Key.Key_Space)
    rows = user.finish()["Sections"].rows
    assert [row[:2] for row in rows] == [
        ("Weaving", "7"),
        ("Maps, Myths & Me", "1"),
        ("Chess", "2"),
        ("Polo", "4"),
    ]


def test_cancelling_in_mid_read_changes_nothing(qtbot, tmp_path):
    current = Import(tmp_path, CLUBS).tables
    wizard = ImportWizard(current, [saved(tmp_path, "new.csv", CODED)])
    qtbot.addWidget(wizard)
    wizard.show()
    wizard.reject()
    assert wizard.tables is current and not wizard.state.is_busy()


def test_a_form_by_period_takes_two_clicks(start):
    user = start(BY_PERIOD["students"], BY_PERIOD["bids"], BY_PERIOD["sections"])
    user.wizard.button(NEXT).click()
    assert user.wizard.currentPage() is user.wizard.report and user.wizard.report.load.must_get.isChecked()
    students = build_market(user.finish())[0].students
    assert {(student.max_courses, student.min_courses) for student in students} == {(2, 2)}
    assert user.wizard.choices_asked == 2


def test_one_capacity_for_all(start):
    user = start("Course,Room\nArt,R1\nGym,R2\n")
    user.go_to(user.wizard.columns)
    assert user.is_held() and user.wizard.columns.capacity.isVisible()
    user.wizard.columns.capacity.setValue(25)
    user.wait()
    assert [row[1] for row in user.finish()["Sections"].rows] == ["25", "25"]


def test_the_reading_is_shown_beside_the_rows(start):
    user = start(*BY_PERIOD.values())
    page = user.wizard.report
    user.go_to(page)
    assert page.summary.text() == "4 sections with 36 seats, in 2 periods. 3 students, of whom 2 made 6 bids."
    assert [label.text() for label in page.examples.rows[0][1:]] == [
        "Judo | Chess | Yoga",
        "Period A: 1st Judo, 2nd Chess\nPeriod B: 1st Yoga",
    ]


def test_an_assumption_can_be_changed_beside_the_reading(start):
    user = start("Course,Seats,Day\nArt,5,Monday\nGym,5,Monday\n")
    user.go_to(user.wizard.report)
    user.choose("same day", "Yes")
    assert not build_market(user.finish())[0].clashes.any()


def test_the_encoding_can_be_chosen(qtbot, tmp_path):
    (tmp_path / "a.csv").write_bytes("Course,Seats\n书法,5\n".encode("gbk"))
    user = User(qtbot, [tmp_path / "a.csv"], None)
    user.choose("Encoding of a.csv", ENCODINGS["gb18030"])
    assert user.finish()["Sections"].rows[0][0] == "书法"


def test_a_file_of_rules_is_asked_about_and_applied(start):
    user = start(CLUBS, "Name,Choice 1\nann,Chess\nbo,Chess\n", "Name,Chess,Weaving\nann,0,1\nbo,1,1\n")
    user.choose("2.csv", "Limits")
    user.go_to(user.wizard.columns)
    assert user.is_held()
    user.choose("hold?", "Who may take")
    market = build_market(user.finish())[0]
    assert [student.may_take(market.section("Chess")) for student in market.students] == [False, True]
