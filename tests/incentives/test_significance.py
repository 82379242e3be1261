import math
import random

import pytest

from aceei_desktop.incentives.misreport import Score
from aceei_desktop.incentives.significance import estimate, weigh
from aceei_desktop.incentives.t_distribution import critical_value, upper_tail
from aceei_desktop.incentives.wording import sentence


@pytest.mark.parametrize(
    ("freedom", "tail", "published"),
    [
        *((1, 0.05, 6.314), (1, 0.025, 12.706), (2, 0.025, 4.303), (4, 0.025, 2.776), (5, 0.001, 5.893)),
        *((10, 0.05, 1.812), (10, 0.25, 0.700), (30, 0.005, 2.750), (32, 0.05, 1.694), (99, 0.025, 1.984)),
        *((120, 0.0005, 3.373), (9999, 0.025, 1.960), (9999, 0.05, 1.645)),
    ],
)
def test_critical_values_match_the_published_table(freedom, tail, published):
    assert critical_value(tail, freedom) == pytest.approx(published, abs=0.0005)


@pytest.mark.parametrize("t", [-40, -1.3, 0, 1e-9, 0.2, 1, 1.7, 3, 500])
def test_tails_match_the_closed_forms(t):
    assert upper_tail(t, 1) == pytest.approx(0.5 - math.atan(t) / math.pi, rel=1e-9)
    assert upper_tail(t, 2) == pytest.approx(0.5 - t / (2 * math.sqrt(2 + t * t)), rel=1e-9)


def test_students_own_sleep_data_give_the_known_result():
    found = estimate([12, 24, 13, 13, 0, 10, 18, 8, 46, 14], scale=10)
    assert found.mean == pytest.approx(1.58)
    assert found.interval == pytest.approx((0.7001, 2.4599), abs=1e-4)
    assert found.p_gain == pytest.approx(2**-9)  # The t-test's own 0.001416 is below the floor.
    assert upper_tail(4.0621, 9) == pytest.approx(0.002833 / 2, rel=1e-3)


def test_p_values_are_the_t_tests_above_the_floor():
    found = estimate([3, -1, 2, 4, -2, 0])  # Mean 1, standard deviation sqrt(5.6).
    assert found.p_gain == pytest.approx(upper_tail(1 / math.sqrt(5.6 / 6), 5))
    assert found.p_gain + found.p_loss == pytest.approx(1)


@pytest.mark.parametrize(
    ("differences", "expected"),
    [
        ([0] * 50, (0, 0, 1, 1)),
        ([7] * 3, (7, 0, 1 / 8, 1)),
        ([-7] * 10, (-7, 0, 1, 1 / 1024)),
        ([7], (7, None, 0.5, 1)),
    ],
)
def test_zero_variance(differences, expected):
    assert estimate(differences) == expected


def test_three_lucky_lotteries_are_not_significant():
    assert estimate([5] * 3 + [0] * 97).p_gain == 1 / 8


@pytest.mark.parametrize(
    ("values", "chances", "least", "most"),
    [
        ((-30, -10, 10, 30), (1, 1, 1, 1), 0.035, 0.065),
        ((-50, 0, 50), (1, 8, 1), 0.035, 0.065),
        ((-50, 0, 50), (1, 48, 1), 0, 0.065),
        ((-30, 0, 10), (1, 4, 3), 0.035, 0.085),  # Rare large losses are the test's known weak spot.
    ],
)
def test_false_positives_and_coverage_by_simulation(values, chances, least, most):
    dice = random.Random(1)
    found = [estimate(dice.choices(values, chances, k=100)) for _ in range(2000)]
    assert least <= sum(each.p_gain < 0.05 for each in found) / 2000 <= most
    assert 0.93 <= sum(abs(each.mean) <= each.margin for each in found) / 2000 <= 0.975


@pytest.mark.parametrize(
    ("reported", "expected"),
    [
        ([Score(1, 11_000), Score(1, 9_000)] * 50, "No reliable gain in 100 lotteries."),
        ([Score(1, 12_000), Score(1, 10_000)] * 50, "A reliable gain in 100 lotteries: +1.00 (+10.0%) on"),
        ([Score(1, 8_000)] * 100, "A reliable loss in 100 lotteries: -2.00 (-20.0%) on average."),
        ([Score(0, 20_000)] * 100, "A reliable loss in 100 lotteries: requirements are met less often (0 "),
        (
            [Score(0, 20_000)] + [Score(1, 20_000)] * 99,
            "No reliable gain in 100 lotteries: more utility, but",
        ),
        ([Score(1, 20_000)] * 5 + [Score(1, 10_000)] * 95, "Weak signs of a gain in 100 lotteries"),
    ],
)
def test_the_sentence(reported, expected):
    assert sentence(weigh([Score(1, 10_000)] * 100, reported)).startswith(expected)


def test_requirements_are_never_a_bonus_in_a_mean():
    evidence = weigh([Score(0, 0)] * 20, [Score(1, 0)] * 20)
    assert (evidence.reported_mean, evidence.percent_gain, evidence.chances_met) == (0, None, (0, 1))
    assert evidence.shows_gain("requirements") and not evidence.shows_gain("utility")
