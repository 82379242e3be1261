"""A study's results as a workbook."""

from pathlib import Path

from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.files.listings import write_listings
from aceei_desktop.incentives.study.model import Study
from aceei_desktop.incentives.study.tables import case_titles, findings_listing, summary, table_listing
from aceei_desktop.incentives.validation import STAGES
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job

_FATES = ("Nothing to check", "Failed in 33 lotteries", "Failed in 100", "Failed in 100 new ones")


def write_study(market: Market, study: Study, path: Path, job: Job | None = None) -> None:
    listings = [table_listing(study), findings_listing(market, study), _everyone(study), _record(study)]
    write_listings(summary(market, study), listings, path, job)


def _everyone(study: Study) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    for part in study.parts:
        for finding in part.findings:
            gains = [Figure(stage.evidence.utility.mean, 2, signed=True) for stage in finding.stages]
            fate = "Can gain" if finding.is_significant else _FATES[len(gains)]
            rows.append(
                (finding.student, *case_titles(part.case), fate, *gains, *[None] * (len(STAGES) - len(gains)))
            )
    header = (
        "Student",
        "Mechanism",
        "Unknown to them",
        "Result",
        "Gain in 33",
        "Gain in 100",
        "Gain in 100 new",
    )
    return Listing("Every student", header, sorted(rows, key=lambda row: str(row[0])))


def _record(study: Study) -> Listing:
    settings = study.settings
    facts = {
        "Market fingerprint": study.fingerprint,
        "Version": study.version,
        "Seed": settings.seed,
        "Algorithm": settings.algorithm,
        "Budget spread (beta)": settings.beta,
        "Price step (delta)": settings.step,
        "Time limit of each allocation (seconds)": settings.time_limit,
        "Backfill": "Yes" if settings.backfill else "No",
    }
    return Listing("Record", ("Setting", "Value"), [(name, str(value)) for name, value in facts.items()])
