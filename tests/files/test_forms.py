import os

import openpyxl
import pytest

from aceei_desktop.files.forms import write_bid_form, write_bid_forms, write_template
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.workbook import read_tables
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.tables import COLUMNS, blank_tables
from aceei_desktop.market.unbuild import tables_of
from tests.school_files import Import

MARKET = Market(
    (Section("01", 5, title="=SUM(A1)"), Section("B", 5, open_to=("Final",)), Section("C", 5)),
    (Student("007", "Ann", "Final"), Student("a/b", "Bo", "First"), Student("cy", group="First")),
)


def fill(path, weights, student=None, copy=None):
    book = openpyxl.load_workbook(path)
    for label, second, weight, *_ in book.active.iter_rows():
        if label.value in weights:
            weight.value = weights[label.value]
        if label.value == "Your student ID" and student:
            second.value = student
    book.save(copy or path)


def test_the_template_is_an_empty_market_with_notes_and_drop_downs(tmp_path):
    write_template(tmp_path / "template.xlsx")
    assert read_tables(tmp_path / "template.xlsx") == blank_tables()
    book = openpyxl.load_workbook(tmp_path / "template.xlsx")
    for sheet, columns in COLUMNS.items():
        assert len({rule.prompt for rule in book[sheet].data_validations.dataValidation} - {None}) == len(
            columns
        )
    lists = [
        rule.formula1
        for name in ("Bids", "Rules")
        for rule in book[name].data_validations.dataValidation
        if rule.type == "list"
    ]
    assert len(lists) == 4 and "Students" in lists[0] and "at most" in lists[2]
    book["Sections"].append(["A", 3])
    book["Students"].append(["007"])
    book["Bids"].append(["007", "A", 9])
    book.save(tmp_path / "filled.xlsx")
    assert read_market(tmp_path / "filled.xlsx").student("007").bids == {"A": 9000}


def test_a_template_may_be_filled_in_a_registrars_spelling(tmp_path):
    write_template(tmp_path / "template.xlsx")
    book = openpyxl.load_workbook(tmp_path / "template.xlsx")
    book["Sections"].append(["A", 3, None, None, None, None, "TR 2-3pm"])
    book.save(tmp_path / "filled.xlsx")
    assert Import(tmp_path, tmp_path / "filled.xlsx").cells("Meetings") == ["Tue Thu 14:00-15:00"]


def test_each_students_form_comes_back_in_one_folder(tmp_path):
    folder = tmp_path / "forms"
    write_bid_forms(MARKET, folder)
    assert [row[0] for row in openpyxl.load_workbook(folder / "a_b.xlsx").active.values][-3:] == [
        "Section",
        "01",
        "C",
    ]
    fill(folder / "007.xlsx", {"01": 80, "B": "12,5"})
    fill(folder / "a_b.xlsx", {"C": 100})
    (folder / "~$007.xlsx").write_text("lock")
    (folder / "scan.pdf").write_text("%PDF")
    found = Import(tmp_path, None, folder, current=tables_of(MARKET))
    assert found.bids == {"007": {"01": 80, "B": 12.5}, "a/b": {"C": 100}}
    assert "cy.xlsx" in found.told("no-choice") and "scan.pdf" in found.told("files-skipped")


@pytest.fixture
def returned(tmp_path):
    write_bid_form(MARKET, tmp_path / "form.xlsx")
    (tmp_path / "back").mkdir()
    return lambda name, weights, student: fill(
        tmp_path / "form.xlsx", weights, student, tmp_path / "back" / name
    )


def test_of_two_forms_the_one_saved_later_stands(tmp_path, returned):
    returned("a.xlsx", {"C": 10}, "007")
    returned("b.xlsx", {"B": 10}, "007")
    os.utime(tmp_path / "back/b.xlsx", (1e9, 1e9))
    found = Import(tmp_path, None, tmp_path / "back", current=tables_of(MARKET))
    assert found.bids == {"007": {"C": 10}} and "b.xlsx" in found.told("repeated-answer")


def test_each_faulty_form_is_named(tmp_path, returned):
    returned("nobody.xlsx", {"C": 10}, None)
    returned("words.xlsx", {"C": "lots"}, "cy")
    (tmp_path / "back/cut.xlsx").write_bytes(b"PK\x03\x04")
    errors = "\n".join(
        map(str, Import(tmp_path, None, tmp_path / "back", current=tables_of(MARKET)).draft.errors)
    )
    assert "nobody.xlsx, cell B5" in errors and "words.xlsx, cell C11" in errors and "cut.xlsx" in errors


def test_a_form_that_was_saved_as_csv(tmp_path):
    form = "Your student ID;007;\nYour name;Ann;\n;;\nSection;Title;Weight\n1;;55\nB;;\n"
    assert Import(tmp_path, None, form, current=tables_of(MARKET)).bids == {"007": {"01": 55}}
