from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from aceei_desktop.files.markets import read_market, write_market
from aceei_desktop.files.workbook import read_tables, write_tables
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from tests.tables import ann, saved_by_libreoffice, sections, tables

AWKWARD = (
    *(
        "=SUM(A1)",
        "007",
        "7",
        "1.50",
        "1e5",
        "+1",
        "'a",
        "TRUE",
        "2027-01-05",
        "12345678901234567890",
        "Student",
    ),
    *("_x000D_", "_x005F_", "a\x01b\x1bc", "two\nlines", "a\tb", "c  d", "<b>&amp;", 'Law, "Ethics"'),
    *("שלום", "数学", "😀"),
)


@pytest.fixture
def market():
    usual = generate_market(30, 12, 1, terms=("Fall",), cohorts=True, rules=True, pairs=True, fixed=True)
    dates = {"starts": date(2027, 1, 4), "ends": date(9999, 12, 31)}
    return replace(
        usual,
        sections=(
            *usual.sections,
            *(Section(t, 1, title=t, tags=(t,), open_to=(t,), **dates) for t in AWKWARD),
        ),
        students=(*usual.students, *(Student(t, t, t, bids={t: 999_999_999_999}) for t in AWKWARD)),
        rules=(*usual.rules, Rule("at most", 125, "credits", AWKWARD, AWKWARD)),
    )


def test_a_market_reads_back(market, tmp_path):
    market = replace(market, students=(*market.students, Student("_x005F_x0041_"), Student("_x0041\x01")))
    write_market(market, tmp_path / "m.xlsx")
    assert read_market(tmp_path / "m.xlsx") == market


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_a_market_reads_back_after_libreoffice_has_saved_it(market, tmp_path, suffix):
    if suffix == "ods":  # That format cannot hold control characters.
        market = replace(
            market,
            sections=tuple(s for s in market.sections if "\x01" not in s.id),
            students=tuple(s for s in market.students if "\x01" not in s.id),
            rules=market.rules[:-1],
        )
    write_market(market, tmp_path / "m.xlsx")
    assert read_market(saved_by_libreoffice(tmp_path / "m.xlsx", suffix)) == market


def test_faulty_tables_and_own_columns_read_back(tmp_path):
    faulty = tables(
        Sections=sections(Capacity="02", Credits="1.50", Starts="20270104", Ends="soon", Floor="3"),
        Students=ann(Budget="0.1234567890123456789", Phone="0123"),
        Bids=[("", "ZOO", "-0"), ("ann", "ART", "0.00001")],
    )
    write_tables(faulty, tmp_path / "m.xlsx")
    assert read_tables(tmp_path / "m.xlsx") == faulty


def test_numbers_are_numbers_and_ids_are_text(tmp_path):
    write_tables(tables(Bids=[("1", "2", "0.5")]), tmp_path / "m.xlsx")
    bids = openpyxl.load_workbook(tmp_path / "m.xlsx")["Bids"]
    assert list(bids.values) == [("Student", "Section", "Weight"), ("1", "2", 0.5)]


def test_another_suffix_is_refused(market, tmp_path):
    with pytest.raises(InputError, match=r"End the name in \.xlsx"):
        write_market(market, tmp_path / "m.csv")
