"""The right readings of the files in ../shared/files."""

from collections import Counter
from itertools import permutations

from aceei_desktop.files.markets import read_market
from aceei_desktop.importing.inputs import load
from aceei_desktop.importing.roles import likely_roles


def test_wpi(read, shared):
    market = read(shared / "files/wpi-capacity.csv", shared / "files/wpi-preferences.csv").market
    assert (len(market.sections), sum(section.capacity for section in market.sections)) == (57, 1208)
    assert (len(market.students), sum(len(student.bids) for student in market.students)) == (1126, 12597)
    assert market.students[0].id == "1"


def test_umass_meets_as_the_benchmark_market_does(read, shared):
    sections = read(shared / "files/umass-courses.xlsx").market.sections
    known = read_market(shared / "markets/umass-700x96.xlsx").sections
    assert [(s.id.replace("DEPT-", "CS"), s.credits, s.meetings) for s in sections] == [
        (s.id, s.credits, s.meetings) for s in known
    ]


def test_wharton_clashes_as_the_benchmark_market_does(read, shared):
    market = read(shared / "files/wharton-courses.csv").market
    known = read_market(shared / "markets/wharton-1700x229.xlsx")
    assert [(s.id, s.capacity, s.credits) for s in market.sections] == [
        (s.id, s.capacity, s.credits) for s in known.sections
    ]
    assert (market.clashes == known.clashes).all()


def test_calvin(read, shared):
    path = shared / "files/calvin-schedule.csv"
    assert len(read(path).questions["Capacity"].options) == 3
    market = read(path, columns={"Capacity": ("RoomCapacity",)}).market
    assert sorted(Counter(section.terms for section in market.sections).values()) == [5, 32, 37]
    assert market.section("STAT-343-A 19/FA").meetings == (
        (0, 810, 860),
        (1, 810, 860),
        (3, 810, 860),
        (4, 870, 920),
    )


def test_choices(read, shared):
    found = read(shared / "files/choices-kurse.csv", shared / "files/choices-wahlen.csv")
    assert found.cells("Title", "Capacity") == [
        ("Töpfern", "2"),
        ("Robotik", "1"),
        ("Französisch", "2"),
        ("Schach", "0"),
    ]
    assert list(found.orders.values()) == [["2", "1", "3"], ["2", "1"], ["4", "3"]]
    assert "Probe" in found.told("no-choice") and len(found.market.students) == 4


def test_forms(read, shared):
    courses, law = shared / "files/form-courses.csv", "Law, Ethics & AI"
    grid = read(courses, shared / "files/form-grid.csv")
    assert grid.orders == {"a@example.edu": [law, "Pottery"], "b@example.edu": [law, "Robotics", "Pottery"]}
    ranked = shared / "files/form-ranked.csv"
    assert "E3: “1. Potery” is not a known section. Did you mean “Pottery”?" in read(courses, ranked).told(
        "unknown-name"
    )
    assert list(read(courses, ranked, renames={"Potery": ""}).orders) == ["00417", "00032"]


def test_hillside(read, shared):
    paths = [shared / f"schools/hillside/{name}.csv" for name in ("electives", "answers", "roster")]
    for order in permutations(range(3)):
        roles = likely_roles([load(paths[file]) for file in order])
        assert roles == [[("sections", "bids", "students")[file]] for file in order]
    found = read(*paths, max_courses=2, min_courses=2)
    market = found.market
    assert (len(market.sections), len(market.students), found.draft.choices_asked) == (24, 150, 3)
    assert sum(len(student.bids) for student in market.students) == 825
    assert {(s.min_students, s.meetings, len(s.periods)) for s in market.sections} == {(6, (), 1)}
    assert not any(question.is_doubtful for question in found.questions.values())
