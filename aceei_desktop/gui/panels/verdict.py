"""What the banner says."""

from aceei_desktop.files.project import Run
from aceei_desktop.gui.amending.publishing import Publishing
from aceei_desktop.gui.finishing.wording import classes, standing
from aceei_desktop.gui.panels.banner import Link, Message
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.reviewing import Review
from aceei_desktop.gui.session.session import Session
from aceei_desktop.handouts.labels import ending_sentence
from aceei_desktop.handouts.notices.listings import would_move
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.wording import counted

_AMEND = Link("Amend…", "amend")
_PUBLISHED = Link("Show the published run", "published")
_SAME_LOTTERY = Link("Solve on the same lottery", "same lottery")
_EXPORT, _PUBLISH = Link("Export…", "export"), Link("Publish", "publish")


def message_for(session: Session, publishing: Publishing, progress: Progress | None) -> Message:
    phase, checked, run = session.solving.phase, session.checker.latest, session.reviewing.run
    if phase == "compiling":
        return Message(
            "busy", "Preparing the solver.", [session.warm_up.status, "Solving then starts by itself."]
        )
    if phase == "solving":
        return Message("busy", "Solving…", _progress_sentences(progress))
    if phase == "finishing":
        return Message("busy", "Finishing the timetable…", [f"{session.solving.finished_percent}% done."])
    if phase == "stopping":
        return Message("busy", "Stopping…", ["Making the best timetable from what has been found."])
    if phase == "checking" or checked.tables is None:
        return Message("busy", "Checking the market…")
    if checked.errors:
        sentences: list[str | Link] = ["The results are out of date."] if run else []
        headline = f"{counted(checked.errors, 'error')} must be mended before solving."
        return Message("error", headline, [*sentences, Link("Show the first.", "problem")])
    if run is None:
        return _readiness(checked)
    is_out_of_date = session.freshness.standing(run) == "out of date"
    if (run.published or is_out_of_date) and (message := _term_message(publishing)):
        return message
    if is_out_of_date:
        changed = f"The tables have changed since {run.name}."
        if publishing.run:
            return Message("warning", "Out of date.", [changed], [_PUBLISHED])
        is_drawn = session.document.project.settings.seed is None
        return Message(
            "warning", "Out of date.", [changed], [Link("Solve again", "solve"), *[_SAME_LOTTERY] * is_drawn]
        )
    if session.reviewing.review is None:
        waiting = (
            ["Auditing…"] if session.warm_up.is_done else ["Preparing the audit.", session.warm_up.status]
        )
        return Message("busy", ending_sentence(run.allocation), waiting)
    return _verdict(session.reviewing.review, session.freshness.standing(run) == "relabelled", publishing.run)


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
    return Message("note", "Ready to solve.", [sizes, *warnings], [Link("Solve", "solve")])


def _term_message(publishing: Publishing) -> Message | None:
    if publishing.is_edited:
        advice = "Amending carries the timetable over to them, and moves only those whom it must."
        return Message("warning", "The tables were edited after publishing.", [advice], [_AMEND])
    if publishing.next_in_line:
        headline = f"A seat is free for {counted(publishing.next_in_line, 'student')} on the waitlist."
        return Message("warning", headline, (), [Link("Show the waitlist", "waitlist")])
    return None


def _verdict(review: Review, is_relabelled: bool, published: Run | None) -> Message:
    """Green only if nothing is left to do. A class that the registrar forced to run is settled."""
    run, report, timetable = review.run, review.report, review.run.timetable
    if not report.passed:
        return Message("error", report.summary, ["Do not use this result.", Link("List them.", "audit")])
    sentences: list[str | Link] = [Link("Show them.", "short")] if timetable.short else []
    if timetable.cancelled:
        sentences.append(Link(f"{classes(len(timetable.cancelled))} cancelled.", "summary"))
    if review.empty_reserved_seats:
        sentences.append(
            Link(f"{counted(review.empty_reserved_seats, 'reserved seat')} left empty.", "summary")
        )
    if run.published:
        since = f", with {counted(len(timetable.amendments), 'amendment')}" * bool(timetable.amendments)
        sentences.append(f"Published{since}.")
    if not (run.published and run.allocation.cleared):
        sentences.append(ending_sentence(run.allocation))
    sentences.append("Audit passed.")
    if report.shortfalls:
        sentences.append(Link(report.shortfall_sentence, "audit"))
    if by_hand := sum(change.step == "hand" for change in run.changes):
        sentences.append(f"{counted(by_hand, 'change')} by hand.")
    if is_relabelled and not timetable.amendments:
        sentences += (
            "Its names, titles, instructors or rooms are out of date.",
            Link("Update them.", "relabel"),
        )
    if published and not run.published:
        cost = f"Publishing it {would_move(published.timetable, timetable)}"
        return Message(
            "warning",
            "This is not the published run.",
            [cost, standing(timetable), *sentences],
            [_PUBLISHED, _PUBLISH],
        )
    if is_cut_short := not (run.allocation.cleared or run.published or run.allocation.settings.backfill):
        sentences.insert(0, standing(timetable))
    headline = "The search ended early." if is_cut_short else standing(timetable)
    is_done = run.allocation.cleared and not (_is_unfinished(run) or is_relabelled)
    return Message("good" if is_done else "warning", headline, sentences, _next_steps(run, is_cut_short))


def _is_unfinished(run: Run) -> bool:
    timetable = run.timetable
    return bool(timetable.short or set(timetable.below_minimum).difference(timetable.finishing.must_run))


def _next_steps(run: Run, is_cut_short: bool) -> list[Link]:
    timetable, advice = run.timetable, Link("See what to do", "summary")
    if not _is_unfinished(run):
        steps = [_EXPORT] if run.published else [_EXPORT, _PUBLISH]
        if run.published and timetable.amendments:
            steps.insert(0, Link("Export what has changed…", "changes"))
    elif run.published or timetable.amendments:
        steps = [_AMEND, advice] if run.published and timetable.short else [advice]
    else:
        steps = [Link("Finish the timetable…", "finish")]
    if is_cut_short:
        is_stopped = run.allocation.ending == "stopped"
        return [_SAME_LOTTERY if is_stopped else Link("Change the settings", "settings"), steps[0]]
    return steps
