"""What a study is to do, and all that it has found so far."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.incentives.mechanisms import MECHANISMS, UNCERTAINTIES, Mechanism, Uncertainty
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.scoring import Scored
from aceei_desktop.incentives.validation import Stage, is_significant
from aceei_desktop.market import lottery
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import VERSION

PAPER_MECHANISMS: tuple[Mechanism, ...] = ("none", "classic", "contested", "hbs")
_BATCHES_A_COHORT = 3
_LARGEST_USUAL_BATCH = 10
_STUDENTS_A_DEVIATOR = 15


class Case(NamedTuple):
    mechanism: Mechanism
    uncertainty: Uncertainty


@dataclass(frozen=True)
class Plan:
    """`students` is the size of the sample. Up to `batch` of them try a misreport in one allocation."""

    students: int
    batch: int
    mechanisms: tuple[Mechanism, ...] = PAPER_MECHANISMS
    uncertainties: tuple[Uncertainty, ...] = UNCERTAINTIES

    def __post_init__(self) -> None:
        for name, number in (("number of students", self.students), ("batch", self.batch)):
            if number < 1:
                raise InputError(f"The {name} cannot be {number}. Give 1 or more.")
        if not (self.mechanisms and self.uncertainties):
            raise InputError("A study needs a mechanism and an uncertainty. Choose at least one of each.")
        object.__setattr__(self, "mechanisms", tuple(m for m in MECHANISMS if m in self.mechanisms))
        object.__setattr__(self, "uncertainties", tuple(u for u in UNCERTAINTIES if u in self.uncertainties))

    @property
    def cases(self) -> list[Case]:
        return [Case(m, u) for u in self.uncertainties for m in self.mechanisms]


def usual_batch(market: Market) -> int:
    """Few enough that the market stays much as it is."""
    return max(1, min(_LARGEST_USUAL_BATCH, len(market.students) // _STUDENTS_A_DEVIATOR))


class Finding(NamedTuple):
    """With no `weights`, the search found nothing to validate."""

    student: str
    weights: Weights
    stages: Sequence[Stage]

    @property
    def is_significant(self) -> bool:
        return is_significant(self.stages)


class Part(NamedTuple):
    """One cohort of students, searched together in one case."""

    case: Case
    findings: Sequence[Finding]
    allocations: int
    not_cleared: int


@dataclass(frozen=True)
class Study:
    """`parts` are the finished ones of `agenda`; `memory` holds the allocations made toward the next."""

    fingerprint: str
    settings: Settings
    plan: Plan
    version: str = VERSION
    parts: tuple[Part, ...] = ()
    memory: Mapping[str, Scored] = field(default_factory=dict)

    @cached_property
    def agenda(self) -> list[tuple[Case, range]]:
        """Ranges of the sample. Every case gets a cohort in turn, so an unfinished table is balanced."""
        students = self.plan.students
        cohorts = -(-students // (_BATCHES_A_COHORT * self.plan.batch))
        ranges = [range(students * n // cohorts, students * (n + 1) // cohorts) for n in range(cohorts)]
        return [(case, cohort) for cohort in ranges for case in self.plan.cases]

    @property
    def is_finished(self) -> bool:
        return len(self.parts) == len(self.agenda)

    def sample(self, market: Market) -> list[str]:
        return sorted(
            market.student_index, key=lambda name: lottery.draw(self.settings.seed or 0, f"study:{name}")
        )[: self.plan.students]


def new_study(market: Market, settings: Settings, plan: Plan) -> Study:
    """The plan names the envy rules, so that of `settings` is set aside."""
    seed = lottery.new_seed() if settings.seed is None else settings.seed
    return Study(
        fingerprint(market),
        replace(settings, seed=seed, envy=Settings().envy),
        replace(plan, students=min(plan.students, len(market.students))),
    )
