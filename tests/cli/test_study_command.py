import openpyxl
import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.study.checkpoint import read_checkpoint
from aceei_desktop.incentives.experiment import Experiment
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
    assert book.sheetnames == ["Who can gain", "Manipulations found", "Every student", "Record"]
    assert list(book["Who can gain"].values)[-1][:4] == ("HBS draft", "The lottery", 3, 1)
    assert [(row[0], row[3]) for row in book["Every student"].values][-3:] == [
        *(("Ann", "Can gain"), ("Ben", "Nothing to check"), ("Cy", "Nothing to check"))
    ]


def test_an_interrupted_study_resumes_to_the_same_result(study, tmp_path, monkeypatch, capsys):
    run, made = Experiment.run, []

    def interrupted_once(self, trial, stop):
        made.append(trial)
        if len(made) == 300:
            raise KeyboardInterrupt
        return run(self, trial, stop)

    monkeypatch.setattr(Experiment, "run", interrupted_once)
    assert study(*QUICK, "--checkpoint", "c.json") == 130
    assert "Not finished" in capsys.readouterr().out
    remembered, before = len(read_checkpoint(tmp_path / "c.json").memory), len(made)
    assert study(*QUICK[:-2], "--checkpoint", "c.json") == 0
    resumed, (part,) = capsys.readouterr().out, read_checkpoint(tmp_path / "c.json").parts
    assert remembered > 200 and len(made) - before == part.allocations - remembered
    assert study(*QUICK) == 0 and capsys.readouterr().out == resumed


def test_chooses_mechanisms_rules_and_a_sample(study, tmp_path):
    choices = ("--mechanism", "rsd", "aceei", "--envy", "classic", "--uncertainty", "population")
    assert (
        study(*choices, "--students", "1", "--time-limit", "0", "--seed", "1", "--checkpoint", "c.json") == 0
    )
    parts = read_checkpoint(tmp_path / "c.json").parts
    assert [(*part.case, len(part.findings)) for part in parts] == [
        ("classic", "population", 1),
        ("rsd", "population", 1),
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--students", "0"], "Give 1 or more"),
        (["--batch", "-1"], "Give 1 or more"),
        (["--out", "study.csv"], "End its name in .xlsx"),
        (["--checkpoint", "market.xlsx"], "it is an input"),
        (["--checkpoint", "notes.txt"], "not a study's checkpoint"),
    ],
)
def test_bad_input_loses_nothing(study, tmp_path, capsys, words, message):
    (tmp_path / "notes.txt").write_text("mine")
    assert study(*words) == 2
    assert message in capsys.readouterr().err and (tmp_path / "notes.txt").read_text() == "mine"
