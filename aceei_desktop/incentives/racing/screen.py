"""Sorts reports with no solve, by what they would buy at the truthful runs' prices.

At fixed prices and budget the truth is best. A report can gain only by moving a price or the budget, so it
is judged by what it would cost if neither moved, against what it would win if the budget stretched.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import cache, partial

from aceei_desktop.incentives.misreport import reporting, true_score, wanted_part
from aceei_desktop.incentives.racing.reports import Report
from aceei_desktop.incentives.racing.survey import Prospect, Schedule, Survey
from aceei_desktop.support.jobs import Job

RUNS = 16


def screen(
    survey: Survey, prospects: Mapping[str, Prospect], reports: Mapping[str, Sequence[Report]], job: Job
) -> dict[str, tuple[list[Report], list[Report]]]:
    """By student: the promising reports, then the rest, each in their given order.

    Of those of one kind that would buy just the same, only the first is promising.
    """
    market = survey.market
    sorted_out: dict[str, tuple[list[Report], list[Report]]] = {name: ([], []) for name in reports}
    seen: set[Hashable] = set()
    scorers = {name: cache(partial(true_score, market, prospects[name].student)) for name in reports}

    def worth(name: str, report: Report, bought: Sequence[Schedule]) -> float:
        prospect = prospects[name]
        parts = {held: wanted_part(market, prospect.student, report.weights, held) for held in set(bought)}
        return sum(prospect.worth(scorers[name](parts[held])) for held in bought)

    for place in range(max(map(len, reports.values()), default=0)):
        job.check()
        tried = {name: own[place] for name, own in reports.items() if place < len(own)}
        bidders = [reporting(prospects[name].student, report.weights) for name, report in tried.items()]
        plain, stretched = (survey.demands(bidders, RUNS, stretched=way) for way in (False, True))
        for name, report in tried.items():
            truth = sum(map(prospects[name].worth, prospects[name].scores[:RUNS]))
            cost, prize = (
                truth - worth(name, report, plain[name]),
                worth(name, report, stretched[name]) - truth,
            )
            effect = name, report.kind, *plain[name], *stretched[name]
            is_promising = (prize > cost or cost <= 0 <= prize) and effect not in seen
            seen.add(effect)
            sorted_out[name][not is_promising].append(report)
    return sorted_out
