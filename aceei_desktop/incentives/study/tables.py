"""A study's results, as tables to read."""

from typing import NamedTuple

from aceei_desktop.analysis.compare.solving import mean_figure
from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.analysis.wording import counted
from aceei_desktop.incentives.mechanisms import MECHANISM_TITLES, UNCERTAINTY_TITLES
from aceei_desktop.incentives.misreport import report_text
from aceei_desktop.incentives.significance import LEVEL, TEST_NAME
from aceei_desktop.incentives.study.model import Case, Finding, Study
from aceei_desktop.incentives.wording import interval_text, p_text
from aceei_desktop.market.model import Market

CHANCE_NOTE = (
    f"A misreport counts if it passes a {TEST_NAME} at p < {LEVEL} twice, on different lotteries. "
    f"Of those checked that truly gain nothing, about 1 in {1 / LEVEL**2:.0f} would pass by chance. "
    "The mean gain is over the students who can gain, in percent of true utility, ± its standard error."
)


class Tally(NamedTuple):
    """One cell of the paper's Table 1."""

    findings: list[Finding]
    allocations: int
    not_cleared: int

    @property
    def significant(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_significant]

    @property
    def checked(self) -> int:
        return sum(bool(finding.stages) for finding in self.findings)

    @property
    def by_chance(self) -> float:
        """The expected number of false positives, if no misreport checked made any difference on average."""
        return self.checked * LEVEL**2

    @property
    def mean_gain(self) -> Figure | None:
        """A gain in requirements has no percentage, and nor has a gain on a truthful utility of 0."""
        lasts = [finding.stages[-1] for finding in self.significant]
        gains = [last.evidence.percent_gain for last in lasts if last.measure == "utility"]
        known = [gain for gain in gains if gain is not None]
        return mean_figure(known, 1) if known else None


def tally(study: Study, case: Case) -> Tally:
    parts = [part for part in study.parts if part.case == case]
    return Tally(
        [finding for part in parts for finding in part.findings],
        sum(part.allocations for part in parts),
        sum(part.not_cleared for part in parts),
    )


def summary(market: Market, study: Study) -> str:
    plan, settings, everyone = study.plan, study.settings, counted(len(market.students), "student")
    who = f"All {everyone}" if plan.students == len(market.students) else f"{plan.students:,} of {everyone}"
    state = "" if study.is_finished else "Not finished. "
    return f"{state}{who}, in batches of {plan.batch}. Algorithm {settings.algorithm}, seed {settings.seed}."


def table_listing(study: Study) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    for case in study.plan.cases:
        found = tally(study, case)
        for_requirements = sum(finding.stages[-1].measure == "requirements" for finding in found.significant)
        figures = (
            *(len(found.significant), found.mean_gain, for_requirements or None, found.checked),
            *(Figure(found.by_chance, 2), found.allocations, found.not_cleared),
        )
        rows.append(
            (*case_titles(case), len(found.findings), *(f if found.findings else None for f in figures))
        )
    header = (
        *("Mechanism", "Unknown to them", "Students", "Can gain", "Mean gain %", "In requirements"),
        *("Misreports checked", "Expected by chance", "Allocations", "Not cleared"),
    )
    return Listing("Who can gain", header, rows, CHANCE_NOTE)


def significant_findings(study: Study) -> list[tuple[Case, Finding]]:
    return [(case, finding) for case in study.plan.cases for finding in tally(study, case).significant]


def findings_listing(market: Market, study: Study) -> Listing:
    """A row for each of `significant_findings`."""
    rows: list[tuple[Cell, ...]] = []
    for case, finding in significant_findings(study):
        evidence, measure, _, not_cleared = finding.stages[-1]
        percent = None if evidence.percent_gain is None else Figure(evidence.percent_gain, 1, signed=True)
        met = f"{evidence.truthful_met} to {evidence.reported_met}" if evidence.requirements.mean else None
        rows.append(
            (
                *(
                    finding.student,
                    *case_titles(case),
                    Figure(evidence.utility.mean, 2, signed=True),
                    percent,
                ),
                *(interval_text(evidence), met, p_text(evidence.p_value(measure)), not_cleared or None),
                report_text(market.student(finding.student), finding.weights),
            )
        )
    header = (
        *("Student", "Mechanism", "Unknown to them", "Gain", "Gain %", "95% interval"),
        *("Requirements met", "Test", "Not cleared", "Misreport"),
    )
    return Listing("Manipulations found", header, rows, "Figures are from the last 100 lotteries alone.")


def case_titles(case: Case) -> tuple[str, str]:
    return MECHANISM_TITLES[case.mechanism], UNCERTAINTY_TITLES[case.uncertainty]
