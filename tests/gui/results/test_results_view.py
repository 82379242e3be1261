from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from aceei_desktop.analysis.audit import audit
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui import tasks
from aceei_desktop.gui.compare.run_view import RunComparisonView
from aceei_desktop.gui.results.change_dialog import ChangeDialog
from aceei_desktop.gui.results.parts import ListingTable
from aceei_desktop.gui.results.school_page import CAUSES
from aceei_desktop.gui.results.view import ResultsView
from aceei_desktop.gui.results.week_view import Week
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable
from tests.analysis.results import allocation_of, college_run


@pytest.fixture
def settle(qtbot):
    return lambda: qtbot.waitUntil(lambda: not tasks.running_threads(), timeout=180_000)


@pytest.fixture
def view(qtbot, settle):
    shown, run = ResultsView(), college_run()
    qtbot.addWidget(shown)
    shown.resize(800, 480)
    shown.show()
    shown.show_run(run, audit(run.market, run.allocation))
    settle()
    shown.tabs.setCurrentWidget(shown.students)
    return shown


def cells(table, column=0):
    model = table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def open_change(view):
    view.students.detail.change_button.click()
    return next(dialog for dialog in view.findChildren(ChangeDialog) if dialog.isVisible())


def test_the_first_student_is_explained_in_the_schools_unit(view):
    detail = view.students.detail
    assert detail.title.text() == "ann · =Ann <i>&co · junior"
    assert detail.title.textFormat() == Qt.TextFormat.PlainText
    assert "Your budget was 4,080, and you spent 3,000" in detail.summary.text()
    assert [(block.section.id, block.meeting.day) for block in detail.week.view.blocks] == [
        ("Art", 0),
        ("Art", 2),
    ]
    assert "It clashes with <b>Art & craft</b> (Art), which you rated higher." in cells(detail.missed, 4)
    assert cells(detail.top, 1)[-1] == "Given"
    assert view.minimumSizeHint().width() <= 560


def test_the_keyboard_moves_between_students_and_only_the_last_is_shown(view, qtbot, settle):
    for _ in range(3):
        qtbot.keyClick(view.students.table, Qt.Key.Key_Down)
    settle()
    assert view.students.detail.student_id == "dan"
    assert "You lack any course" in view.students.detail.summary.text()


def test_searching(view, qtbot):
    qtbot.keyClicks(view.students.search, "senior")
    qtbot.waitUntil(lambda: cells(view.students.table) == ["cat"])
    qtbot.keyClicks(view.students.search, "!")
    qtbot.waitUntil(lambda: view.students.detail.summary.text() == "No student matches.")
    assert not view.students.detail.change_button.isEnabled()


def test_a_short_student_is_given_a_free_seat(view, qtbot, settle):
    view.show_short_students()
    settle()
    assert cells(view.students.table) == ["bob", "dan"]
    free = view.students.detail.free
    assert cells(free) == ["Gym", "Law", "Zen"]
    free.activated.emit(free.model().index(2, 0))
    dialog = view.findChild(ChangeDialog)
    qtbot.keyClicks(dialog.note, "Asked")
    with qtbot.waitSignal(view.run_changed) as changed:
        qtbot.keyClick(dialog.note, Qt.Key.Key_Return)
    assert changed.args[0].timetable.moves == (Move(student="bob", added="Zen", note="Asked"),)
    assert changed.args[0].allocation == college_run().allocation
    settle()
    assert cells(view.students.table) == ["dan"]
    assert "Zen" in view.changes.table.listing.rows[0]


@pytest.mark.parametrize(
    ("dropped", "added", "label", "is_allowed", "words"),
    [
        (None, "Law", "Place", False, "Law clashes with Art"),
        ("Gym", "Star", "Move", False, "Star is full"),
        (None, "Zen", "Place anyway", True, "past the limit of at most 2 courses"),
        ("Art", "Law", "Move", True, "Checks passed"),
        ("Art", None, "Drop", True, "(ann) dropped from Art"),
        (None, None, "Place", False, "Choose a section"),
    ],
)
def test_a_change_is_checked_before_it_is_made(view, dropped, added, label, is_allowed, words):
    dialog = open_change(view)
    dialog.only_fitting.setChecked(False)
    dialog.dropped.setCurrentIndex(max(0, dialog.dropped.findData(dropped)))
    dialog.table.choose_id(added)
    assert (dialog.confirm.text(), dialog.confirm.isEnabled()) == (label, is_allowed)
    assert words in dialog.verdict.text()


def test_a_change_is_not_made_on_a_run_that_arrived_meanwhile(view, qtbot, answer):
    dialog = open_change(view)
    dialog.dropped.setCurrentIndex(1)
    view.show_run(college_run(), None)
    with qtbot.assertNotEmitted(view.run_changed):
        dialog.confirm.click()
        assert "was not made" in answer("OK")


def test_a_change_that_another_depends_on_is_not_taken_back(view, qtbot, answer):
    drop = Move(student="cat", dropped="Star")
    view.show_run(college_run(drop, Move(student="dan", added="Star")), None)
    view.changes.table.choose_row(0)
    view.changes.undo.click()
    assert "A later change depends on this one" in answer("OK")
    view.changes.table.choose_row(1)
    with qtbot.waitSignal(view.run_changed) as changed:
        view.changes.undo.click()
    assert changed.args[0].timetable.moves == (drop,)


def test_a_section_shows_its_takers_and_a_what_if(view, settle):
    page = view.sections
    view.tabs.setCurrentWidget(page)
    page.table.choose_id("Star")
    settle()
    assert (cells(page.roster), cells(page.takers)) == (["cat"], ["ann", "dan"])
    page.what_if.click()
    settle()
    assert "With 6 seats in place of 1" in view.findChild(RunComparisonView).summary.text()
    page.takers.activated.emit(page.takers.model().index(1, 0))
    assert (view.tabs.currentWidget(), view.students.detail.student_id) == (view.students, "dan")


def test_the_school_is_worked_out_when_seen_and_charted(view, settle):
    page = view.school
    assert page.figures is None
    view.tabs.setCurrentWidget(page)
    settle()
    page.table.choose_id("With nothing")
    assert page.measure_chart.categories == ["junior", "senior"]
    assert [bar.value for bar in page.measure_chart.bars["With nothing"]] == [1, 0]
    page.spread.setCurrentText(CAUSES)
    assert [bar.value for bar in page.spread_chart.bars["junior"]] == [1, 0, 1]


def test_a_failed_audit_lists_its_findings(view):
    run = college_run()
    broken = replace(run.allocation, prices={**run.allocation.prices, "Zen": 250_000})
    view.show_run(replace(run, timetable=Timetable(run.market, broken)), audit(run.market, broken))
    assert cells(view.audit.findings, 2) == ["Zen costs 1, yet has 0 students for 2 seats."]


def test_every_page_draws_a_market_with_nobody_in_it(view, settle):
    view.show_run(replace(college_run(), timetable=Timetable(Market((), ()), allocation_of({}, {}))), None)
    for page in range(view.tabs.count()):
        view.tabs.setCurrentIndex(page)
        settle()
        assert not view.grab().isNull()
    assert cells(view.students.table) == []
    view.show_run(None, None)
    assert not view.tabs.isVisible()


def test_a_week_can_be_seen_one_term_at_a_time(qtbot):
    week, monday = Week(), (Meeting(0, 540, 600),)
    qtbot.addWidget(week)
    terms = {"A": ("Fall",), "B": ("Spring",), "C": (), "D": ("fall", "Spring")}
    week.show_week([Section(name, 1, terms=terms[name], meetings=monday) for name in terms], ())
    assert len(week.view.blocks) == 4
    qtbot.keyClick(week.term, Qt.Key.Key_Down)
    assert {block.section.id for block in week.view.blocks} == {"A", "C", "D"}


def test_an_empty_column_leaves_no_gap_when_the_table_is_filled_again(qtbot):
    qtbot.addWidget(table := ListingTable("Figures"))
    table.show()
    header = table.horizontalHeader()
    for rows in ([], [("a", None, 1)], [("b", None, 2)], [("c", 3, None)], [("d", None, 4)]):
        table.show_listing(Listing("Figures", ("Name", "First", "Second"), rows))
        qtbot.wait(1)
        shown = [n for n in range(3) if not table.isColumnHidden(n)]
        assert shown == [n for n in range(3) if not rows or rows[0][n] is not None]
        assert header.length() == sum(map(table.columnWidth, shown))
        assert not rows or max(map(table.columnWidth, shown)) < 150
