import random
from collections import Counter

import pytest

from aceei_desktop.incentives import climbing
from aceei_desktop.incentives.experiment import derived_seeds
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.incentives.misreport import Score
from aceei_desktop.incentives.scoring import Scored, Scorer
from aceei_desktop.incentives.search import find_manipulation
from aceei_desktop.incentives.search_story import conclusion
from aceei_desktop.incentives.validation import is_significant, validate
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import MAX_WEIGHT
from aceei_desktop.support.jobs import Job
from tests.incentives.markets import DRAFT, ONE_EACH, experiment, needing_credits
from tests.truth import random_market


class Scripted:
    """Stands in for a Scorer, with scores that a test chooses."""

    def __init__(self, score_of):
        self.experiment, self.trials, self._score_of = experiment(DRAFT), [], score_of

    def score(self, trials):
        self.trials += trials
        return [Scored(True, {n: self._score_of(t.seed, w) for n, w in t.reports.items()}) for t in trials]


def test_finds_the_drafts_manipulation_and_validates_it():
    reports = []
    search = find_manipulation(experiment(DRAFT), "Ann", 1, report=reports.append, method="paper")
    bids = {**search.student.bids, **search.weights}
    assert search.is_significant and bids["HOT"] > bids["SAFE"]
    assert [step.eta for step in search.path] == [0, 16_000, 16_000, 800, 40, 2]
    assert [stage.evidence.samples for stage in search.stages] == [33, 100, 100]
    assert search.stages[-1].evidence.utility.mean == pytest.approx(3, abs=1.3)
    assert conclusion(search).startswith("Found a manipulation")
    assert {len(report.path) for report in reports} >= set(range(1, 7))


@pytest.mark.parametrize("mechanism", ["hbs", "rsd"])
@pytest.mark.parametrize("method", ["race", "paper"])
def test_finds_nothing_where_truth_is_dominant(mechanism, method):
    search = find_manipulation(experiment(ONE_EACH, mechanism), "Ann", 1, method=method)
    assert (search.weights, search.stages, search.is_significant) == ({}, (), False)


@pytest.mark.parametrize("seed", range(12))
def test_serial_dictatorship_is_never_manipulated(seed):
    market = random_market(seed)
    paths = climbing.climb(Scorer(experiment(market, "rsd"), Job()), ["S0", "S1"], range(5), batch=2)
    assert [path[-1].weights for path in paths.values()] == [{}, {}]


def test_utility_bought_with_requirements_is_not_sought_or_accepted():
    trade = Scripted(lambda seed, weights: Score(0, 9000) if weights else Score(1, 1000))
    assert climbing.climb(trade, ["Ann"], range(5))["Ann"][-1].weights == {}
    assert [stage.passed for stage in validate(trade, "Ann", {"HOT": 1}, 1)] == [False]


def test_a_report_that_wins_requirements_is_a_gain_even_at_less_utility():
    search = find_manipulation(experiment(needing_credits(big_weight=4, fun_weight=5)), "Ann", 1)
    last = search.stages[-1]
    assert search.is_significant and (last.measure, last.evidence.utility.mean) == ("requirements", -1)
    assert "meets the requirements more often" in conclusion(search)


def test_weights_stay_within_bounds_however_far_the_climb_goes():
    def apart(seed, weights):
        return Score(0, weights.get("HOT", 9000) - weights.get("SAFE", 10_000))

    assert climbing.climb(Scripted(apart), ["Ann"], range(5))["Ann"][-1].weights == {
        "HOT": MAX_WEIGHT,
        "SAFE": 1,
    }


def test_a_move_changes_one_weight_by_eta_and_is_tried_on_five_lotteries():
    scorer = Scripted(lambda seed, weights: Score(0, 0))
    climbing.climb(scorer, ["Ben"], range(5))
    tried = Counter(trial.reports["Ben"].get("HOT") for trial in scorer.trials)
    assert tried == dict.fromkeys([None, 80_000_000, 1, 4_000_000, 6, 200_000, 125, 10_000, 2500], 5)


def test_batches_share_allocations_but_estimates_on_the_path_are_made_alone():
    scorer = Scripted(lambda seed, weights: Score(0, min(weights.get("HOT", 0), 6000)))
    paths = climbing.climb(scorer, ["Ann", "Ben", "Cy"], range(5), batch=2)
    deviating = [trial.reports for trial in scorer.trials if any(trial.reports.values())]
    assert {frozenset(reports) for reports in deviating if len(reports) > 1} == {
        frozenset(pair) for pair in (("Ann", "Ben"), ("Ann", "Cy"), ("Ben", "Cy"))
    }
    assert all(deviating.count({name: path[-1].weights}) >= 5 for name, path in paths.items())


def test_search_validation_and_explorer_share_no_lottery():
    scorer = Scripted(lambda seed, weights: Score(1, seed % 7 + 5 * bool(weights)))
    stages = validate(scorer, "Ann", {"HOT": 1}, 1)
    earlier, last = ({trial.seed for trial in part} for part in (scorer.trials[:-200], scorer.trials[-200:]))
    others = {*derived_seeds(1, "search", 5), *Explorer(DRAFT, Settings(seed=1)).seeds(100)}
    assert is_significant(stages) and (len(earlier), len(last), len(earlier | last | others)) == (
        100,
        100,
        305,
    )


def test_pure_noise_passes_the_stages_as_seldom_as_stated():
    dice = random.Random(1)
    noise = Scripted(lambda seed, weights: Score(1, dice.randrange(1000)))
    runs = [validate(noise, "Ann", {"HOT": 1}, 1) for _ in range(300)]
    assert 0.4 < sum(len(stages) > 1 for stages in runs) / 300 < 0.6
    assert 0 < sum(len(stages) > 2 for stages in runs) / 300 <= 0.08
    assert sum(map(is_significant, runs)) <= 2


def test_a_gain_beyond_doubt_ends_the_checks_only_where_that_is_allowed():
    sure = Scripted(lambda seed, weights: Score(1, 9 if weights else 1))
    runs = [validate(sure, "Ann", {"HOT": 1}, 1, may_end_from=stage) for stage in (0, 1, 3)]
    assert [len(stages) for stages in runs] == [1, 2, 3] and all(map(is_significant, runs))
    faint = Scripted(lambda seed, weights: Score(1, int(bool(weights) and seed % 12 == 0)))
    assert len(validate(faint, "Ann", {"HOT": 1}, 1, may_end_from=0)) > 1
