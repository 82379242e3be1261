"""Students with the same bids, limits, quotas and base budget can hold each other's schedules."""

from collections import defaultdict

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import Ints


def find_twins(exchange: Exchange) -> list[Ints]:
    """Each group of two or more, luckiest first."""
    market, groups = exchange.packed.market, defaultdict(list)
    named = {name for quota in market.quotas for name in quota.students}
    for number in exchange.luckiest_first.tolist():
        student = exchange.packed.students[number]
        wishes = frozenset(student.bids.items()), student.pairs, student.fixed
        standing = student.groups, student.completed, student.id in named and student.id
        groups[wishes, standing, student.budget, market.rules_of(student)].append(number)
    return [np.array(group) for group in groups.values() if len(group) > 1]


def sort_twins(exchange: Exchange, twins: list[Ints]) -> None:
    """Hand whole pools round so that the luckier twin holds the better choice."""
    if not twins:
        return
    pools, source = exchange.pools, exchange.everyone.copy()
    merit = pools.merit[exchange.everyone, pools.choice]
    for group in twins:
        source[group] = group[np.argsort(-merit[group], kind="stable")]
    moved = np.flatnonzero(source != exchange.everyone)
    for array in (
        pools.size,
        pools.ranking,
        pools.merit,
        pools.cost,
        pools.used,
        pools.schedules,
        pools.choice,
    ):
        array[moved] = array[source[moved]]
    pools.refreshed_at[moved] = -1
