import json
from pathlib import Path

import pytest

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.cli.main import main
from aceei_desktop.cli.text_tables import print_listing
from aceei_desktop.timetable.changes import Move
from tests.analysis.results import write_college


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--student", "ann"], ["=Ann <i>&co", "It is open only to senior.", "Top schedules", "Given"]),
        (["--student", "dan"], ["You lack any course", "Free seats that fit", "Zen"]),
        (["--section", "Star"], ["1 of 1 seat taken", "2 students would take a further seat", "cat"]),
        (["--section", "Star", "--add-seats", "5"], ["With 6 seats in place of 1", "Who moves", "Gains"]),
        (
            [],
            ["Nash welfare", "Short: prices", "Short students", "By hand", "1st choice", "Asked by the dean"],
        ),
    ],
)
def test_explain(tmp_path, capsys, flags, expected):
    files = write_college(tmp_path, Move(student="bob", added="Gym", note="Asked by the dean"))
    assert main(["explain", *files, *flags]) == 0
    output = capsys.readouterr().out
    assert [text for text in expected if text not in output] == []


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--student", "Ann"], "Did you mean 'ann'?"),
        (["--section", "qqq"], "Give an ID from the Sections sheet"),
        (["--add-seats", "2"], "Give --section too"),
    ],
)
def test_bad_requests_are_refused(tmp_path, capsys, flags, message):
    assert main(["explain", *write_college(tmp_path), *flags]) == 2
    assert message in capsys.readouterr().err


def test_a_doctored_result_is_not_explained(tmp_path, capsys):
    market, result = write_college(tmp_path)
    data = json.loads(Path(result).read_text(encoding="utf-8"))
    data["sections"]["Star"]["price"] = 1
    Path(result).write_text(json.dumps(data), encoding="utf-8")
    assert main(["explain", market, result]) == 2
    assert "fails the audit" in capsys.readouterr().err


def test_columns_line_up_and_hold_no_control_character(capsys):
    print_listing(Listing("Names", ("Name", "Empty", "Seats"), [("王芳", "", 1200), ("a\x1bb", None, 5)]))
    assert capsys.readouterr().out.splitlines()[2:] == ["  Name  Seats", "  王芳  1,200", "  a b       5"]
