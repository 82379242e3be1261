"""Truth beside misreport, lottery by lottery."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.analysis.compare.solving import name_column
from aceei_desktop.analysis.listing import Cell, Figure, Listing, weight
from aceei_desktop.incentives.experiment import Experiment, Trial
from aceei_desktop.incentives.mechanisms import MECHANISM_TITLES
from aceei_desktop.incentives.misreport import Score, Weights
from aceei_desktop.incentives.significance import TEST_NAME, Evidence, weigh
from aceei_desktop.incentives.wording import gain_text, interval_text, lotteries, p_text, sentence, verdict
from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import sections_text

FIGURE_NAMES = ("Mean true utility", "Gain", "Lotteries", "Requirements met", "Test of a gain")


class Held(NamedTuple):
    """What the student got in one run, its true worth, and how the run ended."""

    sections: tuple[str, ...]
    score: Score
    ending: Ending


class Sample(NamedTuple):
    seed: int
    truthful: Held
    reported: Held

    @property
    def gain(self) -> int:
        return self.reported.score.utility - self.truthful.score.utility

    @property
    def endings(self) -> set[Ending]:
        return {self.truthful.ending, self.reported.ending}


@dataclass(frozen=True)
class Comparison:
    """Holds at least one sample."""

    experiment: Experiment
    student: Student
    weights: Weights
    samples: Sequence[Sample]

    @cached_property
    def evidence(self) -> Evidence:
        return weigh([s.truthful.score for s in self.samples], [s.reported.score for s in self.samples])

    @property
    def not_cleared(self) -> int:
        return sum(sample.endings != {"cleared"} for sample in self.samples)

    @property
    def has_requirements(self) -> bool:
        return any(rule.kind == "at least" for rule in self.experiment.market.rules_of(self.student))

    @property
    def sentence(self) -> str:
        if not self.weights:
            return f"The report is the truth: the gain is exactly 0 in {lotteries(len(self.samples))}."
        return sentence(self.evidence)

    @property
    def clearing_note(self) -> str:
        if not self.not_cleared:
            return ""
        if self.experiment.mechanism == "optimiser":
            return (
                f"In {lotteries(self.not_cleared)} the optimiser ran out of time. They are counted, as they "
                "ended."
            )
        late = sum("time limit" in sample.endings for sample in self.samples)
        return (
            f"{self.not_cleared:,} of {lotteries(len(self.samples))} did not clear"
            f"{f' ({late:,} ran out of time)' if late else ''}. They are counted, as they ended."
        )

    @property
    def note(self) -> str:
        """What qualifies the sentence."""
        notes = [self.clearing_note]
        if self.evidence.requirements.mean > 0 and self.weights.keys() - self.student.bids.keys():
            notes.append(
                "An added section counts toward requirements here, though the student does not want it."
            )
        return " ".join(filter(None, notes))

    def chances(self) -> dict[str, tuple[float, float]]:
        """For each section bid on either way, the share of lotteries that give it: truthful, reported."""
        truthful = Counter(held for sample in self.samples for held in sample.truthful.sections)
        reported = Counter(held for sample in self.samples for held in sample.reported.sections)
        bids = self.student.bids
        sections = sorted({*bids, *self.weights}, key=lambda bid: (-bids.get(bid, 0), bid))
        return {
            bid: (truthful[bid] / len(self.samples), reported[bid] / len(self.samples)) for bid in sections
        }

    def reported_market(self, sample: Sample) -> Market:
        """Solving it with the sample's seed gives the sample's misreported outcome."""
        name = self.student.id
        return self.experiment.market_of(Trial(sample.seed, {name: self.weights}, (name,)))

    def figures(self) -> dict[str, str]:
        evidence, count = self.evidence, len(self.samples)
        better, worse = (sum(sign * sample.gain > 0 for sample in self.samples) for sign in (1, -1))
        means = evidence.truthful_mean, evidence.reported_mean
        met = map(percent, evidence.chances_met)
        both = "{} with the truth, {} with the report".format
        interval = f"; 95% interval {interval_text(evidence)}" if count > 1 else ""
        texts = (
            both(*(Figure(mean, 2) for mean in means)),
            f"{gain_text(evidence)}{interval}",
            f"{better:,} better, {count - better - worse:,} the same, {worse:,} worse",
            both(*met) if self.has_requirements else "None apply",
            f"{p_text(evidence.utility.p_gain)}, {TEST_NAME}",
        )
        return dict(zip(FIGURE_NAMES, texts, strict=True))

    def chance_listing(self) -> Listing:
        true, reported = self.student.bids, {**self.student.bids, **self.weights}
        rows: list[tuple[Cell, ...]] = [
            (bid, *(weight(own.get(bid, 0)) for own in (true, reported)), *(Figure(100 * c) for c in chances))
            for bid, chances in self.chances().items()
        ]
        header = ("Section", "True weight", "Reported", "Chance % (truth)", "Chance % (report)")
        titles = {section.id: section.title for section in self.experiment.market.sections}
        return name_column(Listing("Chance of each section", header, rows), "Title", titles)

    def sample_listing(self) -> Listing:
        rows: list[tuple[Cell, ...]] = []
        market = self.experiment.market
        for sample in self.samples:
            truthful, reported = set(sample.truthful.sections), set(sample.reported.sections)
            sides = (("Wins", reported - truthful), ("Loses", truthful - reported))
            swaps = [f"{verb} {sections_text(market, sorted(side))}." for verb, side in sides if side]
            utilities = (weight(held.score.utility) for held in (sample.truthful, sample.reported))
            ending = ", ".join(sorted(sample.endings - {"cleared"}))
            rows.append(
                (str(sample.seed), *utilities, weight(sample.gain, signed=True), ending, " ".join(swaps))
            )
        return Listing(
            "Each lottery", ("Seed", "Truth", "Report", "Gain", "Not cleared", "Won and lost"), rows
        )


def percent(share: float) -> str:
    """Never 0% or 100% for what is only nearly so."""
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else f"{share:.2%}"


def mechanism_listing(comparisons: Sequence[Comparison]) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    for comparison in comparisons:
        evidence = comparison.evidence
        met = " to ".join(map(percent, evidence.chances_met))
        rows.append(
            (
                *(MECHANISM_TITLES[comparison.experiment.mechanism], verdict(evidence), gain_text(evidence)),
                *(met if comparison.has_requirements else None, interval_text(evidence)),
                *(evidence.samples, comparison.not_cleared or None),
            )
        )
    header = ("Mechanism", "Finding", "Gain", "Requirements met", "95% interval", "Lotteries", "Not cleared")
    steps = [step for comparison in comparisons[:1] for step in comparison.experiment.steps]
    note = f"A-CEEI is followed by these steps: {', '.join(steps)}." if steps else ""
    return Listing("The same report under each mechanism", header, rows, note)
