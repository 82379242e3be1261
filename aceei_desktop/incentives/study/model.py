"""What a study is to do, and all that it has found so far."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.mechanisms import (
    DRAFTS,
    MECHANISMS,
    UNCERTAINTIES,
    UNPRICED,
    Mechanism,
    Uncertainty,
)
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.scoring import Scored
from aceei_desktop.incentives.search import Method
from aceei_desktop.incentives.validation import Stage, is_significant
from aceei_desktop.market import lottery
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.policy import PLACE_POLICIES, Finishing, Place

PAPER_MECHANISMS: tuple[Mechanism, ...] = ("none", "classic", "contested", "hbs")
_BATCHES_A_COHORT = 3
_LARGEST_USUAL_BATCH: Mapping[Method, int] = {"race": 40, "paper": 10}
_STUDENTS_A_DEVIATOR = 15


class Case(NamedTuple):
    mechanism: Mechanism
    uncertainty: Uncertainty
    place: Place = "none"


@dataclass(frozen=True)
class Plan:
    """`students` is the size of the sample. Up to `batch` of them try a misreport in one allocation.

    A-CEEI is studied under each of `places`. A `thorough` race screens nobody out, and tries more reports.
    """

    students: int
    batch: int
    mechanisms: tuple[Mechanism, ...] = PAPER_MECHANISMS
    uncertainties: tuple[Uncertainty, ...] = UNCERTAINTIES
    places: tuple[Place, ...] = ("none",)
    method: Method = "race"
    thorough: bool = False

    def __post_init__(self) -> None:
        for name, number in (("number of students", self.students), ("batch", self.batch)):
            if number < 1:
                raise InputError(f"The {name} cannot be {number}. Give 1 or more.")
        if not (self.mechanisms and self.uncertainties):
            raise InputError("A study needs a mechanism and an uncertainty. Choose at least one of each.")
        if not self.places:
            raise InputError("A study needs a way of placing, if only placing nobody. Choose at least one.")
        if self.thorough and self.method != "race":
            raise InputError("Only the race can be thorough. Choose the race, or leave that out.")
        object.__setattr__(self, "places", tuple(place for place in PLACE_POLICIES if place in self.places))
        object.__setattr__(self, "mechanisms", tuple(m for m in MECHANISMS if m in self.mechanisms))
        object.__setattr__(self, "uncertainties", tuple(u for u in UNCERTAINTIES if u in self.uncertainties))

    @property
    def cases(self) -> list[Case]:
        return [
            Case(mechanism, uncertainty, place)
            for uncertainty in self.uncertainties
            for mechanism in self.mechanisms
            for place in (PLACE_POLICIES[:1] if mechanism in UNPRICED else self.places)
        ]


def usual_batch(market: Market, method: Method = "race") -> int:
    """Few enough that the market stays much as it is."""
    return max(1, min(_LARGEST_USUAL_BATCH[method], len(market.students) // _STUDENTS_A_DEVIATOR))


class Finding(NamedTuple):
    """With no `weights`, the search found nothing to validate. Only a race gives the fields after `stages`.

    `could_miss` is in percent of truthful utility; `short_share` is of the truthful lotteries.
    """

    student: str
    weights: Weights
    stages: Sequence[Stage]
    idea: str = ""
    raced: int = 0
    could_miss: float | None = None
    short_share: float | None = None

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
    """`parts` are the finished ones of `agenda`; `memory` holds the allocations made toward the next.

    `version` began it. `resumed_by` is the last to work on it, if another has. The plan names the placing.
    """

    fingerprint: str
    settings: Settings
    plan: Plan
    version: str = VERSION
    parts: tuple[Part, ...] = ()
    memory: Mapping[str, Scored] = field(default_factory=dict)
    finishing: Finishing = field(default_factory=Finishing)
    resumed_by: str = ""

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

    def experiment(self, market: Market, case: Case) -> Experiment:
        finishing = replace(self.finishing, place=case.place)
        return Experiment(market, self.settings, case.mechanism, case.uncertainty, finishing)

    def taken_over(self) -> "Study":
        """Another version's solver may choose other equilibria, so no test is left with runs of both."""
        if self.is_finished or (self.resumed_by or self.version) == VERSION:
            return self
        is_draft = self.agenda[len(self.parts)][0].mechanism in DRAFTS
        return replace(self, resumed_by=VERSION, memory=self.memory if is_draft else {})

    def sample(self, market: Market) -> list[str]:
        return sorted(
            market.student_index, key=lambda name: lottery.draw(self.settings.seed or 0, f"study:{name}")
        )[: self.plan.students]


def new_study(market: Market, settings: Settings, plan: Plan, finishing: Finishing | None = None) -> Study:
    """The plan names the envy rules and the placing, so those of `settings` and `finishing` are set aside."""
    finishing = replace(finishing or Finishing(), place="none")
    finishing.check(market)
    seed = lottery.new_seed() if settings.seed is None else settings.seed
    return Study(
        fingerprint(market),
        replace(settings, seed=seed, envy=Settings().envy),
        replace(plan, students=min(plan.students, len(market.students))),
        finishing=finishing,
    )
