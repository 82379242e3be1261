import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest

from aceei_desktop.cli.main import COMMANDS, main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.M | re.S)


def examples(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return [code for stated, code in FENCED.findall(text) if stated == language]


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall("^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, page):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_resolves(page):
    links = [a or b for a, b in re.findall(r'\]\(([^)\s]+)|(?:src|href)="([^"]+)"', prose(page))]
    assert [link for link in links if ":" not in link and not resolves(link, page)] == []


def test_the_command_line_examples_run_in_turn(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    lines = [shlex.split(line) for code in examples("cli.md", "sh") for line in code.splitlines()]
    assert {(words[0], words[1]) for words in lines} == {("aceei", name) for name in COMMANDS}
    for words in lines:
        assert main(words[1:]) == 0, (words, capsys.readouterr().err)


def test_the_api_examples_run_in_turn(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "sample_markets" / "by-hand.xlsx", "market.xlsx")
    exec("\n".join(examples("api.md", "python")), {})
    printed = capsys.readouterr().out
    assert "Audit passed." in printed and "Cannot read missing.xlsx" in printed
    assert main(["audit", "market.xlsx", "result.json"]) == 0
    assert Path("results.xlsx").exists()
