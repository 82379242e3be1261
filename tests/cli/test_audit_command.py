import json
from dataclasses import replace
from functools import reduce
from operator import getitem

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.result_json import result_to_dict
from aceei_desktop.timetable.model import Timetable
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED


@pytest.fixture
def audited(tmp_path, capsys):
    def run(data, market=MARKET):
        write_market(market, tmp_path / "market.xlsx")
        (tmp_path / "r.json").write_text(json.dumps(data))
        status = main(["audit", str(tmp_path / "market.xlsx"), str(tmp_path / "r.json")])
        return status, capsys.readouterr().out

    return run


def test_a_true_result_passes(audited):
    status, out = audited(result_to_dict(Timetable(MARKET, CLEARED, CHANGES)))
    assert (status, out.splitlines()[-1]) == (0, "Audit passed.")
    assert out.count(": Holds") == 16


def test_a_true_result_that_is_not_cleared_lists_what_it_lacks(audited):
    status, out = audited(result_to_dict(Timetable(MARKET, NOT_CLEARED)))
    assert status == 3 and "empty priced seats: BIO" in out and "Audit passed" in out


def test_with_no_record_it_says_what_it_could_not_check(audited):
    data = result_to_dict(Timetable(MARKET, CLEARED)) | {"seed": 8}
    del data["record"], data["changes"]
    status, out = audited(data)
    assert status == 0 and "seed's draws: Not checked" in out and "this market: None in the file" in out


@pytest.mark.parametrize(
    ("field", "value", "finding"),
    [
        ("sections.CHE.enrolled", 3, "enrolled of CHE as 3, but it is 2"),
        ("students.ann.utility", 96.876, "utility of ann as 96.876, but it is 96.875"),
        ("students.cy.requirements_met", True, "requirements_met of cy as true, but it is false"),
        ("clearing_error", 0.001, "clearing_error as 0.001, but it is 0.0"),
        ("status", "not_cleared", 'the run ended "cleared"'),
        ("record.ending", "stopped", 'the run ended "stopped"'),
        ("seed", 8, "but seed 8 draws"),
        ("record.fingerprint", "0" * 64, "another market"),
        ("changes", [{"student": "cy", "added": "ART"}], "ART is full"),
        ("changes", [{"student": "nobody", "added": "BIO"}], "no student nobody"),
        ("sections.BIO.price", 1, "empty priced seats: BIO"),
        ("sections.BIO.price", -1, "negative price"),
        ("sections.ART.price", 2**63 - 1, "unaffordable"),
        ("sections.XYZ", {"price": 0, "enrolled": 0}, "unknown section"),
        ("sections", {}, "missing section"),
        ("students", {}, "missing student"),
        ("students.007.budget", -(2**63) + 1, "final budget"),
        ("students.007.sections", ["ART"], "over capacity"),
        ("students.007.sections", ["XYZ"], "unknown section"),
        ("students.007.sections", ["BIO", "BIO"], "holds BIO 2 times"),
        ("students.007.sections", [], "not optimal"),
    ],
    ids=str,
)
def test_each_falsehood_fails(audited, field, value, finding):
    data = result_to_dict(Timetable(MARKET, CLEARED, CHANGES))
    *parents, name = field.split(".")
    reduce(getitem, parents, data)[name] = value
    status, out = audited(data)
    assert status == 1 and finding in out and "Audit passed" not in out


def test_calling_a_result_cleared_does_not_make_it_so(audited):
    data = result_to_dict(Timetable(MARKET, NOT_CLEARED)) | {"status": "cleared", "clearing_error": 0}
    del data["record"]
    status, out = audited(data)
    assert status == 1 and "empty priced seats" in out and "clearing_error as 0.0, but it is 1.0" in out


@pytest.mark.parametrize(("edit", "expected"), [({"room": "14"}, 0), ({"capacity": 9}, 1)])
def test_only_an_edit_that_could_matter_breaks_the_record(audited, edit, expected):
    market = replace(MARKET, sections=(*MARKET.sections[:2], replace(MARKET.sections[2], **edit)))
    assert audited(result_to_dict(Timetable(MARKET, CLEARED)), market)[0] == expected


def test_a_damaged_file_is_bad_input(audited):
    assert audited({"format": 1}) == (2, "")
