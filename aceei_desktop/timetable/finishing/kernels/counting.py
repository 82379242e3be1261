"""What a schedule in the making adds up to."""

from aceei_desktop.support.jit import inner_kernel
from aceei_desktop.timetable.finishing.kernels.arrays import (
    GAINED,
    Costs,
    Options,
    Rules,
    Workspace,
)


@inner_kernel
def clashes(rules: Rules, options: Options, section: int, depth: int, work: Workspace) -> bool:
    for option in work.path[:depth]:
        if option >= 0 and rules.clashes[section, options.section[option]]:
            return True
    return False


@inner_kernel
def pair_gain(rules: Rules, student: int, section: int, work: Workspace) -> int:
    gain = 0
    for at in range(rules.first_pair[student], rules.first_pair[student + 1]):
        for side in range(2):
            if rules.pair[at, side] == section and work.chosen[rules.pair[at, 1 - side]] >= 0:
                gain += rules.pair[at, 2]
    return gain


@inner_kernel
def add_to_rules(rules: Rules, student: int, section: int, sign: int, work: Workspace) -> None:
    first_rule = rules.first_rule[student]
    for at in range(rules.first_rule[student + 1] - first_rule):
        work.total[at] += sign * rules.counts[rules.kind[first_rule + at], section]


@inner_kernel
def least_cost(options: Options, costs: Costs, student: int, option: int, work: Workspace) -> float:
    section = options.section[option]
    return float(
        costs.option[option] + work.cost_moved[section] - costs.terms[student, GAINED] * work.hope[section]
    )


@inner_kernel
def seats_for(gap: int, size: int) -> int:
    if gap <= 0 or size == 0:
        return 0
    return gap if size == 1 else (gap + size - 1) // size
