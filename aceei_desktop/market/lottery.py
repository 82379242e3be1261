"""Each student's random draw, and the budget that it gives."""

import hashlib
import math
import secrets
from fractions import Fraction
from typing import NamedTuple

from aceei_desktop.market.settings import Settings

DRAW_BITS = 63


class BudgetBounds(NamedTuple):
    """The initial budget lies from `lowest` to `highest`; the solver may move it by `leeway`."""

    lowest: int
    highest: int
    leeway: int

    def initial_budget(self, draw: int) -> int:
        return self.lowest + ((self.highest - self.lowest + 1) * draw >> DRAW_BITS)


def new_seed() -> int:
    return secrets.randbelow(1_000_000_000)


def draw(seed: int, student_id: str) -> int:
    """Uniform below 2 ** DRAW_BITS. Students rank by initial budget, then by this; the higher first."""
    digest = hashlib.blake2b(f"{seed}:{student_id}".encode(errors="surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "big") >> (64 - DRAW_BITS)


def budget_bounds(base_budget: int, settings: Settings) -> BudgetBounds:
    spread = base_budget * Fraction(str(settings.beta))
    if not settings.moves_budgets:
        return BudgetBounds(base_budget, base_budget + math.floor(spread), 0)
    highest = base_budget + math.floor(spread * 3 / 4)
    return BudgetBounds(min(base_budget + math.ceil(spread / 4), highest), highest, math.floor(spread / 4))
