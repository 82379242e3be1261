import re
import shutil
import subprocess

import pytest
from PySide6.QtGui import QTextDocument

from aceei_desktop.handouts.pdf.explanation_pdf import (
    explanation_of,
    write_explanation_files,
    write_explanations,
)
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.timetable.model import Timetable
from tests.worked import CHANGES, CLEARED, HOSTILE_NAMES, MARKET, NOT_CLEARED, at_prices, hostile

pytestmark = pytest.mark.usefixtures("qapp")


def pages_of(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext (Poppler) is not installed")
    text = subprocess.run(
        ["pdftotext", "-layout", "-enc", "UTF-8", path, "-"], capture_output=True, check=True
    )
    return [" ".join(page.split()) for page in text.stdout.decode().split("\f")[:-1]]


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_a_page_holds_the_timetable_and_the_explanation(tmp_path):
    write_explanations(Timetable(MARKET, CLEARED), tmp_path / "all.pdf")
    ann, bob, _ = pages_of(tmp_path / "all.pdf")
    assert "Mon Tue Wed Thu Fri" in ann and ann.count("09:00-10:00") == 4
    assert "you spent 5,000" in ann and "clashes with Drawing (ART)" in ann and "Bob" not in ann
    assert "costs 5,000; your budget was 4,113" in bob and "Over your budget" in bob
    assert "CLEARED" not in ann + bob and "by hand" not in ann + bob


def test_each_file_is_labelled_and_marks_its_own_changes(tmp_path):
    write_explanation_files(Timetable(MARKET, NOT_CLEARED, CHANGES), tmp_path / "each")
    pages = {path.name: " ".join(pages_of(path)) for path in (tmp_path / "each").iterdir()}
    assert all("NOT CLEARED" in page for page in pages.values())
    marked = {name: "Changed by hand" in page for name, page in pages.items()}
    assert marked == {"ann.pdf": True, "007.pdf": False, "cy.pdf": True}
    assert CHANGES[0].moves[0].note not in pages["cy.pdf"]


def test_a_long_explanation_runs_on_and_loses_no_line(tmp_path):
    names = [f"SEC{number:03}" for number in range(400)]
    market = Market(tuple(Section(name, 0) for name in names), (Student("s", bids=dict.fromkeys(names, 1)),))
    write_explanations(
        Timetable(market, at_prices(market, dict.fromkeys(names, 0), {})), tmp_path / "all.pdf"
    )
    pages = pages_of(tmp_path / "all.pdf")
    assert len(pages) > 2 and f"Page {len(pages)} of {len(pages)}" in pages[-1]
    assert list(dict.fromkeys(re.findall(r"SEC\d+", " ".join(pages)))) == names


def test_awkward_names_stay_text_and_each_get_a_file(tmp_path):
    timetable = Timetable(*hostile())
    for name in HOSTILE_NAMES:
        for part in explanation_of(timetable, name)[:2]:
            document = QTextDocument()
            document.setHtml(part)
            assert name.replace("\x07", "") in document.toPlainText()
    write_explanation_files(timetable, tmp_path / "each")
    assert [page_count(path) for path in (tmp_path / "each").iterdir()] == [1] * len(HOSTILE_NAMES)


def test_a_market_with_no_students_gives_a_page_that_says_so(tmp_path):
    market = Market((), ())
    write_explanations(Timetable(market, at_prices(market, {}, {})), tmp_path / "all.pdf")
    assert pages_of(tmp_path / "all.pdf") == ["This market has no students."]


@pytest.mark.parametrize("write", [write_explanations, write_explanation_files])
def test_stopping_leaves_nothing(tmp_path, write):
    job = Job(lambda done, _: done and job.stop())
    with pytest.raises(Stopped):
        write(Timetable(MARKET, CLEARED), tmp_path / "out.pdf", job)
    assert not list(tmp_path.iterdir())


def test_an_explanation_gives_bids_as_choices_and_sections_in_order_of_time():
    sections = [
        Section(name, 1, periods=(f"Period {n}",)) for name, n in (("Zither", 1), ("Art", 2), ("Band", 2))
    ]
    student = Student("s", max_courses=2, bids={"Zither": 3000, "Art": 3000, "Band": 1000})
    market = Market(tuple(sections), (student,))
    allocation = at_prices(market, dict.fromkeys(market.section_index, 0), {"s": ("Art", "Zither")})
    page = QTextDocument()
    page.setHtml(explanation_of(Timetable(market, allocation), "s")[1])
    text = " ".join(page.toPlainText().split())
    assert "Band (2nd, worth 1)" in text and text.index("Period 1") < text.index("Period 2")
