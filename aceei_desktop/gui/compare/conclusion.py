"""A comparison's answer in a sentence, over what qualifies it."""

from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.results.parts import column
from aceei_desktop.gui.widgets.text import heading, hint


class Conclusion(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sentence, self.details = heading("", 1.05), hint("")
        column(self.sentence, self.details, on=self)

    def say(self, sentence: str, details: str = "") -> None:
        for label, text in ((self.sentence, sentence), (self.details, details)):
            label.setText(text)
            label.setVisible(bool(text))

    def text(self) -> str:
        return f"{self.sentence.text()} {self.details.text()}".strip()
