"""Measures what the search for a manipulation finds, misses and wrongly finds. All markets are synthetic.

python benchmarks/power.py examples      the paper's three examples, as bundled and in disguise
python benchmarks/power.py planted       gains of known size, planted in A-CEEI
python benchmarks/power.py alarms        false alarms, where the truth is provably best
python benchmarks/power.py algorithms    whether `auto` is easier to manipulate than `fast`

With --keep FILE, each result is kept there as it comes, and the same command resumes.
"""

import argparse
import json
import math
import sys
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random
from statistics import fmean

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.incentives.experiment import Experiment, derived_seeds
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.incentives.racing.contest import QUICK, hold_contests
from aceei_desktop.incentives.sampling import Sampler
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.search import find_manipulation
from aceei_desktop.incentives.significance import estimate
from aceei_desktop.incentives.study.model import Plan, Study, new_study, usual_batch
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.incentives.validation import is_significant, validate
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.jobs import Job
from tests.incentives.disguises import disguised

SCHOOL = generate_market(60, 10, seed=1, load=2)
SIZES = ((0.3, 1), (1, 2), (2, 4), (4, 8), (8, math.inf))
FLAWS = (("add", 2), ("drop", 4), ("lower", 10))
PLANTED_STUDENTS = 16
REFERENCE_LOTTERIES = 200
TINY_MARKETS = 16
TINY_EFFORT = replace(QUICK, rounds=((8, 6), (4, 16), (2, 32), (1, 64)), level=0.05)


class Results:
    def __init__(self, path):
        self._path = path
        self._known = json.loads(path.read_text()) if path and path.exists() else {}

    def get(self, key, measure):
        if (name := repr(key)) not in self._known:
            self._known[name] = measure()
            if self._path:
                self._path.with_suffix(".new").write_text(json.dumps(self._known))
                self._path.with_suffix(".new").replace(self._path)
        return self._known[name]


def searched(experiment, name, seed, method="race", sampler=None):
    search = find_manipulation(experiment, name, seed, method=method, sampler=sampler)
    return {
        "found": search.is_significant,
        "checked": bool(search.stages),
        "could_miss": search.could_miss,
        "gain": search.stages[-1].evidence.percent_gain if search.is_significant else 0,
        "not_cleared": search.not_cleared,
        "allocations": search.allocations,
    }


def studied(experiment, seed):
    """Every student of the market, by the study's usual race."""

    class OfExperiment(Study):
        def experiment(self, market, case):
            return experiment

    market = experiment.market
    plan = Plan(len(market.students), usual_batch(market), (experiment.mechanism,), ("randomness",))
    study = run_study(market, OfExperiment(**vars(new_study(market, Settings(seed=seed), plan))))
    return {
        f.student: {
            "found": f.is_significant,
            "checked": bool(f.stages),
            "could_miss": f.could_miss,
            "raced": f.raced,
        }
        for part in study.parts
        for f in part.findings
    }


def examples(results):
    for example, algorithm in zip(EXAMPLES[::-1], ("auto", "auto", "fast"), strict=True):
        counts = Counter()
        for seed in range(1, 11):
            ways = {"as bundled": (example.market, example.student), "in disguise": disguised(example, seed)}
            for way, (market, name) in ways.items():
                experiment = Experiment(market, Settings(algorithm=algorithm), example.envy, "randomness")
                for method in ("race", "paper") if way == "as bundled" else ("race",):
                    key = example.file_name, way, method, seed
                    counts[way, method] += results.get(
                        key, partial(searched, experiment, name, seed, method)
                    )["found"]
        print(example.file_name, algorithm, "of 10 seeds:", dict(counts), flush=True)


@dataclass(frozen=True)
class Flawed(Experiment):
    """A-CEEI, but one kind of report earns a greater budget. Prices, nudges and their noise are real."""

    flaw: str = ""
    percent: int = 0

    def market_of(self, trial):
        market = super().market_of(trial)
        return market.with_students(
            replace(student, budget=student.budget * Fraction(100 + self.percent, 100))
            if self._earns(self.market.student(student.id).bids, trial.reports.get(student.id, {}))
            else student
            for student in market.students
        )

    def _earns(self, true, weights):
        if self.flaw == "add":
            return any(bid not in true for bid in weights)
        if self.flaw == "drop":
            return 0 in weights.values()
        return any(0 < 10 * weight <= true.get(bid, 0) for bid, weight in weights.items())

    def cheapest_report(self, student):
        least = min(student.bids, key=student.bids.get)
        if self.flaw == "add":
            return dict.fromkeys(sorted(self.market.section_index.keys() - student.bids.keys())[:1], 1)
        return {least: 0 if self.flaw == "drop" else student.bids[least] // 10}


def planted(results):
    """A gain's size is that of the least change that earns it, in lotteries that no search sees."""
    cases = []
    for flaw, percent in FLAWS:
        experiment = Flawed(SCHOOL, Settings(), "contested", "randomness", flaw=flaw, percent=percent)
        explorer, sampler = Explorer(SCHOOL, Settings(seed=99)), Sampler()
        in_study = results.get((flaw, "study"), partial(studied, experiment, 1))
        for student in SCHOOL.students[:PLANTED_STUDENTS]:
            size = results.get((flaw, student.id, "size"), partial(true_gain, explorer, experiment, student))
            if size >= SIZES[0][0]:
                own = {
                    method: results.get(
                        (flaw, student.id, method),
                        partial(searched, experiment, student.id, 1, method, sampler),
                    )
                    for method in ("race", "paper")
                }
                cases.append({"size": size, "flaw": flaw, "study": in_study[student.id], **own})
    for low, high in SIZES:
        within = [case for case in cases if low <= case["size"] < high]
        found = {way: sum(case[way]["found"] for case in within) for way in ("race", "study", "paper")}
        print(f"{low}% to {high}%: {len(within)} planted, found {found}")
    for way in ("race", "study"):
        missed = [case for case in cases if not case[way]["found"]]
        over = [round(c["size"], 1) for c in missed if c["size"] > (c[way]["could_miss"] or 0)]
        print(f"{way}: missed {len(missed)}; greater than it said it could miss: {over}")
    for flaw, percent in FLAWS:
        own = [case for case in cases if case["flaw"] == flaw]
        unraced = [round(case["size"], 1) for case in own if not case["study"]["raced"]]
        print(f"{flaw}, {percent}% more budget: of {len(own)}, the study's screen passed over {unraced}")


def true_gain(explorer, experiment, student):
    report = experiment.cheapest_report(student)
    return explorer.compare(experiment, student.id, report, REFERENCE_LOTTERIES).evidence.percent_gain or 0


class Redrawn(Experiment):
    """Any report draws the lottery again. That changes no expectation, and makes the most noise."""

    def run(self, trial, stop):
        if not trial.is_truthful:
            trial = trial._replace(seed=derived_seeds(trial.seed, repr(sorted(trial.reports.items())), 1)[0])
        return super().run(trial, stop)


def alarms(results):
    experiment, sampler = Redrawn(SCHOOL, Settings(), "rsd", "randomness"), Sampler()
    alone = [
        results.get(
            ("alarm", student.id, seed), partial(searched, experiment, student.id, seed, sampler=sampler)
        )
        for seed in (1, 2)
        for student in SCHOOL.students[:50]
    ]
    studies = [results.get(("alarms", seed), partial(studied, experiment, seed)) for seed in range(1, 11)]
    for way, found in (
        ("explorer", alone),
        ("study", [each for study in studies for each in study.values()]),
    ):
        print(
            way,
            len(found),
            "searches:",
            {name: sum(each[name] for each in found) for name in ("checked", "found")},
        )


def tiny_market(seed):
    """So small that one bid moves a price, and manipulations are common."""
    dice = Random(seed)
    sections = tuple(Section(name, dice.randint(1, 3)) for name in "ABC")
    students = (
        Student(
            f"S{n}", max_courses=2, bids={s.id: 1000 * dice.randint(1, 100) for s in dice.sample(sections, 2)}
        )
        for n in range(5)
    )
    return Market(sections, tuple(students))


def algorithms(results):
    """The same students, lotteries and search under each, so that they pair."""
    sides = {
        algorithm: [
            student
            for seed in range(TINY_MARKETS)
            for student in results.get((algorithm, seed), partial(tiny_study, algorithm, seed))
        ]
        for algorithm in ("auto", "fast")
    }
    pairs = list(zip(*sides.values(), strict=True))
    print("found under (auto, fast):", Counter((auto["found"], fast["found"]) for auto, fast in pairs))
    for algorithm, own in sides.items():
        gains = [each["gain"] for each in own if each["found"]]
        counts = {what: sum(each[what] for each in own) for what in ("allocations", "not_cleared")}
        print(
            f"{algorithm}: {len(gains)} can gain, on average {fmean(gains or [0]):.1f}% of their ideal; "
            f"{counts}"
        )
    print(
        "auto less fast, share who can gain:",
        estimate([auto["found"] - fast["found"] for auto, fast in pairs]),
    )


def tiny_study(algorithm, seed):
    market = tiny_market(seed)
    scorer = Scorer(Experiment(market, Settings(algorithm=algorithm), "contested", "randomness"), Job())
    names, found = list(market.student_index), []
    for name, contest in hold_contests(scorer, names, 1, TINY_EFFORT).items():
        weights = contest.winners[-1].report.weights if contest.winners else {}
        stages = validate(scorer, name, weights, 1, names, may_end_from=0) if weights else []
        gain = (
            100 * WEIGHT_SCALE * stages[-1].evidence.utility.mean / contest.prospect.ideal.utility
            if stages
            else 0
        )
        found.append({"found": is_significant(stages), "gain": gain, "allocations": 0, "not_cleared": 0})
    found[0] |= {"allocations": len(scorer.memory), "not_cleared": scorer.not_cleared}
    return found


def main():
    parts = {part.__name__: part for part in (examples, planted, alarms, algorithms)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--keep", type=Path, metavar="FILE")
    arguments = parser.parse_args()
    parts[arguments.part](Results(arguments.keep))


if __name__ == "__main__":
    main()
