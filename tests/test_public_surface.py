"""Users' scripts rely on all of this. Add to it freely; rename and remove nothing."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import aceei_desktop as aceei
from aceei_desktop.cli.main import COMMANDS, main

ROOT = Path(__file__).resolve().parents[1]
SAMPLE = ROOT / "sample_markets" / "by-hand.xlsx"

SIGNATURES = {
    "read_market": "(path)",
    "solve": "(market, settings=None, *, progress=None, stop=None)",
    "finish": "(market, allocation, finishing=None, *, stop=None)",
    "amend": "(timetable, market=None, requests=(), *, fallback=False, who=None, why='')",
    "audit": "(market, allocation)",
    "read_json": "(market, path)",
    "Finishing": "(*, place='none', fallback=False, balance=False, must_run=(), choices_asked=None, "
    "release_reserved=False)",
    "write_json": "(market, allocation, path)",
    "write_workbook": "(market, allocation, path)",
    "Settings": "(*, algorithm='auto', envy='contested', beta=0.04, seed=None, time_limit=300.0, "
    "step=0.002, backfill=False)",
}
OTHER_NAMES = {"Allocation", "AuditReport", "InputError", "Market", "MarketError", "Timetable", "__version__"}
ATTRIBUTES = {
    "Market": "sections students money",
    "Settings": "algorithm envy beta seed time_limit step backfill",
    "Allocation": "cleared students prices enrolled settings clearing_error solve_seconds quota_prices",
    "Finishing": "place fallback balance must_run choices_asked release_reserved",
    "Timetable": "schedules enrolled short cancelled below_minimum waitlist market allocation finishing",
    "AuditReport": "passed violations shortfalls summary given_up",
    "Progress": "seconds error best_error",
    "MarketError": "problems",
}
SOLVER_FLAGS = "seed time-limit algorithm envy beta step backfill"
FINISHING_FLAGS = "place fallback balance choices-asked must-run release-reserved"
FLAGS = {
    "aceei": "self-test version",
    "solve": f"out json {SOLVER_FLAGS} {FINISHING_FLAGS}",
    "check": "",
    "audit": "",
    "import": "sections bids students max-courses into column answer scale rename by-credits out "
    "rules min-courses capacity encoding",
    "forms": "out",
    "generate": "students sections seed out",
    "explain": "student section add-seats",
    "export": "run out faculty schedules students csv prices json "
    "plain slips plain-files calendars term-dates mail-merge classes rosters",
    "amend": "market requests fallback rearrange place-short waitlist who why history json out since "
    "notices notice-files rosters csv",
    "compare": f"runs group second-market budgets lotteries out {SOLVER_FLAGS} {FINISHING_FLAGS}",
    "manipulate": "student set search method "
    f"mechanism uncertainty samples side-by-side json {SOLVER_FLAGS} {FINISHING_FLAGS}",
    "study": "students method thorough report "
    f"mechanism uncertainty batch checkpoint out {SOLVER_FLAGS} {FINISHING_FLAGS}",
}


def documented(page, heading):
    parts = (ROOT / "docs" / page).read_text(encoding="utf-8").split("\n## ")
    return next(part for part in parts if part.startswith(f"{heading}\n"))


def flags_in(text):
    return set(re.findall(r"--([a-z][a-z-]*)", text)) - {"help"}


def test_names():
    assert set(aceei.__all__) == SIGNATURES.keys() | OTHER_NAMES
    assert all(hasattr(aceei, name) for name in aceei.__all__)
    assert issubclass(aceei.MarketError, aceei.InputError) and issubclass(aceei.InputError, ValueError)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    parameters = inspect.signature(getattr(aceei, name)).parameters.values()
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    assert str(bare) == SIGNATURES[name]


def test_attributes(tmp_path):
    market, seen = aceei.read_market(SAMPLE), []
    allocation = aceei.solve(market, aceei.Settings(seed=1), progress=seen.append)
    book = openpyxl.load_workbook(SAMPLE)
    book["Sections"]["B2"] = -1
    book.save(tmp_path / "faulty.xlsx")
    with pytest.raises(aceei.MarketError) as raised:
        aceei.read_market(tmp_path / "faulty.xlsx")

    timetable = aceei.finish(market, allocation)
    things = (market, allocation.settings, allocation, timetable.finishing, timetable)
    things += (aceei.audit(market, timetable), seen[0], raised.value)
    for (kind, names), thing in zip(ATTRIBUTES.items(), things, strict=True):
        assert [name for name in names.split() if not hasattr(thing, name)] == []
        assert re.findall(r"^\| `(\w+)`", documented("api.md", kind), re.M) == names.split()
    section, student, problem = market.sections[0], market.students[0], raised.value.problems[0]
    assert (section.id, section.capacity, student.id, market.money(10**9)) == ("ART101-1", 2, "S1", 1)
    assert (problem.severity, problem.sheet, problem.cell) == ("error", "Sections", "B2")
    placement = allocation.students["S1"]
    assert 10**9 <= min(placement.initial_budget, placement.budget) <= 1.04 * 10**9
    assert set(placement.sections) <= allocation.prices.keys()


@pytest.mark.parametrize("command", ["aceei", *COMMANDS])
def test_flags(command, capsys, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    with pytest.raises(SystemExit):
        main([command, "--help"] if command in COMMANDS else ["--help"])
    flags = flags_in(capsys.readouterr().out.split("\n\n")[0])
    assert flags == set(FLAGS[command].split())
    headings = ("Solver flags", "Finishing flags") if SOLVER_FLAGS in FLAGS[command] else ()
    shared = "".join(documented("cli.md", heading) for heading in headings)
    assert flags_in(documented("cli.md", command).split("```")[0] + shared) == flags


def test_commands():
    assert {"aceei", *COMMANDS} == FLAGS.keys()


def test_the_api_needs_no_qt():
    script = "import sys, aceei_desktop; aceei_desktop.solve; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
