"""The plain optimiser that other tools use: the valid timetable of greatest total weight.

It takes no account of budgets, fairness or minimum loads. Of equal totals it fills the most seats. Students
enter in the order of the lottery, which so settles the remaining ties.
"""

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped]

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market, Student
from aceei_desktop.timetable.changes import Schedules

_LARGEST_SUM = 2**60
_POLL_SECONDS = 0.05


class _Bidder(NamedTuple):
    """Each of `cliques` is a set of `options` that all clash. Together they cover every clash."""

    student: Student
    options: Sequence[str]
    cliques: Sequence[Sequence[str]]


class _Scale(NamedTuple):
    """Turns weights into whole gains, with room below the least step to count seats."""

    step: int
    room: int

    def gain(self, weight: int, seats: int = 0) -> int:
        return weight // self.step * self.room + seats


def greatest_total_weight(
    market: Market, seed: int, time_limit: float, stop: Callable[[], bool]
) -> tuple[Schedules, Ending]:
    """It ends "cleared" when the total is proved the greatest. Out of time, it gives the best found, or the
    serial dictatorship's timetable if that is better.
    """
    names = [section.id for section in market.sections]
    clashing = {
        name: {names[at] for at in np.flatnonzero(row)}
        for name, row in zip(names, market.clashes, strict=True)
    }
    order = sorted(market.students, key=lambda student: (-lottery.draw(seed, student.id), student.id))
    bidders = [_bidder(market, student, clashing) for student in order]
    taken = Counter(held for student in order for held in student.fixed)
    seats = {name: max(0, market.section(name).capacity - taken[name]) for name in sorted(names)}

    weights = [w for s in order for w in chain(s.bids.values(), (abs(pair.adjustment) for pair in s.pairs))]
    step = gcd(*weights) or 1
    room = 4 * sum(len(bidder.options) for bidder in bidders) + 1
    scale = _Scale(step, room if sum(weights) // step * room < _LARGEST_SUM else 1)
    ending: Ending = "cleared"
    chosen = _by_flow(market, bidders, seats, scale)
    if chosen is None:
        chosen, ending = _by_programme(market, bidders, seats, scale, time_limit, stop)
    found = {s.id: _tidied(market, s, [*s.fixed, *chosen.get(s.id, ())]) for s in market.students}
    if ending != "time limit":
        return found, ending
    from aceei_desktop.solver.draft import serial_dictatorship

    def total(held: Schedules) -> int:
        return sum(schedules.utility(student, held[student.id]) for student in market.students)

    return max(found, serial_dictatorship(market, seed), key=total), ending


def _bidder(market: Market, student: Student, clashing: Mapping[str, set[str]]) -> _Bidder:
    options = sorted(o for o in schedules.choosable(market, student) if clashing[o].isdisjoint(student.fixed))
    uncovered = {option: clashing[option].intersection(options) for option in options}
    cliques = []
    for option in options:
        while uncovered[option]:
            clique = [option]
            for other in (*sorted(uncovered[option]), *options):
                if clashing[other].issuperset(clique):
                    clique.append(other)
            for member in clique:
                uncovered[member].difference_update(clique)
            cliques.append(clique)
    return _Bidder(student, options, cliques)


def _limits(market: Market, bidder: _Bidder) -> Iterator[tuple[list[int], int]]:
    """What each option counts toward a limit, and the room that the fixed seats leave."""
    for rule in market.rules_of(bidder.student):
        if rule.kind == "at most":
            counts = [rule.counts(market.section(option)) for option in bidder.options]
            room = rule.amount - sum(rule.counts(market.section(held)) for held in bidder.student.fixed)
            if sum(counts) > room:
                yield counts, max(0, room)


def _by_flow(
    market: Market, bidders: Sequence[_Bidder], seats: Mapping[str, int], scale: _Scale
) -> dict[str, list[str]] | None:
    """None unless it is a flow: a number of courses each, with at most one from each separate clique."""
    if market.links or market.quotas:
        return None
    node = {name: number for number, name in enumerate(seats, 1)}
    arcs = [(node[name], 0, left, 0) for name, left in seats.items()]
    supplies, bids, nodes = {}, {}, len(node)
    for bidder in bidders:
        student, limits = bidder.student, list(_limits(market, bidder))
        members = list(chain.from_iterable(bidder.cliques))
        if student.pairs or len(set(members)) < len(members) or any(len(set(c)) > 1 for c, _ in limits):
            return None
        nodes = own = nodes + 1
        supplies[own] = min([len(bidder.options), *(room // counts[0] for counts, room in limits)])
        arcs.append((own, 0, supplies[own], 0))
        for clique in (*bidder.cliques, *([option] for option in bidder.options if option not in members)):
            nodes += 1
            arcs.append((own, nodes, 1, 0))
            for option in clique:
                bids[len(arcs)] = student.id, option
                arcs.append((nodes, node[option], 1, -scale.gain(student.bids[option], 1)))
    flow = min_cost_flow.SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(*np.array(arcs, np.int64).reshape(-1, 4).T)
    for number, supply in (*supplies.items(), (0, -sum(supplies.values()))):
        flow.set_node_supply(number, supply)
    if flow.solve() != flow.OPTIMAL:  # The costs are too large for it.
        return None
    chosen = defaultdict(list)
    for arc, (name, option) in bids.items():
        if flow.flow(arc):
            chosen[name].append(option)
    return chosen


def _by_programme(
    market: Market,
    bidders: Sequence[_Bidder],
    seats: Mapping[str, int],
    scale: _Scale,
    time_limit: float,
    stop: Callable[[], bool],
) -> tuple[dict[str, list[str]], Ending]:
    from ortools.sat.python import cp_model

    model, gains = cp_model.CpModel(), []
    holds = {b.student.id: {option: model.new_bool_var("") for option in b.options} for b in bidders}
    takers: dict[str, dict[str, Any]] = defaultdict(dict)
    for bidder in bidders:
        gains += _add_student(model, market, bidder, holds[bidder.student.id], scale)
        for option, variable in holds[bidder.student.id].items():
            takers[option][bidder.student.id] = variable
    for name, left in seats.items():
        model.add(sum(takers[name].values()) <= left)
    for limit in market.quota_limits:
        left = limit.seats - sum(limit.used_by(b.student.id, b.student.fixed) for b in bidders)
        counted = (
            v for name in sorted(limit.sections) for s, v in takers[name].items() if s in limit.students
        )
        model.add(sum(counted) <= max(0, left))
    model.maximize(cp_model.LinearExpr.weighted_sum([v for v, _ in gains], [gain for _, gain in gains]))

    solver, is_over = cp_model.CpSolver(), threading.Event()
    parameters = solver.parameters
    parameters.num_workers, parameters.max_time_in_seconds, parameters.catch_sigint_signal = (
        1,
        time_limit,
        False,
    )
    # The relaxation is nearly whole, so all the effort goes to it.
    parameters.linearization_level, parameters.add_lp_constraints_lazily = 2, False
    parameters.cp_model_presolve, parameters.cp_model_probing_level, parameters.symmetry_level = False, 0, 0
    parameters.root_lp_iterations = 1_000_000

    def watch() -> None:
        while not is_over.wait(_POLL_SECONDS):
            if stop():
                solver.stop_search()

    watcher = threading.Thread(target=watch, name="aceei-watch", daemon=True)
    watcher.start()
    try:
        status = solver.solve(model)
    finally:
        is_over.set()
        watcher.join()
    ending: Ending = "cleared" if status == cp_model.OPTIMAL else "stopped" if stop() else "time limit"
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return {}, ending
    return {name: [o for o, v in own.items() if solver.value(v)] for name, own in holds.items()}, ending


def _add_student(
    model: Any, market: Market, bidder: _Bidder, holds: Mapping[str, Any], scale: _Scale
) -> list[tuple[Any, int]]:
    """Returns the terms of the total. A section with no bid costs a seat, so only a link brings one in."""
    student = bidder.student
    gains = [
        (v, scale.gain(student.bids.get(o, 0), 1 if o in student.bids else -1)) for o, v in holds.items()
    ]
    for clique in bidder.cliques:
        model.add_at_most_one(holds[option] for option in clique)
    for counts, room in _limits(market, bidder):
        model.add(
            sum(count * variable for count, variable in zip(counts, holds.values(), strict=True)) <= room
        )
    for section in (*holds, *student.fixed):
        for link in market.links.get(section, ()):
            if set(link.sections).isdisjoint(student.fixed):
                is_met = holds[section] if section in holds else model.new_bool_var("")
                model.add(sum(holds.get(other, 0) for other in link.sections) >= is_met)
                gains += [] if section in holds else [(is_met, 2)]
    held = {**dict.fromkeys(student.fixed, 1), **holds}
    for first, second, adjustment in student.pairs:
        if first in held and second in held:
            both = model.new_bool_var("")
            model.add(both >= held[first] + held[second] - 1)
            model.add(both <= held[first])
            model.add(both <= held[second])
            gains.append((both, scale.gain(adjustment)))
    return gains


def _tidied(market: Market, student: Student, schedule: list[str]) -> tuple[str, ...]:
    """Gives back the linked parts that a search cut short has left to spare."""
    while market.links and (spare := schedules.unwanted(market, student, schedule)):
        without = ([held for held in schedule if held != part] for part in sorted(spare))
        schedule = next(
            (rest for rest in without if not schedules.broken_links(market, student, rest)),
            [held for held in schedule if held not in spare],
        )
    return tuple(sorted(schedule))
