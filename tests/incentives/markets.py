"""Tiny markets whose expected gains can be worked out by hand."""

from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.settings import Settings


def student(name, load=2, min_credits=None, **bids):
    return Student(
        name, max_courses=load, min_credits=min_credits, bids={s: 1000 * w for s, w in bids.items()}
    )


def experiment(market, mechanism="hbs", uncertainty="randomness"):
    return Experiment(market, Settings(seed=1), mechanism, uncertainty)


# Nobody else wants Ann's favourite. In the draft she never gets HOT by the truth; by taking it first she
# gets it whenever she is ahead of both others, a third of the time, and keeps SAFE.
DRAFT = Market(
    (Section("SAFE", 1), Section("HOT", 1)),
    (student("Ann", SAFE=10, HOT=9), student("Ben", HOT=5), student("Cy", HOT=5)),
)

# With one seat each, the draft is a serial dictatorship, and no misreport can gain.
ONE_EACH = Market(
    (Section("A", 1), Section("B", 1), Section("C", 1)),
    (student("Ann", 1, A=10, B=9, C=1), student("Ben", 1, B=3, A=2, C=1), student("Cy", 1, B=3, A=2, C=1)),
)


def needing_credits(big_weight, fun_weight):
    """Only BIG meets Ann's minimum, and it clashes with FUN. In the draft she takes the higher weight."""
    monday = (Meeting(0, 540, 600),)
    sections = (Section("BIG", 1, credits=200, meetings=monday), Section("FUN", 1, meetings=monday))
    return Market(sections, (student("Ann", min_credits=200, BIG=big_weight, FUN=fun_weight),))


# Whoever is luckier gets A. If that is Ann, Ben has nothing, unless she is moved down to B to place him.
# So under "most" she never gets A by the truth, and gets it half the time by listing nothing else.
SECOND_BEST = Market(
    (Section("A", 1), Section("B", 1)), (student("Ann", 1, A=10, B=1), student("Ben", 1, A=10))
)

RANKED = Market(
    tuple(Section(name, 1) for name in "ABCD"),
    (
        *(student("Ann", 1, A=3, B=2, C=1), student("Ben", 1, A=3, D=2, B=1)),
        *(student("Cy", 1, D=3, A=2, B=1), student("Di", 1, D=3, B=2)),
    ),
)
