"""Chooses among the menus by local search, to bring the clearing error down."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Bids, Indices, Ints, indices, int64, ints
from aceei_desktop.solver.kernels.menus import Menus, clipped
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.solver.kernels.shaping import scramble
from aceei_desktop.support.jit import inner_kernel, lean_kernel

LOOKS_PER_MOVE = 24
SEAT = 256
"""One seat of error, in the unit that fines for strain are also counted in."""

LEAST_FINE = 0.1
FINE_AT_FULL_GIVE = 0.4
SEED, TICK, WRONGS, FIRST_QUOTA = range(4)


class Board(NamedTuple):
    """Working space. An option's `part` is its quotas, and its sections that another option lacks."""

    first_part: Ints
    part: Indices
    first_swing: Ints  # By section: the students who can go either way on it.
    swing: Indices
    entries: Indices
    holders: Ints
    wrong: Indices  # The sections in error, and each one's place among them.
    place: Ints
    fine: Ints  # By option.
    rested: Ints  # By student: the tick at which they may not move, having just done so.
    undo: Ints  # The moves since the best choices: who, and from which option.
    tight: Ints  # For `ease`.
    counters: Ints


def new_board(pools: Pools, bids: Bids, seed: int, now: int) -> Board:
    bid_count, sections = len(bids.section) + bids.quotas.size, bids.goods
    return Board(
        first_part=ints(pools.merit.size + 1),
        part=indices(pools.schedules.size + 1),
        first_swing=ints(sections + 2),
        swing=indices(bid_count),
        entries=indices(bid_count + 1, 2),
        holders=ints(sections + 1),
        wrong=indices(sections),
        place=ints(sections),
        rested=ints(len(pools.size)),
        undo=ints(4096, 2),
        tight=ints(pools.merit.size, 4),
        fine=ints(pools.merit.size),
        counters=np.array([seed, now << 32, 0, len(bids.clashes)], np.int64),
    )


@inner_kernel
def _lay_out(pools: Pools, menus: Menus, board: Board) -> int:
    """List each option's part and each section's swing students. Returns how many have a choice."""
    sections, holders = len(board.place), board.holders
    for section in range(sections + 2):
        board.first_swing[section] = 0
    parts = entries = choosers = 0
    first_quota = board.counters[FIRST_QUOTA]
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
            board.first_part[option] = parts
            for at in range(schedules.shape[1]):
                section = schedules[menus.slot[option], at]
                board.part[parts] = section
                parts += (holders[section] < last - first) | (first_quota <= section < sections)
        board.first_part[last] = parts
        for at in range(before, parts):
            section = board.part[at]
            is_new = holders[section] > 0
            board.entries[entries, 0], board.entries[entries, 1] = section, student
            board.first_swing[section + 2] += is_new
            entries += is_new
            holders[section] = 0
        for at in range(schedules.shape[1]):
            holders[schedules[menus.slot[first], at]] = 0
    for section in range(sections):
        board.first_swing[section + 2] += board.first_swing[section + 1]
    for entry in range(entries):
        section = board.entries[entry, 0] + 1
        board.swing[board.first_swing[section]] = board.entries[entry, 1]
        board.first_swing[section] += 1
    return choosers


@lean_kernel
def choose(
    pools: Pools,
    menus: Menus,
    prices: Ints,
    effort: float,
    focus: float,
    heat: float,
    give: float,
    board: Board,
) -> int:
    """Repeatedly take a section in error, and make the best move that helps it.

    Ends on the best choices seen. Returns their L1 error, plus how many of them are strained.
    """
    choosers = _lay_out(pools, menus, board) if effort > 0 else 0
    board.counters[WRONGS] = 0
    for section in range(len(board.place)):
        board.place[section] = -1
        if board.first_swing[section + 1] > board.first_swing[section]:
            _file(
                section,
                clipped(menus.excess[section], prices[section]),
                board.wrong,
                board.place,
                board.counters,
            )
    for option in range(menus.first[len(menus.chosen)]):
        board.fine[option] = 0
        if menus.strain[option]:
            share = menus.strain[option] / (give * pools.ceiling[menus.owner[option]])
            board.fine[option] = SEAT * (LEAST_FINE + FINE_AT_FULL_GIVE * share)

    above_best = undos = 0
    for _ in range(int(min(effort * choosers, focus * board.counters[WRONGS]))):
        if board.counters[WRONGS] == 0 or undos == len(board.undo):
            break
        board.counters[TICK] += 1
        mover, option, change = _best_move(menus, prices, board)
        chance = scramble(~board.counters[SEED], board.counters[TICK]) / 2.0**31
        if mover < 0 or (change > 0 and chance >= heat ** (change / SEAT)):
            continue
        board.rested[mover] = board.counters[TICK] + 1
        board.undo[undos, 0], board.undo[undos, 1] = mover, menus.chosen[mover]
        _move(mover, option, menus, prices, board)
        above_best, undos = above_best + change, undos + 1
        if above_best <= 0:
            above_best = undos = 0
    for undo in range(undos - 1, -1, -1):
        _move(board.undo[undo, 0], board.undo[undo, 1], menus, prices, board)

    error = 0
    for section in range(len(board.place)):
        error += abs(clipped(menus.excess[section], prices[section]))
    for student, option in enumerate(menus.chosen):
        pools.choice[student] = menus.slot[option]
        error += menus.strain[option] > 0
    return error


@inner_kernel
def _best_move(menus: Menus, prices: Ints, board: Board) -> tuple[int, int, int]:
    """For a random section in error: who should take which option, and what that adds, in SEATs."""
    excess, part, first_part = menus.excess, board.part, board.first_part
    luck = scramble(board.counters[SEED], board.counters[TICK])
    target = board.wrong[(luck & 0xFFFF) * board.counters[WRONGS] >> 16]
    begin, end = board.first_swing[target], board.first_swing[target + 1]
    at = begin + ((luck >> 16) * (end - begin) >> 15)
    mover, move, least, looks = -1, -1, UNAFFORDABLE, LOOKS_PER_MOVE
    # Nobody can give up what they lack, or hold a section twice.
    direction = -1 if excess[target] > 0 else 1
    unable = 0 if direction < 0 else 1 if target < board.counters[FIRST_QUOTA] else -1
    for _ in range(end - begin):
        at = at + 1 if at + 1 < end else begin
        student = int64(board.swing[at])
        held, holds = menus.chosen[student], 0
        for item in range(first_part[held], first_part[held + 1]):
            holds += part[item] == target
        if holds == unable or board.rested[student] == board.counters[TICK]:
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
            luck = (luck * 1103515245 + 12345) & 0x7FFFFFFF
            change = (seats * SEAT + board.fine[option] - board.fine[held] << 4) + (luck >> 27)
            if (would_hold - holds) * direction > 0 and change < least:
                mover, move, least = student, option, change
        for item in range(first_part[held], first_part[held + 1]):
            excess[part[item]] += 1
        looks -= 1
        if looks == 0 or least >> 4 < -SEAT:
            break
    return mover, move, least >> 4


@inner_kernel
def _one_more(excess: int, price: int) -> int:
    """What one more student in a section adds to the error."""
    return 1 if excess >= 0 else -int64(price > 0)


@inner_kernel
def _move(student: int, option: int, menus: Menus, prices: Ints, board: Board) -> None:
    for changed, sign in ((menus.chosen[student], -1), (option, 1)):
        for item in range(board.first_part[changed], board.first_part[changed + 1]):
            section = int64(board.part[item])
            menus.excess[section] += sign
            _file(
                section,
                clipped(menus.excess[section], prices[section]),
                board.wrong,
                board.place,
                board.counters,
            )
    menus.chosen[student] = option


@inner_kernel
def _file(section: int, error: int, wrong: Indices, place: Ints, counters: Ints) -> None:
    if error and place[section] < 0:
        wrong[counters[WRONGS]], place[section] = section, counters[WRONGS]
        counters[WRONGS] += 1
    elif not error and place[section] >= 0:
        counters[WRONGS] -= 1
        last = wrong[counters[WRONGS]]
        wrong[place[section]], place[last] = last, place[section]
        place[section] = -1
