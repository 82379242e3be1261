"""Puts the records of several files together, and checks the market that they make."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from aceei_desktop.analysis.wording import counted, first_few
from aceei_desktop.importing.changes import Imported, bids_of, records_of
from aceei_desktop.importing.inquiry import Finding
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.text import identity, quoted
from aceei_desktop.market.build import build_market
from aceei_desktop.market.headers import REQUIRED_SHEETS
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import Tables

_MOST_OF_A_KIND = 300


def add_records(
    gathered: list[Record], records: Sequence[Record], findings: list[Finding], current: Sequence[Record] = ()
) -> None:
    """Two files may have one section, as co-teachers' packs do. What differs from `current` wins."""
    by_id = {identity(record.id): record for record in gathered}
    unchanged = {record.id: record.values for record in current}
    for record in records:
        first = by_id.setdefault(identity(record.id), record)
        if first is record:
            gathered.append(record)
            continue
        for column, value in record.values.items():
            same = ("", None, unchanged.get(record.id, {}).get(column))
            if value in (*same, first.values.get(column)):
                continue
            if first.values.get(column) not in same:
                message = (
                    f"{quoted(record.id)} has {column.lower()} {quoted(value)} here, which stands, "
                    f"and {quoted(first.values[column])} in {first.place}."
                )
                findings.append(Finding("warning", "files-disagree", record.place, message))
            first.values[column] = value
            first.written.pop(column, None)


def add_market(imported: Imported, market: Tables, findings: list[Finding]) -> None:
    add_records(imported.sections, records_of(market, "Sections"), findings)
    add_records(imported.students, records_of(market, "Students"), findings)
    imported.bids |= bids_of(market)
    imported.other_rows |= {sheet: market[sheet].rows for sheet in ("Rules", "Pairs", "Fixed", "Quotas")}
    imported.is_whole_timetable = True


def report_lines(findings: Sequence[Finding]) -> Iterator[str]:
    """A fault in every row of a large file does not bury the rest."""
    totals = Counter(finding.code for finding in findings)
    seen: Counter[str] = Counter()
    for finding in findings:
        seen[finding.code] += 1
        if seen[finding.code] <= _MOST_OF_A_KIND:
            yield str(finding)
        elif seen[finding.code] == _MOST_OF_A_KIND + 1:
            yield f"{finding.severity}: and {totals[finding.code] - _MOST_OF_A_KIND:,} more of that kind."


def size_text(tables: Tables) -> str:
    return ", ".join(counted(len(tables[sheet].rows), sheet[:-1].lower()) for sheet in REQUIRED_SHEETS)


def market_findings(tables: Tables, imported: Imported, earlier: Sequence[Finding]) -> list[Finding]:
    """The market's own problems, placed in the user's files, without those that were already told."""
    records = {"Sections": imported.sections, "Students": imported.students}
    by_id = {sheet: {record.id: record for record in listing} for sheet, listing in records.items()}
    has_errors = any(finding.severity == "error" for finding in earlier)
    alike: dict[tuple[str, str], list[tuple[Problem, str, str]]] = defaultdict(list)
    for problem in build_market(tables)[1]:
        name = tables[problem.sheet].rows[problem.row][0] if problem.row is not None else ""
        record = by_id.get(problem.sheet, {}).get(name)
        is_told = problem.code == "no-bids" and (name in imported.bids or not tables["Bids"].rows)
        if not is_told and not (has_errors and problem.severity == "error"):
            place = f"{problem.sheet}!{problem.cell}".rstrip("!")
            if record and record.place != problem.sheet:
                place = record.places.get(problem.column, record.place)
            alike[problem.severity, problem.code].append((problem, name, place))
    findings = []
    for (severity, code), problems in alike.items():
        shown = problems if severity == "error" else problems[:1]
        rest = list(dict.fromkeys(name for _, name, _ in problems[len(shown) :] if name != shown[0][1]))
        more = f" So too for {first_few(rest, 200 if code == 'no-bids' else 3)}." if rest else ""
        findings += [
            Finding(p.severity, code, place, f"{p.message} {p.remedy}{more}") for p, _, place in shown
        ]
    return findings
