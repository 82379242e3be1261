"""The choice of seats to give up, as an integer programme."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ortools.sat.python import cp_model

from aceei_desktop.market.model import Student
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.conflicts import Problem, Seat
from aceei_desktop.timetable.seating import Seating

_EFFORT = 4.0  # In CP-SAT's deterministic time, so that the result does not depend on the machine.


def fewest_lost(
    seating: Seating, problem: Problem, luckiest_first: Sequence[str], job: Job
) -> tuple[set[Seat], list[Seat], bool]:
    """The seats lost, the offered ones taken, and whether it is proved that no fewer could be lost."""
    market, model, offered = seating.market, cp_model.CpModel(), set(problem.offered)
    named = {seat for bound in problem.bounds for seat in bound.counts}
    named.update(seat for whole, parts, _ in problem.needs for seat in (whole, *parts))
    fixed = {seat for seat in named if seat[1] in market.student(seat[0]).fixed and seat not in offered}
    has = {seat: model.new_bool_var("") for seat in sorted(named - fixed)}
    for bound in problem.bounds:
        left = bound.most - sum(count for seat, count in bound.counts.items() if seat in fixed)
        model.add(
            sum(count * has[seat] for seat, count in bound.counts.items() if seat in has) <= max(left, 0)
        )
    for whole, parts, _ in problem.needs:
        if fixed.isdisjoint(parts):
            model.add_bool_or([~has[whole], *(has[part] for part in parts)])

    at_stake = defaultdict(list)
    for seat in has.keys() - offered:
        at_stake[seat[0]].append(seat)
    kept = {
        name: sum(has[seat] for seat in sorted(at_stake[name])) for name in luckiest_first if name in at_stake
    }
    a_seat = len(kept) * len(has)
    model.maximize(sum((a_seat - place) * count for place, count in enumerate(kept.values())))
    solver, is_proved = _solved(model, job)

    # Who loses how many is settled. Which seats, and which parts they take, is as they would choose.
    for count in kept.values():
        model.add(count == solver.value(count))
    for variable in has.values():
        model.add_hint(variable, solver.value(variable))
    model.maximize(sum(_merits(model, seating, has, offered)))
    solver, _ = _solved(model, job)
    lost = {seat for seat in has if seat not in offered and not solver.value(has[seat])}
    return lost, [seat for seat in has if seat in offered and solver.value(has[seat])], is_proved


def _merits(
    model: cp_model.CpModel, seating: Seating, has: dict[Seat, cp_model.IntVar], offered: set[Seat]
) -> Iterator[cp_model.LinearExprT]:
    """No part is taken needlessly; then requirements come first; then the better choices."""
    market = seating.market
    open_of: dict[str, dict[str, cp_model.IntVar]] = defaultdict(dict)
    for (student_id, section_id), variable in has.items():
        open_of[student_id][section_id] = variable
    for student_id, seats in open_of.items():
        student = market.student(student_id)
        a_rule = len(seats) ** 2 + 1
        rules = [rule for rule in market.rules_of(student) if rule.kind == "at least"]
        worth = {s: _worth(seating, student, s, bool(rules)) if len(seats) > 1 else (False, 0) for s in seats}
        ranks = sorted(set(worth.values()))
        for section_id, variable in seats.items():
            needless = a_rule * (len(rules) + 1) * ((student_id, section_id) in offered)
            yield (ranks.index(worth[section_id]) - needless) * variable
        for rule in rules if len(seats) > 1 else ():
            is_met = model.new_bool_var("")
            every = sorted({*seating.held[student_id], *seats})
            total = sum(rule.counts(market.section(each)) * seats.get(each, 1) for each in every)
            model.add(total >= rule.amount * is_met)
            yield a_rule * is_met


def _worth(seating: Seating, student: Student, section_id: str, has_requirements: bool) -> tuple[bool, int]:
    """Whether no free seat could stand in for this one, and by how much it beats the best that could."""
    market, held = seating.market, seating.held[student.id]
    rest = [market.section_index[other] for other in held if other != section_id]
    stand_ins = [
        weight
        for bid, weight in (student.bids.items() if section_id in held else ())
        if bid not in held
        and bid not in seating.cancelled
        and seating.enrolled[bid] < market.section(bid).capacity
        and not market.clashes[market.section_index[bid], rest].any()
        and student.may_take(market.section(bid))
    ]
    return has_requirements and not stand_ins, student.bids.get(section_id, 0) - max(stand_ins, default=0)


def _solved(model: cp_model.CpModel, job: Job) -> tuple[cp_model.CpSolver, bool]:
    job.check()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 2
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.max_deterministic_time = _EFFORT
    status = solver.solve(model)
    if status == cp_model.UNKNOWN:  # Giving up every seat is a solution, so there always is one.
        solver.parameters.max_deterministic_time = float("inf")
        solver.parameters.stop_after_first_solution = True
        status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT ended as {solver.status_name(status)}")
    return solver, status == cp_model.OPTIMAL
