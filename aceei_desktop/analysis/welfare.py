"""Social welfare as in the paper's appendix: each student counts in proportion to their base budget."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import WEIGHT_SCALE

ZERO_UTILITY_NOTE = (
    "Both welfare figures weigh each student by their base budget. One utility of zero would make Nash "
    "welfare zero, so students with a utility of zero or less are left out of it and counted beside it."
)


@dataclass(frozen=True, slots=True)
class Welfare:
    """In the unit of the bids. `nash` leaves out the `zero_utility` students; `total` is the plain sum."""

    utilitarian: float
    nash: float
    zero_utility: int
    total: float


def welfare(
    market: Market, held: Mapping[str, Collection[str]], students: Iterable[Student] | None = None
) -> Welfare:
    """Of all the market's students, or of those given."""
    scored = [
        (float(student.budget), schedules.utility(student, held[student.id]) / WEIGHT_SCALE)
        for student in (market.students if students is None else students)
    ]
    logs = [(budget, math.log(utility)) for budget, utility in scored if utility > 0]
    return Welfare(
        utilitarian=_weighted_mean(scored) if scored else 0.0,
        nash=math.exp(_weighted_mean(logs)) if logs else 0.0,
        zero_utility=len(scored) - len(logs),
        total=math.fsum(utility for _, utility in scored),
    )


def _weighted_mean(weighted: list[tuple[float, float]]) -> float:
    return math.fsum(weight * value for weight, value in weighted) / math.fsum(w for w, _ in weighted)
