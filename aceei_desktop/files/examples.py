"""The paper's three manipulation examples, as small synthetic markets.

`python -m aceei_desktop.files.examples` writes their workbooks again.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from aceei_desktop.files.markets import write_market
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Envy
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.paths import bundled


@dataclass(frozen=True)
class Example:
    """`student` reports `weights`, in thousandths, in place of the true ones, under the `envy` rule."""

    title: str
    description: str
    explanation: str
    file_name: str
    market: Market
    student: str
    weights: Mapping[str, int]
    envy: Envy

    @property
    def path(self) -> Path:
        return bundled("sample_markets") / "manipulation" / self.file_name


def _market(alice: Mapping[str, int], bob: Mapping[str, int], economics_seats: int) -> Market:
    """One seat of CS161, and three other students who want only ECON101."""
    bids = {"Alice": alice, "Bob": bob, **{name: {"ECON101": 100} for name in ("Carol", "Dan", "Eve")}}
    students = tuple(
        Student(
            name, budget=Fraction(1000), max_courses=2, bids={s: w * WEIGHT_SCALE for s, w in own.items()}
        )
        for name, own in bids.items()
    )
    sections = (
        Section("CS161", 1, title="Algorithms"),
        Section("ECON101", economics_seats, title="Economics"),
        Section("RESEARCH", len(students), title="Independent research"),
    )
    return Market(sections, students)


EXAMPLES = (
    Example(
        "Misreporting with no fairness rule",
        "Bob wins a coin toss more often by bidding on a course that he does not want.",
        "Alice and Bob each want only the last seat of CS161. Bob pretends to want ECON101 too, which other "
        "students fill. The simplest way to keep him out of it is to let him spend everything on CS161, so "
        "budgets are nudged his way. Choose either fairness rule, and the lottery alone decides.",
        "no-fairness-rule.xlsx",
        _market({"CS161": 100}, {"CS161": 100}, economics_seats=3),
        "Bob",
        {"ECON101": 30 * WEIGHT_SCALE},
        "none",
    ),
    Example(
        "Misreporting with classic fairness",
        "Alice gains by playing down a course that she is sure to get.",
        "Alice likes RESEARCH, which has room for all, more than CS161. So she does not envy Bob his CS161 "
        "seat, and budgets may be nudged his way. By rating RESEARCH lower she would envy him, which wins "
        "her the seat whenever her draw is better. Contested fairness gives her that for the truth.",
        "classic-fairness.xlsx",
        _market({"RESEARCH": 100, "CS161": 80}, {"CS161": 100, "ECON101": 30}, economics_seats=3),
        "Alice",
        {"RESEARCH": 40 * WEIGHT_SCALE},
        "classic",
    ),
    Example(
        "Misreporting with contested fairness",
        "A rare case that the strongest rule does not stop.",
        "Alice wants only CS161. Bob wants it too, after ECON101, which is exactly full. Alice pretends to "
        "want ECON101, which gives it a price, and Bob can no longer afford both. This works under every "
        "fairness rule, because in so small a market one bid moves a price far more than in the paper's.",
        "contested-fairness.xlsx",
        _market({"CS161": 100}, {"ECON101": 100, "CS161": 80}, economics_seats=4),
        "Alice",
        {"ECON101": 30 * WEIGHT_SCALE},
        "contested",
    ),
)

if __name__ == "__main__":
    for example in EXAMPLES:
        write_market(example.market, example.path)
