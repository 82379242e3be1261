"""Patterns that backtrack without end show as a test that never does."""

from aceei_desktop.cli.main import main
from aceei_desktop.files.workbook import read_tables


def test_long_words_in_headers_and_cells_are_read(tmp_path):
    word = "price_prediction_residual_standard_deviation_of_the_forecast"
    (tmp_path / "s.csv").write_text(f"Section,Capacity,{word},Grades\nART,5,{word},{word}\nBIO,4,x,\n")
    assert main(["import", "--sections", str(tmp_path / "s.csv"), "--out", str(tmp_path / "m.xlsx")]) == 0
    assert [row[:2] for row in read_tables(tmp_path / "m.xlsx")["Sections"].rows] == [
        ("ART", "5"),
        ("BIO", "4"),
    ]
