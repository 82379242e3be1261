"""Branch and bound over a student's groups of options, for the schedules that cost least.

It obeys what `market.schedules` defines, and never makes a student shorter than they are.
"""

import numpy as np

from aceei_desktop.support.jit import lean_kernel
from aceei_desktop.timetable.finishing.kernels.arrays import (
    GAINED,
    MISSING,
    UTILITY,
    Costs,
    Found,
    Ints,
    Options,
    Rules,
    Workspace,
)
from aceei_desktop.timetable.finishing.kernels.bounds import arrange, assess, bound, bundle, tabulate
from aceei_desktop.timetable.finishing.kernels.counting import (
    add_to_rules,
    clashes,
    pair_gain,
)
from aceei_desktop.timetable.finishing.kernels.links import links_hold


@lean_kernel
def search(
    rules: Rules,
    options: Options,
    costs: Costs,
    students: Ints,
    tolerance: float,
    node_limit: int,
    found: Found,
    work: Workspace,
) -> tuple[int, int, int]:
    """Each student's cheapest schedule, to within `tolerance`; if that is negative, all below the limit.

    Returns how many were found, the nodes visited, and how many students' searches were cut short.
    """
    count = nodes = cut = 0
    for student in students:
        held_utility, held_missing, held_cost, held_count = assess(rules, options, costs, student, work)
        was_met = held_missing == 0
        held_cost += costs.terms[student, MISSING] * max(held_missing, held_count == 0)
        groups = arrange(rules, options, costs, student, was_met and held_count > 0, work)
        bundle(rules, options, costs, student, groups, work)
        widest, overlap = tabulate(rules, options, costs, student, groups, work)
        limit = held_cost + costs.limit[student]
        may_outrank = options.protected != UTILITY and not was_met
        has_links = len(rules.first_member) > 1
        slot, visited, depth, size = count, 0, 0, 0
        work.cost[0], work.utility[0], work.may_drop[0], work.branch[0] = 0.0, 0, 1, -1
        while depth >= 0:
            branch = work.branch[depth]
            if branch < 0:
                visited += 1
                extra, missing, lost = bound(
                    rules, options, costs, student, depth, widest, overlap, held_utility, may_outrank, work
                )
                if depth == groups and size == 0:
                    extra += np.inf if held_count else costs.terms[student, MISSING] * (missing == 0)
                    missing = max(missing, 1)
                cost = work.cost[depth] + extra
                is_open = cost < limit and visited <= node_limit
                if is_open and has_links:
                    visited += size // 4
                    is_open = links_hold(rules, options, depth, groups, work)
                if is_open and depth == groups:
                    begin = found.first[slot]
                    if slot == len(found.student) or begin + size > len(found.option):
                        visited += node_limit
                    else:
                        for option in work.path[:groups]:
                            if option >= 0:
                                found.option[begin] = option
                                begin += 1
                        found.student[slot], found.missing[slot], found.lost[slot] = student, missing, lost
                        found.cost[slot], found.first[slot + 1] = cost - held_cost, begin
                        count = slot + 1
                        if tolerance < 0:
                            slot = count
                        else:
                            limit = cost - tolerance
                if not is_open or depth == groups:
                    depth -= 1
                    continue
            elif work.path[depth] >= 0:
                add_to_rules(rules, student, options.section[work.path[depth]], -1, work)
                work.chosen[options.section[work.path[depth]]] = -1
                size -= 1
            branch += 1
            work.branch[depth], work.path[depth] = branch, -1
            skip_at, parent_at = work.skip_at[depth], work.parent_at[depth]
            if parent_at >= 0 and work.path[parent_at] < 0:
                if skip_at < branch:
                    depth -= 1
                    continue
                branch = work.branch[depth] = skip_at
            elif parent_at >= 0 and branch == skip_at:
                continue
            if branch >= work.start[depth + 1] - work.start[depth] + (skip_at >= 0) or visited > node_limit:
                depth -= 1
                continue
            gain, price = 0, 0.0
            option = -1 if branch == skip_at else work.order[work.start[depth] + branch - (skip_at == 0)]
            work.may_drop[depth + 1] = work.may_drop[depth] - (0 <= work.held_at[depth] != option)
            if work.may_drop[depth + 1] < 0:
                continue
            if option >= 0:
                section = options.section[option]
                if clashes(rules, options, section, depth, work):
                    continue
                gain = (
                    options.weight[option]
                    + work.weight_moved[section]
                    + pair_gain(rules, student, section, work)
                )
                price = costs.option[option] + work.cost_moved[section] - costs.terms[student, GAINED] * gain
                work.path[depth] = work.chosen[section] = option
                add_to_rules(rules, student, section, 1, work)
                size += 1
            work.cost[depth + 1] = work.cost[depth] + price
            work.utility[depth + 1] = work.utility[depth] + gain
            depth += 1
            work.branch[depth] = -1
        for option in range(options.first[student], options.first[student + 1]):
            work.depth_of[options.section[option]] = -1
        nodes += min(visited, node_limit) + work.start[groups]
        cut += visited > node_limit
    return count, nodes, cut
