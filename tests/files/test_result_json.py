import json
from dataclasses import replace
from pathlib import Path

import pytest

from aceei_desktop.files.markets import read_market
from aceei_desktop.files.result_json import read_result, reading, result_to_dict, write_result
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Quota
from aceei_desktop.market.sections import Meeting
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing, FinishingNotes
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED, by_hand

FORMAT_1 = Path(__file__).parent / "fixtures" / "result-format-1.json"
FORMAT_2 = FORMAT_1.with_name("result-format-2.json")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "result.json"


def test_holds_the_documented_fields_and_keeps_changes_apart(path):
    write_result(Timetable(MARKET, CLEARED, CHANGES), path)
    data = json.loads(path.read_text())
    assert [data[name] for name in ("format", "status", "seed")] == [1, "cleared", 7]
    assert data["parameters"] == {"algorithm": "auto", "envy": "contested", "beta": 0.04}
    assert data["sections"]["ART"] == {"price": 1_250_000_000, "enrolled": 1}
    assert data["sections"]["BIO"]["enrolled"] == 1
    assert data["students"]["ann"]["utility"] == 96.875
    budget = CLEARED.students["cy"].budget
    assert data["students"]["cy"] == {
        **{"initial_budget": budget, "budget": budget, "sections": ["CHE"]},
        **{"utility": 0.0, "requirements_met": False},
    }
    assert data["changes"][1] == {"student": "ann", "dropped": "CHE", "added": None, "note": ""}


def test_every_setting_and_the_ending_come_back(path):
    settings = Settings(
        algorithm="tabu", envy="none", beta=0.3, seed=2**63 - 1, time_limit=1.5, step=0.07, backfill=True
    )
    allocation = replace(NOT_CLEARED, settings=settings)
    write_result(Timetable(MARKET, allocation), path)
    assert json.loads(path.read_text())["status"] == "not_cleared"
    assert read_result(path).allocation == allocation


def test_format_1_is_still_read():
    result = read_result(FORMAT_1)
    assert (result.allocation, result.changes) == (CLEARED, CHANGES)
    assert (result.record.fingerprint, result.record.version) == (fingerprint(MARKET), "1.0.0")
    assert result.stated.enrolled == {"ART": 1, "BIO": 1, "CHE": 2}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_with_no_record_is_read(path, encoding):
    data = result_to_dict(Timetable(MARKET, NOT_CLEARED))
    del data["record"], data["changes"]
    data["sections"]["ART"]["price"] = 1.25e9
    path.write_text(json.dumps({**data, "another program's field": 1}), encoding=encoding)
    result = read_result(path)
    assert (result.record, result.changes, result.allocation.cleared) == (None, (), False)
    assert result.allocation.prices == NOT_CLEARED.prices


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 3', "result format 3.*newer"),
        ('"format": 1', '"format": 0', "no format 0"),
        ('"seed": 7,', "", "seed is missing"),
        ('"seed": 7', '"seed": -7', "seed cannot be -7"),
        ('"status": "cleared"', '"status": []', r"status is \[\], but must be one of cleared, not_cleared"),
        ("1250000000", "12.5", "sections.ART.price is 12.5, but must be a whole number"),
        ("1250000000", "true", "sections.ART.price is true"),
        ("1250000000", "1" + "0" * 400, "sections.ART.price is 1000"),
        ("96.875", "NaN", "students.ann.utility is NaN"),
        ('["BIO"]', '"BIO"', "students.007.sections is"),
        ('"cy": {', '"ann": {', '"ann" is listed twice'),
        ('"student": "ann"', '"student": 3', r"changes\[1\].student is 3"),
        ('"sections": {', '"sections": {{', "not JSON from line 9"),
    ],
)
def test_damage_is_named(path, old, new, message):
    path.write_text(FORMAT_1.read_text().replace(old, new))
    with pytest.raises(InputError, match=rf"result\.json .*{message}"):
        read_result(path)


@pytest.mark.parametrize("content", [b"", b"[]", b"PK\x03\x04\xff\xfe", b"[" * 100_000], ids=len)
def test_another_kind_of_file_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError, match="is damaged"):
        read_result(path)


def test_a_missing_or_outsize_file_is_refused(path, monkeypatch):
    with pytest.raises(InputError, match="Cannot read"):
        read_result(path)
    monkeypatch.setattr(reading, "MAX_MEGABYTES", 0)
    with pytest.raises(InputError, match="is over 0 MB"):
        read_result(FORMAT_1)


def test_a_result_that_needs_nothing_new_is_written_as_it_was_released(path):
    write_result(Timetable(MARKET, CLEARED, CHANGES, version="1.0.0"), path)
    assert path.read_text().splitlines() == FORMAT_1.read_text().splitlines()


@pytest.mark.parametrize(
    "timetable",
    [
        Timetable(MARKET, CLEARED, (Change((*CHANGES[0].moves, *CHANGES[1].moves)),)),
        Timetable(MARKET, CLEARED, (replace(CHANGES[0], step="fallback"), CHANGES[1])),
        Timetable(MARKET, CLEARED, by_hand(Move(student="cy", added="ART", chair=True))),
        Timetable(MARKET, CLEARED, finishing=Finishing(balance=True)),
        Timetable(
            MARKET,
            CLEARED,
            notes=FinishingNotes(kept={"BIO": "Why."}, unproved=("place",), remedies=("Add.",)),
        ),
        Timetable(
            replace(MARKET, quotas=(Quota("Q", "at most", 3),)), replace(CLEARED, quota_prices={"Q": 5})
        ),
    ],
)
def test_anything_new_is_format_2_and_reads_back(path, timetable):
    write_result(timetable, path)
    data = json.loads(path.read_text())
    assert (data["format"], list(data["timetable"])) == (2, ["ann", "007", "cy"])
    assert read_result(path).timetable(timetable.market) == timetable


def test_a_market_with_minimums_always_has_cancelled_and_timetable(path):
    market = replace(MARKET, sections=tuple(replace(each, min_students=1) for each in MARKET.sections))
    write_result(Timetable(market, CLEARED), path)
    data = json.loads(path.read_text())
    assert (data["format"], data["cancelled"], data["timetable"]["007"]) == (1, [], ["BIO"])
    assert read_result(path).timetable(market) == Timetable(market, CLEARED)


def test_a_timetable_must_follow_from_an_empty_list_of_changes_too(path):
    data = result_to_dict(Timetable(MARKET, CLEARED))
    path.write_text(json.dumps(data | {"timetable": {"ann": ["ART"], "007": ["BIO"], "cy": ["CHE"]}}))
    (fault,) = verify(MARKET, read_result(path)).faults
    assert "the timetable of ann" in fault


def test_format_2_is_still_read_whole():
    """The fixture uses every field, so a field that is renamed is lost on the way back."""
    result = read_result(FORMAT_2)
    market = read_market(FORMAT_2.with_name("project-format-2.aceei"))
    timetable = result.timetable(market)
    assert not verify(market, result).faults
    assert result_to_dict(timetable) == json.loads(FORMAT_2.read_text())
    assert (timetable.allocation.cancelled, timetable.cancelled) == (("CHESS", "FILM"), {"FILM"})
    assert timetable.solved_market.section("BIO-1").meetings == (Meeting(0, 540, 600),)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"place": "most"', '"place": "all"', "finishing.place is"),
        ('"step": "edit"', '"step": "luck"', r"changes\[1\].step is"),
        ('"who": "Office", ', "", r"amendments\[0\].who is missing"),
        ("2027-01-04", "Monday", "BIO-1.starts is"),
        ("[5, 4]", "[5, 0]", "s1.budget is"),
        ("[[0, 540, 600]]", "[[0, 540]]", "must be a list of 3"),
        ('"capacity": 2', '"capacity": "2"', "capacity is"),
        ('"start": 1', '"start": 99', "do not start in order"),
        ('"id": "s1"', '"id": "s9"', "s1 has another ID"),
    ],
)
def test_damage_to_format_2_is_named(path, old, new, message):
    path.write_text(FORMAT_2.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_result(path)
