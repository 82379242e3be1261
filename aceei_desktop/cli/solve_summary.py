"""What `aceei solve` prints: for a school, its own questions first, and then the equilibrium."""

from collections.abc import Iterator, Mapping, Sequence

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.tally import tally_timetable
from aceei_desktop.handouts.labels import ending_sentence
from aceei_desktop.market.wording import counted, first_few, listed, section_label, student_label
from aceei_desktop.timetable.finishing.short_lists import gave_fewer, usual_choices
from aceei_desktop.timetable.model import Timetable

_LINES_SHOWN = 20


def summary(timetable: Timetable, report: AuditReport) -> Iterator[str]:
    is_finished = timetable.finishing.has_steps or any(s.min_students for s in timetable.market.sections)
    if is_finished:
        yield tally_timetable(timetable).summary
        yield from _short(timetable)
        yield from _classes(timetable)
        yield from _steps(timetable, report)
        yield ""
    yield from _equilibrium(timetable, report)
    if not is_finished:
        held = timetable.schedules.values()
        yield (
            f"Students: {len(held):,}. With no section: {sum(not sections for sections in held):,}. "
            f"Below their minimum: {len(timetable.unmet):,}."
        )
    findings = [str(finding) for finding in (*report.violations, *report.shortfalls)]
    yield from _first(findings, "The workbook and `aceei audit` list {} more.")


def _short(timetable: Timetable) -> Iterator[str]:
    short, market = sorted(timetable.short), timetable.market
    if not short:
        yield "Nobody is short."
        return
    names = first_few((student_label(market.student(student_id)) for student_id in short), 5)
    yield f"{counted(len(short), 'student')} {'is' if len(short) == 1 else 'are'} short: {names}."
    yield from (f"  {remedy}" for remedy in timetable.notes.remedies)
    finishing = timetable.finishing
    if finishing.place != "most" and any(market.student(student_id).bids for student_id in short):
        yield "  --place most may give more students one of their choices, by moving others down."
    if not finishing.fallback:
        yield "  --fallback gives those who are short any open section."


def _classes(timetable: Timetable) -> Iterator[str]:
    market, notes = timetable.market, timetable.notes

    def reasons(by_section: Mapping[str, str]) -> Iterator[str]:
        lines = [f"  {section_label(market.section(each))}: {why}" for each, why in by_section.items()]
        return _first(lines, "  The workbook lists {} more.")

    if notes.cancelled:
        yield f"Cancelled: {counted(len(notes.cancelled), 'section')}. --must-run SECTION keeps one."
        yield from reasons(notes.cancelled)
    if notes.kept:
        yield f"Below the minimum: {counted(len(notes.kept), 'section')}."
        yield from reasons(notes.kept)
    elif any(section.min_students for section in market.sections):
        yield f"Every class has its minimum{'' if notes.cancelled else ', and none is cancelled'}."


def _steps(timetable: Timetable, report: AuditReport) -> Iterator[str]:
    market, finishing = timetable.market, timetable.finishing
    if report.given_up:
        yield "Given up:"
        yield from (f"  {sentence}" for sentence in report.given_up)
    if unproved := timetable.notes.unproved:
        yield f"Not proved to be the best possible, as the search was cut short: {listed(unproved)}."
    if finishing.place == "most" and finishing.choices_asked is None and (usual := usual_choices(market)):
        fewer = sum(bool(market.student(student_id).bids) for student_id in gave_fewer(market, usual))
        if fewer:
            yield (
                f"{counted(fewer, 'student')} gave fewer than the usual {counted(usual, 'choice')}. "
                f"With --choices-asked {usual}, nobody is moved down for them."
            )


def _equilibrium(timetable: Timetable, report: AuditReport) -> Iterator[str]:
    allocation, settings = timetable.allocation, timetable.allocation.settings
    running = [section for section in timetable.market.sections if section.id not in timetable.cancelled]
    yield f"{ending_sentence(allocation)} {report.summary}"
    yield f"Seed {settings.seed}, algorithm {settings.algorithm}, envy {settings.envy}, beta {settings.beta}."
    priced = sum(price > 0 for price in allocation.prices.values())
    yield (
        f"Seats taken: {sum(timetable.enrolled.values()):,} of {sum(s.capacity for s in running):,}. "
        f"Sections with a price: {priced:,} of {len(running):,}. "
        f"Clearing error: {allocation.clearing_error:.4g}."
    )


def _first(lines: Sequence[str], more: str) -> Iterator[str]:
    yield from lines[:_LINES_SHOWN]
    if len(lines) > _LINES_SHOWN:
        yield more.format(f"{len(lines) - _LINES_SHOWN:,}")
