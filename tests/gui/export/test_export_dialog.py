import threading
from dataclasses import replace
from datetime import datetime

import pytest

from aceei_desktop.analysis.audit import audit
from aceei_desktop.files.project import Run
from aceei_desktop.files.result_json import read_result
from aceei_desktop.gui.export import schedule_pdf
from aceei_desktop.gui.export.choices import EXPORTS
from aceei_desktop.gui.export.dialog import ExportDialog
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.timetable.model import Timetable
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED

RUN = Run("Run <b>1</b>", datetime(2027, 1, 1), Timetable(MARKET, CLEARED, CHANGES), version="0.9.0")
NAMES = [export.name for export in EXPORTS]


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
    dialog.choices.button(NAMES.index(name)).click()
    dialog.export_button.click()


def export(qtbot, dialog, name):
    with qtbot.waitSignal(dialog.task.ended, timeout=120_000):
        start(dialog, name)


def test_writes_every_export(qtbot, opened, tmp_path):
    dialog = opened()
    for name in NAMES:
        export(qtbot, dialog, name)
        assert dialog.status.text() == f"Wrote {tmp_path / name}"
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(NAMES)
    result = read_result(tmp_path / "Result.json")
    assert (result.changes, result.record.version) == (CHANGES, "0.9.0")


def test_a_second_set_of_packs_gets_its_own_folder(qtbot, opened, tmp_path):
    dialog = opened()
    export(qtbot, dialog, "Faculty packs")
    export(qtbot, dialog, "Faculty packs")
    assert len(list((tmp_path / "Faculty packs (2)").iterdir())) == 2


def test_stop_leaves_nothing_half_written(qtbot, opened, tmp_path, monkeypatch):
    draw, drawing, may_go_on = schedule_pdf._draw_student, threading.Event(), threading.Event()

    def held_up(*arguments):
        drawing.set()
        may_go_on.wait(30)
        draw(*arguments)

    monkeypatch.setattr(schedule_pdf, "_draw_student", held_up)
    dialog = opened()
    start(dialog, "Student schedules")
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
