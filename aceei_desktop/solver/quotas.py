"""Quotas as goods, which are numbered after the sections."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.market.model import Market, QuotaLimit, Student
from aceei_desktop.solver.kernels.arrays import Indices, Ints, ints
from aceei_desktop.support.errors import InputError

MOST_GOODS = (1 << 16) - 1


def binding_quotas(market: Market) -> list[QuotaLimit]:
    """A quota with a seat for every seat of its sections needs no price."""
    binding = [
        quota
        for quota in market.quota_limits
        if quota.students and quota.seats < sum(market.section(s).capacity for s in quota.sections)
    ]
    if len(binding) > (most := MOST_GOODS - len(market.sections)):
        raise InputError(
            f"The Quotas sheet sets {len(binding):,} limits, counting each combination of reservations, "
            f"and the most is {most:,}. Reserve the same sections for fewer groups."
        )
    return binding


def seats_left(quotas: Sequence[QuotaLimit], students: Sequence[Student]) -> list[int]:
    seated = [student for student in students if student.fixed] if quotas else []
    return [max(0, quota.seats - sum(quota.used_by(s.id, s.fixed) for s in seated)) for quota in quotas]


def quotas_by_bid(
    quotas: Sequence[QuotaLimit],
    number: Mapping[str, int],
    students: Sequence[Student],
    section: Indices,
    owner: Ints,
) -> NDArray[np.uint16]:
    """See `Bids.quotas`. `section` and `owner` are by bid."""
    by_section = np.argsort(section, kind="stable")
    first = np.searchsorted(section[by_section], np.arange(len(number) + 1))
    is_counted = {own: np.array([s.id in own for s in students]) for own in {q.students for q in quotas}}
    counts, entries = ints(len(section)), []
    for quota in quotas:
        covered = np.concatenate(
            [by_section[first[number[s]] : first[number[s] + 1]] for s in quota.sections]
        )
        counted = covered[is_counted[quota.students][owner[covered]]]
        entries.append((counted, counts[counted]))
        counts[counted] += 1
    table = np.full((len(section), counts.max(initial=0)), len(number) + len(quotas), np.uint16)
    for good, places in enumerate(entries, len(number)):
        table[places] = good
    return table


def repeated_quotas(table: NDArray[np.uint16], padding: int) -> list[int]:
    """Those that more than one of these bids counts toward."""
    return sorted(good for good, count in Counter(table[table != padding].tolist()).items() if count > 1)
