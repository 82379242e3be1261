import locale

import pytest

from aceei_desktop.files.sheets import limits, read_sheets
from aceei_desktop.support.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(data, name="file.csv"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        (sheet,) = read_sheets(tmp_path / name)
        return sheet

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_note(read, encoding):
    sheet = read("Course,Seats\nÉté 书法,5\n".encode(encoding))
    assert (sheet.rows, sheet.notes) == ([["Course", "Seats"], ["Été 书法", "5"]], ())


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Töpfern"),
        ("cp1252", "Zoë Muñoz – Français, São João, Søren"),
        ("cp1252", "ÖKOLOGIE für Anfänger"),
        ("mac_roman", "Töpfern und Französisch"),
        ("mac_roman", "Géométrie française"),
        ("cp850", "Töpfern für Anfänger"),
        ("cp1250", "Język łaciński, Ćwiczenia z rzeźby"),
        ("cp1250", "Dějiny umění, Čeština, Tvůrčí psaní"),
        ("cp1254", "Çağdaş Türk Edebiyatı, Işık ve Gölge"),
        ("cp1251", "История искусства"),
        ("cp1251", "Дере Ганаро"),
        ("cp1253", "Ιστορία της τέχνης"),
        ("cp1255", "תולדות האמנות המודרנית"),
        ("cp932", "日本の歴史とデザイン"),
        ("gbk", "中国历史与文化概论"),
        ("gbk", "小学生"),
        ("gbk", "王伟 李娜 张敏"),
        ("gbk", "Python程序设计 高等数学A"),
        ("big5", "中國歷史與文化"),
        ("big5", "陳怡君 林志明"),
        ("cp932", "田中 さくら"),
        ("cp949", "한국의 역사와 문화"),
        ("cp949", "김민준 이서연"),
    ],
)
def test_a_code_page_is_inferred_and_named(read, encoding, text):
    sheet = read(f"Course;Seats\r\n{text};5\r\n".encode(encoding))
    assert sheet.rows[1] == [text, "5"] and "CSV UTF-8" in sheet.notes[0]


@pytest.mark.parametrize(
    ("system", "encoding", "text"),
    [
        ("cp936", "gbk", "化工 课程"),
        ("cp936", "gbk", "男"),
        ("cp949", "cp949", "국어 가곡"),
        ("cp1253", "cp1253", "χορος"),
        ("cp1251", "cp1251", "химия"),
        ("cp874", "cp874", "ศิลปะ ดนตรี"),
        ("cp1257", "cp1257", "Dailė, Šokių būrelis"),
        ("cp1250", "cp1250", "Tvůrčí"),
        ("cp949", "gbk", "中国历史与文化概论"),
        ("cp936", "cp1252", "Töpfern für Anfänger"),
        ("cp1251", "gbk", "中国历史与文化概论"),
    ],
)
def test_the_systems_code_page_is_preferred_unless_the_text_speaks_against_it(
    read, monkeypatch, system, encoding, text
):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda _=True: system)
    assert read(f"{text};5\r\n".encode(encoding)).rows == [[text, "5"]]


def test_the_language_stands_in_for_a_code_page(read, monkeypatch):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda _=True: "UTF-8")
    monkeypatch.setattr(locale, "getencoding", lambda: "UTF-8")
    monkeypatch.setenv("LC_ALL", "zh_CN.UTF-8")
    assert read("化工 课程;5".encode("gbk")).encoding == "gb18030"


def test_the_user_can_choose_the_encoding(tmp_path):
    path = tmp_path / "file.csv"
    path.write_bytes("a;b\n化工;5".encode("gbk"))
    (sheet,) = read_sheets(path, encoding="GBK")
    assert (sheet.rows[1], sheet.notes, sheet.encoding) == (["化工", "5"], (), "gb18030")
    with pytest.raises(InputError, match="line 2 is not in utf-8"):
        read_sheets(path, encoding="utf8")
    for name in ("klingon", "base64"):
        with pytest.raises(InputError, match=f"no encoding '{name}'"):
            read_sheets(path, encoding=name)
    path.write_text("化工;5", "utf-8")
    assert read_sheets(path, encoding="cp949")[0].rows == [["化工", "5"]]


def test_rows_in_two_encodings(read):
    assert read("Été,1\n".encode() + "Été,2\n".encode("cp1252")).rows == [["Été", "1"], ["Été", "2"]]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_separators_and_line_ends(read, separator, line_end):
    lines = ["Electives, 2027", "", "A~B~C", ' x ~"1,5"~"two\nlines"', "y~2"]
    sheet = read(line_end.join(lines).replace("~", separator))
    assert sheet.rows[1:] == [["A", "B", "C"], ["x", "1,5", "two\nlines"], ["y", "2", ""]]
    assert (sheet.numbers, sheet.cell(2, 1), sheet.separator) == ([1, 3, 4, 5], "B4", separator)


def test_decimal_commas_are_not_separators(read):
    assert read("a;0,5;1,5\nb;0,5;2,5\n").rows[0] == ["a", "0,5", "1,5"]


def test_what_excel_adds(read):
    sheet = read('sep=;\nID;Seats\n="007";#REF!\n=SUM(A1);2\n')
    assert sheet.rows[1:] == [["007", "#REF!"], ["=SUM(A1)", "2"]]
    assert sheet.faults == {(1, 1): "holds the error #REF!"}


@pytest.mark.parametrize("rows", ['"Art,5\nGym,6\n', 'Art,"5\nGym,6', '"Art,5\nGym,6\n"Tai, Chi",7\n'])
def test_an_open_quote_swallows_nothing(read, rows):
    with pytest.raises(InputError, match="row 2 opens a quotation mark"):
        read(f"Course,Seats\n{rows}")


def test_an_html_table_named_xls(read):
    page = "<html><table><tr><th>A<th>B<tr><td rowspan=2>R &amp; D<td>1<br>2<tr><td>3</table>"
    assert read(page, "export.xls").rows == [["A", "B"], ["R & D", "1\n2"], ["R & D", "3"]]


def test_the_xml_of_excel_2003(read):
    sheet = read(
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Fall"><Table><Row ss:Index="3"><Cell><Data>'
        "A</Data>"
        '</Cell><Cell ss:Index="3"><Data>1899-12-31T09:30:00.000</Data></Cell></Row></Table></Worksheet>'
        "</Workbook>"
    )
    assert (sheet.name, sheet.rows, sheet.numbers) == ("Fall", [["A", "", "09:30"]], [3])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 9, "not a spreadsheet"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"a," * 20_000, "12,000 columns"),
        (b"a\n" * 2_000_001, "2,000,000 rows"),
        (b"a" * 200_000, "100,000 characters"),
    ],
    ids=range(9),
)
def test_a_refusal_names_the_file_and_the_cause(read, data, cause):
    with pytest.raises(InputError, match=f"file.csv: .*{cause}"):
        read(data)


def test_a_file_past_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read(b"a,b\n" * 2**19)


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in ((tmp_path / "none.csv", "no such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=cause):
            read_sheets(path)
