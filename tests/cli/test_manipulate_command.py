import json
from dataclasses import replace

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from tests.incentives.conftest import no_helpers  # noqa: F401
from tests.incentives.markets import DRAFT, SECOND_BEST


@pytest.fixture
def manipulate(tmp_path):
    write_market(DRAFT, tmp_path / "market.xlsx")

    def run(*words, status=0):
        out = tmp_path / "out.json"
        command = [
            "manipulate",
            str(tmp_path / "market.xlsx"),
            "--student",
            "Ann",
            "--seed",
            "1",
            "--json",
            str(out),
        ]
        assert main([*command, *words]) == status
        return json.loads(out.read_text()) if out.exists() else None

    return run


def test_set_gives_the_contracts_fields(manipulate, capsys):
    found = manipulate("--set", "HOT=20.5", "SAFE=10", "--mechanism", "hbs", "--samples", "60")
    wins = sum("HOT" in lottery["reported"]["sections"] for lottery in found["lotteries"])
    assert (found["samples"], found["weights"], found["truthful_mean"]) == (60, {"HOT": 20.5}, 10)
    assert found["reported_mean"] == pytest.approx(10 + 9 * wins / 60) and found["p_value"] < 0.001
    assert "A reliable gain in 60 lotteries" in capsys.readouterr().out


def test_each_lottery_can_be_checked_with_solve(manipulate, tmp_path):
    found = manipulate("--set", "SAFE=0", "--samples", "4", "--envy", "classic")
    liar = replace(DRAFT.students[0], bids={"HOT": 9000})
    write_market(DRAFT.with_students([liar, *DRAFT.students[1:]]), tmp_path / "reported.xlsx")
    for lottery in found["lotteries"]:
        flags = ["--seed", str(lottery["seed"]), "--envy", "classic", "--json", str(tmp_path / "real.json")]
        assert main(["solve", str(tmp_path / "reported.xlsx"), *flags]) == 0
        real = json.loads((tmp_path / "real.json").read_text())
        assert real["students"]["Ann"]["sections"] == lottery["reported"]["sections"]


def test_a_finding_can_be_given_back_to_set(manipulate):
    found = manipulate("--search", "--mechanism", "hbs", "--uncertainty", "population")
    weights = [f"{section}={weight}" for section, weight in found["weights"].items()]
    again = manipulate("--set", *weights, "--mechanism", "hbs", "--uncertainty", "population")
    assert found["search"]["significant"] and {**found, "search": None} == again


@pytest.mark.parametrize("method", ["race", "paper"])
def test_either_search_gives_the_released_fields(manipulate, capsys, method):
    search = manipulate("--search", "--method", method, "--mechanism", "hbs")["search"]
    assert (search["method"], search["significant"], len(search["validation"])) == (method, True, 3)
    assert search["path"][0] == {"eta": 0, "section": None, "weights": {}, "mean": 10}
    assert search["path"][-1]["mean"] > 10 and search["allocations"] > 400
    assert capsys.readouterr().out.startswith("Found a manipulation")


def test_a_finished_lottery_is_what_solve_gives(manipulate, tmp_path):
    write_market(SECOND_BEST, tmp_path / "market.xlsx")
    found = manipulate("--set", "B=0", "--place", "most", "--samples", "30")
    assert (found["truthful_mean"], found["finishing"]["place"]) == (1, "most") and found["p_value"] < 0.01
    flags = ["--seed", "1", "--place", "most", "--json", str(tmp_path / "real.json")]
    assert main(["solve", str(tmp_path / "market.xlsx"), *flags]) == 0
    real = json.loads((tmp_path / "real.json").read_text())
    assert real["timetable"]["Ann"] == found["lotteries"][0]["truthful"]["sections"] == ["B"]


def test_side_by_side(manipulate):
    found = manipulate("--set", "HOT=20", "--side-by-side", "--samples", "5")
    assert [each["envy"] or each["mechanism"] for each in found["side_by_side"]] == [
        *("none", "classic", "contested", "hbs", "rsd", "optimiser")
    ]


def test_samples_not_cleared_give_status_3_and_the_file(manipulate, capsys):
    found = manipulate("--set", "HOT=20", "--samples", "3", "--time-limit", "0", "--beta", "0", status=3)
    assert found["not_cleared"] == found["samples"] == 3
    assert "3 of 3 lotteries did not clear" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--search", "--student", "Anne"], "Did you mean 'Ann'?"),
        (["--set", "SAEF=1"], "Did you mean 'SAFE'?"),
        (["--set", "HOT"], "Give SECTION=WEIGHT"),
        (["--set", "HOT=nan"], "is not a number"),
        (["--set", "HOT=-1"], "Give 0 to drop the bid"),
        (["--set", "HOT=0.0001"], "at most three decimals"),
        (["--set", "HOT=1000000001"], "up to 1000000000"),
        (["--set", "HOT=1", "--set", "HOT=2"], "two weights"),
        (["--set", "HOT=1", "--method", "paper"], "Give --search"),
        (["--search", "--mechanism", "hbs", "--place", "most"], "hbs has none"),
        (["--search", "--must-run", "HOTT"], "Did you mean 'HOT'?"),
        (["--search", "--samples", "0"], "Give 1 to 10000"),
    ],
)
def test_bad_input(manipulate, capsys, words, message):
    assert manipulate(*words, status=2) is None
    assert message in capsys.readouterr().err


def test_never_overwrites_the_market(manipulate, tmp_path, capsys):
    manipulate("--search", "--json", str(tmp_path / "market.xlsx"), status=2)
    assert "it is an input" in capsys.readouterr().err
