"""The paper's test of a misreport that the search has found: 33 lotteries, 67 more, then 100 new ones."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from aceei_desktop.incentives.experiment import Trial, derived_seeds
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.significance import Evidence, Measure, weigh

STAGES = (slice(0, 33), slice(0, 100), slice(100, 200))
"""The lotteries that each stage judges. The last shares none, so it is a valid test on its own."""


BEYOND_DOUBT = 0.0005
"""A study's race ends the checks at a stage whose p-value is below this."""


class Stage(NamedTuple):
    """`measure` is what the stage tested; the last stage tests what the one before it chose.

    A `conclusive` stage made the later ones needless.
    """

    evidence: Evidence
    measure: Measure
    passed: bool
    not_cleared: int
    conclusive: bool = False


def is_significant(stages: Sequence[Stage]) -> bool:
    return bool(stages) and stages[-1].passed and (len(stages) == len(STAGES) or stages[-1].conclusive)


def validate(
    scorer: Scorer,
    student: str,
    weights: Weights,
    seed: int,
    company: Sequence[str] = (),
    on_stage: Callable[[Stage], None] = lambda stage: None,
    may_end_from: int = len(STAGES),
) -> list[Stage]:
    """The stages, up to the first that fails. The student misreports alone, on lotteries new to the search.

    `company` are students who will be validated too, and can share the truthful runs. From the stage
    numbered `may_end_from`, counting from 0, a gain beyond doubt ends the checks.
    """
    shares_truth = scorer.experiment.uncertainty == "randomness"
    truth: dict[str, Weights] = {name: {} for name in (student, *(company if shares_truth else ()))}
    seeds = derived_seeds(seed, "validation", STAGES[-1].stop)
    stages: list[Stage] = []
    measure: Measure = "utility"
    for number, part in enumerate(STAGES):
        trials = [
            Trial(s, reports, (student,)) for s in seeds[part] for reports in (truth, {student: weights})
        ]
        results = scorer.score(trials)
        truthful, reported = results[::2], results[1::2]
        evidence = weigh(*([run.scores[student] for run in runs] for runs in (truthful, reported)))
        if number == 1 and evidence.shows_gain("requirements"):
            measure = "requirements"
        conclusive = may_end_from <= number < len(STAGES) - 1 and evidence.shows_any_gain(BEYOND_DOUBT)
        if conclusive:
            measure = "requirements" if evidence.shows_gain("requirements", BEYOND_DOUBT) else "utility"
        passed = evidence.shows_gain(measure) if number else evidence.is_ahead
        not_cleared = sum(not (a.cleared and b.cleared) for a, b in zip(truthful, reported, strict=True))
        stages.append(Stage(evidence, measure, passed, not_cleared, conclusive))
        on_stage(stages[-1])
        if conclusive or not passed:
            break
    return stages
