import pytest

from aceei_desktop.importing.inquiry import Choices
from aceei_desktop.importing.memory import recall_choices, recall_scale, remember
from aceei_desktop.support.paths import data_folder

HEADERS = ["Code", "Title", "LocalMax", "GlobalMax"]
CHOSEN = Choices({"Capacity": ("LocalMax",)}, {"dates": "day-first"})
FORMAT_1 = """{"format": 1, "scale": {"Splendid": "90"}, "layouts": [{"role": "sections",
  "headers": ["code", "globalmax", "localmax", "title"],
  "columns": {"Capacity": ["LocalMax"]}, "answers": {"dates": "day-first"}}]}"""


def test_a_match_comes_back_for_a_similar_file_only():
    remember([("sections", HEADERS, CHOSEN)], {"Splendid": "90", "1": "100"})
    assert recall_choices("sections", [*map(str.upper, HEADERS), "Room"]) == CHOSEN
    assert recall_choices("sections", ["Code", "LocalMax", "Days", "Time"]) is None
    assert recall_choices("bids", HEADERS) is None
    assert recall_scale() == {"Splendid": "90"}


def test_matching_afresh_is_remembered_too():
    remember([("sections", HEADERS, CHOSEN)], {})
    remember([("sections", HEADERS, Choices())], {})
    assert recall_choices("sections", HEADERS) is None


def test_format_1_is_read():
    (data_folder() / "column-matches.json").write_text(FORMAT_1)
    assert (recall_choices("sections", HEADERS), recall_scale()) == (CHOSEN, {"Splendid": "90"})


@pytest.mark.parametrize(
    "text", ["{", "[]", FORMAT_1.replace('t": 1', 't": 2'), '{"format": 1, "scale": 3, "layouts": [4]}']
)
def test_a_damaged_or_newer_file_is_passed_over(text):
    (data_folder() / "column-matches.json").write_text(text)
    assert (recall_choices("sections", HEADERS), recall_scale()) == (None, {})
    remember([("sections", HEADERS, CHOSEN)], {})
    assert recall_choices("sections", HEADERS) == CHOSEN
