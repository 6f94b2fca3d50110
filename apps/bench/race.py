"""How long pqqa takes on Gset to reach what simulated annealing reached in the whole budget."""

import math
import statistics

from bench.cases import Case
from bench.markdown import number, table
from bench.records import Record
from bench.solver import Run
from bench.study import Study

RACE = "race"


def _targets(study: Study) -> dict[Case, float]:
    medians = {case: study.median(case, "sa") for case in study.cases if case.matches(["G[0-9]*"])}
    return {case: value for case, value in medians.items() if value and math.isfinite(value)}


def _runs(study: Study, case: Case, target: float) -> list[Record]:
    return [record for record in study.runs(case, RACE) if record.target == target]


def run_race(study: Study) -> None:
    runs = []
    for case, target in _targets(study).items():
        done = [] if study.redo else [record.seed for record in _runs(study, case, target)]
        runs += [Run(case, RACE, s, study.time_limit, target) for s in study.seeds if s not in done]
    study.run_pqqa(runs)


def race_report(study: Study) -> str:
    rows, shares, missed = [], [], False
    for case, target in _targets(study).items():
        runs = _runs(study, case, target)
        if not runs:
            continue
        times = [r.seconds if (r.objective or 0) >= target else math.inf for r in runs]
        seconds = statistics.median(times)
        missed |= math.isinf(seconds)
        shares.append(min(seconds / study.time_limit, 1))
        shown = "**not reached**" if math.isinf(seconds) else f"{seconds:.3f}"
        reached = f"{sum(map(math.isfinite, times))} of {len(times)}"
        rows.append([case.name, number(target), shown, reached])
    if not rows:
        return ""
    mean = statistics.geometric_mean(shares)
    bound = " This is a lower bound: a target not reached counts as 1." if missed else ""
    return (
        f"## Time to reach what sa reaches in {study.time_limit:g} s\n\n"
        + table(["instance", "sa's cut", "pqqa's seconds", "seeds that reached it"], rows)
        + f"\nGeometric mean: {mean:.3f} of sa's time.{bound}\n"
    )
