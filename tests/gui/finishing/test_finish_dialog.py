import pytest

from aceei_desktop.files.project import Project, read_project, write_project
from aceei_desktop.gui.finishing.dialog import FinishDialog
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing
from tests.tables import tables

# Bob's larger budget buys Art, which is all that Ann chose. Only Cy chose Dance, which needs two.
SCHOOL = tables(
    Sections=[
        *({"Section": name, "Capacity": "1"} for name in ("Art", "Band")),
        {"Section": "Chess", "Capacity": "2"},
        {"Section": "Dance", "Capacity": "2", "Min students": "2"},
    ],
    Students=[
        {"Student": name, "Budget": budget, "Max courses": "1", "Min courses": "1"}
        for name, budget in (("Ann", "1"), ("Bob", "2"), ("Cy", "1"))
    ],
    Bids=[
        ("Ann", "Art", "2"),
        ("Bob", "Art", "2"),
        ("Bob", "Band", "1"),
        ("Cy", "Dance", "2"),
        ("Cy", "Chess", "1"),
    ],
)


@pytest.fixture
def dialog(window, solve, qtbot):
    window.session.document.replace(Project(SCHOOL, Settings(seed=1)), Identity())
    solve()
    banner = window.workspace.banner
    assert (banner.message.kind, banner.message.headline) == ("warning", "1 of 3 students is short.")
    assert "1 class is cancelled." in str(banner.message)
    banner.buttons[0].click()
    dialog = window.findChild(FinishDialog)
    dialog.form.asked.setValue(0)
    qtbot.waitUntil(lambda: dialog.form.trade.text().endswith("down one."), timeout=30_000)
    return dialog


def choose(dialog, qtbot, button):
    button.click()
    assert not dialog.keep.isEnabled()
    qtbot.waitUntil(dialog.keep.isEnabled, timeout=30_000)


def keep(dialog, window, qtbot):
    dialog.keep.click()
    qtbot.waitUntil(lambda: window.session.reviewing.review is not None, timeout=30_000)
    return window.session.reviewing.run.timetable


def test_the_trade_is_shown_before_most_is_chosen_and_the_choice_is_kept(
    dialog, window, solve, qtbot, tmp_path
):
    assert dialog.form.trade.text() == "1 more student gets one of their choices; 1 moves down one."
    choose(dialog, qtbot, dialog.form.place["most"])
    assert dialog.headline.text() == "All 3 students are placed."
    finished = {"Ann": ("Art",), "Bob": ("Band",), "Cy": ("Chess",)}
    assert keep(dialog, window, qtbot).schedules == finished
    message, view = window.workspace.banner.message, window.workspace.results.view
    assert (message.kind, [button.text for button in message.buttons]) == ("good", ["Export…", "Publish"])
    qtbot.waitUntil(lambda: "1st choice" in view.summary.sentence.text())
    assert view.tabs.currentWidget() is view.summary
    assert view.summary.choices.listing.rows[0] == ("All students", 1, 2, 0, 0)
    assert {"Cancelled: Dance", "Finished", "Guarantee given up"} == {
        row[0] for row in view.summary.notes.listing.rows
    }

    assert solve().run.timetable.schedules == finished
    write_project(window.session.document.project, tmp_path / "p.aceei")
    assert read_project(tmp_path / "p.aceei").finishing == Finishing(place="most")


def test_a_class_that_is_forced_to_run_is_counted(dialog, window, qtbot):
    choose(dialog, qtbot, dialog.form.must_run["Dance"])
    assert keep(dialog, window, qtbot).schedules["Cy"] == ("Dance",)
    assert (
        window.workspace.banner.message.headline
        == "1 of 3 students is short, and 1 class is below its minimum."
    )


def test_cancelling_the_dialog_changes_nothing(dialog, window, qtbot):
    before = window.session.document.project
    choose(dialog, qtbot, dialog.form.fallback)
    dialog.reject()
    assert window.session.document.project is before


def test_an_edit_after_publishing_offers_amend_first(dialog, window, qtbot, checked):
    choose(dialog, qtbot, dialog.form.place["most"])
    keep(dialog, window, qtbot)
    banner, document = window.workspace.banner, window.session.document
    banner.buttons[1].click()
    assert document.project.published and not window.commands.finish.isEnabled()
    document.edit("Leaver", window.workspace.tabs.pages["Students"].view.cells.lens.deleted([0]))
    checked()
    qtbot.waitUntil(lambda: [button.text for button in banner.message.buttons] == ["Amend…"])
