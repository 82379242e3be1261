"""Steps of packing that visit every bid."""

import numpy as np

from aceei_desktop.solver.kernels.arrays import Bids, Indices, Ints, int64
from aceei_desktop.support.jit import inner_kernel, lean_kernel


@inner_kernel
def scramble(key: int, salt: int) -> int:
    """A repeatable pseudo-random number below 2 ** 31, by the SplitMix64 mixing function."""
    mixed = np.uint64(key) + np.uint64(salt) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int64(mixed >> np.uint64(33))


@lean_kernel
def shape(bids: Bids, draws: Ints, strict: bool, place_of: Ints, members: Indices) -> None:
    """Turn raw bids, whose pairs name sections, into the form that `Bids` describes."""
    for student in range(len(draws)):
        _rescale(bids, student, draws[student], strict)
        _assign_pairs(bids, student, place_of)
        if bids.first_tree[student + 1] == bids.first_tree[student]:
            _sort(bids, student, draws[student])
            bids.width[student] = min(bids.width[student], _group_cliques(bids, student, members))
        for bid in range(bids.first_bid[student], bids.first_bid[student + 1]):
            place_of[bids.section[bid]] = bid - bids.first_bid[student]
        for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
            bids.pair_carrier[pair] = place_of[bids.pair_carrier[pair]]
            bids.pair_partner[pair] = place_of[bids.pair_partner[pair]]


@inner_kernel
def _rescale(bids: Bids, student: int, draw: int, strict: bool) -> None:
    """Count in the student's own smallest unit, so that a bound below the next whole number prunes.

    With `strict`, add noise that orders equal schedules and sums to less than any real difference.
    """
    weights = bids.weight[bids.first_bid[student] : bids.first_bid[student + 1]]
    adjustments = bids.pair_adjustment[bids.first_pair[student] : bids.first_pair[student + 1]]
    unit, total = 0, 1
    for amounts in (weights, adjustments):
        for amount in amounts:
            total += abs(amount)
            rest = abs(amount)
            while rest:
                unit, rest = rest, unit % rest
    unit = max(unit, 1)
    spacing = min(1 << 24, (1 << 58) // (total // unit + 1)) if strict else 1
    for amounts in (weights, adjustments):
        for at in range(len(amounts)):
            amounts[at] = amounts[at] // unit * spacing
    if strict:
        for at in range(len(weights)):
            noise = scramble(draw, int64(bids.section[bids.first_bid[student] + at]))
            weights[at] += noise % max(1, spacing // (len(weights) + 1))


@inner_kernel
def _assign_pairs(bids: Bids, student: int, place_of: Ints) -> None:
    """The lighter bid of a pair carries it."""
    weight, max_gain = bids.weight, bids.max_gain
    for bid in range(bids.first_bid[student], bids.first_bid[student + 1]):
        max_gain[bid] = weight[bid]
        place_of[bids.section[bid]] = bid
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        carrier, partner = bids.pair_carrier[pair], bids.pair_partner[pair]
        if weight[place_of[partner]] < weight[place_of[carrier]]:
            bids.pair_carrier[pair], bids.pair_partner[pair] = partner, carrier
        max_gain[place_of[bids.pair_carrier[pair]]] += max(0, bids.pair_adjustment[pair])


@inner_kernel
def _sort(bids: Bids, student: int, draw: int) -> None:
    first, last = bids.first_bid[student], bids.first_bid[student + 1]
    section, weight, max_gain, luck = bids.section, bids.weight, bids.max_gain, bids.clique
    for bid in range(first, last):
        luck[bid] = scramble(draw, int64(section[bid])) >> 14 << 14 | section[bid]
    for bid in range(first + 1, last):
        moving, at = (section[bid], weight[bid], max_gain[bid], luck[bid]), bid
        while at > first and (
            max_gain[at - 1] < moving[2] or (max_gain[at - 1] == moving[2] and luck[at - 1] < moving[3])
        ):
            section[at], weight[at], max_gain[at], luck[at] = (
                section[at - 1],
                weight[at - 1],
                max_gain[at - 1],
                luck[at - 1],
            )
            at -= 1
        section[at], weight[at], max_gain[at], luck[at] = moving


@inner_kernel
def _group_cliques(bids: Bids, student: int, members: Indices) -> int:
    first, last = bids.first_bid[student], bids.first_bid[student + 1]
    ungrouped = last - first
    for bid in range(first, last):
        bids.clique[bid] = ungrouped
    cliques = 0
    for leader in range(first, last):
        if bids.clique[leader] != ungrouped:
            continue
        size = 0
        for bid in range(leader, last):
            agreed = 0
            while agreed < size and bids.clashes[members[agreed], bids.section[bid]]:
                agreed += 1
            if agreed == size and bids.clique[bid] == ungrouped:
                bids.clique[bid], members[size] = cliques, bids.section[bid]
                size += 1
        cliques += 1
    return cliques
