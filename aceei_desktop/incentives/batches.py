"""Lets several students try a report in one allocation."""

import random
from collections.abc import Iterator, Mapping


def batches(counts: Mapping[str, int], size: int, dice: random.Random) -> Iterator[list[tuple[str, int]]]:
    """Deals each student's numbered reports once, into few groups of different students, ever changing."""
    hands = {name: sorted(range(count), key=lambda _: dice.random()) for name, count in counts.items()}
    while waiting := [name for name, hand in hands.items() if hand]:
        waiting.sort(key=lambda name: len(hands[name]) + 3 * dice.random(), reverse=True)
        yield [(name, hands[name].pop()) for name in waiting[:size]]
