import re

import pytest

from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.workbook import write_tables
from aceei_desktop.market.generator import generate_market
from tests.tables import sections, tables


@pytest.fixture
def check(tmp_path, capsys):
    def run(**sheets):
        write_tables(tables(**sheets), tmp_path / "m.xlsx")
        return main(["check", str(tmp_path / "m.xlsx")]), capsys.readouterr().out.splitlines()

    return run


def test_a_sound_market(check):
    assert check() == (0, ["0 errors, 0 warnings. Ready to solve: 3 sections, 1 student, 2 bids."])


def test_warnings_alone_pass(check):
    status, lines = check(Bids=[])
    assert status == 0
    assert lines[0].startswith('warning: Students!A2: "ann" has no bids')


def test_errors_fail_and_each_takes_one_line(check):
    status, lines = check(Sections=sections(Capacity="-3"), Bids=[("ann", "A\nRT\x1b", "1")])
    assert status == 2
    assert lines[0] == 'error: Sections!B2: Capacity "-3" is negative. Give 0 or more.'
    assert lines[1].startswith(r'error: Bids!B2: Section "A\nRT\x1b" is not in Sections.')
    assert lines[2].startswith("2 errors, 0 warnings.")


def test_a_missing_file_is_bad_input(tmp_path, capsys):
    assert main(["check", str(tmp_path / "absent.xlsx")]) == 2
    assert "no such file" in capsys.readouterr().err


def test_generate_prints_the_seed_that_repeats_it(tmp_path, capsys):
    command = ["generate", "--students", "20", "--sections", "8", "--out"]
    assert main([*command, str(tmp_path / "a.xlsx")]) == 0
    seed = re.search(r"seed (\d+)", capsys.readouterr().out)[1]
    assert main([*command, str(tmp_path / "b.xlsx"), "--seed", seed]) == 0
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    assert read_market(tmp_path / "a.xlsx") == generate_market(20, 8, int(seed))


@pytest.mark.parametrize(("students", "sections"), [("-1", "5"), ("5", "0"), ("999999999", "5")])
def test_generate_refuses_impossible_sizes(tmp_path, students, sections):
    assert (
        main(["generate", "--students", students, "--sections", sections, "--out", str(tmp_path / "m.xlsx")])
        == 2
    )
    assert not any(tmp_path.iterdir())
