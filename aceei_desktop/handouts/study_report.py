"""A study in two pages, for a faculty committee: the answer first, then how far to trust it."""

from collections.abc import Sequence
from pathlib import Path

from aceei_desktop.analysis.listing import cell_text
from aceei_desktop.handouts.pdf import rich_text
from aceei_desktop.handouts.pdf.pages import Handout, write_pdf
from aceei_desktop.incentives.study import tables
from aceei_desktop.incentives.study.model import Study
from aceei_desktop.incentives.study.reading import examples, findings_in_words, limits, method, terms
from aceei_desktop.market.model import Market
from aceei_desktop.market.wording import counted
from aceei_desktop.support.jobs import Job

_QUESTION = "Can a student gain by misreporting?"
_NEW_PAGE = '<p style="page-break-before: always; font-size: 15px; font-weight: bold">{}</p>'
_HEADING = '<p style="font-size: 13px; font-weight: bold; margin-top: 12px">{}</p>'
_ROOMY_ROWS = 10
_LONGEST_NAME = 60


def write_study_report(
    market: Market, study: Study, path: Path, job: Job | None = None, *, name: str = ""
) -> None:
    """It names no student, since those who could gain have done nothing. `name` is the market's."""
    pixels = 12 if len(study.plan.cases) <= _ROOMY_ROWS else 10
    size = f"{counted(len(market.students), 'student')} and {counted(len(market.sections), 'section')}"
    first = [
        rich_text.title(_QUESTION, 22),
        rich_text.paragraph(f"{name[:_LONGEST_NAME]}: {size}" if name else size),
        rich_text.paragraph(tables.conclusion(study), bold=True),
        _table(study),
        _section("What this means", findings_in_words(study)),
        _section("What pays", examples(study)),
    ]
    second = [
        _NEW_PAGE.format("How this was measured"),
        *map(rich_text.paragraph, method(study)),
        _section("The procedures compared", terms(study)),
        _section("What it cannot show", limits(study)),
        _section(
            "Record",
            [f"{tables.scope(market, study)} Market {study.fingerprint[:16]}, version {study.version}."],
        ),
    ]
    handout = Handout("", "".join((*first, *second)), "", font_pixels=pixels)
    write_pdf(_QUESTION, [handout], lambda only: only, path, job or Job())


def _section(heading: str, paragraphs: Sequence[str]) -> str:
    return _HEADING.format(heading) + "".join(map(rich_text.paragraph, paragraphs)) if paragraphs else ""


def _table(study: Study) -> str:
    headers = ("Procedure", "Unknown to students", "Can gain", "Mean gain", "Left out")
    rows = []
    for case in study.plan.cases:
        found = tables.tally(study, case)
        gainers = (
            f"{len(found.significant):,} of {len(found.findings):,}" if found.findings else "Not yet run"
        )
        gain = f"{found.mean_gain.value:.1f}%" if found.mean_gain else ""
        rows.append((*tables.case_titles(case), gainers, gain, cell_text(found.left_out)))
    return rich_text.table(headers, rows, right=headers[2:], unbroken=headers[2:], bold=headers[2:3])
