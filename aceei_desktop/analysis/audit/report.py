"""What an audit found, and what that means for the result's label."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from aceei_desktop.analysis.wording import counted, listed

Kind = Literal[
    "unknown student",
    "missing student",
    "unknown section",
    "missing section",
    "negative price",
    "over capacity",
    "empty priced seats",
    "initial budget",
    "final budget",
    "lottery",
    "invalid schedule",
    "unaffordable",
    "not optimal",
    "envy",
    "overfilled",
    "quota passed",
    "clash",
    "rule broken",
]

CHECKS: dict[str, tuple[Kind, ...]] = {
    "The result has the market's students and sections": (
        *("unknown student", "missing student", "unknown section", "missing section"),
    ),
    "No price is negative": ("negative price",),
    "No section is over capacity": ("over capacity",),
    "Every section with a price is full": ("empty priced seats",),
    "Budgets are within their bounds": ("initial budget", "final budget"),
    "Initial budgets are the seed's draws": ("lottery",),
    "Every schedule is valid": ("invalid schedule",),
    "Every schedule is within its budget": ("unaffordable",),
    "No student can afford a better schedule": ("not optimal",),
    "No student envies one with a lower initial budget": ("envy",),
}
TIMETABLE_CHECKS: dict[str, tuple[Kind, ...]] = {
    "The final seats keep every capacity and quota": ("overfilled", "quota passed"),
    "The final schedules keep every clash, limit and link": ("clash", "rule broken"),
}


@dataclass(frozen=True, slots=True)
class Violation:
    """For envy, `students` is the envious student and then some whom they envy."""

    kind: Kind
    message: str
    students: tuple[str, ...] = ()
    sections: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


class Check(NamedTuple):
    name: str
    verdict: str


@dataclass(frozen=True, kw_only=True)
class AuditReport:
    """`violations` fail the audit. `shortfalls` are what a label of not cleared, or backfill, admits."""

    violations: tuple[Violation, ...] = ()
    shortfalls: tuple[Violation, ...] = ()
    cleared: bool = True
    backfilled: bool = False
    unchecked: tuple[Kind, ...] = ()
    has_changes: bool = False

    @property
    def passed(self) -> bool:
        """The result is what its label says. That makes it an equilibrium only if it is `cleared`."""
        return not self.violations

    @property
    def checks(self) -> tuple[Check, ...]:
        checks = CHECKS | TIMETABLE_CHECKS if self.has_changes else CHECKS
        return tuple(Check(name, self._verdict(kinds)) for name, kinds in checks.items())

    @property
    def summary(self) -> str:
        if self.violations:
            kinds = list(dict.fromkeys(violation.kind for violation in self.violations))
            return f"Audit failed: {counted(len(self.violations), 'violation')} ({', '.join(kinds)})."
        if self.cleared:
            return "Audit passed."
        sentences = ["Audit passed, as a result that is not cleared."]
        if self.backfilled:
            sentences.append("Backfill gives up the guarantees of budgets, best schedules and no envy.")
        admitted: tuple[tuple[Kind, str, str], ...] = (
            ("empty priced seats", "priced section", "with empty seats"),
            ("unaffordable", "student", "over budget"),
            ("not optimal", "student", "who could afford better"),
            ("envy", "student", "with envy"),
        )
        found = [
            f"{counted(number, noun)} {what}"
            for kind, noun, what in admitted
            if (number := sum(shortfall.kind == kind for shortfall in self.shortfalls))
        ]
        return " ".join([*sentences, f"It has {listed(found)}."] if found else sentences)

    def _verdict(self, kinds: tuple[Kind, ...]) -> str:
        if failed := sum(violation.kind in kinds for violation in self.violations):
            return f"Failed: {counted(failed, 'case')}"
        if admitted := sum(shortfall.kind in kinds for shortfall in self.shortfalls):
            excuse = "Given up by backfill" if self.backfilled else "Not met, as the result is not cleared"
            return f"{excuse}: {counted(admitted, 'case')}"
        return "Not checked" if kinds[0] in self.unchecked else "Holds"
