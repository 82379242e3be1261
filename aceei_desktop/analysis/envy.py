"""Who would rather have another student's sections, whatever the lottery said."""

from bisect import bisect_right
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from aceei_desktop.analysis.audit.bundles import Bundles
from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.choices import Choices, Merit
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Schedules


class Degree(IntEnum):
    """Envy is beyond one course if it remains whichever one course is taken from the other student."""

    NONE = 0
    ONE_COURSE = 1
    BEYOND_ONE_COURSE = 2


class Envy(NamedTuple):
    """The worst toward a peer, whose base budget is no greater, and the worst toward anyone."""

    of_peers: Degree
    of_anyone: Degree


def envy_by_student(market: Market, held: Schedules, job: Job | None = None) -> dict[str, Envy]:
    job, catalogue = job or Job(), Catalogue(market)
    poorest_first = sorted(market.students, key=lambda student: student.budget)
    budgets = [student.budget for student in poorest_first]
    peer_counts = {budget: bisect_right(budgets, budget) for budget in set(budgets)}
    bundles = Bundles(catalogue, poorest_first, held)
    found = {}
    for done, student in enumerate(market.students):
        job.advance(done, len(market.students))
        # A wish to drop one's own sections, as a draft can leave, is not envy.
        merit = max(schedules.merit(market, student, own) for own in (held[student.id], student.fixed))
        choices = Choices(catalogue, student, job=job)
        found[student.id] = _envy(choices, merit, bundles, peer_counts[student.budget])
    return found


def _envy(choices: Choices, merit: Merit, bundles: Bundles, peer_count: int) -> Envy:
    weights = dict(zip(choices.options, choices.gains.tolist(), strict=False))
    pair_bonus = sum(max(gain, 0) for gain in choices.gains[len(weights) :].tolist())
    toward, needs = choices.requirements()
    requirements = [
        (dict(zip(choices.options, counts, strict=True)), need)
        for counts, need in zip(toward.tolist(), needs.tolist(), strict=True)
    ]

    @cache
    def has_better(sections: frozenset[str]) -> bool:
        most = choices.fixed_utility + pair_bonus + sum(max(weights[section], 0) for section in sections)
        could_meet = all(
            sum(counts[section] for section in sections) >= need for counts, need in requirements
        )
        return (could_meet, most) > merit and choices.best(beating=merit, among=sections) is not None

    def outlasts_any_loss(sections: frozenset[str]) -> bool:
        return all(has_better(sections - {one}) for one in sorted(sections, key=lambda s: -weights[s]))

    of_peers = worst = Degree.NONE
    for bundle in bundles.tempting(choices, merit):  # Peers' bundles come first.
        sections = bundles.on_offer(bundle, choices)
        if worst == Degree.NONE and has_better(sections):
            worst = Degree.ONE_COURSE
        if worst == Degree.ONE_COURSE and len(sections) > 1 and outlasts_any_loss(sections):
            worst = Degree.BEYOND_ONE_COURSE
        if bundles.holders[bundle][0] < peer_count:
            of_peers = worst
        if worst == Degree.BEYOND_ONE_COURSE:
            break
    return Envy(of_peers, worst)
