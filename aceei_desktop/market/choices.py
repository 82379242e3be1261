"""Bids as the school asked for them: a 1st choice, a 2nd, and so on."""

from collections import defaultdict
from itertools import pairwise

from aceei_desktop.market.model import Market, Student


def choice_lists(market: Market, student: Student) -> dict[str, list[str]]:
    """The student's bids, best first, by period. Bids are one list, named "", unless each has one period.

    A list is by period only for a student who may take a course in every period that they bid in, and
    whose weights are not those of one ranking.
    """
    ordered = sorted(student.bids, key=lambda bid: (-student.bids[bid], bid))
    by_period = defaultdict(list)
    for bid in ordered:
        by_period[market.section(bid).periods].append(bid)
    has_room = student.max_courses is None or student.max_courses >= len(by_period)
    steps = {student.bids[better] - student.bids[worse] for better, worse in pairwise(ordered)}
    is_one_ranking = len(by_period) > 1 and len(steps) == 1 and 0 not in steps
    if has_room and not is_one_ranking and all(len(periods) == 1 for periods in by_period):
        return {periods[0]: bids for periods, bids in by_period.items()}
    return {"": ordered} if ordered else {}


def choice_ranks(market: Market, student: Student) -> dict[str, int]:
    """Each bid's place in its list, from 1. Equal weights share a place, and leave no gap."""
    ranks: dict[str, int] = {}
    for bids in choice_lists(market, student).values():
        weights = dict.fromkeys(student.bids[bid] for bid in bids)
        places = {weight: place for place, weight in enumerate(weights, 1)}
        ranks |= {bid: places[student.bids[bid]] for bid in bids}
    return ranks
