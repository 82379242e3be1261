import pytest
from PySide6.QtCore import Qt

from aceei_desktop.gui.results.change_dialog import ChangeDialog
from aceei_desktop.gui.results.changes_page import ChangesPage
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable
from tests.timetable.amending.terms import pupil, seated
from tests.worked import CLEARED, MARKET

TERM = seated(
    [
        *(Section(name, size) for name, size in (("Art", 1), ("Band", 2), ("Chess", 5), ("Choir", 5))),
        Section("Bio", 2, take_with=("Lab",)),
        Section("Lab", 2, credits=0, take_with=("Bio",)),
    ],
    [
        (pupil("a", "Band Art"), "Art"),
        (pupil("b", "Band"), "Band"),
        (pupil("c", "Art Band"), "Band"),
        (pupil("d", "Bio"), "Bio Lab"),
    ],
)


@pytest.fixture
def found(qtbot):
    """Types in Find and presses Enter at once, for a student who is to be taken out of their section."""

    def find(text, student="a"):
        dialog = ChangeDialog(TERM, Move(student=student, dropped=TERM.schedules[student][0]), None)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        qtbot.addWidget(dialog)
        dialog.show()
        dialog.search.setFocus()
        qtbot.keyClicks(dialog.search, text)
        with qtbot.assertNotEmitted(dialog.made):
            qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
        return dialog

    return find


def test_enter_in_find_picks_the_one_match_and_never_drops(found):
    dialog = found("ches")
    assert (str(dialog.change()), dialog.confirm.text()) == ("a moved from Art to Chess", "Move")
    assert not found("ch").confirm.isEnabled()
    assert not found("zoo").confirm.isEnabled()


def test_two_students_swap_full_sections_in_one_step(found, qtbot):
    dialog = found("band")
    assert not dialog.confirm.isEnabled()
    assert [dialog.partner.itemData(at) for at in (1, 2)] == ["c", "b"]
    dialog.partner.setCurrentIndex(1)
    assert dialog.confirm.text() == "Swap"
    with qtbot.waitSignal(dialog.made) as made:
        dialog.confirm.click()
    assert str(made.args[0]) == "a moved from Art to Band; c moved from Band to Art"


def test_a_chair_is_added_with_a_warning_and_only_where_it_was_asked_for(found):
    dialog = found("band")
    dialog.chair.click()
    assert (dialog.confirm.text(), dialog.change().moves[0].chair) == ("Move anyway", True)
    assert "Band would have 3 students, which is over its capacity of 2" in dialog.verdict.text()
    assert not found("chess").chair.isEnabled()


def test_a_lab_comes_and_goes_with_its_lecture(found):
    assert str(found("chess", "d").change()) == "d moved from Bio to Chess; d dropped from Lab"
    dialog = found("bio")
    dialog.table.choose_id("Bio")
    assert str(dialog.change()) == "a moved from Art to Bio; a placed in Lab"
    dialog.partner.setCurrentIndex(1)
    assert not TERM.objections(dialog.change())
    assert len(dialog.change().moves) == 4


def test_enter_on_a_full_section_leads_to_the_swap(found):
    dialog = found("band")
    assert dialog.focusWidget() is dialog.partner


def test_a_student_with_a_full_schedule_is_told_where_to_begin(qtbot):
    term = seated([Section("Art", 2), Section("Band", 2)], [(pupil("a", "Art", max_courses=1), "Art")])
    dialog = ChangeDialog(term, Move(student="a"), None)
    assert "Take out of" in dialog.verdict.text()
    dialog.dropped.setCurrentIndex(1)
    assert dialog.table.id_at(1) == "Band" and "Take out of" not in dialog.verdict.text()


def test_each_section_to_leave_says_when_it_meets(qtbot):
    term = seated([Section("A1", 2, title="Art", periods=("Period A",))], [(pupil("a", "A1"), "A1")])
    dialog = ChangeDialog(term, Move(student="a"), None)
    assert dialog.dropped.itemText(1) == "Art (A1) · Period A"


def test_a_change_and_its_record_name_the_student(qtbot):
    dialog = ChangeDialog(Timetable(MARKET, CLEARED), Move(student="ann", dropped="CHE"), None)
    assert dialog.verdict.text() == "Checks passed: Ann (ann) dropped from CHE."
    page = ChangesPage()
    page.show_timetable(Timetable(MARKET, CLEARED, (dialog.change(),)))
    assert page.table.listing.rows[0][1:4] == ("ann", "Ann", "CHE")
