import threading
from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QDate
from PySide6.QtWidgets import QFileDialog, QWidget

from aceei_desktop.analysis.audit import audit
from aceei_desktop.files.project import Run
from aceei_desktop.files.result_json import read_result
from aceei_desktop.gui.export.dialog import ExportDialog
from aceei_desktop.gui.export.term_dates import TermDatesDialog
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.handouts.exports import EXPORTS
from aceei_desktop.handouts.pdf import plain_pdf
from aceei_desktop.timetable.model import Timetable
from tests.handouts.school import FINISHED
from tests.handouts.test_schedule_pdf import pages_of
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED

RUN = Run("Run <b>1</b>", datetime(2027, 1, 1), Timetable(MARKET, CLEARED, CHANGES), version="0.9.0")
FLAGS = {export.name: export.flag for export in EXPORTS}
NAMES = [name for name in FLAGS if name != "Calendars"]


@pytest.fixture
def opened(qtbot, monkeypatch, tmp_path):
    monkeypatch.setattr(file_choice, "to_save", lambda _parent, _title, name, _kinds: tmp_path / name)
    monkeypatch.setattr(file_choice, "folder", lambda *_: tmp_path)

    def open_dialog(run=RUN, **options):
        dialog = ExportDialog(run, audit(run.market, run.allocation), **options)
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return open_dialog


def start(dialog, name):
    dialog.choose(FLAGS[name])
    dialog.export_button.click()


def export(qtbot, dialog, name):
    with qtbot.waitSignal(dialog.task.ended, timeout=120_000):
        start(dialog, name)


def test_writes_every_export(qtbot, opened, tmp_path):
    dialog = opened()
    for name in NAMES:
        export(qtbot, dialog, name)
        assert dialog.status.text() == f"Wrote {name}."
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(NAMES)
    result = read_result(tmp_path / "Result.json")
    assert (result.changes, result.record.version) == (CHANGES, "0.9.0")


def test_one_click_gives_the_plain_schedules(qtbot, opened, tmp_path):
    dialog = opened()
    with qtbot.waitSignal(dialog.task.ended, timeout=120_000):
        dialog.export_button.click()
    text = " ".join(pages_of(tmp_path / "Schedules.pdf"))
    assert "your 2nd choice" in text and "budget" not in text
    assert dialog.open_button.isVisible()


def test_calendars_ask_for_the_dates_that_nobody_gave(qtbot, opened, tmp_path):
    dialog = opened()
    start(dialog, "Calendars")
    question = dialog.findChild(TermDatesDialog)
    assert not question.continue_button.isEnabled()
    for field, day in zip(question.fields[""], (QDate(2027, 9, 1), QDate(2027, 9, 30)), strict=True):
        field.setDate(day)
    with qtbot.waitSignal(dialog.task.ended, timeout=120_000):
        question.continue_button.click()
    assert "DTSTART:20270906T090000" in (tmp_path / "Calendars" / "ann.ics").read_text()


def test_calendars_are_not_offered_without_real_times(opened):
    dialog = opened(replace(RUN, timetable=FINISHED))
    dialog.choose("calendars")
    assert not dialog.export_button.isEnabled() and "needs days and times" in dialog.description.text()
    dialog.choose("plain")
    assert dialog.export_button.isEnabled()


@pytest.mark.parametrize("points", [9, 16])
def test_it_fits_a_small_screen_at_double_scale_with_a_large_font(qtbot, points):
    parent = QWidget()
    qtbot.addWidget(parent)
    dialog = ExportDialog(RUN, None, parent)
    dialog.setStyleSheet(f"font-size: {points}pt")
    dialog.show()
    for button in (dialog.open_button, dialog.folder_button):
        button.show()
    smallest = dialog.minimumSizeHint()
    assert smallest.width() <= 683 - 24 and smallest.height() <= 384 - 60


def test_the_next_choice_starts_in_the_folder_last_chosen(tmp_path, monkeypatch):
    starts = []
    monkeypatch.setattr(
        QFileDialog, "getExistingDirectory", lambda _, __, start: starts.append(start) or str(tmp_path)
    )
    for _ in range(3):
        file_choice.new_folder(None, "Packs")
    assert starts[1:] == [str(tmp_path)] * 2


def test_a_second_set_of_packs_gets_its_own_folder(qtbot, opened, tmp_path):
    dialog = opened()
    export(qtbot, dialog, "Faculty packs")
    export(qtbot, dialog, "Faculty packs")
    assert len(list((tmp_path / "Faculty packs (2)").iterdir())) == 2


def test_stop_leaves_nothing_half_written(qtbot, opened, tmp_path, monkeypatch):
    draw, drawing, may_go_on = plain_pdf.weekly_blocks, threading.Event(), threading.Event()

    def held_up(*arguments):
        drawing.set()
        may_go_on.wait(30)
        return draw(*arguments)

    monkeypatch.setattr(plain_pdf, "weekly_blocks", held_up)
    dialog = opened()
    start(dialog, "Schedules")
    qtbot.waitUntil(drawing.is_set)
    assert not dialog.export_button.isEnabled()
    with qtbot.waitSignal(dialog.task.ended, timeout=120_000):
        dialog.stop_button.click()
        may_go_on.set()
    assert dialog.status.text() == "Stopped. Nothing was written."
    assert dialog.export_button.isEnabled() and not list(tmp_path.iterdir())


def test_the_market_is_never_overwritten(qtbot, opened, tmp_path, answer):
    market = tmp_path / "Results.xlsx"
    market.write_text("the market")
    dialog = opened(protected=[market])
    export(qtbot, dialog, "Results.xlsx")
    assert "it is an input" in answer("OK")
    assert market.read_text() == "the market"


def test_a_result_that_failed_its_audit_is_not_handed_out(qtbot, opened, tmp_path, answer):
    dialog = opened(
        replace(RUN, timetable=Timetable(MARKET, replace(NOT_CLEARED, ending="cleared"), CHANGES))
    )
    export(qtbot, dialog, "Enrolments.csv")
    assert "Audit failed" in answer("OK")
    assert not list(tmp_path.iterdir())
