"""The Python package: its import, a call beside the command line, and its dimod sampler."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import dimod
import networkx

import pqqa
from bench.cases import Case, listed_cases
from bench.markdown import machine, number, table
from bench.rivals.dwave_samplers import simulated_annealing
from bench.task import Task
from bench.workspace import BIN_DIR, CORES, Workspace, make_parser, open_workspace
from pqqa.dimod import PQQASampler

REPEATS = 9
STEPS = 5000
SEEDS = (1, 2, 3)

Answer = TypeVar("Answer")


def clocked(call: Callable[[], Answer]) -> tuple[float, Answer]:
    start = time.perf_counter()
    answer = call()
    return time.perf_counter() - start, answer


def import_seconds() -> float:
    script = "import time; t = time.perf_counter(); import pqqa; print(time.perf_counter() - t)"
    runs = (subprocess.check_output([sys.executable, "-c", script]) for _ in range(REPEATS))
    return statistics.median(map(float, runs))


def call_rows(workspace: Workspace, case: Case) -> list[list[str]]:
    """The forms take turns, and each must give the command line's solution."""
    path, graph = workspace.file(case), workspace.task(case).graph
    network = graph.to_networkx()
    matrix = networkx.to_scipy_sparse_array(network)
    forms = {"a file": path, "a SciPy matrix": matrix, "a NetworkX graph": network}
    flags = [f"--steps={STEPS}", f"--threads={CORES}", "--seed=1", "--json", "--solutions=1"]
    seconds: dict[str, list[float]] = {name: [] for name in ["the C++ solve alone", *forms]}
    for _ in range(REPEATS):
        report = json.loads(subprocess.check_output([BIN_DIR / "pqqa-maxcut", path, *flags]))
        seconds["the C++ solve alone"].append(
            report["seconds"]["total"] - report["seconds"]["read"]
        )
        for name, form in forms.items():
            taken, result = clocked(partial(pqqa.maxcut, form, steps=STEPS, threads=CORES, seed=1))
            if list(result.solution.values()) != report["solutions"][0]["solution"]:
                raise RuntimeError(f"{name} gives another solution than the command line")
            seconds[name].append(taken)
    return [[name, f"{1000 * statistics.median(own):.0f}"] for name, own in seconds.items()]


def sampler_row(task: Task, name: str, budget: float) -> tuple[list[str], float]:
    """Also gives how many times sooner pqqa was, or at most 1 if it missed."""
    graph = task.graph
    goal = task.score(simulated_annealing(task, 1, budget).labels).objective
    couplings = graph.tails, graph.heads, graph.edge_weights
    bqm = dimod.BinaryQuadraticModel.from_numpy_vectors([0] * graph.nodes, couplings, 0, "SPIN")
    target = graph.edge_weights.sum() - 2 * goal
    times = []
    for seed in SEEDS:
        sample = partial(PQQASampler().sample, bqm, target=target, time_limit=budget, seed=seed)
        taken, samples = clocked(sample)
        times.append(taken if samples.first.energy <= target else float("inf"))
    each = ", ".join(f"{taken:.3f}" if taken < float("inf") else "missed" for taken in times)
    factor = budget / min(statistics.median(times), budget)
    return [name, number(goal), each, f"{factor:.0f}"], factor


def main() -> None:
    parser = make_parser("package", __doc__)
    add = parser.add_argument
    add("--instances", nargs="*", default=["G[0-9]*"], help="for the sampler; names or patterns")
    add("--seconds", type=float, default=10, help="for dwave-samplers' simulated annealing")
    arguments = parser.parse_args()
    workspace = open_workspace(arguments.data)
    cases = {case.name: case for case in listed_cases(workspace.data) if case.family == "maxcut"}

    print(
        f"# The Python package\n\nOn {machine()}, `import pqqa` takes {import_seconds():.3f} s.\n"
    )
    print(table([f"G22 in {STEPS} steps, from", "ms"], call_rows(workspace, cases["G22"])))
    rows, factors = [], []
    for name, case in cases.items():
        if case.matches(arguments.instances):
            row, factor = sampler_row(workspace.task(case), name, arguments.seconds)
            print(*row, file=sys.stderr)
            rows.append(row)
            factors.append(factor)
    if rows:
        print(table(["instance", "dwave's cut", "pqqa's seconds to it", "times sooner"], rows))
        print(f"The geometric mean is {statistics.geometric_mean(factors):.0f} times sooner.")


if __name__ == "__main__":
    main()
