"""Each fault stops the solve, and is named at its cell."""

import pytest

from aceei_desktop.market import units
from aceei_desktop.market.build import build_market
from aceei_desktop.market.checks.page import MOST_OF_A_KIND
from tests.tables import ann, found, sections, tables

AT_NINE = [{"Section": name, "Capacity": "1", "Meetings": "Mon 09:00-10:00"} for name in ("ART", "BIO")]
TWO_FIXED = [("ann", "ART"), ("ann", "BIO")]


def bid(weight):
    return {"Bids": [("ann", "ART", weight)]}


@pytest.mark.parametrize(
    ("expected", "sheets"),
    [
        ("duplicate-id Sections!A5", {"Sections": [*sections(), ("ART", "1")]}),
        ("duplicate-id Students!A3", {"Students": ann() * 2}),
        ("blank Sections!A5", {"Sections": [*sections(), ("", "1")]}),
        ("blank Sections!B2", {"Sections": sections(Capacity="")}),
        ("negative Sections!B2", {"Sections": sections(Capacity="-1")}),
        ("not-whole Sections!B2", {"Sections": sections(Capacity="2.5")}),
        ("ambiguous-number Sections!B2", {"Sections": sections(Capacity="1.000")}),
        ("too-large Sections!B2", {"Sections": sections(Capacity="1e10")}),
        ("too-small Sections!E2", {"Sections": sections(Credits="0.001")}),
        ("unreadable-meetings Sections!G2", {"Sections": sections(Meetings="mornings")}),
        ("meeting-ends-first Sections!G2", {"Sections": sections(Meetings="Mon 11:30-1:00")}),
        ("ambiguous-date Sections!H2", {"Sections": sections(Starts="01/02/2027")}),
        ("ends-before-starts Sections!I2", {"Sections": sections(Starts="2027-03-02", Ends="2027-03-01")}),
        ("error-cell Sections!F2", {"Sections": sections(Terms="#N/A")}),
        ("no-value Students!C2", {"Students": ann(Group="#NO VALUE")}),
        ("zero-budget Students!D2", {"Students": ann(Budget="0")}),
        ("negative Students!D2", {"Students": ann(Budget="-1")}),
        ("not-whole Students!E2", {"Students": ann(Max_courses="1.5")}),
        ("unread-column Students!K1", {"Students": [{"Student": "ann", "Max credits": "2", "Budgte": "2"}]}),
        ("negative Bids!C2", bid("-0.0001")),
        ("not-a-number Bids!C2", bid("NaN")),
        ("not-a-number Bids!C2", bid("2027-01-05")),
        ("ambiguous-number Bids!C2", bid("1,500")),
        ("too-small Bids!C2", bid("0.0004")),
        ("too-large Bids!C2", bid("1000000000.001")),
        ("error-cell Bids!C2", bid("#DIV/0!")),
        ("duplicate-bid Bids!B3", {"Bids": [("ann", "ART", "1"), ("ann", "ART", "1")]}),
        ("duplicate-bid Bids!B3", {"Bids": [("ann", "ART", "0"), ("ann", "ART", "1")]}),
        ("unknown-section Bids!B2", {"Bids": [("ann", "ZOO", "1")]}),
        ("unknown-student Bids!A3", {"Bids": [("ann", "ART", "1"), ("bob", "ART", "1")]}),
        ("unknown-rule Rules!A2", {"Rules": [("about", "1", "courses")]}),
        ("not-whole Rules!B2", {"Rules": [("at most", "1.5", "courses")]}),
        ("unknown-unit Rules!C2", {"Rules": [("at most", "1", "hours")]}),
        ("unknown-name Rules!D2", {"Rules": [("at most", "1", "courses", "ART; BIO")]}),
        ("unknown-name Rules!E2", {"Rules": [("at most", "1", "courses", "", "seniors")]}),
        ("pair-with-itself Pairs!C2", {"Pairs": [("ann", "ART", "ART", "1")]}),
        ("blank Pairs!D2", {"Pairs": [("ann", "ART", "BIO")]}),
        ("unknown-section Fixed!B2", {"Fixed": [("ann", "ZOO")]}),
        ("fixed-clash Fixed!B3", {"Sections": AT_NINE, "Fixed": TWO_FIXED}),
        ("fixed-clash Fixed!B3", {"Sections": sections(Course="BIO"), "Fixed": TWO_FIXED}),
        ("fixed-overfill Fixed!B2", {"Sections": sections(Capacity="0"), "Fixed": TWO_FIXED}),
        ("fixed-over-limit Fixed!B3", {"Students": ann(Max_credits="1.5"), "Fixed": TWO_FIXED}),
        ("fixed-over-limit Fixed!B2", {"Rules": [("at most", "0", "courses", "ART")], "Fixed": TWO_FIXED}),
    ],
)
def test_one_fault_is_one_error(expected, sheets):
    assert found(**sheets) == [f"error {expected}"]


def test_all_problems_come_at_once_with_errors_first():
    assert found(
        Sections=sections(Capacity="many", Meetings="later"),
        Students=[*ann(), ("bob",)],
        Bids=[("ann", "ART", "-1"), ("cy", "ZOO", "x")],
    ) == [
        *(
            "error not-a-number Sections!B2",
            "error unreadable-meetings Sections!G2",
            "error negative Bids!C2",
        ),
        *("error unknown-student Bids!A3", "error unknown-section Bids!B3", "error not-a-number Bids!C3"),
        *("warning no-load-limit Students!E3", "warning no-bids Students!A3"),
    ]


@pytest.mark.parametrize(("typed", "meant"), [("Potery", "Pottery"), ("7", "007")])
def test_an_unknown_name_is_not_guessed_but_gets_a_suggestion(typed, meant):
    _, [problem] = build_market(tables(Sections=[("Pottery", "1"), ("007", "1")], Bids=[("ann", typed, "1")]))
    assert (problem.severity, problem.row, problem.column, problem.value) == ("error", 0, "Section", typed)
    assert str(problem).startswith(
        f'error: Bids!B2: Section "{typed}" is not in Sections. Did you mean "{meant}"?'
    )


def test_budgets_too_far_apart():
    def errors(budget):
        problems = found(Students=[*ann(Budget="0.5"), ("bob", "", "", budget)])
        return [problem for problem in problems if problem.startswith("error")]

    assert errors("5000") == []
    assert errors("5001") == ["error budget-ratio Students!D2"]


def test_size_limits():
    offered = [(f"C{n}", "1") for n in range(units.MAX_SECTIONS + 1)]
    assert found(Sections=offered) == ["error too-many Sections"]
    offered = offered[: units.MAX_BIDS_PER_STUDENT + 1]
    bids = [("ann", section, "1") for section, _ in offered]
    assert found(Sections=offered, Bids=bids) == ["error too-many Students!A2"]
    assert found(Sections=offered, Bids=bids[1:]) == []


def test_a_flood_of_one_fault_is_counted():
    _, problems = build_market(tables(Fixed=[("nobody", "ART")] * (MOST_OF_A_KIND + 7)))
    assert len(problems) == MOST_OF_A_KIND + 1
    assert problems[-1].message.startswith("7 more")
