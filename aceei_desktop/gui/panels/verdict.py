"""What the banner says."""

from aceei_desktop.analysis.wording import counted
from aceei_desktop.files.project import Run
from aceei_desktop.gui.panels.banner import Link, Message
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.reviewing import Review
from aceei_desktop.gui.session.session import Session
from aceei_desktop.handouts.labels import ending_sentence
from aceei_desktop.market.allocation import Progress

COMPILING = "The first time on a computer this can take a minute or two; later it takes a moment."


def message_for(session: Session, progress: Progress | None) -> Message:
    phase, checked, run = session.solving.phase, session.checker.latest, session.reviewing.run
    if phase == "compiling":
        return Message("busy", "Preparing the solver.", [COMPILING, "Solving then starts by itself."])
    if phase == "solving":
        return Message("busy", "Solving…", _progress_sentences(progress))
    if phase == "stopping":
        return Message("busy", "Stopping…", ["Raising prices until no section is over capacity."])
    if phase == "checking" or checked.tables is None:
        return Message("busy", "Checking the market…")
    if checked.errors:
        sentences: list[str | Link] = ["The results are out of date."] if run else []
        headline = f"{counted(checked.errors, 'error')} must be mended before solving."
        return Message("error", headline, [*sentences, Link("Show the first.", "problem")])
    if run is None:
        return _readiness(checked)
    if session.freshness.standing(run) == "out of date":
        return Message(
            "warning",
            "Out of date.",
            [f"The market has changed since {run.name}.", Link("Solve again.", "solve")],
        )
    if session.reviewing.review is None:
        waiting = ["Auditing…"] if session.warm_up.is_done else ["Preparing the audit.", COMPILING]
        return Message("busy", ending_sentence(run.allocation), waiting)
    return _verdict(run, session.reviewing.review, session.freshness.standing(run) == "relabelled")


def _progress_sentences(progress: Progress | None) -> list[str]:
    if progress is None:
        return []
    return [
        f"{progress.seconds:,.0f} s so far. Least seat mismatch: {progress.best_error:,.1f}; the goal is 0."
    ]


def _readiness(checked: Checked) -> Message:
    market = checked.market
    if market is None or not (market.sections or market.students):
        return Message(
            "note",
            "The market is empty.",
            ["Type or paste into the tables, or", Link("import spreadsheets.", "import")],
        )
    bids = counted(sum(len(student.bids) for student in market.students), "bid")
    sizes = (
        f"{counted(len(market.students), 'student')}, {counted(len(market.sections), 'section')} and {bids}."
    )
    warnings = [Link(f"{counted(len(checked.problems), 'warning')}.", "problem")] if checked.problems else []
    return Message("note", "Ready to solve.", [sizes, *warnings])


def _are(number: int, noun: str) -> str:
    return f"{counted(number, noun)} {'is' if number == 1 else 'are'}"


def _verdict(run: Run, review: Review, is_relabelled: bool) -> Message:
    report, short, overfilled = review.report, review.short_students, review.overfilled_sections
    seats = f"{_are(overfilled, 'section')} over capacity." if overfilled else "No section is over capacity."
    sentences: list[str | Link] = [seats, report.summary]
    if report.violations or report.shortfalls:
        sentences.append(Link("List them.", "audit"))
    if run.changes:
        sentences.append(f"{counted(len(run.changes), 'change')} by hand, outside the audit.")
    if is_relabelled:
        sentences += [
            "Its names, titles, instructors or rooms are out of date.",
            Link("Update them.", "relabel"),
        ]
    if review.students_with_nothing:
        sentences.append(
            Link(f"{counted(review.students_with_nothing, 'student')} got no course.", "nothing")
        )
    if short:
        sentences.append(Link(f"{_are(short, 'student')} below their minimum load.", "short"))
    is_fine = run.allocation.cleared and not is_relabelled
    kind = "error" if overfilled or not report.passed else "good" if is_fine else "warning"
    return Message(kind, ending_sentence(run.allocation), sentences)
