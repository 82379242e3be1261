from dataclasses import replace

import openpyxl
import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.project import Project, write_project
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.timetable.changes import Move
from tests.analysis.results import COLLEGE, college_run, write_college

PLACING = ("A-CEEI + place where nobody loses", "A-CEEI + place as many as possible")
DROP = Move(student="cat", dropped="Star")


def test_two_result_files(tmp_path, capsys):
    (market, first), (_, second) = write_college(tmp_path), write_college(tmp_path, DROP)
    assert main(["compare", market, "--runs", first, second]) == 0
    assert "0 better off, 1 worse off" in capsys.readouterr().out


def test_a_result_of_an_edited_market_needs_that_market(tmp_path, capsys):
    market, first = write_college(tmp_path)
    edited, second = tmp_path / "edited.xlsx", str(tmp_path / "edited.json")
    write_market(replace(COLLEGE, sections=tuple(replace(s, capacity=9) for s in COLLEGE.sections)), edited)
    assert main(["solve", str(edited), "--json", second, "--seed", "5"]) == 0
    assert main(["compare", market, "--runs", first, second]) == 2
    assert "--second-market" in capsys.readouterr().err
    assert main(["compare", market, "--runs", first, second, "--second-market", str(edited)]) == 0
    assert "2 better off, 0 worse off" in capsys.readouterr().out


def test_two_runs_of_a_project_by_name_or_number(tmp_path, capsys):
    path = tmp_path / "college.aceei"
    write_project(Project(tables_of(COLLEGE), runs=(college_run(DROP, name="Draft"), college_run())), path)
    assert main(["compare", str(path), "--runs", "Draft", "2"]) == 0
    assert "1 better off, 0 worse off" in capsys.readouterr().out
    assert main(["compare", str(path), "--runs", "Draft", "Final"]) == 2
    assert "1 (Draft), 2 (Run)" in capsys.readouterr().err


def test_mechanisms_are_printed_and_saved_as_numbers(tmp_path, capsys):
    market, out = write_college(tmp_path)[0], tmp_path / "compared.xlsx"
    flags = ["--lotteries", "2", "--seed", "1", "--time-limit", "0.3", "--out", str(out)]
    assert main(["compare", market, *flags]) == 0
    assert "Serial dictatorship" in capsys.readouterr().out
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook(out)["All students"].values}
    assert rows["Measure"] == (
        "A-CEEI",
        "HBS draft",
        "Serial dictatorship",
        "Two-stage tabu",
        "Plain optimiser",
        *PLACING,
    )
    assert rows["Below their minimum"] == (1,) * 7


def test_a_budget_sweep(tmp_path, capsys):
    flags = ["--group", "senior", "--budgets", "3000", "6000", "--lotteries", "1", "--seed", "1"]
    assert main(["compare", write_college(tmp_path)[0], *flags]) == 0
    lines = capsys.readouterr().out.splitlines()
    low, high = (line.split() for line in lines[lines.index("Mean utility") + 2 :][:2])
    assert (low[0], low[-1], high[0], high[-1]) == ("3,000", "1.00", "6,000", "9.00")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--budgets", "1"], "Give --group"),
        (["--second-market", "m.xlsx"], "Give --runs"),
        (["--out"], "is an input"),
    ],
)
def test_bad_requests_are_refused(tmp_path, capsys, flags, message):
    market = write_college(tmp_path)[0]
    assert main(["compare", market, *flags, *([market] if flags == ["--out"] else [])]) == 2
    assert message in capsys.readouterr().err
