import random
from collections import Counter
from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit, bundles
from aceei_desktop.analysis.audit.ledger import check_validity
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Placement
from aceei_desktop.market.model import Market, Quota, Rule, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from aceei_desktop.support.jobs import Job, Stopped
from tests.analysis.results import allocation_of, priced_at_random
from tests.truth import all_schedules, best_merit, on_offer, random_market, random_school, seat_prices

MONDAY = (Meeting(0, 540, 600),)
HIGH, LOW = 1_025_000_000, 1_020_000_000
MARKET = Market(
    (
        Section("Art", 1, meetings=MONDAY),
        Section("Law", 3, meetings=MONDAY),
        Section("Gym", 3),
        Section("Zen", 3),
        Section("Lab", 3, open_to=("senior",)),
    ),
    (
        Student("ann", max_courses=2, bids={"Art": 9, "Law": 5, "Gym": 2, "Zen": 1, "Lab": 8}),
        Student("bob", bids={"Art": 9, "Law": 5}, fixed=("Gym",)),
    ),
)
GOOD = allocation_of(
    {"Art": HIGH, "Law": 0, "Gym": 0, "Zen": 0, "Lab": 0},
    {"ann": Placement(HIGH, HIGH, ("Art", "Gym")), "bob": Placement(LOW, LOW, ("Gym", "Law"))},
)


def changed(allocation=GOOD, prices=(), **students):
    placements = {name: replace(p, **students.get(name, {})) for name, p in allocation.students.items()}
    return replace(allocation, prices={**allocation.prices, **dict(prices)}, students=placements)


ENVIOUS = changed(
    ann={"budget": LOW, "sections": ("Gym", "Law")}, bob={"budget": HIGH, "sections": ("Art", "Gym")}
)


def findings(violations):
    return [(violation.kind, violation.students, violation.sections) for violation in violations]


def test_an_equilibrium_passes():
    report = audit(MARKET, GOOD)
    assert (report.passed, report.shortfalls, report.summary) == (True, (), "Audit passed.")
    assert [check.name for check in report.checks if check.verdict != "Holds"] == [
        "Initial budgets are the seed's draws"
    ]


def test_an_empty_market_passes():
    assert audit(Market((), ()), allocation_of({}, {})).passed


@pytest.mark.parametrize(
    ("broken", "expected"),
    [
        (changed(prices={"Zen": -1}), ("negative price", (), ("Zen",))),
        (changed(prices={"Zen": 1}), ("empty priced seats", (), ("Zen",))),
        (changed(prices={"Ufo": 0}), ("unknown section", (), ("Ufo",))),
        (changed(bob={"sections": ("Gym", "Law", "Ufo")}), ("unknown section", ("bob",), ("Ufo",))),
        (replace(GOOD, students={"ann": GOOD.students["ann"]}), ("missing student", ("bob",), ())),
        (
            replace(GOOD, students={**GOOD.students, "eve": Placement(LOW, LOW, ())}),
            ("unknown student", ("eve",), ()),
        ),
        (
            replace(GOOD, prices={name: price for name, price in GOOD.prices.items() if name != "Zen"}),
            ("missing section", (), ("Zen",)),
        ),
        (
            changed(bob={"budget": HIGH, "sections": ("Art", "Gym")}),
            ("over capacity", ("ann", "bob"), ("Art",)),
        ),
        (changed(ann={"initial_budget": 1_030_000_001}), ("initial budget", ("ann",), ())),
        (changed(bob={"initial_budget": 1_009_999_999, "budget": TICKS}), ("initial budget", ("bob",), ())),
        (changed(ann={"budget": HIGH + 10_000_001}), ("final budget", ("ann",), ())),
        (changed(bob={"budget": LOW - 10_000_001}), ("final budget", ("bob",), ())),
        (changed(ann={"budget": HIGH - 1}), ("unaffordable", ("ann",), ("Art", "Gym"))),
        (changed(ann={"sections": ("Art", "Zen")}), ("not optimal", ("ann",), ("Art", "Gym"))),
        (changed(bob={"budget": HIGH}), ("not optimal", ("bob",), ("Art", "Gym"))),
        (changed(ann={"sections": ("Art", "Law")}), ("invalid schedule", ("ann",), ("Art", "Law"))),
        (changed(ann={"sections": ("Art", "Lab")}), ("invalid schedule", ("ann",), ("Lab",))),
        (
            changed(ann={"sections": ("Art", "Gym", "Zen")}),
            ("invalid schedule", ("ann",), ("Art", "Gym", "Zen")),
        ),
        (changed(bob={"sections": ("Law",)}), ("invalid schedule", ("bob",), ("Gym",))),
        (changed(bob={"sections": ("Gym", "Law", "Zen")}), ("invalid schedule", ("bob",), ("Zen",))),
        (changed(bob={"sections": ("Gym", "Gym", "Law")}), ("invalid schedule", ("bob",), ("Gym",))),
        (ENVIOUS, ("envy", ("ann", "bob"), ("Art", "Gym"))),
    ],
)
def test_each_way_of_breaking_a_result_is_named(broken, expected):
    report = audit(MARKET, broken)
    assert findings(report.violations) == [expected]
    assert not report.passed
    assert report.summary == f"Audit failed: 1 violation ({expected[0]})."
    assert [check.verdict for check in report.checks].count("Failed: 1 case") == 1


def test_validity_agrees_with_the_definition_on_any_set_of_sections():
    verdicts = Counter()
    for seed in range(150):
        rng, market = random.Random(seed), random_school(seed)
        for student in market.students:
            for schedule in list(all_schedules(market, student))[-3:]:
                near = tuple({*schedule} ^ {rng.choice(market.sections).id})
                is_valid = schedules.is_valid(market, student, near)
                assert is_valid == (not list(check_validity(market, student, near)))
                verdicts[is_valid] += 1
    assert min(verdicts[True], verdicts[False]) > 100


@pytest.mark.parametrize(
    ("seats", "quota_prices", "expected"),
    [
        (2, {}, []),
        (1, {"Q": 0}, ["over quota"]),
        (3, {"Q": 1}, ["unused priced quota", "unaffordable"]),
        (2, {"Q": -1}, ["negative price"]),
        (2, {"R": 0}, ["unknown quota"]),
    ],
)
def test_a_quota_is_checked_as_a_good(seats, quota_prices, expected):
    market = replace(MARKET, quotas=(Quota("Q", "at most", seats, ("Art", "Law")),))
    found = audit(market, replace(GOOD, quota_prices=quota_prices)).violations
    assert {violation.kind for violation in found} == set(expected)


def test_absurd_amounts_fail_without_overflowing():
    report = audit(MARKET, changed(prices={"Art": 10**30, "Law": -(10**30)}, bob={"budget": 10**40}))
    assert {"negative price", "final budget", "unaffordable"} <= {found.kind for found in report.violations}


def test_meeting_requirements_beats_any_utility():
    market = replace(MARKET, rules=(Rule("at least", 1, "courses", ("Zen",), ("ann",)),))
    violation = audit(market, GOOD).violations[0]
    assert violation.message == "ann can afford Art and Zen, which would meet their requirements."


def test_free_sections_count_only_in_contested_envy():
    """Bob's Gym is fixed, so Art alone is all that Ann could take from him."""
    ann = replace(MARKET.students[0], bids={"Art": 6, "Law": 5, "Gym": 2})
    market = MARKET.with_students((ann, MARKET.students[1]))
    verdicts = {
        envy: audit(market, replace(ENVIOUS, settings=Settings(seed=1, envy=envy))).passed
        for envy in ("contested", "classic", "none")
    }
    assert verdicts == {"contested": False, "classic": True, "none": True}


def test_a_label_of_not_cleared_admits_empty_seats_envy_and_less_than_the_best():
    stopped = replace(changed(ENVIOUS, prices={"Zen": 1}), ending="stopped")
    report = audit(MARKET, stopped)
    assert report.passed
    assert [shortfall.kind for shortfall in report.shortfalls] == ["empty priced seats", "envy"]
    assert report.summary == (
        "Audit passed, as a result that is not cleared. "
        "It has 1 priced section with empty seats and 1 student with envy of one who drew less (ann)."
    )
    poorer = audit(MARKET, replace(changed(ann={"sections": ("Art",)}), ending="stopped"))
    assert poorer.summary.endswith("It has 1 student with less than their budget could buy (ann).")
    overfull = changed(stopped, ann={"sections": ("Art", "Gym")})
    assert [found.kind for found in audit(MARKET, overfull).violations] == ["over capacity", "unaffordable"]


def test_backfill_says_what_it_gave_up():
    over_budget = changed(
        ann={"initial_budget": LOW + 1, "budget": LOW + 1},
    )
    backfilled = replace(over_budget, settings=Settings(seed=1, algorithm="tabu", backfill=True))
    report = audit(MARKET, replace(backfilled, ending="stalled"))
    assert report.passed
    assert "Backfill gives up" in report.summary
    assert ("Every schedule is within its budget", "Given up by backfill: 1 case") in report.checks
    assert not audit(MARKET, backfilled).passed


def test_redrawing_verifies_the_seed():
    market = random_market(3)
    allocation = priced_at_random(market, 3)
    for seed, expected in ((3, 0), (4, len(market.students))):
        report = audit(market, replace(allocation, settings=Settings(seed=seed)), redraw=True)
        assert sum(violation.kind == "lottery" for violation in report.violations) == expected


def test_it_can_be_stopped():
    job = Job()
    job.stop()
    with pytest.raises(Stopped):
        audit(MARKET, GOOD, job)


@pytest.mark.parametrize("draw_market", [random_market, random_school])
@pytest.mark.parametrize("envy", ["classic", "contested"])
def test_optimality_and_envy_agree_with_brute_force(envy, draw_market, monkeypatch):
    monkeypatch.setattr(bundles, "FEW_BUNDLES", 0)
    seen = set()
    for seed in range(50 if draw_market is random_school else 80):
        rng, market = random.Random(seed), draw_market(seed)
        start = priced_at_random(market, seed)
        placements = {}
        for student in market.students:
            budget = rng.choice([TICKS // 3, TICKS])
            options = list(all_schedules(market, student))
            if rng.random() < 0.7:
                prices = seat_prices(market, student, start.prices, start.quota_prices)
                options = [s for s in options if schedules.cost(student, s, prices) <= budget]
                options = [max(options, key=lambda s, who=student: schedules.merit(market, who, s))]
            placements[student.id] = Placement(rng.choice([LOW, HIGH]), budget, rng.choice(options))
        allocation = replace(start, students=placements, settings=Settings(seed=seed, envy=envy))

        found = {
            (violation.kind, violation.students[0], frozenset(violation.students[1:]))
            for violation in audit(market, replace(allocation, ending="cleared")).violations
            if violation.kind in ("envy", "not optimal", "invalid schedule")
        }
        assert found == set(true_findings(market, allocation))
        seen |= {kind for kind, *_ in found}
    assert seen == {"envy", "not optimal"}


def true_findings(market, allocation):
    settings, placed = allocation.settings, allocation.students
    prices, quota_prices = allocation.prices, allocation.quota_prices
    rank = {name: (placed[name].initial_budget, lottery.draw(settings.seed, name)) for name in placed}
    for student in market.students:
        merit = schedules.merit(market, student, placed[student.id].sections)
        if best_merit(market, student, prices, placed[student.id].budget, None, quota_prices) > merit:
            yield "not optimal", student.id, frozenset()
        envied = frozenset(
            other.id
            for other in market.students
            if rank[other.id] < rank[student.id]
            and best_merit(
                market,
                student,
                among=on_offer(
                    market, student, other, placed[other.id].sections, prices, quota_prices, settings.envy
                ),
            )
            > merit
        )
        if envied:
            yield "envy", student.id, envied
