"""The flags that every solving command shares."""

import argparse

from aceei_desktop.market.settings import ALGORITHMS, ENVY_RULES, Settings
from aceei_desktop.timetable.policy import PLACE_POLICIES, Finishing


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    usual = Settings()
    add = parser.add_argument_group("solver").add_argument
    add("--seed", type=int, metavar="N", help="the lottery; by default one is drawn and recorded")
    add("--time-limit", type=float, default=usual.time_limit, metavar="SECONDS", help="default: %(default)g")
    add("--algorithm", choices=ALGORITHMS, default=usual.algorithm, help="default: %(default)s")
    add("--envy", choices=ENVY_RULES, default=usual.envy, help="the fairness rule; default: %(default)s")
    add("--beta", type=float, default=usual.beta, metavar="B", help="budget spread; default: %(default)g")
    add("--step", type=float, default=usual.step, metavar="D", help="price step of fast, basic and vanilla")
    add("--backfill", action="store_true", help="tabu only: fill empty seats, giving up the guarantees")


def settings_from(arguments: argparse.Namespace) -> Settings:
    return Settings(
        algorithm=arguments.algorithm,
        envy=arguments.envy,
        beta=arguments.beta,
        seed=arguments.seed,
        time_limit=arguments.time_limit,
        step=arguments.step,
        backfill=arguments.backfill,
    )


def add_finishing_options(parser: argparse.ArgumentParser) -> None:
    about = "Steps after the equilibrium. Each can make lying pay. Min students cancels classes with no flag."
    add = parser.add_argument_group("finishing", about).add_argument
    add(
        "--place",
        choices=PLACE_POLICIES,
        default="none",
        help="give short students sections that they bid on: at no loss to anyone (harmless), "
        "or as many as can be, moving others down (most); default: %(default)s",
    )
    add("--fallback", action="store_true", help="give those still short sections that they did not bid on")
    add("--balance", action="store_true", help="even out the sections of each course")
    add(
        "--choices-asked",
        type=int,
        metavar="N",
        help="how many choices the school asked for; nobody is moved down for a student who gave fewer",
    )
    add(
        "--must-run",
        action="append",
        default=[],
        metavar="SECTION",
        help="run this section even below its Min students; may be repeated",
    )
    add("--release-reserved", action="store_true", help="open the reserved seats that their group left empty")


def finishing_from(arguments: argparse.Namespace) -> Finishing:
    return Finishing(
        place=arguments.place,
        fallback=arguments.fallback,
        balance=arguments.balance,
        must_run=tuple(sorted(set(arguments.must_run))),
        choices_asked=arguments.choices_asked,
        release_reserved=arguments.release_reserved,
    )
