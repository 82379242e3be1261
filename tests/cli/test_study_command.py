import shutil
from pathlib import Path

import openpyxl
import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.study.checkpoint import read_checkpoint
from aceei_desktop.incentives.experiment import Experiment
from tests.incentives.conftest import no_helpers  # noqa: F401
from tests.incentives.markets import DRAFT

QUICK = ("--mechanism", "hbs", "--uncertainty", "randomness", "--seed", "1")


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_market(DRAFT, "market.xlsx")
    return lambda *words: main(["study", "market.xlsx", *words])


def test_prints_and_exports_the_table(study, capsys):
    assert study(*QUICK, "--out", "study.xlsx") == 0
    assert "All 3 students" in capsys.readouterr().out
    book = openpyxl.load_workbook("study.xlsx")
    assert book.sheetnames == ["Who can gain", "Manipulations found", "Every student", "Details", "Record"]
    assert list(book["Who can gain"].values)[-1][:4] == ("HBS draft", "The lottery", 3, 1)
    assert [(row[0], row[4]) for row in book["Every student"].values][-3:] == [
        *(("Ann", "Can gain"), ("Ben", "Nothing to check"), ("Cy", "Nothing to check"))
    ]


def test_an_interrupted_study_resumes_to_the_same_result(study, tmp_path, monkeypatch, capsys):
    run, made = Experiment.run, []

    def interrupted_once(self, trial, stop):
        made.append(trial)
        if len(made) == 250:
            raise KeyboardInterrupt
        return run(self, trial, stop)

    monkeypatch.setattr(Experiment, "run", interrupted_once)
    assert study(*QUICK, "--checkpoint", "c.json") == 130
    assert "Not finished" in capsys.readouterr().out
    remembered, before = len(read_checkpoint(tmp_path / "c.json").memory), len(made)
    assert study(*QUICK[:-2], "--checkpoint", "c.json") == 0
    resumed, (part,) = capsys.readouterr().out, read_checkpoint(tmp_path / "c.json").parts
    assert remembered > 200 and len(made) - before == part.allocations - remembered + 128  # And the prices.
    assert study(*QUICK) == 0 and capsys.readouterr().out == resumed


def test_the_released_command_resumes_a_checkpoint_of_format_1_by_algorithm_2(study, tmp_path, capsys):
    shutil.copy(Path(__file__).parents[1] / "files" / "study" / "study-format-1.json", "c.json")
    words = ("--mechanism", "hbs", "rsd", "--uncertainty", "randomness", "--batch", "2")
    assert study(*words, "--checkpoint", "c.json") == 0
    assert "Algorithm 2" in capsys.readouterr().out and read_checkpoint(tmp_path / "c.json").is_finished


@pytest.mark.parametrize(("locked_for", "status", "kept_in"), [(2, 0, "c.json"), (10**9, 2, "c (2).json")])
def test_a_locked_checkpoint_never_stops_the_study(study, tmp_path, monkeypatch, locked_for, status, kept_in):
    replace, tries = Path.replace, []

    def locked(self, target):
        tries.append(target)
        if target.name == "c.json" and len(tries) <= locked_for:
            raise PermissionError(13, "in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    assert study(*QUICK, "--checkpoint", "c.json") == status
    assert read_checkpoint(tmp_path / kept_in).is_finished


def test_chooses_mechanisms_rules_and_a_sample(study, tmp_path):
    choices = ("--mechanism", "rsd", "aceei", "--envy", "classic", "--uncertainty", "population")
    assert (
        study(*choices, "--students", "1", "--time-limit", "0", "--seed", "1", "--checkpoint", "c.json") == 0
    )
    parts = read_checkpoint(tmp_path / "c.json").parts
    assert [(*part.case, len(part.findings)) for part in parts] == [
        ("classic", "population", "none", 1),
        ("rsd", "population", "none", 1),
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--students", "0"], "Give 1 or more"),
        (["--batch", "-1"], "Give 1 or more"),
        (["--thorough", "--method", "paper"], "Only the race"),
        (["--report", "study.doc"], "End its name in .pdf"),
        (["--out", "study.csv"], "End its name in .xlsx"),
        (["--checkpoint", "market.xlsx"], "it is an input"),
        (["--checkpoint", "notes.txt"], "not a study's checkpoint"),
    ],
)
def test_bad_input_loses_nothing(study, tmp_path, capsys, words, message):
    (tmp_path / "notes.txt").write_text("mine")
    assert study(*words) == 2
    assert message in capsys.readouterr().err and (tmp_path / "notes.txt").read_text() == "mine"
