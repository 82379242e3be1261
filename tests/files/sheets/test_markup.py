"""HTML and XML files named .xls."""

import pytest

from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.support.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "export.xls").write_bytes(text.encode(encoding))
        return read_sheets(tmp_path / "export.xls")

    return read


def workbook(rows, styles="", options=""):
    sheet = f'<Worksheet ss:Name="Fall"><Table>{rows}</Table>{options}</Worksheet>'
    return f'\n<?xml version="1.0"?><Workbook><Styles>{styles}</Styles>{sheet}</Workbook>'


def cell(stored, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{stored}</Data></Cell>'


@pytest.mark.parametrize(
    ("kind", "stored", "shown"),
    [
        ("String", "<![CDATA[R&D <b> &amp;]]>", "R&D <b> &amp;"),
        ("String", "a<![CDATA[b]]>c&#10;d&#xA;e&#13;&#10;f  g", "abc\nd\ne\nf  g"),
        ("String", "<B>ri</B><Font>ch</Font>", "rich"),
        ("String", "R&D &eacute;&apos;&#233; <5 a < b &notes;\x0b", "R&D é'é <5 a < b &notes;"),
        ("String", "1899-12-31T09:30:00", "1899-12-31T09:30:00"),
        ("Number", "0.30000000000000004", "0.3"),
        ("Number", "007", "007"),
        ("Number", "12345678901234567", "12345678901234567"),
        ("Number", "n/a", "n/a"),
        ("Boolean", "1", "TRUE"),
        ("DateTime", "2027-01-12T00:00:00.000", "2027-01-12"),
        ("DateTime", "2027-01-12T09:30:15.000", "2027-01-12 09:30:15"),
        ("DateTime", "1899-12-31T09:29:59.999", "09:30"),
    ],
)
def test_an_xml_cell_is_read_as_it_shows(read, kind, stored, shown):
    assert read(workbook(f"<Row>{cell(stored, kind)}</Row>"))[0].rows == [[shown]]


def test_the_places_formats_and_faults_of_an_xml_spreadsheet(read):
    noted = "<Cell><Comment><Data>note</Data></Comment><Data>x</Data><PhoneticText>y</PhoneticText></Cell>"
    rows = (
        '<Column ss:Index="3" ss:StyleID="id"/><Row ss:Span="1"/><Row>'
        + (cell("Both", more='ss:MergeDown="1"') + noted + cell(7, "Number"))
        + ("</Row><Row>" + cell("#N/A", "Error") + '<Cell ss:Formula="=1+1"/></Row>')
    )
    style = '<Style ss:ID="id"><NumberFormat ss:Format="000"/></Style>'
    (sheet,) = read(
        workbook(rows, style, "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>")
    )
    assert (sheet.rows, sheet.numbers) == ([["Both", "x", "007"], ["Both", "#N/A", "#NO VALUE"]], [3, 4])
    assert sheet.hidden and list(sheet.faults) == [(1, 1), (1, 2)]


def test_any_prefix_will_do(read):
    text = "<x:Workbook><x:Worksheet x:Name='S'><x:Table><x:Row><x:Cell x:Index='2'><x:Data>a</x:Data>"
    assert read(f"{text}</x:Cell></x:Row></x:Table></x:Worksheet></x:Workbook>")[0].rows == [["", "a"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (workbook(f"<Row>{cell('a')}</Row>")[:-25], "damaged"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + workbook("<Row/>").partition("?>")[2], "damaged"),
        ("<html><body>Please sign in</body></html>", "no table"),
        ("<table><tr><td>" * 5000, "nesting"),
    ],
    ids=range(4),
)
def test_what_cannot_be_read_whole_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_declared_encoding_is_used(read):
    xml = workbook(f"<Row>{cell('啊爱')}</Row>").replace('"1.0"', '"1.0" encoding="GB2312"')
    page = '<html><meta content="text/html; charset=gb2312"><table><tr><td>啊爱</table>'
    for text in (xml, page):
        (sheet,) = read(text, "gbk")
        assert (sheet.rows, sheet.notes) == ([["啊爱"]], ())


def test_a_table_within_a_cell_is_that_cells_text(read):
    meetings = "<table><tr><td>Mon<td>9-10<tr><td>Wed<td>9-11</table>"
    (sheet,) = read(
        f"<table><tr><th>ID<th>When<th>Seats<tr><td>A<td>{meetings}<td>5<tr><td>B<td>Tue<td>6</table>"
    )
    assert sheet.rows == [["ID", "When", "Seats"], ["A", "Mon 9-10\nWed 9-11", "5"], ["B", "Tue", "6"]]


def test_a_table_that_lays_out_the_page_hides_no_table_in_it(read):
    data = "<table><tr><td>ID<td>Seats<tr><td>A<td>5</table>"
    frame, inner = read(f"<table><tr><td>Report<tr><td>Menu<td>{data}<tr><td>Printed today</table>")
    assert [row[0] for row in frame.rows] == ["Report", "Menu", "Printed today"]
    assert inner.rows == [["ID", "Seats"], ["A", "5"]]
    (alone,) = read(f"<table><tr><td>{data}</td></tr></table>")
    assert (alone.name, alone.rows) == ("export", inner.rows)


def test_an_html_cell_holds_only_what_it_shows(read):
    cells = [
        "<ruby>漢<rp>(<rt>かん<rp>)</ruby>字",
        "a<style>b</style><p>c</p>d",
        "<![CDATA[x < y]]>",
        "#REF!",
    ]
    (sheet,) = read(f"<table><td>{'<td>'.join(cells)}</table>")
    assert (sheet.rows, list(sheet.faults)) == ([["漢字", "a\nc\nd", "x < y", "#REF!"]], [(0, 3)])
