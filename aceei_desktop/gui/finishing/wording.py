"""How a timetable stands, and which steps were chosen, in a sentence."""

from aceei_desktop.market.wording import counted, listed
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing


def classes(number: int) -> str:
    return "1 class is" if number == 1 else f"{number:,} classes are"


def standing(timetable: Timetable) -> str:
    """Counts everyone who is short, and every class below its minimum."""
    students, short, small = (
        len(timetable.market.students),
        len(timetable.short),
        len(timetable.below_minimum),
    )
    if short:
        said = f"{short:,} of {counted(students, 'student')} {'is' if short == 1 else 'are'} short"
    else:
        said = f"All {students:,} students are placed" if students > 1 else "Nobody is short"
    if small:
        said += (
            f", {'and' if short else 'but'} {classes(small)} below {'its' if small == 1 else 'their'} minimum"
        )
    return f"{said}."


def unproved_sentence(timetable: Timetable) -> str:
    steps = list(dict.fromkeys(timetable.notes.unproved))
    return f"Not proved the best possible: {listed(steps)}." if steps else ""


def steps_sentence(finishing: Finishing) -> str:
    steps = chosen_steps(finishing)
    return f"Each solve goes on to {listed(steps)}." if steps else "No steps are chosen."


def chosen_steps(finishing: Finishing) -> list[str]:
    chosen = {
        "place where nobody loses": finishing.place == "harmless",
        "place as many as possible": finishing.place == "most",
        "release reserved seats": finishing.release_reserved,
        "fall back on free seats": finishing.fallback,
        "even out sections": finishing.balance,
        f"run {counted(len(finishing.must_run), 'section')} at any size": bool(finishing.must_run),
    }
    return [step for step, is_chosen in chosen.items() if is_chosen]
