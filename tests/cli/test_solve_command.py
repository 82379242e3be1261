import json
import signal
from dataclasses import replace

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from aceei_desktop.solver import run as solver
from tests.handouts.cells import columns, sheets_of
from tests.timetable.finishing.truth import ranked
from tests.worked import MARKET, NOT_CLEARED


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_market(MARKET, "market.xlsx")
    write_market(generate_market(60, 15, seed=1), "busy.xlsx")
    return tmp_path


def result(folder):
    return json.loads((folder / "r.json").read_text())


def test_solves_audits_and_writes_both_files(folder, capsys):
    assert main(["solve", "market.xlsx", "--seed", "7", "--json", "r.json", "--out", "r.xlsx"]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("Cleared in") and "Audit passed." in out and "Below their minimum: 1." in out
    assert "warning" in err and "Wrote r.json and r.xlsx." in err and "warning" not in out
    held = {name: student["sections"] for name, student in result(folder)["students"].items()}
    assert held == {"ann": ["ART", "CHE"], "007": ["BIO"], "cy": ["CHE"]}
    assert ("007", "BIO") in columns(sheets_of(folder / "r.xlsx")["Enrolments"], "Student", "Section")


def test_a_drawn_seed_is_shown_and_repeats_the_run(folder, capsys):
    main(["solve", "busy.xlsx", "--json", "r.json"])
    first = result(folder)
    assert f"Seed {first['seed']}," in capsys.readouterr().out
    main(["solve", "busy.xlsx", "--json", "r.json", "--seed", str(first["seed"])])
    assert result(folder)["students"] == first["students"]


@pytest.mark.parametrize("flags", [[], ["--algorithm", "tabu", "--backfill"]])
def test_out_of_time_it_writes_a_true_result_labelled_not_cleared(folder, capsys, flags):
    words = ["busy.xlsx", "--seed", "1", "--time-limit", "0", "--json", "r.json", "--out", "r.xlsx", *flags]
    assert main(["solve", *words]) == 3
    assert capsys.readouterr().out.startswith("Not cleared")
    assert result(folder)["status"] == dict(sheets_of(folder / "r.xlsx")["Summary"])["Status"].replace(
        " ", "_"
    )
    assert main(["audit", "busy.xlsx", "r.json"]) == 3


@pytest.mark.parametrize(("presses", "status"), [(1, 3), (2, 130)])
def test_ctrl_c_keeps_the_best_result_and_a_second_quits(folder, monkeypatch, presses, status):
    solve, handler = solver.solve, signal.getsignal(signal.SIGINT)

    def interrupted(market, settings, **options):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        return solve(market, replace(settings, algorithm="vanilla", step=1e-9), **options)

    monkeypatch.setattr(solver, "solve", interrupted)
    assert main(["solve", "busy.xlsx", "--seed", "1", "--json", "r.json"]) == status
    assert signal.getsignal(signal.SIGINT) is handler
    if presses == 1:
        assert result(folder)["record"]["ending"] == "stopped"
    else:
        assert not (folder / "r.json").exists()


def test_a_result_that_fails_its_audit_exits_with_1(monkeypatch, capsys):
    monkeypatch.setattr(solver, "solve", lambda *_, **__: replace(NOT_CLEARED, ending="cleared"))
    assert main(["solve", "market.xlsx"]) == 1
    assert "empty priced seats: BIO" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["market.xlsx", "--out", "market.xlsx"], "it is an input"),
        (["market.xlsx", "--json", "absent/r.json"], "folder does not exist"),
        (["market.xlsx", "--json", "r.xlsx", "--out", "r.xlsx"], "twice"),
        (["market.xlsx", "--out", "r.csv"], "End its name in .xlsx"),
        (["market.xlsx", "--beta", "nan"], "beta"),
        (["market.xlsx", "--must-run", "ARTS"], "Did you mean 'ART'?"),
        (["market.xlsx", "--choices-asked", "0"], "whole number from 1"),
        (["absent.xlsx", "--json", "r.json"], "absent.xlsx"),
    ],
)
def test_bad_input_is_refused_before_solving(folder, monkeypatch, capsys, words, message):
    monkeypatch.setattr(solver, "solve", lambda *_, **__: pytest.fail("it began to solve"))
    assert main(["solve", *words]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err
    assert sorted(path.name for path in folder.iterdir()) == ["busy.xlsx", "market.xlsx"]


def write_school():
    sections = (Section("Art", 4), Section("Bio", 4), Section("Latin", 4, min_students=3))
    students = [ranked(f"S{n}", "Art", "Bio") for n in range(4)]
    write_market(
        Market(sections, (*students, ranked("one", "Latin", "Art"), ranked("silent"))), "school.xlsx"
    )


def test_with_no_flag_a_small_class_is_cancelled_and_the_school_s_questions_come_first(folder, capsys):
    write_school()
    assert main(["solve", "school.xlsx", "--seed", "1", "--json", "r.json"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("Of 6 students,") and "silent gave no choices." in out
    assert (
        out.index("short: ") < out.index("Latin: It needs 3") < out.index("Given up:") < out.index("Cleared")
    )
    assert result(folder)["cancelled"] == ["Latin"]


def test_every_step_gives_a_complete_timetable_that_passes_its_audit(folder, capsys):
    write_school()
    flags = ["--place", "most", "--fallback", "--balance", "--release-reserved", "--choices-asked", "2"]
    assert main(["solve", "school.xlsx", "--json", "r.json", "--must-run", "Latin", *flags]) == 0
    out = capsys.readouterr().out
    assert "Nobody is short." in out and "Latin: It runs with 2 students, below its minimum of 3" in out
    assert result(folder)["students"]["silent"]["sections"] == []
    assert result(folder)["timetable"]["silent"] == ["Latin"]
    assert main(["audit", "school.xlsx", "r.json"]) == 0


def test_a_target_that_fails_after_the_solve_loses_nothing(folder, monkeypatch, capsys):
    solve = solver.solve

    def block_then_solve(*words, **options):
        (folder / "r.json").mkdir()
        return solve(*words, **options)

    monkeypatch.setattr(solver, "solve", block_then_solve)
    assert main(["solve", "market.xlsx", "--seed", "7", "--json", "r.json", "--out", "r.xlsx"]) == 2
    out, err = capsys.readouterr()
    assert "Seed 7" in out and "r (2).json instead" in err and "Wrote r.xlsx." in err
    assert json.loads((folder / "r (2).json").read_text())["seed"] == 7
