from PySide6.QtCore import QObject

from aceei_desktop.gui.session import warm_up
from aceei_desktop.support import compiling


def compile_kernels():
    compiling._report(40)


def test_it_says_how_far_compiling_has_got(qtbot, monkeypatch):
    monkeypatch.setattr(warm_up, "PACKAGES", (__name__,))
    warming = warm_up.WarmUp(parent := QObject())
    assert "%" not in warming.status
    with qtbot.waitSignals([warming.progressed, warming.ended], timeout=60_000):
        warming.start()
    assert "40% done" in warming.status
    parent.deleteLater()
