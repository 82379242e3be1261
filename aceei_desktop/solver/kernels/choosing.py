"""Chooses among the menus by local search, to bring the clearing error down."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import Indices, Ints, indices, ints
from aceei_desktop.solver.kernels.menus import Menus, clipped
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.solver.kernels.shaping import scramble
from aceei_desktop.support.jit import inner_kernel

LOOKS_PER_MOVE = 24


class Board(NamedTuple):
    """Working space. An option's `part` is its sections that some other option of the student lacks."""

    first_part: Ints
    part: Indices
    first_swing: Ints  # By section: the students who can go either way on it.
    swing: Indices
    entries: Indices
    holders: Ints
    wrong: Indices  # The sections in error, and each one's place among them.
    place: Ints
    rested: Ints
    undo: Ints
    clock: Ints  # The seed, and how many random draws have been made.


def new_board(pools: Pools, bid_count: int, sections: int, seed: int) -> Board:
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
        clock=np.array([seed, 0], np.int64),
    )


@inner_kernel
def _lay_out(pools: Pools, menus: Menus, board: Board) -> int:
    sections, holders = len(board.place), board.holders
    for section in range(sections + 2):
        board.first_swing[section] = 0
    parts = entries = choosers = 0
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
                parts += holders[section] < last - first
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


@inner_kernel
def choose(
    pools: Pools, menus: Menus, prices: Ints, effort: float, per_error: float, heat: float, board: Board
) -> int:
    """Repeatedly take a section in error, and make the best move that helps it. Returns the L1 error."""
    choosers = _lay_out(pools, menus, board)
    excess, part, first_part, chosen = menus.excess, board.part, board.first_part, menus.chosen
    wrong, place = board.wrong, board.place
    error = wrongs = 0
    for section in range(len(place)):
        amount = abs(clipped(excess[section], prices[section]))
        error += amount
        place[section] = -1
        if amount and board.first_swing[section + 1] > board.first_swing[section]:
            wrong[wrongs], place[section] = section, wrongs
            wrongs += 1

    seed, tick = board.clock[0], board.clock[1]
    least, undos = error, 0
    moves = int(min(effort * choosers, per_error * wrongs))
    while True:
        is_searching = moves > 0 and wrongs > 0 and undos < len(board.undo)
        if is_searching:
            moves -= 1
            tick += 1
            luck = scramble(seed, tick)
            target = wrong[(luck & 0xFFFF) * wrongs >> 16]
            begin, end = board.first_swing[target], board.first_swing[target + 1]
            at = begin + ((luck >> 16) * (end - begin) >> 15)
            mover, move, score = -1, -1, 1 << 40
            looks = LOOKS_PER_MOVE
            for _ in range(end - begin):
                at = at + 1 if at + 1 < end else begin
                student = board.swing[at]
                if board.rested[student] == tick:
                    continue
                held = chosen[student]
                holds = False
                for item in range(first_part[held], first_part[held + 1]):
                    holds |= part[item] == target
                if holds != (excess[target] > 0):
                    continue
                leaving = 0
                for item in range(first_part[held], first_part[held + 1]):
                    section = part[item]
                    excess[section] -= 1
                    leaving -= 1 if excess[section] >= 0 else -np.int64(prices[section] > 0)
                for option in range(menus.first[student], menus.first[student + 1]):
                    change, has = leaving, False
                    for item in range(first_part[option], first_part[option + 1]):
                        section = part[item]
                        change += 1 if excess[section] >= 0 else -np.int64(prices[section] > 0)
                        has |= section == target
                    luck = (luck * 1103515245 + 12345) & 0x7FFFFFFF
                    change = (change << 8) + (luck >> 23)
                    if has != holds and change < score:
                        mover, move, score = np.int64(student), option, change
                for item in range(first_part[held], first_part[held + 1]):
                    excess[part[item]] += 1
                looks -= 1
                if looks == 0 or score < -256:
                    break
            if mover < 0 or (score >= 256 and scramble(~seed, tick) >= 2.0**31 * heat ** float(score >> 8)):
                continue
            board.rested[mover] = tick + 1
            board.undo[undos, 0], board.undo[undos, 1] = mover, chosen[mover]
            undos += 1
        elif undos > 0:  # Go back to the best choices seen.
            undos -= 1
            mover, move = board.undo[undos, 0], board.undo[undos, 1]
            moves = 0
        else:
            break

        for option, sign in ((chosen[mover], -1), (move, 1)):
            for item in range(first_part[option], first_part[option + 1]):
                section = part[item]
                error -= abs(clipped(excess[section], prices[section]))
                excess[section] += sign
                amount = abs(clipped(excess[section], prices[section]))
                error += amount
                if amount and place[section] < 0:
                    wrong[wrongs], place[section] = section, wrongs
                    wrongs += 1
                elif not amount and place[section] >= 0:
                    wrongs -= 1
                    wrong[place[section]] = wrong[wrongs]
                    place[wrong[wrongs]] = place[section]
                    place[section] = -1
        chosen[mover], pools.choice[mover] = move, menus.slot[move]
        if is_searching and error <= least:
            least, undos = error, 0
    board.clock[1] = tick
    return error
