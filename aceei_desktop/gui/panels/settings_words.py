"""The settings, in plain words."""

from typing import NamedTuple


class Option(NamedTuple):
    title: str
    meaning: str


SEED = (
    "The same market, settings and number give the same allocation. If blank, a number is drawn and recorded."
)
FINISHING = (
    "The steps that follow the equilibrium. Solve once, and then choose them with the figures in view."
)
KEEP_SEED = "Use the lottery of the run in view again, so that only your edits change the result."
ENVY = "Which envy is ruled out between a student and one who drew a smaller budget."
TIME_LIMIT = (
    "When it is up, you get the best result so far, with no section over capacity, marked not cleared."
)
ALGORITHM = "How prices are searched for. The others are the paper's own, for comparison."
BETA = (
    "How far the lottery spreads equal budgets: 0.04 is 4%. More makes the market easier to clear, and "
    "gives luck a larger part."
)
STEP = (
    "How far a price moves for each seat of excess demand. Larger is quick but may overshoot. Automatic "
    "and tabu choose their own."
)
BACKFILL = (
    "Backfill (tabu only) hands out empty seats beyond students' budgets. It gives up equal budgets, best "
    "affordable schedules, no envy, and the reason to bid truthfully. The result is marked not cleared."
)

ENVY_RULES = {
    "contested": Option(
        "Strongest (contested)",
        "Nobody prefers the seats of a student with a smaller budget, even with free sections added.",
    ),
    "classic": Option("Standard (classic)", "Nobody prefers the seats of a student with a smaller budget."),
    "none": Option(
        "None", "A student may envy one who drew a slightly smaller budget. Misreporting can pay."
    ),
}
ALGORITHMS = {
    "auto": Option("Automatic (auto)", "The quickest, and the one to use."),
    "fast": Option("Paper's best (fast)", "Algorithm 1 with the paper's shortcuts."),
    "basic": Option("Paper's plain (basic)", "Algorithm 1, adjusting budgets at every step."),
    "vanilla": Option("Prices only (vanilla)", "Never adjusts budgets, so it seldom clears."),
    "tabu": Option(
        "Older search (tabu)", "Algorithm 3, as Course Match uses. It may leave priced seats empty."
    ),
}
