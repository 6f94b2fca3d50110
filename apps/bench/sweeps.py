"""The paper's ablations: one setting of --preset paper changes at a time."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from bench.baselines import measure_untimed
from bench.cases import Case, listed_cases
from bench.experiments import generated
from bench.plots import Panel
from bench.records import Records
from bench.solver import Run, solve
from bench.workspace import Workspace


@dataclass(frozen=True)
class Sweep:
    title: str
    flag: str
    values: Sequence[float]
    cases: list[Case]
    curves: dict[str, tuple[str, ...] | None]  # further flags; None stands for SA


def list_sweeps(workspace: Workspace, full: bool) -> list[Sweep]:
    nodes = 10000 if full else 3000
    large = generated("mis", f"er:n={nodes},p=0.02", 1)
    small = [case for case in listed_cases(workspace.data, colors=2) if case.matches(["ER_*"])]
    small = small if full else small[:2]
    one, many = ("--replicas=1",), (f"--replicas={1000 if full else 100}",)
    few = ("--replicas=16", "--engine=autograd")
    steps = (10, 30, 100, 300, 1000, 3000, 10000)
    return [
        Sweep(
            f"Steps, and SA's sweeps (ER, {nodes} nodes)",
            "steps",
            steps,
            large,
            {"QQA": one, "SA": None},
        ),
        Sweep(
            f"Initial γ (ER, {nodes} nodes)",
            "gamma-min",
            (-8, -4, -2, -1, -0.5, 0),
            large,
            {"QQA": one},
        ),
        Sweep(
            "Diversity weight (ER-[700-800])",
            "diversity",
            (0, 0.03, 0.1, 0.3, 1),
            small,
            {"PQQA": many},
        ),
        Sweep(
            "Clamp against sigmoid (ER-[700-800])",
            "steps",
            (100, 300, 1000),
            small,
            {"clamp": few, "sigmoid": (*few, "--map=sigmoid")},
        ),
    ]


def run_sweep(workspace: Workspace, records: Records, sweep: Sweep, seeds: list[int]) -> Panel:
    curves: dict[str, dict[float, float]] = {name: {} for name in sweep.curves}
    for name, flags in sweep.curves.items():
        for value in sweep.values:
            setting = ("--preset=paper", *(flags or ()), f"--{sweep.flag}={value}")
            solver = " ".join(setting) if flags else f"sa, {value} sweeps"
            missing = [
                (case, seed)
                for case in sweep.cases
                for seed in seeds
                if not records.find(case.name, solver, [seed], None)
            ]
            if flags:
                for outcome in solve(
                    workspace, [Run(case, solver, seed, flags=setting) for case, seed in missing]
                ):
                    records.add(outcome.record)
            else:
                for case, seed in missing:
                    records.add(
                        measure_untimed(workspace.task(case), case, solver, seed, int(value))
                    )
            found = [
                r for case in sweep.cases for r in records.find(case.name, solver, seeds, None)
            ]
            curves[name][value] = statistics.fmean(r.solved_objective() for r in found)
    return Panel(sweep.title, f"--{sweep.flag}", "set size", curves, sweep.flag == "steps")
