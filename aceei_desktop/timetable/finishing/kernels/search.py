"""Branch and bound over a student's groups of options, for the schedules that cost least.

It obeys what `market.schedules` defines, and never makes a student shorter than they are.
"""

import numpy as np

from aceei_desktop.support.jit import inner_kernel, lean_kernel
from aceei_desktop.timetable.finishing.kernels.arrays import (
    BARRED,
    DOWN,
    GAINED,
    LOCKED,
    LOST,
    MISSING,
    NOTHING,
    UTILITY,
    Costs,
    Found,
    Ints,
    Options,
    Rules,
    Workspace,
)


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
        held_utility, held_missing, held_cost, held_count = _assess(rules, options, costs, student, work)
        was_met = held_missing == 0
        held_cost += costs.terms[student, MISSING] * max(held_missing, held_count == 0)
        groups = _arrange(rules, options, costs, student, was_met and held_count > 0, work)
        widest, overlap = _tabulate(rules, options, costs, student, groups, work)
        limit = held_cost + costs.limit[student]
        may_outrank = options.protected != UTILITY and not was_met
        has_links = len(rules.first_member) > 1
        slot, visited, depth, size = count, 0, 0, 0
        work.cost[0], work.utility[0], work.may_drop[0], work.branch[0] = 0.0, 0, 1, -1
        while depth >= 0:
            branch = work.branch[depth]
            if branch < 0:
                visited += 1
                extra, missing, lost = _bound(
                    rules, options, costs, student, depth, widest, overlap, held_utility, may_outrank, work
                )
                if depth == groups and size == 0:
                    extra += np.inf if held_count else costs.terms[student, MISSING] * (missing == 0)
                    missing = max(missing, 1)
                cost = work.cost[depth] + extra
                is_open = cost < limit and visited <= node_limit
                if is_open and has_links:
                    is_open = _links_hold(rules, options, depth, groups, work)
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
                _count(rules, student, options.section[work.path[depth]], -1, work)
                work.chosen[options.section[work.path[depth]]] = -1
                size -= 1
            branch += 1
            work.branch[depth], work.path[depth] = branch, -1
            skip_at = work.skip_at[depth]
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
                if _clashes(rules, options, section, depth, work):
                    continue
                gain = options.weight[option] + _pair_gain(rules, student, section, work)
                price = costs.option[option] - costs.terms[student, GAINED] * gain
                work.path[depth] = work.chosen[section] = option
                _count(rules, student, section, 1, work)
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


@inner_kernel
def _assess(
    rules: Rules, options: Options, costs: Costs, student: int, work: Workspace
) -> tuple[int, int, float, int]:
    """The held schedule's utility, seats missing by rules, cost and size. Sets each rule's range."""
    first_rule, own_rules = (
        rules.first_rule[student],
        rules.first_rule[student + 1] - rules.first_rule[student],
    )
    for at in range(own_rules):
        work.total[at] = 0
    utility, cost, size = 0, 0.0, 0
    for option in range(options.first[student], options.first[student + 1]):
        if options.held[option]:
            section = options.section[option]
            utility += options.weight[option] + _pair_gain(rules, student, section, work)
            cost += costs.option[option]
            size += 1
            work.chosen[section] = option
            _count(rules, student, section, 1, work)
    for option in range(options.first[student], options.first[student + 1]):
        work.chosen[options.section[option]] = -1
    general = named = 0
    for at in range(own_rules):
        amount, seat_size, total = (
            rules.amount[first_rule + at],
            rules.seat_size[first_rule + at],
            work.total[at],
        )
        work.floor[at], work.ceiling[at], work.total[at] = min(amount, total), max(amount, total), 0
        if seat_size and total < amount:
            if rules.names_sections[first_rule + at]:
                named += _seats(amount - total, seat_size)
            else:
                general = max(general, _seats(amount - total, seat_size))
    return utility, max(general, named), cost - costs.terms[student, GAINED] * utility, size


@inner_kernel
def _arrange(
    rules: Rules, options: Options, costs: Costs, student: int, is_served: bool, work: Workspace
) -> int:
    """Lays out the branches of each group, the most promising first. Returns the number of groups."""
    option, last = options.first[student], options.first[student + 1]
    for at in range(option, last):
        work.hope[options.section[at]] = options.weight[at]
    for at in range(rules.first_pair[student], rules.first_pair[student + 1]):
        for side in range(2):
            work.hope[rules.pair[at, side]] += max(0, rules.pair[at, 2])
    groups = end = 0
    while option < last:
        begin, group, is_held, is_locked = end, options.group[option], False, False
        work.held_at[groups] = -1
        while option < last and options.group[option] == group:
            if costs.drops_one[student] and options.held[option] and rules.is_course[options.section[option]]:
                work.held_at[groups] = option
            if costs.access[option] == LOCKED:
                end, is_locked = begin + 1, True
                work.order[begin] = option
            elif costs.access[option] != BARRED and not is_locked:
                at, cost = end, _least_cost(options, costs, student, option, work)
                while at > begin and cost < _least_cost(options, costs, student, work.order[at - 1], work):
                    work.order[at] = work.order[at - 1]
                    at -= 1
                work.order[at] = option
                end += 1
                is_held |= options.held[option]
            option += 1
        if end > begin:
            for at in range(begin, end):
                work.depth_of[options.section[work.order[at]]] = groups
            work.start[groups], work.skip_at[groups] = begin, end - begin
            if is_locked or options.fills_every_group:
                work.skip_at[groups] = -1
            elif (
                is_served
                and not is_held
                and _least_cost(options, costs, student, work.order[begin], work) >= 0
            ):
                work.skip_at[groups] = 0
            groups += 1
    work.start[groups] = end
    return groups


@inner_kernel
def _tabulate(
    rules: Rules, options: Options, costs: Costs, student: int, groups: int, work: Workspace
) -> tuple[int, int]:
    """Fills the tables that bound the search, as if no two groups clashed.

    Returns their last column, which is for that many courses or more, and the most rules that name an option.
    """
    first_rule, own_rules = (
        rules.first_rule[student],
        rules.first_rule[student + 1] - rules.first_rule[student],
    )
    widest = min(groups, work.cheapest.shape[2] - 1)
    for at in range(own_rules):
        least, most, counts_parts = -1, 0, False
        work.reach[groups, at] = 0
        for depth in range(groups - 1, -1, -1):
            largest = 0
            for option in work.order[work.start[depth] : work.start[depth + 1]]:
                adds = rules.counts[rules.kind[first_rule + at], options.section[option]]
                largest = max(largest, adds)
                if rules.is_course[options.section[option]]:
                    least, most = adds if least < 0 else min(least, adds), max(most, adds)
                else:
                    counts_parts |= adds > 0
            work.reach[depth, at] = work.reach[depth + 1, at] + largest
        if rules.seat_size[first_rule + at]:
            work.per_course[at] = 0 if counts_parts else most
        else:
            work.per_course[at] = max(least, 0)
            if least > 0:
                widest = min(widest, work.ceiling[at] // least + 1)
    for may_drop in range(1 - costs.drops_one[student], 2):
        for depth in range(groups, -1, -1):
            for courses in range(widest + 1):
                is_end = depth == groups and courses == 0
                work.cheapest[may_drop, depth, courses] = 0.0 if is_end else np.inf
                work.richest[may_drop, depth, courses] = 0.0 if is_end else -np.inf
            if depth == groups:
                continue
            for at in range(work.start[depth] - (work.skip_at[depth] >= 0), work.start[depth + 1]):
                option, cost, hope, adds = -1, 0.0, 0, 0
                if at >= work.start[depth]:
                    option = work.order[at]
                    cost = _least_cost(options, costs, student, option, work)
                    hope, adds = (
                        work.hope[options.section[option]],
                        int(rules.is_course[options.section[option]]),
                    )
                later = may_drop - (0 <= work.held_at[depth] != option)
                for courses in range(widest + 1 if later >= 0 else 0):
                    entry, rest = (may_drop, depth, min(widest, courses + adds)), (later, depth + 1, courses)
                    work.cheapest[entry] = min(work.cheapest[entry], cost + work.cheapest[rest])
                    work.richest[entry] = max(work.richest[entry], hope + work.richest[rest])
    overlap = 1
    for option in work.order[: work.start[groups]]:
        naming = 0
        for rule in range(first_rule, first_rule + own_rules):
            if rules.seat_size[rule] and rules.names_sections[rule]:
                naming += rules.counts[rules.kind[rule], options.section[option]] > 0
        overlap = max(overlap, naming)
    return widest, overlap


@inner_kernel
def _bound(
    rules: Rules,
    options: Options,
    costs: Costs,
    student: int,
    depth: int,
    widest: int,
    overlap: int,
    held_utility: int,
    may_outrank: bool,
    work: Workspace,
) -> tuple[float, int, int]:
    """The least that the rest can cost. At the end it is exact, as are the seats missing and the loss."""
    first_rule = rules.first_rule[student]
    fewest = wanted = named_fewest = named_wanted = general = named = 0
    most = widest
    for at in range(rules.first_rule[student + 1] - first_rule):
        total, per_course, seat_size = work.total[at], work.per_course[at], rules.seat_size[first_rule + at]
        gap = rules.amount[first_rule + at] - total
        if not seat_size:
            if total > work.ceiling[at]:
                return np.inf, 0, 0
            if per_course:
                most = min(most, (work.ceiling[at] - total) // per_course)
        elif gap > 0:
            if total + work.reach[depth, at] < work.floor[at]:
                return np.inf, 0, 0
            beyond_reach = _seats(gap - work.reach[depth, at], seat_size)
            to_floor = _seats(work.floor[at] - total, per_course)
            to_amount = _seats(gap, max(seat_size, per_course)) if per_course else 0
            fewest, wanted = max(fewest, to_floor), max(wanted, to_amount)
            if rules.names_sections[first_rule + at]:
                named += beyond_reach
                named_fewest += to_floor
                named_wanted += to_amount
            else:
                general = max(general, beyond_reach)
    fewest, wanted = max(fewest, _seats(named_fewest, overlap)), max(wanted, _seats(named_wanted, overlap))
    least_missing, best, lost = max(general, named), np.inf, 0
    for courses in range(min(fewest, widest), most + 1):
        entry = work.may_drop[depth], depth, courses
        if work.cheapest[entry] == np.inf:
            continue
        missing = max(least_missing, wanted - courses if courses < widest else 0)
        cost = work.cheapest[entry] + costs.terms[student, MISSING] * missing
        shortfall = held_utility - work.utility[depth] - int(work.richest[entry])
        if shortfall > 0 and not (may_outrank and missing == 0):
            if options.protected != NOTHING:
                continue
            cost += costs.terms[student, DOWN] + costs.terms[student, LOST] * shortfall
            lost = shortfall
        best = min(best, cost)
    return best, least_missing, lost


@inner_kernel
def _links_hold(rules: Rules, options: Options, depth: int, groups: int, work: Workspace) -> bool:
    """Whether every link is met or can still be, and every linked part has a section that needs it."""
    unexplained = 0
    for option in work.path[:depth]:
        if option < 0:
            continue
        section = options.section[option]
        work.wanted[section] = not options.for_link_only[option]
        unexplained += options.for_link_only[option]
        for link in range(rules.first_link[section], rules.first_link[section + 1]):
            can_be_met = options.fixed[option]
            for other in rules.member[rules.first_member[link] : rules.first_member[link + 1]]:
                can_be_met |= work.chosen[other] >= 0 or work.depth_of[other] >= depth
            if not can_be_met:
                return False
    if depth < groups:
        return depth == 0 or work.path[depth - 1] < 0 or _may_be_needed(rules, options, depth, groups, work)
    before = -1
    while unexplained and unexplained != before:
        before = unexplained
        for option in work.path[:depth]:
            if option >= 0 and work.wanted[options.section[option]]:
                section = options.section[option]
                for link in range(rules.first_link[section], rules.first_link[section + 1]):
                    meeting = part = 0
                    for other in rules.member[rules.first_member[link] : rules.first_member[link + 1]]:
                        if work.chosen[other] >= 0:
                            meeting, part = meeting + 1, other
                    if meeting == 1 and not work.wanted[part]:
                        work.wanted[part] = True
                        unexplained -= 1
    return unexplained == 0


@inner_kernel
def _may_be_needed(rules: Rules, options: Options, depth: int, groups: int, work: Workspace) -> bool:
    """Whether the option just chosen stands alone, or a chosen or later one has a link that names it."""
    latest = work.path[depth - 1]
    if not options.for_link_only[latest]:
        return True
    for option in work.order[: work.start[groups]]:
        section = options.section[option]
        if work.chosen[section] >= 0 or work.depth_of[section] >= depth:
            begin, end = rules.first_link[section], rules.first_link[section + 1]
            for other in rules.member[rules.first_member[begin] : rules.first_member[end]]:
                if other == options.section[latest]:
                    return True
    return False


@inner_kernel
def _clashes(rules: Rules, options: Options, section: int, depth: int, work: Workspace) -> bool:
    for option in work.path[:depth]:
        if option >= 0 and rules.clashes[section, options.section[option]]:
            return True
    return False


@inner_kernel
def _pair_gain(rules: Rules, student: int, section: int, work: Workspace) -> int:
    gain = 0
    for at in range(rules.first_pair[student], rules.first_pair[student + 1]):
        for side in range(2):
            if rules.pair[at, side] == section and work.chosen[rules.pair[at, 1 - side]] >= 0:
                gain += rules.pair[at, 2]
    return gain


@inner_kernel
def _count(rules: Rules, student: int, section: int, sign: int, work: Workspace) -> None:
    first_rule = rules.first_rule[student]
    for at in range(rules.first_rule[student + 1] - first_rule):
        work.total[at] += sign * rules.counts[rules.kind[first_rule + at], section]


@inner_kernel
def _least_cost(options: Options, costs: Costs, student: int, option: int, work: Workspace) -> float:
    return float(costs.option[option] - costs.terms[student, GAINED] * work.hope[options.section[option]])


@inner_kernel
def _seats(gap: int, size: int) -> int:
    if gap <= 0 or size == 0:
        return 0
    return gap if size == 1 else (gap + size - 1) // size
