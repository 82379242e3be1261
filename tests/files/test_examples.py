import pytest

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.markets import check_market
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.market import lottery
from aceei_desktop.market.settings import ENVY_RULES, Settings

# The rules under which each example's misreport pays.
PAYS_UNDER = (["none"], ["classic"], ["none", "classic", "contested"])


def compare(example, envy, algorithm, samples):
    explorer = Explorer(example.market, Settings(seed=1, algorithm=algorithm))
    return explorer.compare(
        explorer.experiment(envy, "randomness"), example.student, example.weights, samples
    )


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file_name)
def test_the_workbook_holds_the_market_without_a_warning(example):
    assert check_market(example.path) == (example.market, [])


@pytest.mark.parametrize(("algorithm", "samples"), [("auto", 200), ("fast", 20)])
@pytest.mark.parametrize("envy", ENVY_RULES)
@pytest.mark.parametrize("number", range(3))
def test_what_each_example_does_under_each_rule(number, envy, algorithm, samples):
    found = compare(EXAMPLES[number], envy, algorithm, samples)
    assert found.not_cleared == 0
    assert found.evidence.shows_gain("utility") == (envy in PAYS_UNDER[number])


@pytest.mark.parametrize("example", EXAMPLES[:2], ids=lambda example: example.file_name)
def test_contested_fairness_leaves_the_seat_to_the_lottery(example):
    for sample in compare(example, "contested", "auto", 20).samples:
        is_luckier = (
            max(["Alice", "Bob"], key=lambda name: lottery.draw(sample.seed, name)) == example.student
        )
        assert ("CS161" in sample.truthful.sections) == ("CS161" in sample.reported.sections) == is_luckier
