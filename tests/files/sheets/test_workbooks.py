import random
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from aceei_desktop.files.sheets import limits, read_sheets
from aceei_desktop.files.sheets.office_xml import _SharedStrings
from aceei_desktop.files.sheets.values import number_text
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.support.paths import bundled
from tests.tables import saved_by_libreoffice

ROWS = [
    ["", "Electives", "", "", ""],
    ["", "007", "101", "0.3", "007"],
    ["", "2027-01-12", "09:30", "2027-01-12 09:30:15", "-1.5"],
    ["", "Both", "a & <b>", "two\nlines", "שלום"],
    ["", "Both", "#DIV/0!", "", ""],
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Shared, so that LibreOffice sets up its profile once."""
    return tmp_path_factory.mktemp("workbooks")


@pytest.fixture
def path(folder):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Data"
    cells = {
        **{"B2": "Electives", "B4": "007", "C4": 101.0, "D4": 0.1 + 0.2, "E4": 7},
        **{"B5": date(2027, 1, 12), "C5": time(9, 30), "D5": datetime(2027, 1, 12, 9, 30, 15), "E5": -1.5},
        **{"B6": " Both ", "C6": "a & <b>", "D6": "two\nlines", "E6": "שלום", "C7": "=1/0"},
    }
    for name, value in cells.items():
        sheet[name] = value
    sheet["E4"].number_format = "000"
    sheet["B4"].comment = openpyxl.comments.Comment("not a value", "")
    sheet.merge_cells("B2:E2")
    sheet.merge_cells("B6:B7")
    book.create_sheet("Lists").sheet_state = "hidden"
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def with_sheet_data(path, rows, prologue=""):
    changed = path.with_name("changed.xlsx")
    with ZipFile(path) as old, ZipFile(changed, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            sheet = f"{prologue}<worksheet><sheetData>{rows}</sheetData></worksheet>"
            new.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    return changed


def test_cells_are_read_as_they_show_and_a_formula_with_no_value_is_named(path):
    data, lists = read_sheets(path.rename(path.with_suffix(".csv")))
    assert data.rows == [*ROWS[:4], ["", "Both", "#NO VALUE", "", ""]]
    assert (data.numbers, data.cell(4, 2)) == ([2, 4, 5, 6, 7], "C7")
    assert data.faults == {(4, 2): "holds a formula with no saved value"}
    assert (data.hidden, lists.hidden, lists.rows) == (False, True, [])


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "fods"])
def test_the_same_after_libreoffice_has_saved_it(path, suffix):
    data, lists = read_sheets(saved_by_libreoffice(path, suffix))
    assert (data.name, data.rows, data.numbers) == ("Data", ROWS, [2, 4, 5, 6, 7])
    assert data.faults == {(4, 2): "holds the error #DIV/0!"} and lists.hidden


def test_other_ways_to_store_cells(path):
    rows = (
        "<row><c t='b'><v>1</v></c><c/><c t='str'><f>A1</f><v></v></c><c "
        "t='str'><f>A1</f><v>x_x000D_y</v></c></row>"
        '<row r="3"><c r="B3" t="inlineStr"><is><r><t>ri</t></r><r><t>ch</t></r><rPh><t>no</t></rPh>'
        "</is></c></row>"
        '<row r="4"><c r="A4" t="d"><v>2027-01-12T00:00:00</v></c><c r="B4"><v>1.2E+16</v></c></row>'
    )
    sheet = read_sheets(with_sheet_data(path, rows))[0]
    assert sheet.rows == [
        ["TRUE", "", "", "x\ny"],
        ["", "rich", "", ""],
        ["2027-01-12", "12000000000000000", "", ""],
    ]
    assert not sheet.faults


def test_a_long_sheet_that_is_formatted_to_the_last_row(path):
    filled = "".join(
        f'<row r="{n}"><c r="A{n}"><v>{n}</v></c><c r="B{n}" t="inlineStr"><is><t>'
        f"{'&amp;' if n == 5000 else 'x'}</t></is></c></row>"
        for n in range(1, 9001)
    )
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(9001, 1_048_576, 10))
    last = '<row r="1048576"><c r="A1048576"><v>0</v></c></row>'
    sheet = read_sheets(with_sheet_data(path, filled + empty + last))[0]
    assert sheet.rows == [*([str(n), "&" if n == 5000 else "x"] for n in range(1, 9001)), ["0", ""]]
    assert sheet.numbers[-2:] == [9000, 1_048_576]


def test_a_stray_cell_in_the_far_corner_is_named(path):
    with pytest.raises(InputError, match="XFD1048576"):
        read_sheets(with_sheet_data(path, '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))


def test_a_file_that_unpacks_past_the_limit(path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacked size"):
        read_sheets(with_sheet_data(path, " " * 2**21))


def test_entities_are_never_expanded(path):
    with pytest.raises(InputError, match="damaged"):
        read_sheets(with_sheet_data(path, "&a;", '<!DOCTYPE x [<!ENTITY a "aaaa">]>'))


def test_an_open_document_that_repeats_one_cell_without_end(tmp_path):
    row = (
        '<table:table-row table:number-rows-repeated="1048576">'
        '<table:table-cell table:number-columns-repeated="1024">{}</table:table-cell></table:table-row>'
    )
    for name, content in (("empty.ods", ""), ("full.ods", "<text:p>x</text:p>")):
        with ZipFile(tmp_path / name, "w") as package:
            package.writestr("content.xml", f"<table:table>{row.format(content)}</table:table>")
    assert read_sheets(tmp_path / "empty.ods")[0].rows == []
    with pytest.raises(InputError, match="over the limit"):
        read_sheets(tmp_path / "full.ods")


def test_damage_never_shows_as_anything_but_a_message(path):
    draw, whole, refused = random.Random(1), path.read_bytes(), 0
    for _ in range(150):
        damaged = bytearray(whole)
        damaged[draw.randrange(len(whole))] = draw.randrange(256)
        path.write_bytes(damaged)
        refused += 1
        with suppress(InputError):
            read_sheets(path)
            refused -= 1
    assert refused > 20


def test_reading_can_be_stopped(path):
    job = Job()
    job.stop()
    with pytest.raises(Stopped):
        read_sheets(path, job)


@pytest.mark.parametrize(
    ("kind", "content", "shown"),
    [
        ("inlineStr", "<v>1</v><is><t>text</t></is>", "text"),
        ("inlineStr", "<is><t>text</t></is><v>1</v>", "text"),
        ("inlineStr", "<v>text</v>", "text"),
        ("n", "<v>12</v><is><t>34</t></is>", "12"),
        ("str", "<v>a</v><is><t>b</t></is>", "a"),
        ("s", "<is><t>text</t></is>", "text"),
        ("inlineStr", "<is><r><t>a</t></r><rPh><r><t>no</t></r><t>no</t></rPh><r><t>b</t></r></is>", "ab"),
    ],
)
def test_a_cell_has_one_value(path, kind, content, shown):
    rows = "".join(f'<row r="{n}"><c r="A{n}" t="{kind}">{content}</c></row>' for n in (1, 2))
    assert read_sheets(with_sheet_data(path, rows))[0].rows == [[shown]] * 2


def test_phonetic_runs_are_no_part_of_a_shared_string():
    run = "<rPh><r><rPr/><t>no</t></r><rPh><t>no</t></rPh><t>no</t></rPh>"
    chunks = (f"<sst><si><r><t>a</t></r>{run}<r><t>b</t></r></si>", "<si><t>c</t></si></sst>")
    assert list(_SharedStrings(map(str.encode, chunks))) == ["ab", "c"]


@pytest.mark.parametrize(
    ("value", "codes", "shown"),
    [
        (46399, ["mmm", "mmmm", "m", "mm", "[$-409]mmmmm;@", "dddd", "yy", 'ggge"年"', "aaa"], "2027-01-12"),
        (46399.5, ["h:mm", "mm:ss.0", "h AM/PM"], "12:00"),
        (1.0625, ["[h]:mm", "[mm]:ss"], "25:30"),
        (2, ["dddd", "ddd"], "Monday"),
        (3, ["General", "0.00E+00", '0 "days"', "0 h", "[Red]0", "@", "BOOLEAN"], "3"),
    ],
)
def test_what_a_number_format_makes_of_a_number(value, codes, shown):
    assert {code: number_text(value, code) for code in codes} == dict.fromkeys(codes, shown)


def test_a_long_sheet_can_be_refused_before_it_is_read(path):
    def watch(start):
        raise InputError(f"{start.name} has {len(start.rows)} rows so far")

    rows = "".join(f'<row r="{n}"><c r="A{n}"><v>{n}</v></c></row>' for n in range(1, 30_000))
    with pytest.raises(InputError, match=r"^Data has 15000 rows"):
        read_sheets(with_sheet_data(path, rows + "<damaged"), watch=watch)


def as_openpyxl_reads(path):
    def text(value):
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, int | float):
            return f"{value:.15g}"
        if isinstance(value, time):
            return f"{value:%H:%M:%S}".removesuffix(":00")
        return str(value).strip().removesuffix(" 00:00:00")

    return {
        (sheet.title, cell.coordinate): text(cell.value)
        for sheet in openpyxl.load_workbook(path, data_only=True)
        for row in sheet
        for cell in row
        if cell.value is not None
    }


def as_we_read(path):
    return {
        (sheet.name, sheet.cell(row, column)): text
        for sheet in read_sheets(path)
        for row, texts in enumerate(sheet.rows)
        for column, text in enumerate(texts)
        if text
    }


@pytest.mark.parametrize("resaved", [False, True])
def test_random_cells_are_read_as_openpyxl_reads_them(folder, resaved):
    draw, book = random.Random(2), openpyxl.Workbook()

    def day():
        return datetime(1950, 1, 1) + timedelta(days=draw.randrange(40_000))

    kinds = [
        (lambda: "".join(draw.choices("ab 1é<&'\"墨\n", k=draw.randrange(8))) + "z", ["General", "@"]),
        (lambda: draw.randrange(-(10**12), 10**12), ["General", "#,##0", '0 "days"']),
        (lambda: round(draw.uniform(-999, 999), 3), ["General", "0.00", "0%", "0.00E+00"]),
        (lambda: draw.choice([True, False, "#N/A", "#REF!"]), ["General"]),
        (day, ["mmm", "m", "dddd", "d-mmm-yy", "mm/dd/yyyy"]),
        (lambda: day() + timedelta(seconds=draw.randrange(86_400)), ["m/d/yy h:mm"]),
        (lambda: time(draw.randrange(1, 24), draw.randrange(60)), ["h:mm", "h:mm AM/PM"]),
    ]
    for sheet, choices in ((book.active, kinds), (book.create_sheet("Plain"), kinds[1:3])):
        for _ in range(1500):
            value, formats = draw.choice(choices)
            sheet.cell(draw.randint(1, 400), draw.randint(1, 30), value()).number_format = draw.choice(
                formats
            )
    book.save(folder / "random.xlsx")
    path = saved_by_libreoffice(folder / "random.xlsx", "xlsx") if resaved else folder / "random.xlsx"
    assert as_we_read(path) == as_openpyxl_reads(path) != {}


def test_a_bundled_market_is_read_as_openpyxl_reads_it():
    path = min(bundled("sample_markets").glob("*.xlsx"), key=lambda path: path.stat().st_size)
    assert as_we_read(path) == as_openpyxl_reads(path) != {}
