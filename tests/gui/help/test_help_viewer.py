import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage

from aceei_desktop.gui.help.pages import anchor_of, find_pages, follow
from aceei_desktop.gui.help.viewer import HelpDialog
from aceei_desktop.support.paths import bundled
from tests.handouts.test_schedule_pdf import page_count

GUIDE = "# The guide\n\n[Next](another.md#the-far-end) [Web](//example.org/another.md) [Up](../a.md) <b>"


@pytest.fixture
def dialog(qtbot, tmp_path):
    docs = tmp_path / "docs"
    docs.mkdir()
    (docs / "guide.md").write_text(GUIDE)
    (docs / "another.md").write_text("# Another\n\n" + "Filler.\n\n" * 200 + "## The `far` end\n\nNeedle.\n")
    dialog = HelpDialog(folder=docs)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def test_opens_on_the_guide_with_no_link_that_leaves_the_manual(dialog):
    assert [dialog.contents.item(row).text() for row in range(2)] == ["The guide", "Another"]
    assert "Next Web Up <b>" in dialog.view.toPlainText()
    assert re.findall('href="(.*?)"', dialog.view.toHtml()) == ["another.md#the-far-end"]


def test_a_link_goes_to_its_heading_and_back_returns(dialog):
    dialog.view.anchorClicked.emit(QUrl("another.md#the-far-end"))
    assert dialog.contents.currentRow() == 1
    assert dialog.view.textCursor().block().text() == "The far end"
    assert dialog.view.viewport().rect().contains(dialog.view.cursorRect())
    dialog.back.click()
    assert dialog.contents.currentRow() == 0 and not dialog.back.isEnabled()


def test_the_page_in_view_is_saved_as_a_pdf(dialog, save_to, answer, tmp_path):
    save_to(tmp_path / "short.pdf", tmp_path / "long.pdf", tmp_path / "no folder" / "page.pdf")
    dialog.save.click()
    dialog.contents.setCurrentRow(1)
    dialog.save.click()
    assert page_count(tmp_path / "short.pdf") == 1 < page_count(tmp_path / "long.pdf")
    dialog.save.click()
    assert "its folder does not exist" in answer("OK")


def test_search_crosses_pages(qtbot, dialog):
    qtbot.keyClicks(dialog.search, "needle")
    qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
    assert dialog.view.textCursor().selectedText() == "Needle"
    qtbot.keyClicks(dialog.search, "s")
    qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
    assert dialog.not_found.text() == "Not found" and dialog.isVisible()


def test_pictures_come_from_the_manual_alone(dialog, tmp_path):
    for path in (tmp_path / "docs" / "in.png", tmp_path / "out.png"):
        QImage(4, 4, QImage.Format.Format_RGB32).save(str(path))
    assert [dialog.view.loadResource(2, QUrl(name)).width() for name in ("in.png", "../out.png")] == [4, 0]


def test_every_link_between_the_manuals_pages_leads_somewhere():
    pages = find_pages(bundled("docs"))
    texts = {page: page.path.read_text(encoding="utf-8") for page in pages}
    anchors = {
        page: {"", *map(anchor_of, re.findall("^#+ (.+)", text, re.M))} for page, text in texts.items()
    }
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\(([\w-]+\.md[^)]*|#[^)]*)\)", texts[page])
    ]
    targets = {(page.path.name, link): follow(link, page, pages) for page, link in links}
    assert targets
    assert [link for link, to in targets.items() if not to or to.anchor not in anchors[to.page]] == []
