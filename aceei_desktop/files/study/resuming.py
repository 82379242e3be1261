"""Whether a checkpoint belongs to the study that is asked for."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path

from aceei_desktop.files.study.checkpoint import read_checkpoint
from aceei_desktop.incentives.study.model import Plan, Study, new_study
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError


def saved_study(path: Path, market: Market, settings: Settings, plan: Plan | None = None) -> Study:
    """With no plan, or no seed in `settings`, the saved one stands. Any other difference is refused."""
    saved = read_checkpoint(path)
    if settings.seed is None:
        settings = replace(settings, seed=saved.settings.seed)
    if differences := list(_differences(saved, new_study(market, settings, plan or saved.plan))):
        raise InputError(
            f"Cannot resume the study in {path}: {'; '.join(differences)}. "
            "Use what it was started with, or start a new study in another file."
        )
    sample = saved.sample(market)
    for part, (_, cohort) in zip(saved.parts, saved.agenda, strict=False):
        if [finding.student for finding in part.findings] != sample[cohort.start : cohort.stop]:
            raise InputError(f"{path} is damaged: its students are not the sample's. Start a new study.")
    return saved


def _differences(saved: Study, wanted: Study) -> Iterator[str]:
    if saved.fingerprint != wanted.fingerprint:
        yield "it is of another market, or the market has been edited"
        return
    if saved.version != wanted.version and not saved.is_finished:
        yield f"it was started by version {saved.version}, whose allocations may differ"
    before, now = ({**asdict(study.settings), **asdict(study.plan)} for study in (saved, wanted))
    for name, value in before.items():
        if value != now[name]:
            yield f"it has {name.replace('_', ' ')} {_shown(value)}, not {_shown(now[name])}"


def _shown(value: object) -> str:
    return " ".join(value) if isinstance(value, tuple) else str(value)
