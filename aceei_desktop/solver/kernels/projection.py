"""Moves prices so that choices with a violation become best ones, while the other choices stay so.

Given everyone's choice, that is a system of linear inequalities in the prices. It is solved by
over-relaxed projection onto each broken inequality in turn (Agmon, Motzkin and Schoenberg).
"""

from aceei_desktop.solver.kernels.arrays import Floats, Ints, int64
from aceei_desktop.solver.kernels.menus import Menus
from aceei_desktop.solver.kernels.pool import EMPTY, Pools, best_known, price_of
from aceei_desktop.support.jit import inner_kernel

MOST_VIOLATION_STEPS = 4.0
EXACT_ROUNDS = 2
SWEEPS = 10
OVERSHOOT = 1.5


@inner_kernel
def reset_violators(pools: Pools, menus: Menus, initial: Ints, now: int, violation_steps: Floats) -> bool:
    """Move those whose violation has lasted to a true best schedule. Returns whether any others have one."""
    is_any_violating = False
    for student in range(len(initial)):
        is_violating = menus.violation[menus.chosen[student]] > 0
        violation_steps[student] = 0.9 * violation_steps[student] + is_violating
        if violation_steps[student] > MOST_VIOLATION_STEPS:
            pools.choice[student], violation_steps[student] = (
                best_known(pools, student, initial[student]),
                0.0,
            )
            pools.exact_until[student] = now + EXACT_ROUNDS
        else:
            is_any_violating |= is_violating
    return is_any_violating


@inner_kernel
def project(pools: Pools, excess: Ints, prices: Ints, budget_slack: float, tight: Ints) -> None:
    """Each row of `tight` says: the student's first slot costs at most so much more than their second."""
    count = 0
    for student in range(len(pools.size)):
        choice, costs = pools.choice[student], pools.cost[student]
        max_budget, near = pools.max_budget[student], int64(budget_slack * pools.max_budget[student])
        for slot in pools.ranking[student]:
            is_better = pools.merit[student, slot] > pools.merit[student, choice]
            if not is_better:
                cheap, dear, most = choice, EMPTY, max_budget
            elif costs[choice] > pools.min_budget[student]:
                cheap, dear, most = choice, int64(slot), -1
            else:
                cheap, dear, most = EMPTY, int64(slot), -pools.min_budget[student] - 1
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
        is_feasible = True
        for row in range(count):
            cheap_one, dear_one = (
                pools.schedules[tight[row, 0], tight[row, 1]],
                pools.schedules[tight[row, 0], tight[row, 2]],
            )
            violation = price_of(cheap_one, prices) - price_of(dear_one, prices) - tight[row, 3]
            if violation <= 0:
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
                            is_feasible = False
                shift = int64(OVERSHOOT * violation / max(1, movable)) + 1
        if is_feasible:
            break
