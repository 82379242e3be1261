"""A search, told: its conclusion, what it tried, and how its best report was checked."""

from aceei_desktop.analysis.listing import Cell, Figure, Listing, weight
from aceei_desktop.incentives.climbing import ETAS, SAMPLES_AN_ESTIMATE
from aceei_desktop.incentives.form import form_of
from aceei_desktop.incentives.misreport import report_text
from aceei_desktop.incentives.search import Search
from aceei_desktop.incentives.significance import LEVEL, TEST_NAME, Evidence
from aceei_desktop.incentives.wording import gain_text, p_text, rough_percent
from aceei_desktop.market.wording import counted, section_label

_CHECKS = ("33 new lotteries", "Those and 67 more", "Another 100 alone")


def conclusion(search: Search) -> str:
    """It gives no size of gain, so that the comparison shown beside it gives the only one."""
    if not search.is_finished:
        return "No conclusion yet."
    if search.is_significant:
        idea = search.winners[-1].report.idea if search.winners else ""
        how = idea or report_text(form_of(search.market), search.student, search.weights)
        aim = " that meets the requirements more often" if search.stages[-1].measure == "requirements" else ""
        return f"Found a manipulation{aim}, and it held up in new lotteries: {how}."
    if search.has_ideal:
        return "No manipulation found: the truth won the best possible schedule in every lottery tried."
    why = "no report did reliably better than the truth"
    if search.weights:
        why = "the most promising report did not hold up in new lotteries"
    return f"No manipulation found: {why}. {_limit(search)}".rstrip()


def _limit(search: Search) -> str:
    if search.method == "paper":
        return "This search never adds or drops a bid, and can miss even a large gain."
    if search.could_miss is None:
        return ""
    return (
        f"It could have missed a gain of up to about {rough_percent(search.could_miss)}, "
        "or a kind of report that it does not try."
    )


def work_done(search: Search) -> str:
    failures = f", of which {search.not_cleared:,} did not clear" if search.not_cleared else ""
    tried = f"{counted(search.considered, 'report')} considered, {len(search.raced):,} tried; "
    return f"{tried if search.considered else ''}{counted(search.allocations, 'allocation')} made{failures}."


def tried_listing(search: Search) -> Listing:
    return _race_listing(search) if search.method == "race" else _path_listing(search)


def _race_listing(search: Search) -> Listing:
    rows: list[tuple[Cell, ...]] = [
        (evidence.samples, gain_text(evidence), _met_text(evidence), report.idea)
        for report, evidence in search.raced
    ]
    return Listing(
        "Reports tried",
        ("Lotteries", "First impression", "Requirements met", "Report"),
        rows,
        "The reports that do best get more lotteries. Luck flatters a winner, so it is checked on new ones.",
    )


def _path_listing(search: Search) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    shows_met = any(step.score.met < SAMPLES_AN_ESTIMATE for step in search.path)
    for before, step in zip(search.path, search.path[1:], strict=False):
        if bid := step.section:
            old, new = (own.weights.get(bid, search.student.bids[bid]) for own in (before, step))
            truth = search.path[0].score
            gain = (
                Figure(100 * (step.score.utility / truth.utility - 1), 1, True) if truth.utility > 0 else None
            )
            met = f"{truth.met} to {step.score.met} of {SAMPLES_AN_ESTIMATE}" if shows_met else None
            change = f"{'Raise' if new > old else 'Lower'} {section_label(search.market.section(bid))}"
            rows.append((change, weight(old), weight(new), gain, met))
    return Listing(
        "Changes kept",
        ("Change", "From", "To", "First impression %", "Requirements met"),
        rows,
        f"Each weight is multiplied and divided by {', '.join(map(str, ETAS))} in turn, and the change "
        f"that does best in {SAMPLES_AN_ESTIMATE} lotteries is kept.",
    )


def checks_listing(search: Search) -> Listing:
    rows: list[tuple[Cell, ...]] = []
    for number, stage in enumerate(search.stages):
        evidence = stage.evidence
        result = ("No better than the truth", "Better than the truth")[stage.passed]
        if number:
            result = ("Could be luck", "More than luck")[stage.passed]
            result += f" ({p_text(evidence.p_value(stage.measure))})"
        rows.append(
            (_CHECKS[number], gain_text(evidence), _met_text(evidence), stage.not_cleared or None, result)
        )
    return Listing(
        "The best report, checked",
        ("Check", "Gain", "Requirements met", "Not cleared", "Result"),
        rows,
        f"More than luck means p < {LEVEL} in a {TEST_NAME}.",
    )


def _met_text(evidence: Evidence) -> str | None:
    is_always = min(evidence.truthful_met, evidence.reported_met) == evidence.samples
    return None if is_always else f"{evidence.truthful_met} to {evidence.reported_met}"
