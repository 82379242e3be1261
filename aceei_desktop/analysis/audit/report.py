"""What an audit found, and what that means for the result's label."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from aceei_desktop.market.wording import counted, first_few, listed

Kind = Literal[
    "unknown student",
    "missing student",
    "unknown section",
    "missing section",
    "unknown quota",
    "negative price",
    "over capacity",
    "over quota",
    "empty priced seats",
    "unused priced quota",
    "initial budget",
    "final budget",
    "lottery",
    "invalid schedule",
    "unaffordable",
    "not optimal",
    "envy",
    "cancel",
    "place",
    "release",
    "rescue",
    "fallback",
    "balance",
    "finishing",
    "edit",
    "request",
    "impossible change",
    "mislabelled",
    "overfilled",
    "quota passed",
    "reserved seat taken",
    "clash",
    "rule broken",
]

_OF_EVERY_RESULT: dict[str, tuple[Kind, ...]] = {
    "The result has the market's students and sections": (
        *("unknown student", "missing student", "unknown section", "missing section", "unknown quota"),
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
CHECKS: dict[str, tuple[Kind, ...]] = _OF_EVERY_RESULT | {
    "No quota is passed": ("over quota",),
    "Every quota with a price is used up": ("unused priced quota",),
    "Small classes are cancelled, or kept with a reason": ("cancel",),
    "Placing keeps its promise": ("place",),
    "Releasing reserved seats harms nobody": ("release",),
    "Rescuing small classes harms nobody": ("rescue",),
    "Fallback harms nobody, and leaves no useful seat free": ("fallback",),
    "Balancing harms nobody, and evens what it can": ("balance",),
    "The timetable keeps the promises of its finishing": ("finishing",),
    "Edits move only those whom they must": ("edit",),
    "Drop/add changes only what was asked": ("request",),
    "Every change can be made, as what it is labelled": ("impossible change", "mislabelled"),
    "Changes keep every capacity and quota": ("overfilled", "quota passed", "reserved seat taken"),
    "Changes keep every clash, limit and link": ("clash", "rule broken"),
}

_LOST_BY_CHANGES = ("empty priced seats", "unused priced quota", "unaffordable", "not optimal", "envy")
_NAMED = 3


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
    """`violations` fail the audit. `shortfalls` are what a label of not cleared, or backfill, admits.

    `overruled` is what the registrar allowed by hand. `given_up` has a sentence for each guarantee of the
    equilibrium that no longer applies. `further` has a kind of each check that not every result needs.
    """

    violations: tuple[Violation, ...] = ()
    shortfalls: tuple[Violation, ...] = ()
    overruled: tuple[Violation, ...] = ()
    given_up: tuple[str, ...] = ()
    cleared: bool = True
    backfilled: bool = False
    unchecked: tuple[Kind, ...] = ()
    further: tuple[Kind, ...] = ()
    of_allocation: "AuditReport | None" = field(default=None, compare=False, repr=False)

    @property
    def passed(self) -> bool:
        """The result is what its label says. That makes it an equilibrium only if it is `cleared`."""
        return not self.violations

    @property
    def checks(self) -> tuple[Check, ...]:
        shown = {*self.further, *(violation.kind for violation in self.violations)}
        return tuple(
            Check(name, self._verdict(kinds))
            for name, kinds in CHECKS.items()
            if name in _OF_EVERY_RESULT or not shown.isdisjoint(kinds)
        )

    @property
    def findings(self) -> list[tuple[str, Violation]]:
        """Each with what it means for the audit."""
        found = (("Fails", self.violations), ("Admitted", self.shortfalls), ("Overruled", self.overruled))
        return [(effect, one) for effect, several in found for one in several]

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
        return " ".join(filter(None, (*sentences, self.shortfall_sentence)))

    @property
    def shortfall_sentence(self) -> str:
        """What a result that is not cleared lacks, and who. Empty if nothing."""
        admitted: tuple[tuple[Kind, str, str], ...] = (
            ("empty priced seats", "priced section", "with empty seats"),
            ("unused priced quota", "priced quota", "not used up"),
            ("unaffordable", "student", "over budget"),
            ("not optimal", "student", "with less than their budget could buy"),
            ("envy", "student", "with envy of one who drew less"),
        )
        found = []
        for kind, noun, what in admitted:
            if cases := [shortfall for shortfall in self.shortfalls if shortfall.kind == kind]:
                who = f" ({first_few((c.students[0] for c in cases), _NAMED)})" if noun == "student" else ""
                found.append(f"{counted(len(cases), noun)} {what}{who}")
        return f"It has {listed(found)}." if found else ""

    def _verdict(self, kinds: tuple[Kind, ...]) -> str:
        if failed := sum(violation.kind in kinds for violation in self.violations):
            return f"Failed: {counted(failed, 'case')}"
        if admitted := sum(shortfall.kind in kinds for shortfall in self.shortfalls):
            excuse = "Given up by backfill" if self.backfilled else "Not met, as the result is not cleared"
            return f"{excuse}: {counted(admitted, 'case')}"
        if overruled := sum(finding.kind in kinds for finding in self.overruled):
            return f"Overruled by hand: {counted(overruled, 'case')}"
        if kinds[0] in self.unchecked:
            return "Not checked"
        has_changes = "impossible change" in self.further
        return "Holds before the changes" if has_changes and kinds[0] in _LOST_BY_CHANGES else "Holds"
