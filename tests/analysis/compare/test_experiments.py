import statistics
from dataclasses import replace
from fractions import Fraction

import pytest

from aceei_desktop.analysis.compare.mechanisms import compare_mechanisms
from aceei_desktop.analysis.compare.subsidy import parse_budgets, sweep_budget
from aceei_desktop.analysis.figures import MEAN_UTILITY
from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.market import lottery
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.draft import hbs_draft, serial_dictatorship
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped
from tests.analysis.results import COLLEGE
from tests.incentives.markets import SECOND_BEST

SETTINGS = Settings(seed=3, time_limit=0.3)
ONE_SEAT = Market(
    (Section("A", 1),),
    (Student("old", group="senior", bids={"A": 6000}), Student("new", group="junior", bids={"A": 2000})),
)


def test_each_mechanism_is_scored_on_the_same_lotteries():
    reported = []
    comparison = compare_mechanisms(COLLEGE, SETTINGS, 3, report=reported.append)
    assert [list(partial.seeds) for partial in reported] == [[3], [3, 4], [3, 4, 5]]
    for figure, draft in zip(
        comparison.figures(MEAN_UTILITY)[1:3], (hbs_draft, serial_dictatorship), strict=True
    ):
        means = [welfare(COLLEGE, draft(COLLEGE, seed)).total / 4 for seed in (3, 4, 5)]
        assert figure.value == pytest.approx(statistics.mean(means))
        assert figure.error == pytest.approx(statistics.stdev(means) / 3**0.5)
    assert [listing.title for listing in comparison.listings()] == [
        "All students",
        "junior",
        "senior",
        "Who is left out",
    ]


def test_a_stopped_comparison_reports_no_half_solved_lottery():
    job, reported = Job(lambda done, total: job.stop()), []
    with pytest.raises(Stopped):
        compare_mechanisms(COLLEGE, SETTINGS, 2, job, reported.append)
    assert reported == []


def test_the_seat_follows_the_larger_budget():
    sweep = sweep_budget(ONE_SEAT, Settings(seed=3), "senior", parse_budgets(["2", "0.5"]), 2)
    listing = sweep.listing(MEAN_UTILITY)
    assert listing.header == ("Budget of senior", "All students", "junior", "senior")
    assert [[cell.value for cell in row] for row in listing.rows] == [[0.5, 1, 2, 0], [2, 3, 0, 6]]
    assert "Cleared in 4 of 4" in sweep.summary


@pytest.mark.parametrize("word", ["0", "-1", "4,000", "nan", "inf", "1e999999999", "many"])
def test_a_bad_budget_is_named(word):
    with pytest.raises(InputError, match=f"cannot be '{word}'"):
        parse_budgets([word])


@pytest.mark.parametrize(
    ("market", "group", "budgets", "lotteries", "message"),
    [
        (ONE_SEAT, "staff", [1], 1, "The groups are junior and senior"),
        (replace(ONE_SEAT, students=ONE_SEAT.students[:1]), "senior", [1], 1, "two or more groups"),
        (ONE_SEAT, "senior", [1, 20_000], 1, "over 10,000 times"),
        (ONE_SEAT, "senior", [], 1, "cannot have 0 budgets"),
        (ONE_SEAT, "senior", [1], 0, "lotteries cannot be 0"),
    ],
)
def test_a_sweep_that_cannot_run_is_refused(market, group, budgets, lotteries, message):
    with pytest.raises(InputError, match=message):
        sweep_budget(market, SETTINGS, group, list(map(Fraction, budgets)), lotteries)


def test_who_is_left_out_is_shown_under_each_way_of_placing():
    comparison = compare_mechanisms(SECOND_BEST, SETTINGS, 6)
    ((name, *times),) = comparison.left_out_listing().rows
    lucky_ann = sum(lottery.draw(seed, "Ann") > lottery.draw(seed, "Ben") for seed in comparison.seeds)
    by_name = dict(zip(comparison.names, times, strict=True))
    assert (
        name == "Ben" and by_name["A-CEEI"] == by_name["A-CEEI + place where nobody loses"] == lucky_ann > 0
    )
    assert (
        "fewest is 0, under Plain optimiser and A-CEEI + place as many as possible" in comparison.conclusion
    )
