"""The right readings of the files in ../shared/files/cases."""

import json

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import read_market


def best(student):
    return max(student.bids, key=student.bids.get)


def clashing(market, name):
    return {
        s.id
        for s, clash in zip(market.sections, market.clashes[market.section_index[name]], strict=True)
        if clash
    }


def limits(market):
    return {(tuple(sorted(limit.sections)), limit.seats) for limit in market.quota_limits}


SPOTS = {
    "banner-su": lambda m: [meeting.day for meeting in m.section("50004").meetings] == [5, 6],
    "capacity-matrix": lambda m: (
        m.section("Moon Rover/20 Frames").capacity == 2
        and sum(section.capacity for section in m.sections) == 15
        and best(m.student("1")) == "Moon Rover/10 Wiring"
    ),
    "classname-as-student": lambda m: (
        (m.student("Ina BROOK").group, best(m.student("Ina BROOK"))) == ("4B", "Kites")
    ),
    "cross-list-and-lab": lambda m: (
        limits(m) == {(("50001", "50002"), 2)} and m.links["50003"][0].sections == ("50004",)
    ),
    "dates-merged-with-topics": lambda m: set(m.student("Ina").bids) == {"6", "7", "8"},
    "day-and-session": lambda m: (
        clashing(m, "Farm trip") == {"Juggling", "Rowing"} and not clashing(m, "Kites")
    ),
    "everyone-placed": lambda m: not m.student("Pia").bids,
    "long-resubmission": lambda m: "Kites" not in m.student("Ina Brook").bids,
    "minimum-size": lambda m: {section.min_students for section in m.sections} == {2},
    "moodle-groups-active": lambda m: (
        m.section("Beekeeping").open_to == ("Upper",) and best(m.student("101")) == "Glassblowing"
    ),
    "moodle-three-columns": lambda m: (
        m.student("101").bids["Glassblowing"] == 4000 and not m.student("105").bids
    ),
    "no-capacity-column": lambda m: {section.capacity for section in m.sections} == {25},
    "numbered-topics-french": lambda m: m.student("504").fixed == ("4",),
    "ratings-by-category": lambda m: (
        m.student("Ina Brook").bids == {"Kites": 75_000, "Rowing": 75_000, "Mosaic": 50_000}
    ),
    "rows-in-one-cell": lambda m: m.students[0].name == "Ina Brook",
    "supervisor-limit": lambda m: (
        (("Lichen", "Moss"), 1) in limits(m)
        and [s.id for s in m.sections if m.student("Olaf").may_take(s)] == ["Ferns"]
        and all(map(m.student("Ina").may_take, m.sections))
    ),
    "xml-with-cdata": lambda m: clashing(m, "LAW1") == {"LAW2"},
}


@pytest.mark.parametrize("case", SPOTS)
def test_a_case_reads_as_expected(case, shared, tmp_path, monkeypatch):
    monkeypatch.chdir(shared / "files/cases" / case)
    expected = json.loads((shared / "files/cases" / case / "expected.json").read_text(encoding="utf-8"))
    options = ["--capacity", "25"] * (case == "no-capacity-column")
    assert main(["import", *expected["args"], *options, "--out", str(tmp_path / "market.xlsx")]) == 0
    market = read_market(tmp_path / "market.xlsx")
    seats = {section.id: section.capacity for section in market.sections}
    assert expected["sections"] in (seats, len(seats))
    assert (len(market.students), sum(len(s.bids) for s in market.students)) == (
        expected["students"],
        expected["bids"],
    )
    assert SPOTS[case](market)
