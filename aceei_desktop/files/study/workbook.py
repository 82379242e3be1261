"""A study's results as a workbook."""

from pathlib import Path

from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.files.listings import write_listings
from aceei_desktop.incentives.search import METHOD_TITLES
from aceei_desktop.incentives.study import tables
from aceei_desktop.incentives.study.model import Study
from aceei_desktop.incentives.validation import STAGES
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job

_FATES = (
    "Nothing to check",
    "No better in 33 lotteries",
    "Could be luck in 100",
    "Could be luck in 100 more",
)


def write_study(market: Market, study: Study, path: Path, job: Job | None = None) -> None:
    listings = [
        *(tables.table_listing(study), tables.findings_listing(market, study, in_full=True)),
        *(_everyone(market, study), tables.work_listing(study), _record(study)),
    ]
    write_listings(tables.summary(market, study), listings, path, job)


def _everyone(market: Market, study: Study) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    for part in study.parts:
        for finding in part.findings:
            gains = [Figure(stage.evidence.utility.mean, 2, signed=True) for stage in finding.stages]
            short, could_miss = finding.short_share, None if finding.is_significant else finding.could_miss
            rows.append(
                (
                    *(finding.student, market.student(finding.student).name, *tables.case_titles(part.case)),
                    "Can gain" if finding.is_significant else _FATES[len(gains)],
                    None if short is None else Figure(100 * short),
                    None if could_miss is None else Figure(could_miss, 1),
                    *gains,
                    *[None] * (len(STAGES) - len(gains)),
                )
            )
    header = (
        *("Student", "Name", "Mechanism", "Unknown to them", "Result", "Chance of being left out %"),
        *("Could miss %", "Gain in 33", "Gain in 100", "Gain in 100 more"),
    )
    return Listing("Every student", header, sorted(rows, key=lambda row: str(row[0])))


def _record(study: Study) -> Listing:
    settings = study.settings
    facts = {
        "Market fingerprint": study.fingerprint,
        "Version": study.version,
        "Search": METHOD_TITLES[study.plan.method],
        "Seed": settings.seed,
        "Algorithm": settings.algorithm,
        "Budget spread (beta)": settings.beta,
        "Price step (delta)": settings.step,
        "Time limit of each allocation (seconds)": settings.time_limit,
        "Backfill": "Yes" if settings.backfill else "No",
    }
    return Listing("Record", ("Setting", "Value"), [(name, str(value)) for name, value in facts.items()])
