"""How a market is to be solved."""

from dataclasses import dataclass
from typing import Literal, get_args

from aceei_desktop.support.errors import InputError

Algorithm = Literal["auto", "fast", "basic", "vanilla", "tabu"]
Envy = Literal["contested", "classic", "none"]

ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)
ENVY_RULES: tuple[Envy, ...] = get_args(Envy)
MAX_SEED = 2**63 - 1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`step` is the paper's delta, which `auto` and `tabu` choose for themselves.

    `backfill` applies to `tabu` alone. With no `seed`, one is drawn and recorded in the allocation.
    """

    algorithm: Algorithm = "auto"
    envy: Envy = "contested"
    beta: float = 0.04
    seed: int | None = None
    time_limit: float = 300.0
    step: float = 0.002
    backfill: bool = False

    def __post_init__(self) -> None:
        seed_is_valid = self.seed is None or (type(self.seed) is int and 0 <= self.seed <= MAX_SEED)
        for name, value, is_valid, remedy in (
            ("algorithm", self.algorithm, self.algorithm in ALGORITHMS, f"one of {', '.join(ALGORITHMS)}"),
            ("envy rule", self.envy, self.envy in ENVY_RULES, f"one of {', '.join(ENVY_RULES)}"),
            ("budget spread (beta)", self.beta, 0 <= self.beta <= 1, "a number from 0 to 1"),
            ("seed", self.seed, seed_is_valid, f"a whole number from 0 to {MAX_SEED}"),
            ("time limit", self.time_limit, 0 <= self.time_limit <= 1e9, "seconds, from 0 to 1000000000"),
            ("price step (delta)", self.step, 1e-9 <= self.step <= 1, "a number from 0.000000001 to 1"),
        ):
            if not is_valid:
                raise InputError(f"The {name} cannot be {value!r}. Give {remedy}.")
        if self.backfill and self.algorithm != "tabu":
            raise InputError(f"Backfill does not apply to {self.algorithm!r}. Choose tabu, or turn it off.")

    @property
    def moves_budgets(self) -> bool:
        return self.algorithm not in ("vanilla", "tabu")
