"""What sound tables mean."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from aceei_desktop.market.build import build_market
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market, Pair, Rule, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.tables import COLUMNS, blank_tables
from aceei_desktop.market.unbuild import tables_of
from tests.tables import ann, built, found, sections, tables
from tests.truth import random_market

EVERY_COLUMN = {
    "Sections": [
        (
            "A",
            "3",
            "K",
            "Art",
            "1.5",
            "Fall, Q1",
            "Mon 09:00-10:00",
            "2027-01-04",
            "2027-03-01",
            "x",
            "I",
            "R",
            "g",
        ),
        ("B", "0"),
        ("C", "1", "", "", "0"),
    ],
    "Students": [("s", "Sam", "g", "1.25", "2", "4.5", "0.25"), ("t",)],
    "Bids": [("s", "A", "0.001"), ("s", "B", "7"), ("t", "A", "0"), ("t", "B", ""), ("", " ", "")],
    "Rules": [("At Most", "1", "Course", "x, B", "g"), ("at least", "0.5", "credits")],
    "Pairs": [("s", "A", "B", "-2.5")],
    "Fixed": [("t", "C")],
}


def test_every_column_and_every_default():
    when = ((Meeting(0, 540, 600),), date(2027, 1, 4), date(2027, 3, 1))
    assert built(**EVERY_COLUMN) == Market(
        (
            Section("A", 3, "K", "Art", 150, ("Fall", "Q1"), *when, ("x",), "I", "R", ("g",)),
            Section("B", 0, "B", credits=100),
            Section("C", 1, "C", credits=0),
        ),
        (
            Student(
                "s", "Sam", "g", Fraction(5, 4), 2, 450, 25, {"A": 1, "B": 7000}, (Pair("A", "B", -2500),)
            ),
            Student("t", budget=Fraction(1), fixed=("C",)),
        ),
        (Rule("at most", 1, "courses", ("x", "B"), ("g",)), Rule("at least", 50, "credits")),
    )


def test_empty_markets_are_sound():
    assert build_market(blank_tables()) == (Market((), ()), [])
    rules = [("at most", "1", "courses", "", "seniors")]
    assert built(Sections=sections(Open_to="seniors"), Students=[], Bids=[], Rules=rules).students == ()


def test_floating_point_noise_is_no_problem():
    sheets = {"Bids": [("ann", "ART", "0.30000000000000004")], "Students": ann(Budget="1.1000000000000001")}
    assert found(**sheets) == []
    assert built(**sheets).students[0].bids == {"ART": 300}
    assert built(**sheets).students[0].budget == Fraction(11, 10)


def test_a_capacity_may_group_its_thousands():
    assert built(Sections=sections(Capacity="1,200")).sections[0].capacity == 1200


def test_rounding_is_told_once_a_column():
    bids = [("ann", "ART", "0.33333"), ("ann", "BIO", "0.0005")]
    assert found(Bids=bids) == ["warning rounded Bids!C2"]
    assert built(Bids=bids).students[0].bids == {"ART": 333, "BIO": 1}


def test_references_become_exact_ids():
    sheets = {
        "Sections": [("FIN-1", "1"), ("7", "1"), ("007", "1")],
        "Bids": [(" ann ", "fin‑1", "1"), ("ANN", "7.0", "2"), ("ann", "007", "3")],
    }
    assert built(**sheets).students[0].bids == {"FIN-1": 1000, "7": 2000, "007": 3000}
    assert found(**sheets) == [
        "warning respelt Bids!B2",
        "warning respelt Bids!A3",
        "warning respelt Bids!B3",
    ]


def test_ids_that_differ_only_in_case_stay_apart_and_are_never_guessed_between():
    offered = [("Art", "1"), ("ART", "1")]
    assert built(Sections=offered, Bids=[("ann", "ART", "1")]).students[0].bids == {"ART": 1000}
    assert found(Sections=offered, Bids=[("ann", "art", "1")]) == [
        "error unknown-section Bids!B2",
        "warning similar-ids Sections!A3",
    ]


def test_labels_take_their_most_common_spelling():
    market = built(
        Sections=[
            {"Section": name, "Capacity": "1", "Course": label, "Tags": label, "Open to": "SENIOR"}
            for name, label in (("ART", "law"), ("BIO", "Law"), ("CHE", "Law"))
        ],
        Students=ann(Group="Senior"),
    )
    assert {(s.course, s.tags, s.open_to) for s in market.sections} == {("Law", ("Law",), ("Senior",))}


@pytest.mark.parametrize("cell", ['"Law, Ethics", ART', "Law, Ethics, ART"])
def test_a_list_may_name_an_id_with_a_comma(cell):
    market = built(Sections=[*sections(), ("Law, Ethics", "1")], Rules=[("at most", "1", "courses", cell)])
    assert market.rules[0].sections == ("Law, Ethics", "ART")
    assert build_market(tables_of(market))[0] == market


@pytest.mark.parametrize("seed", range(40))
def test_a_market_reads_back_from_its_tables(seed):
    market = random_market(seed, students=20, sections=20)
    assert build_market(tables_of(market))[0] == market


_PLACES = [(sheet, column) for sheet in COLUMNS for column in range(len(COLUMNS[sheet]))]
_ODD = ["", "A", "a", "s", "g", "0", "-1", "1e999", "1e-999", "2,5", '"', ",", "#N/A", "#N/A,", "x;y", "1e15"]


@settings(max_examples=200)
@example({("Sections", 5): "#N/A,"})
@given(st.dictionaries(st.sampled_from(_PLACES), st.sampled_from(_ODD) | st.text(max_size=5), max_size=3))
def test_any_edit_gives_problems_or_a_market_that_reads_back(edits):
    edited = tables(**EVERY_COLUMN)
    for (sheet, column), text in edits.items():
        first, *rest = edited[sheet].rows or [("Room", "at most", "9", "", "")]
        edited[sheet] = replace(edited[sheet], rows=((*first[:column], text, *first[column + 1 :]), *rest))
    market, problems = build_market(edited)
    assert build_market(tables_of(market))[0] == market if market else problems[0].severity == "error"


def test_the_fingerprint_ignores_order_and_never_changes():
    backwards = {sheet: rows[::-1] for sheet, rows in EVERY_COLUMN.items()}
    assert (
        fingerprint(built(**backwards))
        == fingerprint(built(**EVERY_COLUMN))
        == "ddcde0cf4e061dbb28787eb0dc97714deceb9bf14a9774a65d0f9f1ae3dca165"
    )


def test_the_fingerprint_follows_every_cell_that_can_affect_an_allocation():
    market = built(**EVERY_COLUMN)
    of_section = {
        **{"id": "Z", "capacity": 9, "course": "Z", "credits": 1, "terms": (), "meetings": ()},
        **{"starts": None, "ends": None, "tags": (), "open_to": ()},
    }
    of_student = {
        **{"id": "z", "group": "", "budget": Fraction(2), "max_courses": 0, "max_credits": 0},
        **{"min_credits": 0, "bids": {"A": 2, "B": 7000}, "pairs": (), "fixed": ("C",)},
    }
    changed = [market, replace(market, rules=market.rules[:1])]
    for part, edits in (("sections", of_section), ("students", of_student)):
        first, *rest = getattr(market, part)
        changed += [replace(market, **{part: (replace(first, **{k: v}), *rest)}) for k, v in edits.items()]
    assert len(set(map(fingerprint, changed))) == len(changed)
