"""Lays out one student's search, and bounds what the rest of a schedule can cost."""

import numpy as np

from aceei_desktop.support.jit import inner_kernel
from aceei_desktop.timetable.finishing.kernels.arrays import (
    BARRED,
    DOWN,
    GAINED,
    LOCKED,
    LOST,
    MISSING,
    NOTHING,
    Costs,
    Options,
    Rules,
    Workspace,
)
from aceei_desktop.timetable.finishing.kernels.counting import (
    add_to_rules,
    least_cost,
    pair_gain,
    seats_for,
)


@inner_kernel
def assess(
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
            utility += options.weight[option] + pair_gain(rules, student, section, work)
            cost += costs.option[option]
            size += 1
            work.chosen[section] = option
            add_to_rules(rules, student, section, 1, work)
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
                named += seats_for(amount - total, seat_size)
            else:
                general = max(general, seats_for(amount - total, seat_size))
    return utility, max(general, named), cost - costs.terms[student, GAINED] * utility, size


@inner_kernel
def arrange(
    rules: Rules, options: Options, costs: Costs, student: int, is_served: bool, work: Workspace
) -> int:
    """Lays out the branches of each group, the most promising first. Returns the number of groups."""
    option, last = options.first[student], options.first[student + 1]
    for at in range(option, last):
        work.hope[options.section[at]] = options.weight[at]
        work.cost_moved[options.section[at]], work.weight_moved[options.section[at]] = 0.0, 0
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
                at, cost = end, least_cost(options, costs, student, option, work)
                while at > begin and cost < least_cost(options, costs, student, work.order[at - 1], work):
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
                and least_cost(options, costs, student, work.order[begin], work) >= 0
            ):
                work.skip_at[groups] = 0
            groups += 1
    work.start[groups] = end
    return groups


@inner_kernel
def bundle(rules: Rules, options: Options, costs: Costs, student: int, groups: int, work: Workspace) -> None:
    """Finds the groups that are held exactly when an earlier one is, such as a lecture's labs.

    Their least cost and greatest hope are moved to that one. No schedule's total changes, but the bounds now
    know what a lecture brings with it.
    """
    for depth in range(groups):
        own = work.order[work.start[depth] : work.start[depth + 1]]
        parent, at = rules.part_of[options.section[own[0]]], depth - 1
        while parent >= 0 and at >= 0 and options.group[work.order[work.start[at]]] != parent:
            at -= 1
        is_tied = parent >= 0 and at >= 0 and not options.fixed[work.order[work.start[at]]]
        hope, cost = work.hope[options.section[own[0]]], least_cost(options, costs, student, own[0], work)
        for option in own:
            stands_alone = not (rules.links_back[options.section[option]] or options.for_link_only[option])
            is_tied = is_tied and not stands_alone and not options.fixed[option]
            hope = max(hope, work.hope[options.section[option]])
        work.parent_at[depth] = at if is_tied else -1
        if is_tied:
            work.held_at[depth] = -1
            cost += costs.terms[student, GAINED] * hope
            for group, sign in ((depth, -1), (at, 1)):
                for option in work.order[work.start[group] : work.start[group + 1]]:
                    section = options.section[option]
                    work.cost_moved[section] += sign * cost
                    work.weight_moved[section] += sign * hope
                    work.hope[section] += sign * hope


@inner_kernel
def tabulate(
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
                    cost = least_cost(options, costs, student, option, work)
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
def bound(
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
            beyond_reach = seats_for(gap - work.reach[depth, at], seat_size)
            to_floor = seats_for(work.floor[at] - total, per_course)
            to_amount = seats_for(gap, max(seat_size, per_course)) if per_course else 0
            fewest, wanted = max(fewest, to_floor), max(wanted, to_amount)
            if rules.names_sections[first_rule + at]:
                named += beyond_reach
                named_fewest += to_floor
                named_wanted += to_amount
            else:
                general = max(general, beyond_reach)
    fewest, wanted = (
        max(fewest, seats_for(named_fewest, overlap)),
        max(wanted, seats_for(named_wanted, overlap)),
    )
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
