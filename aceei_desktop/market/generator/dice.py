"""Random choices that never change. Of the `random` module, Python promises that only for `random()`."""

import random
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


class Dice:
    def __init__(self, seed: int) -> None:
        self.uniform = random.Random(seed).random

    def between(self, lowest: int, highest: int) -> int:
        return lowest + int(self.uniform() * (highest - lowest + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self.uniform() * len(items))]

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability

    def bell(self) -> float:
        """About normal, with no logarithm, whose last digit differs between machines."""
        return 2 * (self.uniform() + self.uniform() + self.uniform() - 1.5)
