"""Moves prices so that strained choices become best ones, while the other choices stay so.

Given everyone's choice, that is a system of linear inequalities in the prices. It is solved by
over-relaxed projection onto each broken inequality in turn (Agmon, Motzkin and Schoenberg).
"""

from aceei_desktop.solver.kernels.arrays import Floats, Ints, int64
from aceei_desktop.solver.kernels.menus import Menus
from aceei_desktop.solver.kernels.pool import EMPTY, Pools, best_known, price_of
from aceei_desktop.support.jit import inner_kernel

REST_ROUNDS = 2
SWEEPS = 10
OVERSHOOT = 1.5


@inner_kernel
def relieve(pools: Pools, menus: Menus, initial: Ints, endurance: float, now: int, fatigue: Floats) -> bool:
    """Let those who have long been strained rest on a true best schedule. Returns whether any others are."""
    is_any_strained = False
    for student in range(len(initial)):
        is_strained = menus.strain[menus.chosen[student]] > 0
        fatigue[student] = 0.9 * fatigue[student] + is_strained
        if fatigue[student] > endurance:
            pools.choice[student], fatigue[student] = best_known(pools, student, initial[student]), 0.0
            pools.stiff_until[student] = now + REST_ROUNDS
        else:
            is_any_strained |= is_strained
    return is_any_strained


@inner_kernel
def ease(pools: Pools, excess: Ints, prices: Ints, give: float, tight: Ints) -> None:
    """Each row of `tight` says: the student's first slot costs at most so much more than their second."""
    count = 0
    for student in range(len(pools.size)):
        choice, costs = pools.choice[student], pools.cost[student]
        ceiling, near = pools.ceiling[student], int64(give * pools.ceiling[student])
        for slot in pools.ranking[student]:
            is_better = pools.merit[student, slot] > pools.merit[student, choice]
            if not is_better:
                cheap, dear, most = choice, EMPTY, ceiling
            elif costs[choice] > pools.floor[student]:
                cheap, dear, most = choice, int64(slot), -1
            else:
                cheap, dear, most = EMPTY, int64(slot), -pools.floor[student] - 1
            if costs[cheap] - costs[dear] > most - near:
                tight[count, 0], tight[count, 1], tight[count, 2], tight[count, 3] = (
                    student,
                    cheap,
                    dear,
                    most,
                )
                count += 1
            if not is_better:
                break

    padding = len(prices) - 1
    for _ in range(SWEEPS):
        is_eased = True
        for row in range(count):
            cheap_one, dear_one = (
                pools.schedules[tight[row, 0], tight[row, 1]],
                pools.schedules[tight[row, 0], tight[row, 2]],
            )
            strain = price_of(cheap_one, prices) - price_of(dear_one, prices) - tight[row, 3]
            if strain <= 0:
                continue
            shift = 0
            for is_moving in (False, True):
                movable = 0
                for sign, own, other in ((-1, cheap_one, dear_one), (1, dear_one, cheap_one)):
                    for section in own:
                        # A section with a spare seat must stay free.
                        can_move = prices[section] > 0 or (
                            sign > 0 and section != padding and excess[section] >= 0
                        )
                        for shared in other:
                            can_move &= shared != section
                        movable += can_move
                        if can_move and is_moving:
                            prices[section] = max(0, prices[section] + sign * shift)
                            is_eased = False
                shift = int64(OVERSHOOT * strain / max(1, movable)) + 1
        if is_eased:
            break
