import os

import pytest

from aceei_desktop.files.outputs import check_outputs, file_names, new_folder
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Stopped


def test_a_trial_leaves_everything_as_it_was(tmp_path):
    old = tmp_path / "old.json"
    old.write_text("kept")
    check_outputs([old, tmp_path / "new.json"], folders=[tmp_path / "packs"])
    assert list(tmp_path.iterdir()) == [old]
    assert old.read_text() == "kept"


def test_an_input_is_refused_under_any_name(tmp_path):
    market = tmp_path / "market.xlsx"
    market.touch()
    os.link(market, tmp_path / "alias.xlsx")
    for name in ("market.xlsx", f"../{tmp_path.name}/market.xlsx", "alias.xlsx"):
        with pytest.raises(InputError, match="it is an input"):
            check_outputs([tmp_path / name], [market])


@pytest.mark.parametrize(
    ("files", "folders", "message"),
    [
        (["a.json", "a.json"], [], "twice"),
        (["absent/a.json"], [], "folder does not exist"),
        (["."], [], "folder"),
        (["packs/a.csv"], ["packs"], "for another output"),
        ([], ["packs", "packs/inner"], "for another output"),
        ([], ["absent/packs"], "Cannot write into"),
    ],
)
def test_what_could_not_be_written_is_refused(tmp_path, files, folders, message):
    with pytest.raises(InputError, match=message):
        check_outputs([tmp_path / name for name in files], folders=[tmp_path / name for name in folders])


@pytest.mark.parametrize("exists", [False, True])
def test_a_folder_is_written_whole_or_not_at_all(tmp_path, exists):
    folder = tmp_path / "packs"
    if exists:
        folder.mkdir()
    with pytest.raises(Stopped), new_folder(folder) as scratch:
        (scratch / "a").touch()
        raise Stopped
    assert list(tmp_path.rglob("*")) == [folder] * exists
    with new_folder(folder) as scratch:
        (scratch / "a").touch()
    assert list(folder.iterdir()) == [folder / "a"]
    with pytest.raises(InputError, match="not an empty folder"), new_folder(folder):
        pass


def test_file_names_are_legal_and_distinct_everywhere():
    names = {
        **{"Lee": "Lee", "LEE": "LEE (2)", "Lee.": "Lee (3)", "é": "é", "e\u0301": "é (2)"},
        **{"../a\\b": "_a_b", "nul": "_nul", "COM1.x": "_COM1.x", "Conrad": "Conrad", "..": "_"},
        **{"a\x00\n": "a__", "课" * 200: "课" * 33, "课" * 201: "课" * 33 + " (2)"},
    }
    assert file_names(names) == list(names.values())
