"""Times the same anneal in pqqa's two engines, the authors' qqa package and a dense loop."""

import argparse
import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from bench.cases import Case, listed_cases
from bench.graph import Integers
from bench.markdown import machine, number, table
from bench.rivals.budget import timed
from bench.solver import Run, solve
from bench.task import Task
from bench.workspace import CORES, Workspace, make_parser, open_workspace

DENSE = "dense PyTorch loop"
PILOT_STEPS = 10
INSTANCES = ["ER_0", "G22"]

Anneal = Callable[[int], Integers]


def prepare_dense(task: Task, options: dict[str, Any]) -> Anneal:
    from bench.dense_loop import anneal_dense

    return lambda steps: anneal_dense(task, options, steps)


def prepare_qqa(task: Task, options: dict[str, Any]) -> Anneal:
    from bench.rivals.qqa_package import make_annealer

    return make_annealer(
        task,
        options["seed"],
        sol_size=options["replicas"],
        learning_rate=options["learning_rate"],
        temp=options["temperature"],
        min_bg=options["gamma_min"],
        max_bg=options["gamma_max"],
        curve_rate=options["entropy_power"],
        weight_decay=options["weight_decay"],
        polish=False,
    )


BASELINES = {"qqa": ("qqa", prepare_qqa), DENSE: ("torch", prepare_dense)}


def time_baseline(task: Task, anneal: Anneal, steps: int, limit: float) -> tuple[float, str]:
    """Times fewer steps, and scales up, where all of them would take over `limit` seconds."""
    import torch

    torch.set_num_threads(CORES)
    anneal(1)  # pays for lazy set-up
    pace = timed(lambda: anneal(PILOT_STEPS)).seconds / PILOT_STEPS
    taken = min(steps, max(PILOT_STEPS, int(limit / pace)))
    attempt = timed(lambda: anneal(taken))
    if taken < steps:
        return attempt.seconds * steps / taken, f"none: time scaled up from {taken} steps"
    score = task.score(attempt.labels)
    return attempt.seconds, number(score.objective) if score.valid else "not feasible"


def measure(
    workspace: Workspace, case: Case, arguments: argparse.Namespace
) -> dict[str, tuple[float, str]]:
    """Seconds and objective by solver. Reading the graph is not timed."""
    results = {}
    flags = ("--preset=paper", f"--replicas={arguments.replicas}", f"--steps={arguments.steps}")
    for engine in ("fused", "autograd"):
        (outcome,) = solve(workspace, [Run(case, engine, 1, flags=(*flags, f"--engine={engine}"))])
        report = outcome.report
        if report["steps"] != arguments.steps:
            raise RuntimeError(f"the {engine} engine stopped after {report['steps']} steps")
        seconds = report["seconds"]["total"] - report["seconds"]["read"]
        results[engine] = seconds, number(outcome.record.objective)
        print(outcome.record.describe(), file=sys.stderr)

    task = workspace.task(case)
    for name, (package, prepare) in BASELINES.items():
        if find_spec(package):
            anneal = prepare(task, report["options"])
            results[name] = time_baseline(task, anneal, arguments.steps, arguments.baseline_seconds)
            print(f"{case.name} {name}: {results[name][0]:.2f} s", file=sys.stderr)
    return results


def report_rows(case: Case, results: dict[str, tuple[float, str]]) -> list[list[str]]:
    rows = []
    for name, (seconds, objective) in results.items():
        speedup = results[DENSE][0] / seconds if DENSE in results else None
        rows.append(
            [
                *(case.name, name, f"{seconds:.2f}", objective),
                f"{speedup:.1f}" if speedup else "",
            ]
        )
    return rows


def main() -> None:
    parser = make_parser("speed", __doc__)
    add = parser.add_argument
    add("--instances", nargs="+", default=INSTANCES, help="graphs to time")
    add("--replicas", type=int, default=100, help="for every solver")
    add("--steps", type=int, default=3000, help="for every solver")
    add(
        "--baseline-seconds",
        type=float,
        default=90,
        help="a PyTorch solver that needs longer is timed on fewer steps, and scaled up",
    )
    arguments = parser.parse_args()
    workspace = open_workspace(arguments.data)

    rows = []
    for case in listed_cases(workspace.data, colors=2):
        if case.name in arguments.instances:
            rows += report_rows(case, measure(workspace, case, arguments))

    print(f"# Speed\n\n{arguments.replicas} replicas and {arguments.steps} steps on {machine()}.")
    for name, (package, _) in BASELINES.items():
        if not find_spec(package):
            print(f"Skipped {name}: the package {package} is not installed.")
    header = ["instance", "solver", "seconds", "objective", "times the dense loop's speed"]
    print(f"\n{table(header, rows)}")


if __name__ == "__main__":
    main()
