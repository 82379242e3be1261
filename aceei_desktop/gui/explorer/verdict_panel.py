"""The answer in a sentence, and the figures behind it."""

from PySide6.QtWidgets import QFormLayout, QProgressBar, QWidget

from aceei_desktop.gui.explorer.words import UTILITY_TIP
from aceei_desktop.gui.results.parts import column
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint, tooltip
from aceei_desktop.incentives.comparison import FIGURE_NAMES, Comparison, percent
from aceei_desktop.market.wording import student_label

_TIPS = (
    UTILITY_TIP,
    "The true average gain very likely lies in the interval. More lotteries make it narrower.",
    "Truth and report meet the same lotteries, so each gives a fair comparison.",
    "The student's minimum load and every 'at least' rule. They matter more than any utility.",
    "How often luck alone would show so large a gain. Below 0.05 is the usual mark of a real one.",
)


class VerdictPanel(QWidget):
    """`details` holds the figures, for the dialog to place."""

    def __init__(self) -> None:
        super().__init__()
        self.sentence, self.note = heading(""), PlainLabel()
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Lotteries drawn")
        self.progress.setFixedHeight(5)
        policy = self.progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.progress.setSizePolicy(policy)
        self.figures = {name: PlainLabel() for name in FIGURE_NAMES}
        form = QFormLayout(grid := QWidget())
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        for (name, value), tip in zip(self.figures.items(), _TIPS, strict=True):
            form.addRow(label := hint(name), value)
            label.setWordWrap(False)
            for widget in (label, value):
                widget.setToolTip(tooltip(tip))
        self.details = column(grid, None, margin=10)
        column(self.sentence, self.note, self.progress, on=self)

    def show_waiting(self, text: str = "Drawing lotteries…") -> None:
        self.sentence.setText(text)
        self.progress.setValue(0)
        self.note.hide()
        for value in self.figures.values():
            value.clear()

    def show_comparison(self, comparison: Comparison, wanted: int, searched: str = "") -> None:
        """`searched` is the conclusion of a search, which stands until a report is tried."""
        drawn = len(comparison.samples)
        sentence = comparison.sentence if drawn == wanted else f"So far: {comparison.sentence}"
        self.sentence.setText(sentence if comparison.weights else searched or _by_truth(comparison))
        self.progress.setValue(100 * drawn // wanted)
        self.note.setText(comparison.note)
        self.note.setVisible(bool(comparison.note))
        for name, text in comparison.figures().items():
            self.figures[name].setText(text)


def _by_truth(comparison: Comparison) -> str:
    student, samples = comparison.student, comparison.samples
    if not student.bids:
        return f"{student_label(student)} has no bids. Add one to try a report."
    top = max(student.bids.values())
    wins = sum(any(student.bids.get(held) == top for held in sample.truthful.sections) for sample in samples)
    return (
        f"By the truth, {student_label(student)} gets a 1st choice in {percent(wins / len(samples))} of "
        "lotteries. Change a bid to try a misreport, or press “Find a manipulation”."
    )
