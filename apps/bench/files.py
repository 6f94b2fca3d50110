"""LP, MPS and OPB files, beside HiGHS, CP-SAT and Local-MIP. Every solution is scored again."""

import argparse
import csv
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from bench.markdown import machine, table
from bench.programs.model import Model, Solution, total
from bench.programs.peers import PEERS, run_peer
from bench.programs.read import read_model
from bench.workspace import BIN_DIR, CORES

LEVEL = 1e-6


def run_pqqa(path: Path, model: Model, seconds: float, seed: int) -> list[Solution]:
    with tempfile.NamedTemporaryFile("r") as output:
        flags = [f"--time-limit={seconds}", f"--seed={seed}", f"--threads={CORES}", "--json"]
        command = [str(BIN_DIR / "pqqa-model"), str(path), f"--output={output.name}", *flags]
        report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
        lines = Path(output.name).read_text().splitlines()
    solution = {name: float(value) for name, value in (line.split("\t") for line in lines)}
    score = model.score(solution)
    if (score is not None) != report["feasible"] or (
        score is not None and not math.isclose(score, report["objective"], abs_tol=LEVEL)
    ):
        raise RuntimeError(f"{path}: the solution scores {score}, but pqqa said {report}")
    return [solution]


def check_reading(path: Path, model: Model) -> None:
    """Holds pqqa's reader against the other one, at random points within the bounds."""
    generator = random.Random(0)
    for density in (0.02, 0.5, 0.98):
        point = {
            name: min(max(float(generator.random() < density), variable.low), variable.high)
            for name, variable in model.variables.items()
        }
        text = "".join(f"{name}\t{value}\n" for name, value in point.items())
        command = [str(BIN_DIR / "pqqa-model"), str(path), "--verify=-", "--json"]
        run = subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=False)
        report = json.loads(run.stdout)
        theirs = [total(model.objective, point), sum(row.excess(point) for row in model.rows)]
        ours = [report["objective"], sum(broken["amount"] for broken in report["violations"])]
        if not all(map(partial(math.isclose, abs_tol=1e-3), ours, theirs)):
            raise RuntimeError(f"{path}: objective and violation are {theirs}, not {ours}")


def least_cost(model: Model, solutions: list[Solution]) -> float:
    """As a minimum, and infinite without a feasible solution."""
    scores = [score for score in map(model.score, solutions) if score is not None]
    return min((-score if model.maximize else score for score in scores), default=math.inf)


def gap(cost: float, best: float) -> float:
    """Capped at 1, which is also the gap to a best of 0."""
    if cost <= best + LEVEL * max(abs(best), 1):
        return 0.0
    return min((cost - best) / abs(best), 1.0) if best else 1.0


def best_known(folders: list[Path]) -> dict[str, float]:
    """From the columns `file` and `best_known` of each folder's instances.csv, if it has one."""
    known = {}
    for listing in filter(Path.is_file, (folder / "instances.csv" for folder in folders)):
        for row in csv.DictReader(listing.read_text().splitlines()):
            if row["best_known"]:
                known[Path(row["file"]).name] = float(row["best_known"])
    return known


def model_files(paths: list[Path]) -> list[Path]:
    found = [file for path in paths for file in (sorted(path.rglob("*")) or [path])]
    return [file for file in found if {".lp", ".mps", ".opb"} & set(file.suffixes)]


def summary(results: list[tuple[float, dict[str, float]]]) -> str:
    """Of the files on which all solvers ran, each with its best cost."""
    rows = []
    for solver in results[0][1]:
        leads = sum(gap(costs[solver], min(costs.values())) == 0 for _, costs in results)
        gaps = [gap(costs[solver], best) if best < math.inf else 1 for best, costs in results]
        rows.append([solver, f"{leads} of {len(results)}", f"{statistics.mean(gaps):.2%}"])
    return table(["solver", "level with the best or ahead", "mean gap"], rows)


def main() -> None:
    parser = argparse.ArgumentParser("./run bench files", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="model files, or folders of them")
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds per run")
    parser.add_argument("--seeds", type=int, default=3, help="a solver's median over these counts")
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    arguments = parser.parse_args()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    seconds, seeds = arguments.time_limit, range(1, arguments.seeds + 1)
    files = model_files(arguments.paths)
    known = best_known([folder for file in files for folder in file.parents[:2]])

    rows, results = [], []
    for path in files:
        model = read_model(path)
        check_reading(path, model)
        runs = {"pqqa": [run_pqqa(path, model, seconds, seed) for seed in seeds]}
        for peer in arguments.peers if model.is_linear else []:
            runs[peer] = [run_peer(peer, model, seconds, seed) for seed in seeds]
        costs = {
            solver: statistics.median_high(least_cost(model, found) for found in own)
            for solver, own in runs.items()
        }
        sign = -1 if model.maximize else 1
        if model.is_linear:
            results.append(
                (min(sign * known.get(path.name, sign * math.inf), *costs.values()), costs)
            )
        cells = [f"{sign * cost + 0:.9g}" if cost < math.inf else "none" for cost in costs.values()]
        cells += [""] * (1 + len(arguments.peers) - len(cells))
        rows.append([path.name, f"{known[path.name]:.9g}" if path.name in known else "", *cells])
        print(*rows[-1], file=sys.stderr)
    print(f"# Model files\n\n{seconds:g} s on {machine()}; seeds: {len(seeds)}.\n")
    print(table(["file", "best known", "pqqa", *arguments.peers], rows))
    if results:
        print(summary(results))


if __name__ == "__main__":
    main()
