"""A student's true weights beside those that they report, with what each section costs and their chances."""

from collections.abc import Mapping
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from aceei_desktop.gui.explorer.rank_controls import RankControls
from aceei_desktop.gui.explorer.weight_controls import WeightControls
from aceei_desktop.gui.results.parts import button, chooser, column, row
from aceei_desktop.gui.widgets.table import LEFT, RIGHT
from aceei_desktop.gui.widgets.text import hint, tooltip
from aceei_desktop.incentives.comparison import percent
from aceei_desktop.incentives.form import form_of
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.schedules import choosable
from aceei_desktop.market.units import WEIGHT_SCALE, weight_text
from aceei_desktop.market.wording import choice_text, money_text, period_text, section_label, sections_text

SECTION, PRICE, TRUE, REPORTED, TRUTHFUL_CHANCE, REPORTED_CHANCE = range(6)
_HEADERS = (
    ("Section", "A section whose weight is changed is in bold."),
    ("Usual\nprice", "The middle price over several lotteries, when everybody tells the truth."),
    ("True\nweight", "The student's bid in the market, which is taken to be what they really want."),
    ("Reported weight", "What the student tells the school instead."),
    ("Chance:\ntruth", "How often the student gets the section by telling the truth."),
    ("Chance:\nreport", "How often the student gets the section with the reported weights."),
)
_RANK_HEADERS = {TRUE: "True\nchoice", REPORTED: "Reported choice"}
_WIDEST_SECTION = 235


class BidsPanel(QWidget):
    changed = Signal()

    def __init__(self, market: Market) -> None:
        super().__init__()
        self._market, self._student = market, Student("")
        self.controls: dict[str, WeightControls | RankControls] = {}
        self._form, self._by_rank = form_of(market), False
        self.table = QTableWidget(0, len(_HEADERS))
        self.table.setAccessibleName("True and reported weights")
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.setShowGrid(False)
        self.table.setWordWrap(False)
        self.table.setAlternatingRowColors(True)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        for place, (title, tip) in enumerate(_HEADERS):
            self.table.setHorizontalHeaderItem(place, header := QTableWidgetItem(title))
            header.setToolTip(tooltip(tip))
            header.setTextAlignment({SECTION: LEFT, REPORTED: Qt.AlignmentFlag.AlignCenter}.get(place, RIGHT))
        self.table.horizontalHeader().setSectionResizeMode(REPORTED, QHeaderView.ResizeMode.Stretch)
        self.unwanted = chooser("A section that the student does not want", 24)
        self.unwanted.setPlaceholderText("Choose an unwanted section")
        self.add = button("&Add bid", self._add_unwanted, "It is worth 0 to the student if they get it.")
        self.reset = button("&Reset all", lambda: self.set_weights({}))
        self.unwanted.currentIndexChanged.connect(lambda index: self.add.setEnabled(index >= 0))
        self._about = hint("")
        column(self._about, self.table, row(self.unwanted, self.add, None, self.reset), on=self)

    def weights(self) -> dict[str, int]:
        return {bid: control.weight for bid, control in self.controls.items() if control.is_changed}

    def show_student(self, student: Student) -> None:
        market, self._student = self._market, student
        self._begin_rows(self._form.kind == "ranks")
        self._list_unwanted()
        facts = [
            f"Budget {money_text(market, market.base_budget(student))}",
            *map(str, market.rules_of(student)),
        ]
        facts += [f"fixed in {sections_text(market, student.fixed)}"] if student.fixed else []
        facts += [] if self.controls else ["no bids"]
        self._about.setText(f"{'; '.join(facts)}.")
        self._mark_changes()

    def set_weights(self, weights: Weights) -> None:
        """Where the school asked for ranks, weights are shown only for a report that no ranking gives."""
        self.blockSignals(True)
        by_rank = self._form.kind == "ranks" and self._form.allows({**self._student.bids, **weights})
        if by_rank != self._by_rank:
            self._begin_rows(by_rank)
        for bid in sorted(weights.keys() - self.controls.keys()):
            self._add_row(bid)
        for bid, control in self.controls.items():
            control.set_weight(weights.get(bid, control.true_weight))
        self._list_unwanted()
        self.blockSignals(False)
        self.changed.emit()

    def show_prices(self, prices: Mapping[str, int]) -> None:
        self._fill(
            PRICE, {bid: money_text(self._market, prices[bid]) for bid in self.controls if bid in prices}
        )

    def show_chances(self, chances: Mapping[str, tuple[float, float]]) -> None:
        self._fill(TRUTHFUL_CHANCE, {bid: percent(before) for bid, (before, _) in chances.items()})
        arrows = {
            bid: "▲ " * (after > before) + "▼ " * (after < before) for bid, (before, after) in chances.items()
        }
        self._fill(
            REPORTED_CHANCE, {bid: arrows[bid] + percent(after) for bid, (_, after) in chances.items()}
        )

    def cell(self, bid: str, place: int) -> QTableWidgetItem:
        item = self.table.item(list(self.controls).index(bid), place)
        assert item is not None
        return item

    def _fill(self, place: int, texts: Mapping[str, str]) -> None:
        for bid in self.controls:
            self.cell(bid, place).setText(texts.get(bid, ""))

    def _begin_rows(self, by_rank: bool) -> None:
        self.controls, self._by_rank, bids = {}, by_rank, self._student.bids
        self.table.setRowCount(0)
        for place, title in _RANK_HEADERS.items():
            if header := self.table.horizontalHeaderItem(place):
                header.setText(title if by_rank else _HEADERS[place][0])
        open_bids = bids.keys() & choosable(self._market, self._student)
        for bid in sorted(open_bids, key=lambda bid: (self._form.list_of(bid), -bids[bid], bid)):
            self._add_row(bid)

    def _add_row(self, bid: str) -> None:
        table, bids, at = self.table, self._student.bids, len(self.controls)
        table.insertRow(at)
        true, levels = bids.get(bid, 0), self._form.levels
        control: WeightControls | RankControls
        if self._by_rank:
            control, shown = (
                RankControls(bid, true, levels),
                choice_text(levels.index(true) + 1 if true else None),
            )
            control.moved.connect(lambda before: self._make_room(bid, before))
        else:
            control = WeightControls(bid, true, 2 * max(bids.values(), default=50 * WEIGHT_SCALE))
            shown = weight_text(true)
        texts = {SECTION: self._named(bid), TRUE: shown}
        for place in range(len(_HEADERS)):
            table.setItem(at, place, item := QTableWidgetItem(texts.get(place, "")))
            item.setTextAlignment(RIGHT if place else LEFT)
        previous = next(reversed(self.controls.values())).stops[-1] if self.controls else table
        self.controls[bid] = control
        self.cell(bid, SECTION).setToolTip(tooltip(self._named(bid)))
        table.setCellWidget(at, REPORTED, control)
        for earlier, later in pairwise((previous, *control.stops)):
            self.setTabOrder(earlier, later)
        control.changed.connect(self._mark_changes)
        control.changed.connect(self.changed)
        control.focused.connect(lambda: table.scrollTo(table.model().index(at, REPORTED)))

    def _list_unwanted(self) -> None:
        """Also fits the columns, since it follows every change of rows."""
        student, taken = self._student, {*self.controls, *self._student.fixed}
        self.unwanted.clear()
        for section in self._market.sections:
            if section.id not in taken and student.may_take(section):
                self.unwanted.addItem(self._named(section.id), section.id)
        self.unwanted.setEnabled(bool(self.unwanted.count()))
        self.add.setEnabled(False)
        width_of = self.fontMetrics().horizontalAdvance
        widest = max(map(width_of, ("Section", *map(self._named, self.controls))))
        self.table.setColumnWidth(SECTION, min(widest * 9 // 8 + 16, _WIDEST_SECTION))
        for place in (PRICE, TRUE, TRUTHFUL_CHANCE, REPORTED_CHANCE):
            self.table.setColumnWidth(place, width_of("▲ 100%") + 12)
        if self._by_rank:
            self.table.setColumnWidth(TRUE, width_of(choice_text(None)) + 16)
        fixed = sum(self.table.columnWidth(place) for place in range(len(_HEADERS)) if place != REPORTED)
        controls = max((control.minimumSizeHint().width() for control in self.controls.values()), default=0)
        self.setMinimumWidth(fixed + controls + self.table.verticalScrollBar().sizeHint().width() + 4)

    def _add_unwanted(self) -> None:
        bid = self.unwanted.currentData()
        least = (
            self._form.levels[-1] if self._by_rank else min(self._student.bids.values(), default=WEIGHT_SCALE)
        )
        self._add_row(bid)
        self.controls[bid].set_weight(least)
        if self._by_rank:
            self._make_room(bid, 0)
        self._list_unwanted()
        self.controls[bid].stops[0].setFocus()

    def _make_room(self, moved: str, before: int) -> None:
        """Whatever had that rank takes the one that it left. A course's sections move together."""
        form, rank = self._form, self.controls[moved].weight
        for bid, control in self.controls.items():
            if form.entry_of(bid) == form.entry_of(moved):
                control.set_weight(rank)
            elif rank and control.weight == rank and form.list_of(bid) == form.list_of(moved):
                control.set_weight(before)

    def _mark_changes(self) -> None:
        for bid, control in self.controls.items():
            item = self.cell(bid, SECTION)
            font = item.font()
            font.setBold(control.is_changed)
            item.setFont(font)

    def _named(self, section_id: str) -> str:
        label, periods = section_label(self._market.section(section_id)), self._form.list_of(section_id)
        return f"{', '.join(map(period_text, periods))}: {label}" if periods else label
