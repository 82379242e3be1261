from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aceei_desktop.market.cells import CellError, format_list, parse_date, parse_list, parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[
            ("12", "12"),
            ("+.5", "0.5"),
            ("1e-3", "0.001"),
            ("−4", "-4"),
            ("１．５", "1.5"),
            ("1.234", "1.234"),
        ],
        *[("1,5", "1.5"), ("0,125", "0.125"), ("1,234.5", "1234.5"), ("1.234,5", "1234.5")],
        *[("1\xa0234", "1234"), ("1,234,567", "1234567"), ("1'000", "1000")],
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == Decimal(number)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1_000",
        "0x10",
        "1,500",
        "50%",
        "2027-03-01",
        "TRUE",
        "1 2",
        "1e9999",
        "9" * 5000,
        "²",
    ],
)
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(CellError):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *["2027-03-14", "2027/3/14", "2027-03-14 09:00:00", "14.3.2027", "14/03/2027", "3/14/2027"],
        *["14 Mar 2027", "14-Mar-2027", "March 14, 2027"],
    ],
)
def test_dates(text):
    assert parse_date(text) == date(2027, 3, 14)


@pytest.mark.parametrize("text", ["03/04/2027", "2027-02-30", "46000", "14 Smarch 2027", "soon"])
def test_a_doubtful_date_is_refused(text):
    with pytest.raises(CellError):
        parse_date(text)


def test_lists():
    assert parse_list(' a,b , ,a\nc, "d, ""e""" ,5" disk') == ("a", "b", "c", 'd, "e"', '5" disk')


@given(st.lists(st.text('ab," \n;', min_size=1).filter(lambda name: name == name.strip()), unique=True))
def test_any_list_reads_back(names):
    assert parse_list(format_list(names)) == tuple(names)
