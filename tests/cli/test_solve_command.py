import json
import signal
from dataclasses import replace

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.solver import run as solver
from tests.handouts.cells import columns, sheets_of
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
        (["absent.xlsx", "--json", "r.json"], "absent.xlsx"),
    ],
)
def test_bad_input_is_refused_before_solving(folder, monkeypatch, capsys, words, message):
    monkeypatch.setattr(solver, "solve", lambda *_, **__: pytest.fail("it began to solve"))
    assert main(["solve", *words]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err
    assert sorted(path.name for path in folder.iterdir()) == ["busy.xlsx", "market.xlsx"]
