"""A few students' answers as the file has them, beside what was made of them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout

from aceei_desktop.gui.widgets.text import PlainLabel, heading, tooltip
from aceei_desktop.importing.retelling import Example

_LONGEST = 260


class Examples(QFrame):
    def __init__(self) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setAccessibleName("Students as they were read")
        self.rows: list[list[PlainLabel]] = []
        self._grid = QGridLayout(self)
        self._grid.setHorizontalSpacing(18)
        for column, (title, stretch) in enumerate((("Student", 2), ("In the file", 4), ("Read as", 5))):
            self._grid.addWidget(heading(title, 1.0), 0, column)
            self._grid.setColumnStretch(column, stretch)

    def show_examples(self, examples: Sequence[Example]) -> None:
        while len(self.rows) < len(examples):
            self.rows.append([PlainLabel() for _ in range(3)])
            for column, label in enumerate(self.rows[-1]):
                label.setMinimumWidth(1)  # A long word must not widen the page.
                label.setAlignment(Qt.AlignmentFlag.AlignTop)
                self._grid.addWidget(label, len(self.rows), column)
        for row, labels in enumerate(self.rows):
            for label in labels:
                label.setVisible(row < len(examples))
        for labels, example in zip(self.rows, examples, strict=False):
            texts = (f"{example.student}\n{example.place}", example.written, example.read.replace("; ", "\n"))
            for label, text in zip(labels, texts, strict=True):
                label.setText(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
                label.setToolTip(tooltip(text))
        self.setVisible(bool(examples))
