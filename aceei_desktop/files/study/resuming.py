"""Whether a checkpoint belongs to the study that is asked for."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path

from aceei_desktop.files.study.checkpoint import read_checkpoint
from aceei_desktop.incentives.study.model import Plan, Study, new_study
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.policy import Finishing


def saved_study(
    path: Path,
    market: Market,
    settings: Settings,
    plan: Callable[[Plan], Plan] = lambda saved: saved,
    finishing: Finishing | None = None,
) -> Study:
    """`plan` gives the one wanted, from the saved one. With no seed or no `finishing`, the saved one stands.

    Any other difference is refused.
    """
    saved = read_checkpoint(path)
    if settings.seed is None:
        settings = replace(settings, seed=saved.settings.seed)
    wanted = new_study(market, settings, plan(saved.plan), finishing or saved.finishing)
    if differences := list(_differences(saved, wanted)):
        raise InputError(
            f"Cannot resume the study in {path}: {'; '.join(differences)}. "
            "Use what it was started with, or start a new study in another file."
        )
    sample = saved.sample(market)
    for part, (_, cohort) in zip(saved.parts, saved.agenda, strict=False):
        if [finding.student for finding in part.findings] != sample[cohort.start : cohort.stop]:
            raise InputError(f"{path} is damaged: its students are not the sample's. Start a new study.")
        if any(bid not in market.section_index for finding in part.findings for bid in finding.weights):
            raise InputError(
                f"{path} is damaged: it names a section that the market lacks. Start a new study."
            )
    return saved


def _differences(saved: Study, wanted: Study) -> Iterator[str]:
    if saved.fingerprint != wanted.fingerprint:
        yield "it is of another market, or the market has been edited"
        return
    before, now = (asdict(s.settings) | asdict(s.plan) | asdict(s.finishing) for s in (saved, wanted))
    for name, value in before.items():
        if value != now[name]:
            yield f"it has {name.replace('_', ' ')} {_shown(value)}, not {_shown(now[name])}"


def _shown(value: object) -> str:
    return (" ".join(value) or "none") if isinstance(value, tuple) else str(value)
