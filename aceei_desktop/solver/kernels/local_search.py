"""Local search in place of the paper's Budget-Perturb-ILP: it chooses the options of least error."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Bids, Indices, Ints, indices, int64, ints
from aceei_desktop.solver.kernels.menus import Menus, clipped
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.solver.kernels.shaping import scramble
from aceei_desktop.support.jit import by_reference, inner_kernel, lean_kernel

STUDENTS_PER_MOVE = 24
SEAT = 256
"""One seat of error, in the unit that penalties for violations are also counted in."""

LEAST_PENALTY = 0.1
PENALTY_AT_FULL_SLACK = 0.4
SEED, TICK, IN_ERROR, FIRST_QUOTA = range(4)


class ChoiceParams(NamedTuple):
    """Money is in shares of the student's budget."""

    tie_margin: float  # How much dearer than the cheapest an equally good schedule may be.
    moves_per_student: float  # The search makes this many moves for each student with a choice,
    moves_per_error: float  # or this many for each good in error, if that is fewer.
    acceptance: float = 0.08  # The chance of accepting a move that adds 1 to the error.
    budget_slack: float = 0.0  # The greatest violation that an option may have.


@by_reference
class LocalSearch(NamedTuple):
    """Working space. An option's `part` is its quotas, and its sections that another option lacks."""

    first_part: Ints
    part: Indices
    first_marginal: Ints  # By section: the students who can go either way on it.
    marginal: Indices
    entries: Indices
    holders: Ints
    in_error: Indices  # The sections in error, and each one's place among them.
    place: Ints
    penalty: Ints  # By option.
    tabu_at: Ints  # By student: the tick at which they may not move, having just done so.
    undo: Ints  # The moves since the best choices: who, and from which option.
    tight: Ints  # For `project`.
    counters: Ints


def new_local_search(pools: Pools, bids: Bids, seed: int, now: int) -> LocalSearch:
    bid_count, sections = len(bids.section) + bids.quotas.size, bids.goods
    return LocalSearch(
        first_part=ints(pools.merit.size + 1),
        part=indices(pools.schedules.size + 1),
        first_marginal=ints(sections + 2),
        marginal=indices(bid_count),
        entries=indices(bid_count + 1, 2),
        holders=ints(sections + 1),
        in_error=indices(sections),
        place=ints(sections),
        tabu_at=ints(len(pools.size)),
        undo=ints(4096, 2),
        tight=ints(pools.merit.size, 4),
        penalty=ints(pools.merit.size),
        counters=np.array([seed, now << 32, 0, len(bids.clashes)], np.int64),
    )


@inner_kernel
def _index_options(pools: Pools, menus: Menus, search: LocalSearch) -> int:
    """List each option's part and each section's marginal students. Returns how many have a choice."""
    sections, holders = len(search.place), search.holders
    for section in range(sections + 2):
        search.first_marginal[section] = 0
    parts = entries = choosers = 0
    first_quota = search.counters[FIRST_QUOTA]
    for student in range(len(pools.size)):
        first, last = menus.first[student], menus.first[student + 1]
        if last - first < 2:
            continue
        choosers += 1
        schedules = pools.schedules[student]
        for option in range(first, last):
            for at in range(schedules.shape[1]):
                holders[schedules[menus.slot[option], at]] += 1
        holders[sections] = last - first
        before = parts
        for option in range(first, last):
            search.first_part[option] = parts
            for at in range(schedules.shape[1]):
                section = schedules[menus.slot[option], at]
                search.part[parts] = section
                parts += (holders[section] < last - first) | (first_quota <= section < sections)
        search.first_part[last] = parts
        for at in range(before, parts):
            section = search.part[at]
            is_new = holders[section] > 0
            search.entries[entries, 0], search.entries[entries, 1] = section, student
            search.first_marginal[section + 2] += is_new
            entries += is_new
            holders[section] = 0
        for at in range(schedules.shape[1]):
            holders[schedules[menus.slot[first], at]] = 0
    for section in range(sections):
        search.first_marginal[section + 2] += search.first_marginal[section + 1]
    for entry in range(entries):
        section = search.entries[entry, 0] + 1
        search.marginal[search.first_marginal[section]] = search.entries[entry, 1]
        search.first_marginal[section] += 1
    return choosers


@lean_kernel
def choose(pools: Pools, menus: Menus, prices: Ints, params: ChoiceParams, search: LocalSearch) -> int:
    """Repeatedly take a section in error, and make the best move that helps it.

    Ends on the best choices seen. Returns their L1 error, plus how many of them have a violation.
    """
    choosers = _index_options(pools, menus, search) if params.moves_per_student > 0 else 0
    search.counters[IN_ERROR] = 0
    for section in range(len(search.place)):
        search.place[section] = -1
        if search.first_marginal[section + 1] > search.first_marginal[section]:
            _track_error(
                section,
                clipped(menus.excess[section], prices[section]),
                search.in_error,
                search.place,
                search.counters,
            )
    for option in range(menus.first[len(menus.chosen)]):
        search.penalty[option] = 0
        if menus.violation[option]:
            share = menus.violation[option] / (params.budget_slack * pools.max_budget[menus.owner[option]])
            search.penalty[option] = SEAT * (LEAST_PENALTY + PENALTY_AT_FULL_SLACK * share)

    above_best = undos = 0
    for _ in range(
        int(min(params.moves_per_student * choosers, params.moves_per_error * search.counters[IN_ERROR]))
    ):
        if search.counters[IN_ERROR] == 0 or undos == len(search.undo):
            break
        search.counters[TICK] += 1
        mover, option, change = _best_move(menus, prices, search)
        chance = scramble(~search.counters[SEED], search.counters[TICK]) / 2.0**31
        if mover < 0 or (change > 0 and chance >= params.acceptance ** (change / SEAT)):
            continue
        search.tabu_at[mover] = search.counters[TICK] + 1
        search.undo[undos, 0], search.undo[undos, 1] = mover, menus.chosen[mover]
        _move(mover, option, menus, prices, search)
        above_best, undos = above_best + change, undos + 1
        if above_best <= 0:
            above_best = undos = 0
    for undo in range(undos - 1, -1, -1):
        _move(search.undo[undo, 0], search.undo[undo, 1], menus, prices, search)

    error = 0
    for section in range(len(search.place)):
        error += abs(clipped(menus.excess[section], prices[section]))
    for student, option in enumerate(menus.chosen):
        pools.choice[student] = menus.slot[option]
        error += menus.violation[option] > 0
    return error


@inner_kernel
def _best_move(menus: Menus, prices: Ints, search: LocalSearch) -> tuple[int, int, int]:
    """For a random section in error: who should take which option, and what that adds, in SEATs."""
    excess, part, first_part = menus.excess, search.part, search.first_part
    random = scramble(search.counters[SEED], search.counters[TICK])
    target = search.in_error[(random & 0xFFFF) * search.counters[IN_ERROR] >> 16]
    begin, end = search.first_marginal[target], search.first_marginal[target + 1]
    at = begin + ((random >> 16) * (end - begin) >> 15)
    mover, move, least, untried = -1, -1, UNAFFORDABLE, STUDENTS_PER_MOVE
    # Nobody can give up what they lack, or hold a section twice.
    direction = -1 if excess[target] > 0 else 1
    unable = 0 if direction < 0 else 1 if target < search.counters[FIRST_QUOTA] else -1
    for _ in range(end - begin):
        at = at + 1 if at + 1 < end else begin
        student = int64(search.marginal[at])
        held, holds = menus.chosen[student], 0
        for item in range(first_part[held], first_part[held + 1]):
            holds += part[item] == target
        if holds == unable or search.tabu_at[student] == search.counters[TICK]:
            continue
        leaving = 0
        for item in range(first_part[held], first_part[held + 1]):
            excess[part[item]] -= 1
            leaving -= _one_more(excess[part[item]], prices[part[item]])
        for option in range(menus.first[student], menus.first[student + 1]):
            seats, would_hold, repeats, previous = leaving, 0, 0, -1
            for item in range(first_part[option], first_part[option + 1]):
                repeats, previous = (repeats + 1) * (part[item] == previous), part[item]
                seats += _one_more(excess[part[item]] + repeats, prices[part[item]])
                would_hold += part[item] == target
            # The four lowest bits break ties at random.
            random = (random * 1103515245 + 12345) & 0x7FFFFFFF
            change = (seats * SEAT + search.penalty[option] - search.penalty[held] << 4) + (random >> 27)
            if (would_hold - holds) * direction > 0 and change < least:
                mover, move, least = student, option, change
        for item in range(first_part[held], first_part[held + 1]):
            excess[part[item]] += 1
        untried -= 1
        if untried == 0 or least >> 4 < -SEAT:
            break
    return mover, move, least >> 4


@inner_kernel
def _one_more(excess: int, price: int) -> int:
    """What one more student in a section adds to the error."""
    return 1 if excess >= 0 else -int64(price > 0)


@inner_kernel
def _move(student: int, option: int, menus: Menus, prices: Ints, search: LocalSearch) -> None:
    for changed, sign in ((menus.chosen[student], -1), (option, 1)):
        for item in range(search.first_part[changed], search.first_part[changed + 1]):
            section = int64(search.part[item])
            menus.excess[section] += sign
            _track_error(
                section,
                clipped(menus.excess[section], prices[section]),
                search.in_error,
                search.place,
                search.counters,
            )
    menus.chosen[student] = option


@inner_kernel
def _track_error(section: int, error: int, in_error: Indices, place: Ints, counters: Ints) -> None:
    if error and place[section] < 0:
        in_error[counters[IN_ERROR]], place[section] = section, counters[IN_ERROR]
        counters[IN_ERROR] += 1
    elif not error and place[section] >= 0:
        counters[IN_ERROR] -= 1
        last = in_error[counters[IN_ERROR]]
        in_error[place[section]], place[last] = last, place[section]
        place[section] = -1
