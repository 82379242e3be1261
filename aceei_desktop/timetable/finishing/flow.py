"""Where each student has one seat and no quota applies, a problem is a min-cost flow, and far quicker."""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

from aceei_desktop.timetable.finishing.kernels.arrays import Ints
from aceei_desktop.timetable.finishing.problem import Problem


def solve_as_flow(problem: Problem) -> bool:
    """Gives the students their new schedules, the best by every goal. False if this is no flow."""
    alternatives, goods = problem.alternatives, len(problem.capacity)
    students = alternatives.movers
    if problem.widest > 1 or len(alternatives.good) > len(alternatives.seat):
        return False
    costs = alternatives.new_costs()
    costs.limit[:] = np.inf
    most = len(alternatives.seat) + len(students)
    found, _, is_whole = alternatives.every(costs, students, 10 * alternatives.indexed.stride + 10, most)
    sizes = np.diff(found.first)
    if not is_whole or sizes.max(initial=0) > 1 or len(np.unique(found.student)) < len(students):
        return False

    # Each student sends one unit to a section, or straight to the sink. Sections pass it on in three tiers.
    sink, has_seat = goods, sizes > 0
    destination = np.full(len(sizes), sink)
    destination[has_seat] = alternatives.section[found.option]
    values = problem.student_values(found, np.arange(len(sizes)))
    values[:, has_seat] += problem.per_option[:, found.option]
    stays = alternatives.options.held & ~np.isin(alternatives.student, students)
    staying = np.bincount(alternatives.section[stays], minlength=goods)
    least = np.maximum(problem.floor, staying)
    tiers = np.maximum(least, np.stack([least, problem.minimum, problem.capacity, problem.ceiling]))
    supply = np.concatenate([staying - least, [0], np.ones_like(students)])
    supply[sink] = -supply.sum()
    flow = _cheapest_flow(
        tail=np.concatenate([sink + 1 + np.searchsorted(students, found.student), *[np.arange(goods)] * 3]),
        head=np.concatenate([destination, np.full(3 * goods, sink)]),
        room=np.concatenate([np.ones_like(sizes), *np.diff(tiers, axis=0)]),
        costs=np.hstack([values, -problem.per_below, np.zeros_like(problem.per_below), problem.per_added]),
        supply=supply,
    )
    if flow is None:
        return False
    taken = np.flatnonzero(flow[: len(sizes)])
    is_new = has_seat.copy()
    is_new[has_seat] = ~alternatives.options.held[found.option]
    columns = problem.columns(found, taken[is_new[taken]])
    before, after = problem.judge([]), problem.judge(columns)
    if before is None or after is None:
        return False
    if any(goal.purpose and new < old for goal, old, new in zip(problem.goals, before, after, strict=True)):
        problem.take(columns)
    return True


def _cheapest_flow(tail: Ints, head: Ints, room: Ints, costs: Ints, supply: Ints) -> Ints | None:
    """By the first row of `costs`, then by the second, and so on. None if they are too large to add up."""
    flow, arcs, is_solved = np.zeros_like(room), np.flatnonzero(room), False
    for cost in costs:
        if is_solved and not cost[arcs].any():
            continue
        settled = flow.copy()
        settled[arcs] = 0
        left = supply.copy()
        np.subtract.at(left, tail, settled)
        np.add.at(left, head, settled)
        solver = SimpleMinCostFlow()
        added = solver.add_arcs_with_capacity_and_unit_cost(tail[arcs], head[arcs], room[arcs], cost[arcs])
        solver.set_nodes_supplies(np.arange(len(left)), left)
        if solver.solve() != solver.OPTIMAL:
            return None
        flow[arcs], is_solved = solver.flows(added), True

        # Every cheapest flow agrees with this one on each arc whose reduced cost is not 0.
        forward, backward = arcs[flow[arcs] < room[arcs]], arcs[flow[arcs] > 0]
        start, end = np.append(tail[forward], head[backward]), np.append(head[forward], tail[backward])
        length, distance = np.append(cost[forward], -cost[backward]), np.zeros_like(supply)
        while (is_shorter := distance[start] + length < distance[end]).any():
            np.minimum.at(distance, end[is_shorter], (distance[start] + length)[is_shorter])
        arcs = arcs[cost[arcs] + distance[tail[arcs]] == distance[head[arcs]]]
    return flow
