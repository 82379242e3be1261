"""The Quotas table."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from aceei_desktop.market.cells import CellError
from aceei_desktop.market.checks.page import COUNT, Page, quoted
from aceei_desktop.market.checks.vocabulary import section_names, student_names
from aceei_desktop.market.model import Market, Quota, QuotaKind, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_QUOTAS, MAX_RESERVATIONS_TOGETHER

_KINDS: dict[str, QuotaKind] = {"atmost": "at most", "reserved": "reserved", "reserve": "reserved"}


def read_quotas(page: Page, sections: Sequence[Section], students: Sequence[Student]) -> dict[int, Quota]:
    """The sound quotas, by row."""
    rows = list(page.rows())
    if len(rows) > MAX_QUOTAS:
        message = f"There are {len(rows):,} quotas, and the limit is {MAX_QUOTAS:,}."
        page.error(None, "Quota", "too-many", message, "Split the market into parts that share no section.")
    if not 0 < len(rows) <= MAX_QUOTAS:
        return {}
    of_sections, of_students = section_names(sections, instructors=True), student_names(students)
    quotas: dict[int, Quota] = {}
    named: dict[str, int] = {}
    for row in rows:
        name = page.required(row, "Quota", "Give the quota a name, or delete the row.")
        if name and named.setdefault(name, row) != row:
            message = f"Quota {quoted(name)} is already in {page.cell(named[name], 'Quota')}."
            page.error(row, "Quota", "duplicate-id", message, "Give each its own name, or delete one row.")
        page.required(row, "Rule")
        page.required(row, "Seats")
        kind, seats = page.parsed(row, "Rule", _parse_kind), page.amount(row, "Seats", COUNT)
        among, whom = of_sections.listed(page, row, "Sections"), of_students.listed(page, row, "Students")
        if kind == "reserved" and not whom:
            remedy = "Name the groups or students whose seats they are."
            page.warn(
                row, "Students", "reserved-for-all", "Seats reserved for everyone change nothing.", remedy
            )
        if kind and seats is not None and row not in page.faulty_rows:
            quotas[row] = Quota(name, kind, seats, among, whom)
    _check_reservations(page, quotas, sections)
    return {row: quota for row, quota in quotas.items() if row not in page.faulty_rows}


def check_fixed_within_quotas(page: Page, market: Market, quotas: Mapping[int, Quota]) -> None:
    holders = [student for student in market.students if student.fixed]
    for limit in market.quota_limits if holders else ():
        taken = sum(limit.used_by(student.id, student.fixed) for student in holders)
        if taken > limit.seats:
            rows = [row for row, quota in quotas.items() if quota.name == limit.name]
            who = "Other students' fixed seats" if limit.is_reservation else "Fixed seats"
            message = f"{who} take {taken:,} seats, but {quoted(limit.name)} allows them {limit.seats:,}."
            remedy = "Change its Seats, or delete some of those fixed seats."
            page.error(rows[0] if rows else None, "Seats", "fixed-over-quota", message, remedy)


def _parse_kind(text: str) -> QuotaKind:
    if kind := _KINDS.get(re.sub(r"[\s_-]", "", text.lower())):
        return kind
    raise CellError("unknown-rule", "is not a kind of quota", 'Write "at most" or "reserved".')


def _check_reservations(page: Page, quotas: Mapping[int, Quota], sections: Sequence[Section]) -> None:
    together: defaultdict[tuple[Section, ...], list[int]] = defaultdict(list)
    for row, quota in quotas.items():
        if quota.kind == "reserved":
            together[tuple(filter(quota.covers, sections))].append(row)
    for covered, rows in together.items():
        capacity, reserved = sum(section.capacity for section in covered), 0
        for count, row in enumerate(rows, 1):
            reserved += quotas[row].seats
            if count > MAX_RESERVATIONS_TOGETHER:
                message = (
                    f"These sections have more than {MAX_RESERVATIONS_TOGETHER} reservations, the limit."
                )
                remedy = 'Give each group an "at most" quota instead.'
                page.error(row, "Rule", "too-many-reservations", message, remedy)
            elif reserved > capacity and covered:
                also = f", with {', '.join(quoted(quotas[r].name) for r in rows[: count - 1])}," * (count > 1)
                message = (
                    f"{quoted(quotas[row].name)}{also} reserves {reserved:,} seats, "
                    f"but its sections have {capacity:,}."
                )
                page.error(row, "Seats", "reserved-over-capacity", message, "Reserve fewer, or add seats.")
