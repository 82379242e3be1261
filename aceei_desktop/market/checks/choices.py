"""The Bids, Pairs and Fixed tables: what each student wants, or holds already."""

from collections import defaultdict
from collections.abc import Mapping, Sized

from aceei_desktop.market.checks.identities import Roster
from aceei_desktop.market.checks.page import ADJUSTMENT, WEIGHT, Page, quoted
from aceei_desktop.market.model import Pair
from aceei_desktop.market.units import MAX_BIDS_PER_STUDENT, MAX_PAIRS_PER_STUDENT


class Choices:
    """Everything is by student ID; the `_rows` are then by section ID.

    `doubtful` holds the students with a faulty row, of whose wishes we know only a part.
    """

    def __init__(self, pages: Mapping[str, Page], students: Roster, sections: Roster) -> None:
        self._students, self._sections = students, sections
        self.bids: dict[str, dict[str, int]] = {student: {} for student in students.rows}
        self.bid_rows: dict[str, dict[str, int]] = {student: {} for student in students.rows}
        self.pairs: defaultdict[str, list[Pair]] = defaultdict(list)
        self.fixed_rows: defaultdict[str, dict[str, int]] = defaultdict(dict)
        self.doubtful: set[str | None] = set()
        self._read_bids(pages["Bids"])
        self._read_fixed(pages["Fixed"])
        self._read_pairs(pages["Pairs"])
        self._limit(self.bids, "bids", MAX_BIDS_PER_STUDENT)
        self._limit(self.pairs, "pairs", MAX_PAIRS_PER_STUDENT)

    def _read_bids(self, page: Page) -> None:
        """This loop is most of a build, so a row made of cells already seen calls nothing."""
        bids, bid_rows, sections = self.bids, self.bid_rows, self._sections.exact
        weights: dict[str, int] = {}
        for row, cells in enumerate(page.table.rows):
            rows, section, weight = bid_rows.get(cells[0]), sections.get(cells[1]), weights.get(cells[2])
            if rows is not None and section and weight and section not in rows:
                rows[section] = row
                bids[cells[0]][section] = weight
            elif "".join(cells[:3]).strip():
                weights[cells[2]] = self._read_bid(page, row)

    def _read_bid(self, page: Page, row: int) -> int:
        student = self._students.referred_to(page, row, "Student")
        section = self._sections.referred_to(page, row, "Section")
        weight = page.amount(row, "Weight", WEIGHT) or 0
        if student and section:
            first = self.bid_rows[student].setdefault(section, row)
            if first != row:
                where = page.cell(first, "Weight")
                message = f"{quoted(student)} already has a bid on {quoted(section)}, in {where}."
                page.error(row, "Section", "duplicate-bid", message, "Keep one of the two bids.")
            elif weight:
                self.bids[student][section] = weight
        if row in page.faulty_rows or not section or page.lacks("Weight"):
            self.doubtful.add(student)
        return weight

    def _read_fixed(self, page: Page) -> None:
        for row in page.rows():
            student = self._students.referred_to(page, row, "Student")
            section = self._sections.referred_to(page, row, "Section")
            if not section:
                self.doubtful.add(student)
            elif student and (first := self.fixed_rows[student].setdefault(section, row)) != row:
                where = page.cell(first, "Section")
                message = f"{quoted(student)} is already fixed in {quoted(section)}, in {where}."
                page.warn(row, "Section", "duplicate-fixed", message, "It counts once; delete one row.")

    def _read_pairs(self, page: Page) -> None:
        seen: dict[tuple[str, ...], int] = {}
        for row in page.rows():
            student = self._students.referred_to(page, row, "Student")
            first = self._sections.referred_to(page, row, "Section A")
            second = self._sections.referred_to(page, row, "Section B")
            page.required(row, "Adjustment")
            adjustment = page.amount(row, "Adjustment", ADJUSTMENT)
            if first and first == second:
                message = f"{quoted(first)} is paired with itself."
                page.error(row, "Section B", "pair-with-itself", message, "Name two different sections.")
            elif student and first and second and adjustment is not None:
                self.pairs[student].append(Pair(first, second, adjustment))
                earlier = seen.setdefault((student, *sorted((first, second))), row)
                if earlier != row:
                    where = page.cell(earlier, "Adjustment")
                    message = f"{quoted(student)} has this pair in {where} too, and both adjustments count."
                    page.warn(row, "Adjustment", "duplicate-pair", message, "To count one, delete the other.")
                self._check_pair_applies(page, row, student, {"Section A": first, "Section B": second})

    def _check_pair_applies(self, page: Page, row: int, student: str, pair: Mapping[str, str]) -> None:
        for column, section in pair.items():
            is_wanted = section in self.bids[student] or section in self.fixed_rows.get(student, ())
            if not is_wanted and student not in self.doubtful:
                message = f"{quoted(student)} has no bid on {quoted(section)}, so this pair has no effect."
                page.warn(row, column, "idle-pair", message, "Add the bid, or delete the pair.")

    def _limit(self, by_student: Mapping[str, Sized], noun: str, limit: int) -> None:
        for student, entries in by_student.items():
            if len(entries) > limit:
                self.doubtful.add(student)
                message = f"{quoted(student)} has {len(entries):,} {noun}, and the limit is {limit:,}."
                row = self._students.rows[student]
                self._students.page.error(
                    row, "Student", "too-many", message, "Delete those that matter least."
                )
