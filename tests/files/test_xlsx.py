import os
import re
import subprocess
import sys
import tempfile
from datetime import date, datetime
from decimal import Decimal
from zipfile import ZipFile

import openpyxl
import pytest

from aceei_desktop.analysis.listing import Figure, Listing
from aceei_desktop.files.listings import write_listings
from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.files.xlsx import Column, ListOf, Styled, Worksheet, sheet_names, write_xlsx
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped
from tests.tables import saved_by_libreoffice


@pytest.fixture
def written(tmp_path):
    def write(*sheets):
        write_xlsx(sheets, tmp_path / "out.xlsx")
        return openpyxl.load_workbook(tmp_path / "out.xlsx")

    return write


def test_each_kind_of_value(written):
    moment = datetime(2027, 1, 4, 9, 30)
    values = [
        "=SUM(A1)",
        "#N/A",
        "007",
        7,
        0.5,
        Decimal("1.25"),
        True,
        date(2027, 1, 4),
        moment,
        float("inf"),
    ]
    cells = [row[0] for row in written(Worksheet("S", [Column("")], [[value] for value in values]))["S"]]
    assert [cell.value for cell in cells] == [*values[:7], datetime(2027, 1, 4), moment, "inf"]
    assert "".join(cell.data_type for cell in cells) == "sssnnnbdds"
    assert cells[0].quotePrefix


def test_a_sheet_is_ready_to_send(written):
    columns = [Column("Name"), Column("Price", "#,##0.00"), Column("Note")]
    rows = [["Quite a long name for a course", 1234.5, "word " * 50], ["b", Styled(1, "0%", True, "FFF2CC")]]
    sheet = written(Worksheet("It's", columns, rows, title=["Prices", "Spring"], frozen_columns=1))["It's"]
    assert [sheet[cell].value for cell in ("A1", "A2", "A3", "A4")] == ["Prices", "Spring", None, "Name"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("B5", "A4:C6", "$4:$4")
    assert (sheet["B5"].number_format, sheet["B6"].number_format) == ("#,##0.00", "0%")
    assert (sheet["B6"].font.b, sheet["B6"].fill.fgColor.rgb) == (True, "FFFFF2CC")
    assert sheet["A4"].font.b and sheet["C5"].alignment.wrap_text
    assert [sheet[cell].alignment.horizontal for cell in ("A4", "B4", "B5")] == [None, "right", "right"]
    assert 30 < sheet.column_dimensions["A"].width < 40
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToWidth) == ("landscape", 1)


def test_notes_and_drop_downs(written):
    columns = [Column("A", note="Hint", choices=("x", "y")), Column("B", choices=ListOf("a/b", "ID"))]
    book = written(
        Worksheet("S", [*columns, Column("C", between=(0, 100))]), Worksheet("a/b", [Column("ID")])
    )
    checks = {
        str(check.sqref): (check.formula1, check.prompt)
        for check in book["S"].data_validations.dataValidation
    }
    assert checks == {
        "A1": (None, "Hint"),
        "A2:A1048576": ('"x,y"', "Hint"),
        "B2:B1048576": ("'a-b'!$A$2:$A$1048576", None),
        "C2:C1048576": ("0", None),
    }


def test_sheet_names_become_legal_and_unique():
    wanted = ["a/b", "A:B", "'", "History", "x" * 40, "x" * 41, "😀" * 20]
    assert sheet_names(wanted) == [
        "a-b",
        "A-B (2)",
        "Sheet",
        "History (2)",
        "x" * 31,
        "x" * 27 + " (2)",
        "😀" * 15,
    ]


def test_text_stays_text_in_another_program(tmp_path):
    texts = ["=1+1", "#N/A", "007", "1e5", "TRUE", "'a", "a_x000D_b", "bell\x07", "<&>", "two\nlines", "😀"]
    write_xlsx(
        [Worksheet("S", [Column(""), Column("")], [[text, text] for text in texts * 2])], tmp_path / "t.xlsx"
    )
    for path in (tmp_path / "t.xlsx", saved_by_libreoffice(tmp_path / "t.xlsx", "xls")):
        (sheet,) = read_sheets(path)
        assert (sheet.rows, sheet.faults) == ([[text, text] for text in texts * 2], {})


def test_equal_content_gives_equal_bytes_at_any_time(tmp_path):
    write_xlsx([Worksheet("S", [Column("A")], [[1]])], tmp_path / "a.xlsx")
    with ZipFile(tmp_path / "a.xlsx") as package:
        assert {part.date_time[0] for part in package.infolist()} == {1980}
        assert str(date.today().year) not in "".join(
            re.findall(">(.*?)<", package.read("docProps/core.xml").decode())
        )


def count_formats(path):
    with ZipFile(path) as package:
        return len(re.findall("<numFmt ", package.read("xl/styles.xml").decode()))


def test_there_are_never_more_number_formats_than_excel_loads(written, tmp_path):
    sheet = written(Worksheet("S", [Column("")], [[Styled(n, f'0" of {n}"')] for n in range(300)]))["S"]
    assert [value for (value,) in sheet.values] == list(range(300))
    assert 100 < count_formats(tmp_path / "out.xlsx") <= 150


def test_many_standard_errors_get_columns_of_their_own(tmp_path):
    rows = [[f"Group {n}", Figure(n, 2, error=n / 100), 7] for n in range(216)]
    write_listings("", [Listing("Gains", ["Group", "Gain", "Size"], rows)], tmp_path / "out.xlsx")
    written = list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Gains"].values)
    assert (written[2], written[-1]) == (("Group", "Gain", "± Gain", "Size"), ("Group 215", 215, 2.15, 7))
    assert count_formats(tmp_path / "out.xlsx") < 5


def test_a_passing_lock_on_a_temporary_file_is_no_failure(written, monkeypatch):
    def locked_once(_):
        monkeypatch.undo()
        raise PermissionError

    monkeypatch.setattr(os, "remove", locked_once)
    assert list(written(Worksheet("S", [Column("A")], [[1]]))["S"].values) == [("A",), (1,)]


def test_openpyxl_is_not_loaded_until_a_workbook_is_written():
    script = "import sys, aceei_desktop.gui.main_window, aceei_desktop.handouts.exports; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert {"openpyxl", "icalendar"}.isdisjoint(loaded.stdout.split())


def test_stopping_leaves_the_old_file_and_no_temporary_one(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path = tmp_path / "out.xlsx"
    path.write_text("old")
    job = Job(lambda done, total: job.stop())
    with pytest.raises(Stopped):
        write_xlsx([Worksheet("S", [Column("A")], [[1]] * 5000)], path, job)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.xlsx", "old")]


@pytest.mark.parametrize("rows", [[["x" * 32_768]], [[1]] * 1_048_576])
def test_what_excel_cannot_hold_is_refused(written, rows):
    with pytest.raises(InputError, match="Excel holds"):
        written(Worksheet("S", [Column("A")], rows))


def test_a_full_temporary_folder_never_gives_a_workbook_cut_short(tmp_path):
    resource, limit = pytest.importorskip("resource"), 20_000
    outcomes, before = set(), resource.getrlimit(resource.RLIMIT_FSIZE)
    for count in range(200, 320, 8):
        sheet = Worksheet("S", [Column("A")], [[f"x{n}"] for n in range(count)])
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, before[1]))
        try:
            write_xlsx([sheet], tmp_path / "out.xlsx")
        except InputError:
            outcomes.add("refused")
            continue
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
        outcomes.add("written")
        assert len(read_sheets(tmp_path / "out.xlsx")[0].rows) == count + 1
    assert outcomes == {"written", "refused"}
