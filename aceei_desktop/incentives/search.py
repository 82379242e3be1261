"""Looks for one student's manipulation, tests it, and tells the story."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from aceei_desktop.analysis.listing import Cell, Figure, Listing, weight
from aceei_desktop.analysis.wording import counted
from aceei_desktop.incentives.climbing import ETAS, SAMPLES_AN_ESTIMATE, Step, climb
from aceei_desktop.incentives.experiment import Experiment, derived_seeds
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.significance import LEVEL, TEST_NAME
from aceei_desktop.incentives.validation import Stage, is_significant, validate
from aceei_desktop.incentives.wording import gain_text, p_text
from aceei_desktop.market.model import Student
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.jobs import Job

_STAGE_TITLES = ("First 33", "With 67 more", "100 new ones")
_REPORT_EVERY = 10


@dataclass(frozen=True)
class Search:
    """A search so far. `allocations` counts the runs made, of which `not_cleared` did not clear."""

    student: Student
    path: tuple[Step, ...] = ()
    stages: tuple[Stage, ...] = ()
    allocations: int = 0
    not_cleared: int = 0
    is_finished: bool = False

    @property
    def weights(self) -> Weights:
        return self.path[-1].weights if self.path else {}

    @property
    def is_significant(self) -> bool:
        return is_significant(self.stages)

    @property
    def summary(self) -> str:
        failures = f", of which {self.not_cleared:,} did not clear" if self.not_cleared else ""
        return f"{self._finding()} {counted(self.allocations, 'allocation')} made{failures}."

    def _finding(self) -> str:
        if not self.is_finished:
            return "No conclusion yet."
        if not self.weights:
            if self.path[-1].eta == 0:
                return (
                    "No manipulation found: the truth won the best possible schedule in every lottery tried."
                )
            return "No manipulation found: no change of a weight did better than the truth."
        if not self.is_significant:
            return "No manipulation found: the most promising misreport did not hold up in new lotteries."
        last = self.stages[-1]
        evidence, p_value = last.evidence, p_text(last.evidence.p_value(last.measure))
        gain = f"gains {gain_text(evidence)}"
        if last.measure == "requirements":
            gain = f"meets requirements {evidence.reported_met} times against {evidence.truthful_met}"
        return f"Found a manipulation: it {gain} in {evidence.samples} new lotteries ({p_value})."

    def path_listing(self) -> Listing:
        rows: list[tuple[Cell, ...]] = []
        shows_met = any(step.score.met < SAMPLES_AN_ESTIMATE for step in self.path)
        for before, step in zip((None, *self.path), self.path, strict=False):
            change: tuple[Cell, ...] = ("None helps" if before else "The truth", None, None)
            if before and (bid := step.section):
                true = self.student.bids[bid]
                change = (bid, weight(before.weights.get(bid, true)), weight(step.weights.get(bid, true)))
            mean = Figure(step.score.utility / (SAMPLES_AN_ESTIMATE * WEIGHT_SCALE), 2)
            met = f"{step.score.met} of {SAMPLES_AN_ESTIMATE}" if shows_met else None
            rows.append((step.eta or None, *change, mean, met))
        return Listing(
            "The search's path",
            ("Factor (eta)", "Change", "From", "To", "Mean utility", "Requirements met"),
            rows,
            f"Each weight is multiplied and divided by {', '.join(map(str, ETAS))} in turn, and the change "
            f"that does best in {SAMPLES_AN_ESTIMATE} lotteries is kept. It never adds a bid.",
        )

    def stage_listing(self) -> Listing:
        rows: list[tuple[Cell, ...]] = []
        for number, (evidence, measure, passed, not_cleared) in enumerate(self.stages):
            met = f"{evidence.truthful_met} to {evidence.reported_met}"
            shown_met = met if min(evidence.truthful_met, evidence.reported_met) < evidence.samples else None
            test = f"{p_text(evidence.p_value(measure))} for {measure}" if number else "Must be ahead"
            result = "Passed" if passed else "Failed"
            rows.append(
                (_STAGE_TITLES[number], gain_text(evidence), shown_met, not_cleared or None, test, result)
            )
        return Listing(
            "Checked on new lotteries",
            ("Lotteries", "Gain", "Requirements met", "Not cleared", "Test", "Result"),
            rows,
            f"The test is a {TEST_NAME}, passed at p < {LEVEL}.",
        )


def find_manipulation(
    experiment: Experiment,
    student_id: str,
    seed: int,
    job: Job | None = None,
    report: Callable[[Search], None] = lambda search: None,
) -> Search:
    """`report` gets the search so far, often."""
    search = Search(experiment.market.student(student_id))

    def publish(latest: Search) -> None:
        nonlocal search
        search = replace(latest, allocations=len(scorer.memory), not_cleared=scorer.not_cleared)
        report(search)

    def count() -> None:
        if len(scorer.memory) % _REPORT_EVERY == 0:
            publish(search)

    def add_step(step: Step) -> None:
        publish(replace(search, path=(*search.path, step)))

    def add_stage(stage: Stage) -> None:
        publish(replace(search, stages=(*search.stages, stage)))

    scorer = Scorer(experiment, job or Job(), on_trial=count)
    climb(scorer, [student_id], derived_seeds(seed, "search", SAMPLES_AN_ESTIMATE), on_step=add_step)
    if search.weights:
        validate(scorer, student_id, search.weights, seed, on_stage=add_stage)
    return replace(search, is_finished=True)
