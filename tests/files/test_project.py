import json
import random
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZipFile

import pytest

from aceei_desktop.files.markets import read_market
from aceei_desktop.files.project import Project, Run, layout, read_project, write_project
from aceei_desktop.files.result_json import read_result
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.timetable.model import Timetable
from tests.tables import sections, tables, workbook
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED

FORMAT_1 = Path(__file__).parent / "fixtures" / "project-format-1.aceei"
LARGER = replace(MARKET, sections=(*MARKET.sections[:2], replace(MARKET.sections[2], capacity=9)))
PROJECT = Project(
    tables(Sections=sections(Capacity="many", Notes=" =A1 \x00\ud800 数学\r\n")),
    Settings(
        algorithm="tabu", envy="classic", beta=0.1, seed=2**63 - 1, time_limit=5.0, step=0.01, backfill=True
    ),
    (
        Run(
            "First",
            datetime(2027, 1, 4, 9, 30, tzinfo=UTC),
            Timetable(MARKET, CLEARED, CHANGES, version="1.0.0"),
            "1.0.0",
        ),
        Run("More seats", datetime(2027, 1, 5, 10), Timetable(LARGER, NOT_CLEARED, version="0.9.0"), "0.9.0"),
    ),
)


@pytest.fixture
def path(tmp_path):
    write_project(PROJECT, tmp_path / "p.aceei")
    return tmp_path / "p.aceei"


def rewrite(path, part, change):
    with ZipFile(path) as package:
        parts = {name: json.loads(package.read(name)) for name in package.namelist()}
    change(parts[part])
    with ZipFile(path, "w") as package:
        for name, content in parts.items():
            package.writestr(name, json.dumps(content))


def test_a_project_reads_back(path):
    assert read_project(path) == PROJECT
    write_project(Project(), path)
    assert read_project(path) == Project()


def test_format_1_opens_whole():
    assert read_project(FORMAT_1) == PROJECT


def test_own_columns_of_format_1_stay_own_columns(path):
    """Release 1.0.0 saved it, with columns that have since been given a meaning."""
    project = read_project(FORMAT_1.with_name("project-format-1-own-columns.aceei"))
    sections, students = project.tables["Sections"], project.tables["Students"]
    assert dict(zip(sections.columns[-6:], sections.rows[0][-6:], strict=True)) == {
        **{"Prerequisites (own)": "Two years of study", "Notes": "kept", "period (own)": "1"},
        **{"Periods (own)": "x", "Periods (own) (own)": "A", "Min students (own)": "99"},
    }
    assert students.columns[-2:] == ("Completed (own)", "Min courses (own)")
    assert project.runs[0].timetable == Timetable(MARKET, CLEARED, CHANGES, version="1.0.0")
    write_project(project, path)
    assert (read_project(path), read_market(path)) == (project, MARKET)


def test_format_2_opens_whole(path):
    project = read_project(FORMAT_1.with_name("project-format-2.aceei"))
    timetable = project.published.timetable
    assert (project.published.name, project.finishing.place) == ("Autumn", "most")
    assert timetable == read_result(FORMAT_1.with_name("result-format-2.json")).timetable(timetable.market)
    write_project(project, path)
    assert read_project(path) == project


def test_equal_tables_and_markets_are_stored_once(path):
    runs = (*PROJECT.runs, replace(PROJECT.runs[0], timetable=Timetable(replace(MARKET), CLEARED, CHANGES)))
    write_project(Project(tables_of(MARKET), runs=runs), path)
    with ZipFile(path) as package:
        assert sum(name.startswith("tables/") for name in package.namelist()) == 7 + 1
    first, _, third = read_project(path).runs
    assert first.market is third.market
    assert read_market(path) == MARKET


def test_a_stopped_save_leaves_the_old_file(path):
    job = Job(lambda done, total: job.stop())
    with pytest.raises(Stopped):
        write_project(Project(runs=PROJECT.runs), path, job)
    assert read_project(path) == PROJECT
    assert list(path.parent.iterdir()) == [path]


def test_damage_is_never_misread(path):
    whole, rng = path.read_bytes(), random.Random(1)
    for size in range(0, len(whole), 97):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match="damaged"):
            read_project(path)
    refused = 0
    for at in rng.sample(range(len(whole)), 400):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1 << rng.randrange(8)]) + whole[at + 1 :])
        try:
            assert read_project(path) == PROJECT
        except InputError:
            refused += 1
    assert refused > 200


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        ("project.json", lambda index: (index.clear(), index.update(format=3)), "format 3.* newer"),
        ("project.json", lambda index: index.pop("settings"), "settings is missing"),
        ("project.json", lambda index: index["settings"].update(beta=7), "beta"),
        ("project.json", lambda index: index["tables"].update(Bids="gone"), "'gone' is missing"),
        ("project.json", lambda index: index["runs"][0].update(market=index["tables"]), "has an error"),
        ("tables/1.json", lambda table: table["rows"][0].pop(), "not a Sections table"),
        ("tables/3.json", lambda table: table["rows"].append(["ann", "ART", 1]), "not a Bids table"),
        ("runs/1.json", lambda result: result["students"].pop("cy"), "other students"),
        ("runs/1.json", lambda result: result["changes"][0].update(added="ZOO"), "no section ZOO"),
    ],
)
def test_wrong_content_is_named(path, part, change, message):
    rewrite(path, part, change)
    with pytest.raises(InputError, match=f"p.aceei: .*{message}"):
        read_project(path)


def test_other_files_are_named_for_what_they_are(tmp_path):
    with pytest.raises(InputError, match="If it is a workbook"):
        read_project(workbook(tmp_path / "w.aceei", {"Sections": []}))
    with pytest.raises(InputError, match="Check its name"):
        read_project(tmp_path / "absent.aceei")


@pytest.mark.parametrize("limit", ["MAX_FILE_MEGABYTES", "MAX_PART_MEGABYTES", "MAX_UNPACKED_MEGABYTES"])
def test_what_is_too_large_to_open_is_not_saved_either(path, monkeypatch, limit):
    monkeypatch.setattr(layout, limit, 0)
    with pytest.raises(InputError, match="over the limit"):
        read_project(path)
    with pytest.raises(InputError, match="over the limit"):
        write_project(Project(), path)
    monkeypatch.undo()
    assert read_project(path) == PROJECT
