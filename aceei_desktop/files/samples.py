"""The markets that come with the application. All are synthetic.

`python -m aceei_desktop.files.samples` writes them again from their recipes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from aceei_desktop.files.markets import write_market
from aceei_desktop.market.generator import LAW, generate_market
from aceei_desktop.market.generator.secondary import secondary_school
from aceei_desktop.market.model import Market
from aceei_desktop.support.paths import bundled


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    file_name: str
    recipe: Callable[[], Market]

    @property
    def path(self) -> Path:
        return bundled("sample_markets") / self.file_name


SAMPLES = (
    Sample(
        "Small enough to follow by hand",
        "6 students choose two of 5 sections. Check each price and budget yourself.",
        "by-hand.xlsx",
        partial(generate_market, 6, 5, seed=1, load=2, bids=5, seats_per_demand=1),
    ),
    Sample(
        "A secondary school",
        "130 students rank three of 16 sections in each of two periods. Finish it, so that all are placed.",
        "secondary-school.xlsx",
        partial(secondary_school, 130, seed=1),
    ),
    Sample(
        "A small school",
        "120 students and 30 sections, with a weekly timetable and a few very popular courses.",
        "small-school.xlsx",
        partial(generate_market, 120, 30, seed=1),
    ),
    Sample(
        "A law school with rules",
        "300 students and 80 sections over two terms, with credits, cohort budgets, rules and fixed seats.",
        "law-school.xlsx",
        partial(
            generate_market,
            300,
            80,
            seed=1,
            load=6,
            terms=("Fall", "Spring"),
            cohorts=True,
            rules=True,
            pairs=True,
            fixed=True,
            subjects=LAW,
        ),
    ),
)

if __name__ == "__main__":
    for sample in SAMPLES:
        write_market(sample.recipe(), sample.path)
