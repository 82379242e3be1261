from dataclasses import replace

import pytest

from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Market, Pair
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.jobs import Job, Stopped
from tests.incentives.markets import DRAFT, ONE_EACH, student


def compare(market, weights, mechanism, uncertainty="randomness", samples=600, seed=1, **settings):
    explorer = Explorer(market, Settings(seed=seed, **settings))
    return explorer.compare(
        explorer.experiment(mechanism, uncertainty), market.students[0].id, weights, samples
    )


@pytest.fixture
def runs(monkeypatch):
    made, run = [], Experiment.run
    monkeypatch.setattr(
        Experiment, "run", lambda self, trial, stop: made.append(trial) or run(self, trial, stop)
    )
    return made


@pytest.mark.parametrize("envy", ["none", "contested"])
def test_each_sample_is_what_a_real_run_gives(envy):
    market = generate_market(24, 10, seed=2, load=3, rules=True, pairs=True, fixed=True, cohorts=True)
    liar = market.students[0]
    first, second = schedules.choosable(market, liar)[:2]
    bids = {bid: weight for bid, weight in liar.bids.items() if bid != first} | {second: 1}
    misreported = Market(market.sections, (replace(liar, bids=bids), *market.students[1:]), market.rules)
    found = compare(market, {first: 0, second: 1}, envy, samples=5, beta=0.1)
    assert found.samples[0].seed == 1
    for sample in found.samples:
        for held, solved in ((sample.truthful, market), (sample.reported, misreported)):
            real = solve(solved, Settings(seed=sample.seed, envy=envy, beta=0.1)).students[liar.id].sections
            assert (held.sections, held.score) == (real, schedules.merit(market, liar, real))


def test_truth_and_report_share_each_draw():
    for sample in compare(DRAFT, {"HOT": 20_000}, "hbs", samples=40).samples:
        is_first = max(DRAFT.student_index, key=lambda name: lottery.draw(sample.seed, name)) == "Ann"
        assert sample.gain == 9000 * is_first


@pytest.mark.parametrize(
    ("market", "weights", "mechanism", "uncertainty", "truthful", "gain"),
    [
        (DRAFT, {"HOT": 20_000}, "hbs", "randomness", 10, 9 / 3),
        (DRAFT, {"HOT": 20_000}, "rsd", "randomness", 10 + 9 / 3, 0),
        (DRAFT, {"HOT": 0}, "rsd", "randomness", 10 + 9 / 3, -9 / 3),
        # First she gets A, or B by the report; second, A; third, C.
        (ONE_EACH, {"B": 11_000}, "hbs", "randomness", 21 / 3, -1 / 3),
        # She meets 0, 1 or 2 rivals with chances 1/4, 1/2 and 1/4, and beats them with 1, 1/2 and 1/3.
        (
            DRAFT.with_students([*DRAFT.students[:2], student("Cy")]),
            *({"HOT": 20_000}, "hbs", "population", 10 + 9 / 4, 9 * (1 / 4 + 1 / 12)),
        ),
    ],
)
def test_estimates_agree_with_enumeration(market, weights, mechanism, uncertainty, truthful, gain):
    evidence = compare(market, weights, mechanism, uncertainty).evidence
    assert evidence.truthful_mean == pytest.approx(truthful, abs=0.5)
    assert abs(evidence.utility.mean - gain) <= 1.5 * evidence.utility.margin <= 0.6
    assert evidence.shows_gain("utility") == (gain > 0)


def test_a_report_with_no_true_gain_is_seldom_called_one():
    """She drops A, worth 5 half the time, for B, worth 5 half the time, in other lotteries."""
    ann = student("Ann", 1, A=5)
    ann = replace(ann, fixed=("F",), max_courses=2, pairs=(Pair("B", "F", 5000),))
    sections = (Section("A", 1), Section("B", 1), Section("F", 1))
    market = Market(sections, (ann, student("Ben", A=1), student("Cy", B=1)))
    found = [compare(market, {"A": 0, "B": 1}, "rsd", samples=30, seed=seed).evidence for seed in range(40)]
    assert all(evidence.utility.margin for evidence in found)
    assert sum(evidence.shows_gain("utility") for evidence in found) <= 5
    assert sum(abs(evidence.utility.mean) <= evidence.utility.margin for evidence in found) >= 35


def test_an_unwanted_section_is_worth_nothing_and_pairs_stay_true():
    ann = replace(student("Ann", 3, A=10, B=5), pairs=(Pair("A", "B", 2000),))
    market = Market((Section("A", 1), Section("B", 1), Section("X", 1)), (ann,))
    found = compare(market, {"X": 99_000, "A": 1}, "contested", samples=2)
    assert (found.evidence.truthful_mean, found.evidence.reported_mean) == (17, 17)
    assert found.chances() == {"A": (1, 1), "B": (1, 1), "X": (0, 1)}


@pytest.mark.parametrize("uncertainty", ["randomness", "population"])
def test_identical_reports_give_exactly_zero(uncertainty):
    found = compare(DRAFT, {"HOT": 9000}, "contested", uncertainty, samples=10)
    assert (found.weights, found.evidence.utility) == ({}, (0, 0, 1, 1))


def test_samples_that_do_not_clear_are_counted():
    found = compare(DRAFT, {"HOT": 1}, "contested", samples=6, time_limit=0, beta=0)  # Equal budgets.
    assert found.evidence.samples == 6
    assert found.clearing_note.startswith("6 of 6 lotteries did not clear (6 ran out of time)")


def test_truthful_runs_are_made_once_for_every_student_and_report(runs):
    explorer = Explorer(DRAFT, Settings())
    for name, weight in (("Ann", 1), ("Ann", 2), ("Ben", 1)):
        explorer.compare(explorer.experiment("hbs", "randomness"), name, {"HOT": weight}, 10)
    assert (sum(not trial.reports for trial in runs), len(runs)) == (10, 40)


def test_a_stopped_run_is_never_kept():
    explorer, job = Explorer(DRAFT, Settings(seed=3)), Job()
    experiment = explorer.experiment("contested", "randomness")
    with pytest.raises(Stopped):
        explorer.compare(experiment, "Ann", {}, 20, job, report=lambda so_far: job.stop())
    assert explorer.compare(experiment, "Ann", {}, 20).not_cleared == 0


def test_usual_prices_are_medians_of_real_runs():
    explorer = Explorer(DRAFT, Settings(seed=3))
    assert explorer.usual_prices() == {}
    explorer.learn_prices(Job())
    prices = sorted(solve(DRAFT, Settings(seed=seed)).prices["HOT"] for seed in explorer.seeds(11))
    assert explorer.usual_prices() == {"SAFE": 0, "HOT": prices[5]}
