import os
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.project import Project, Run, write_project
from aceei_desktop.files.result_json import read_result, write_result
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.timetable.model import Timetable
from tests.handouts.test_schedule_pdf import pages_of
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def written(tmp_path, monkeypatch):
    """Lays out the inputs, and gives a function that lists what has been written since."""
    monkeypatch.chdir(tmp_path)
    write_market(MARKET, "market.xlsx")
    write_result(Timetable(MARKET, CLEARED, CHANGES), "r.json")
    when = datetime(2027, 1, 1)
    runs = (
        Run("Early", when, Timetable(MARKET, NOT_CLEARED)),
        Run("Late", when, Timetable(MARKET, CLEARED, CHANGES)),
    )
    write_project(Project(tables_of(MARKET.with_students([])), runs=runs), tmp_path / "p.aceei")
    inputs = set(tmp_path.iterdir())
    return lambda: sorted(
        path.relative_to(tmp_path).as_posix() for path in set(tmp_path.rglob("*.*")) - inputs
    )


def test_writes_every_export_with_no_display(written):
    flags = "--out r.xlsx --faculty f --schedules all.pdf --students s --csv e.csv --prices p.xlsx"
    flags += " --plain plain.pdf --slips slips.pdf --plain-files t --classes c.xlsx --rosters d.pdf"
    flags += " --mail-merge m.xlsx --calendars k --term-dates 2027-09-01..2027-12-17"
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    environment |= {"PYTHONPATH": str(ROOT), "QT_QPA_PLATFORM": "xcb"}
    command = [sys.executable, "-m", "aceei_desktop", "export", "market.xlsx", "r.json", *flags.split()]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    files = "all.pdf e.csv p.xlsx r.xlsx plain.pdf slips.pdf c.xlsx d.pdf m.xlsx"
    each = [name.format(one) for name in ("s/{}.pdf", "t/{}.pdf", "k/{}.ics") for one in MARKET.student_index]
    assert written() == sorted([*files.split(), *each, "f/Teacher A.xlsx", "f/Teacher B.xlsx"])
    assert "budget" in pages_of("all.pdf")[0] and "budget" not in pages_of("plain.pdf")[0]
    assert "cy,BIO,by hand" in Path("e.csv").read_text()


def test_a_projects_run_is_exported_with_the_market_that_it_solved(capsys):
    assert main(["export", "p.aceei", "--json", "late.json"]) == 0
    assert read_result("late.json").changes == CHANGES
    assert main(["export", "p.aceei", "--run", "Early", "--json", "early.json"]) == 3
    assert read_result("early.json").allocation == NOT_CLEARED
    assert "NOT CLEARED" in capsys.readouterr().err


def test_a_result_that_fails_its_audit_is_not_exported(written):
    write_result(Timetable(MARKET, replace(NOT_CLEARED, ending="cleared")), "r.json")
    assert main(["export", "market.xlsx", "r.json", "--csv", "e.csv"]) == 1
    assert not written()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("market.xlsx r.json", "Say what to write"),
        ("market.xlsx --csv e.csv", "holds no result"),
        ("p.aceei --run Lost --csv e.csv", '"Early", "Late"'),
        ("market.xlsx r.json --csv e.csv --prices market.xlsx", "it is an input"),
        ("market.xlsx r.json --csv e.csv --faculty r.json", "it is an input"),
        ("market.xlsx r.json --faculty .", "not an empty folder"),
        ("market.xlsx r.json --schedules all", "End its name in .pdf"),
        ("market.xlsx r.json --csv e.csv --calendars k", "Give --term-dates"),
        ("market.xlsx r.json --csv e.csv --term-dates 2027-09-01..2027-12-17", "Add --calendars"),
        ("market.xlsx r.json --json copy.json", "already is one"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(written, capsys, words, message):
    assert main(["export", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert not written()
