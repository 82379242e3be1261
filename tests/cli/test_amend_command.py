import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import aceei_desktop
from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.result_json import write_result
from aceei_desktop.market.model import Quota
from aceei_desktop.timetable.model import Timetable
from tests.handouts.test_schedule_pdf import pages_of
from tests.timetable.amending.terms import joined, left, pupil, with_section
from tests.worked import CLEARED, MARKET

EDITED = with_section(joined(left(MARKET, "ann"), pupil("dee", "CHE", name="Dee")), "BIO", room="7")


@pytest.fixture
def aceei(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_market(MARKET, "m.xlsx")
    write_market(EDITED, "e.xlsx")
    write_result(Timetable(MARKET, CLEARED), "r.json")
    Path("asks.csv").write_text("Student,Drop,Add\n007,BIO,ART\ndee,,ART\n")

    def run(line, expected=0):
        status = main(line.split())
        printed = capsys.readouterr()
        assert status == expected, printed
        return printed.out + printed.err

    return run


def loaded(name):
    return json.loads(Path(name).read_text())


def test_an_amended_result_is_audited_exported_and_amended_again(aceei):
    assert "1 student joins. 1 student leaves. Nobody else moves." in aceei(
        "amend m.xlsx r.json --market e.xlsx --json 1.json --out 1.xlsx --who Office --why September"
    )
    assert loaded("1.json")["timetable"] == {"007": ["BIO"], "cy": ["CHE"], "dee": ["CHE"]}
    assert all(loaded("1.json")[part] == loaded("r.json")[part] for part in ("students", "sections"))
    assert "Amendments" in openpyxl.load_workbook("1.xlsx").sheetnames
    assert "Audit passed." in aceei("audit e.xlsx 1.json")
    assert "as it was edited" in aceei("audit m.xlsx 1.json", 1)
    printed = aceei("amend e.xlsx 1.json --requests asks.csv --json 2.json --history")
    assert all(words in printed for words in ("1 granted, 1 waitlisted", "ART is full.", "September"))
    aceei("audit e.xlsx 2.json")
    aceei("export e.xlsx 2.json --csv seats.csv")
    assert sum(",ART," in line for line in Path("seats.csv").read_text().splitlines()) == 1


def test_what_changed_goes_only_to_those_concerned(aceei, qapp):
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    Path("asks.csv").write_text("Student,Drop,Add\ndee,CHE,ART\n")
    aceei("amend e.xlsx 1.json --requests asks.csv --json 2.json --csv last.csv --notice-files last")
    assert Path("last.csv").read_text().split() == ["Student,Section,Action", "dee,CHE,drop", "dee,ART,add"]
    assert [path.name for path in Path("last").iterdir()] == ["dee.pdf"]

    aceei("amend e.xlsx 2.json --since 0 --csv all.csv --notices all.pdf --rosters rosters")
    assert Path("all.csv").read_text().split()[1:] == ["ann,ART,drop", "ann,CHE,drop", "dee,ART,add"]
    roster = openpyxl.load_workbook("rosters/Teacher A.xlsx")["Roster ART"]
    assert [(row[0], row[-1]) for row in roster.values][-2:] == [("dee", "added"), ("ann", "dropped")]
    assert "no amendment 3" in aceei("amend e.xlsx 2.json --since 3", 2)
    first, second = pages_of("all.pdf")
    assert "Room: 7" in first and "Dee" in second and "Room: 7" not in second


def test_with_nothing_to_do_the_result_still_has_a_timetable(aceei):
    aceei("amend m.xlsx r.json --json 1.json")
    assert loaded("1.json")["timetable"]["ann"] == ["ART", "CHE"]


def test_a_bad_request_changes_nothing(aceei):
    assert "asks!A3: there is no student 'dee'" in aceei(
        "amend m.xlsx r.json --requests asks.csv --json 1.json", 2
    )
    assert "is an input" in aceei("amend m.xlsx r.json --market e.xlsx --json r.json", 2)
    assert not Path("1.json").exists()


@pytest.mark.parametrize(("old", "new"), [("1250000000", "5"), ('["BIO"]', '["ZOO"]'), ('"cy"', '"di"')])
def test_a_result_that_fails_the_audit_is_not_amended(aceei, old, new):
    Path("r.json").write_text(Path("r.json").read_text().replace(old, new))
    assert "Audit failed" in aceei("amend m.xlsx r.json --market e.xlsx --json 1.json", 1)
    assert not Path("1.json").exists()


def test_another_programs_timetable_is_audited_and_amended(aceei):
    data = loaded("r.json") | {"format": 2, "seed": 99}
    del data["record"], data["changes"]
    final = {"ann": ["ART", "CHE"], "007": ["BIO"], "cy": ["BIO", "CHE"]}
    Path("r.json").write_text(json.dumps(data | {"timetable": final}))
    aceei("audit m.xlsx r.json")
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    assert loaded("1.json")["timetable"]["cy"] == ["BIO", "CHE"]
    aceei("audit e.xlsx 1.json")
    Path("r.json").write_text(json.dumps(data | {"timetable": final | {"cy": ["ART", "CHE"]}}))
    assert "ART is full" in aceei("audit m.xlsx r.json", 1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"dee": ["CHE"]', '"dee": ["BIO"]', "the timetable of dee"),
        ('"ART": 87125', '"ART": 87126', "does not give the market that was solved"),
        ('"added": "CHE"', '"added": "ZOO"', "no section ZOO"),
    ],
)
def test_a_falsified_history_fails_the_audit(aceei, old, new, words):
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    Path("1.json").write_text(Path("1.json").read_text().replace(old, new))
    assert words in aceei("audit e.xlsx 1.json", 1)


def with_rules(market, sections=None, students=None, quotas=()):
    return replace(
        market,
        sections=(market.sections[0], *(replace(each, **sections or {}) for each in market.sections[1:])),
        students=tuple(replace(student, **students or {}) for student in market.students),
        quotas=quotas,
    )


@pytest.mark.parametrize(
    ("column", "rules"),
    [
        ("Min students", {"sections": {"min_students": 2}}),
        ("Periods", {"sections": {"periods": ("Morning",)}}),
        ("Min courses", {"students": {"min_courses": 2}}),
        ("Completed", {"students": {"completed": ("BIO",)}}),
        ("Quotas", {"quotas": (Quota("Q", "at most", 0, ("BIO",)),)}),
    ],
)
def test_a_result_from_before_the_school_rules_keeps_its_own_columns(aceei, column, rules):
    write_market(with_rules(MARKET, **rules), "m.xlsx")
    write_market(with_rules(EDITED, **rules), "e.xlsx")
    assert "fingerprint" in aceei("audit m.xlsx r.json", 1)
    write_result(Timetable(MARKET, CLEARED, version="1.0.0"), "r.json")
    assert f"Not read: {column}." in aceei("audit m.xlsx r.json")
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    assert loaded("1.json")["timetable"] == {"007": ["BIO"], "cy": ["CHE"], "dee": ["CHE"]}
    aceei("amend e.xlsx 1.json --requests asks.csv --json 2.json")
    aceei("export e.xlsx 2.json --csv seats.csv")
    market = aceei_desktop.read_market("e.xlsx")
    aceei_desktop.write_json(market, aceei_desktop.read_json(market, "2.json"), "3.json")
    assert loaded("3.json") == loaded("2.json")


def test_a_rule_added_to_a_result_from_before_the_school_rules_counts(aceei):
    write_result(Timetable(MARKET, CLEARED, version="1.0.0"), "r.json")
    write_market(with_rules(MARKET, quotas=(Quota("Q", "at most", 0, ("BIO",)),)), "e.xlsx")
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    assert "BIO" not in loaded("1.json")["timetable"]["007"]
    aceei("audit e.xlsx 1.json")


@pytest.mark.parametrize("version", ["", "0.9.0"])
def test_the_api_remembers_what_solved_a_result(aceei, version):
    write_result(Timetable(MARKET, CLEARED, version=version), "r.json")
    market = aceei_desktop.read_market("m.xlsx")
    timetable = aceei_desktop.amend(aceei_desktop.read_json(market, "r.json"))
    aceei_desktop.write_json(market, timetable, "1.json")
    assert loaded("1.json")["record"]["version"] == version


def test_fallback_alone_is_for_those_who_are_short_already(aceei):
    write_market(with_section(joined(MARKET, pupil("dee", "ART")), "CHE", capacity=3), "e.xlsx")
    aceei("amend m.xlsx r.json --market e.xlsx --json 1.json")
    aceei("amend e.xlsx 1.json --fallback --json 2.json")
    assert [len(loaded(name)["timetable"]["dee"]) for name in ("1.json", "2.json")] == [0, 1]


def test_a_request_follows_the_seat_that_the_same_amendment_takes(aceei):
    write_market(with_section(with_section(MARKET, "BIO", capacity=0), "ART", capacity=2), "e.xlsx")
    aceei("amend m.xlsx r.json --market e.xlsx --json 0.json")
    assert loaded("0.json")["timetable"]["007"] == ["ART"]
    Path("asks.csv").write_text("Student,Drop,Add\n007,BIO,CHE\n")
    aceei("amend m.xlsx r.json --market e.xlsx --requests asks.csv --json 1.json")
    assert loaded("1.json")["timetable"]["007"] == ["CHE"]


def test_a_seat_that_was_traded_for_is_not_traded_on_unasked(aceei):
    write_market(with_section(MARKET, "ART", capacity=2), "e.xlsx")
    Path("asks.csv").write_text("Student,Drop,Add\n007,,ART\n007,BIO,CHE\n")
    printed = aceei("amend m.xlsx r.json --market e.xlsx --requests asks.csv --json 1.json")
    assert loaded("1.json")["timetable"]["007"] == ["CHE"]
    assert "1 granted, 1 refused" in printed
