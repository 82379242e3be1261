from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import write_market
from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.market.generator import generate_market


def test_a_template_one_form_or_a_form_each(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_market(generate_market(4, 6, 1), "market.xlsx")
    assert main(["forms", "--out", "template.xlsx"]) == 0
    assert main(["forms", "market.xlsx", "--out", "form.xlsx"]) == 0
    assert main(["forms", "market.xlsx", "--out", "forms"]) == 0
    assert [read_sheets(tmp_path / name)[-1].name for name in ("template.xlsx", "form.xlsx")] == [
        "Notes",
        "Bid form",
    ]
    assert len(list((tmp_path / "forms").iterdir())) == 4
    assert main(["forms", "market.xlsx", "--out", "forms"]) == 2
    assert main(["forms", "market.xlsx", "--out", "market.xlsx"]) == 2
