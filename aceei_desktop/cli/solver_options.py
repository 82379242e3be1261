"""The flags that every solving command shares."""

import argparse

from aceei_desktop.market.settings import ALGORITHMS, ENVY_RULES, Settings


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
