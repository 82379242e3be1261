"""import-linter sees PySide6 as one module, so this holds the rule that it cannot."""

from pathlib import Path

from aceei_desktop import handouts


def test_handouts_use_no_widgets():
    sources = list(Path(handouts.__file__).parent.rglob("*.py"))
    assert any("PySide6.QtGui" in path.read_text("utf-8") for path in sources)
    assert not [path.name for path in sources if "QtWidgets" in path.read_text("utf-8")]
