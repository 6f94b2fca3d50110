"""QUBO, knapsack, TSP, QAP and SAT files: whether each reaches its best known value, and when."""

import json
import math
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from bench.cases import listing
from bench.graph import Integers
from bench.markdown import machine, number, table
from bench.read import read_clauses
from bench.workspace import BIN_DIR, CORES, make_parser, open_workspace

PROGRAMS = {"qubo": "qubo", "multiknapsack": "knapsack", "tsp": "tsp", "qap": "qap"}


def data_rows(path: Path) -> list[list[float]]:
    rows = (line.split() for line in path.read_text().splitlines())
    return [[*map(float, row)] for row in rows if row and row[0].lstrip("-")[:1].isdigit()]


def rescore(program: str, path: Path, part: int, labels: Integers) -> float:
    """Reads the file without pqqa's readers. An infeasible solution scores NaN."""
    rows, size = data_rows(path), len(labels)
    numbers = np.concatenate(rows)
    if program == "qubo":
        once = path.suffix == ".qubo"
        i, j, values = np.array(rows if once else rows[1:]).T
        both = labels[i.astype(int) - (not once)] * labels[j.astype(int) - (not once)]
        return float(np.sum(both * values * np.where((i == j) | once, 1, 2)))
    if program == "maxsat":
        true = {(index + 1) * (1 if label else -1) for index, label in enumerate(labels)}
        return sum(not true & set(clause) for clause in read_clauses(path))
    if program == "knapsack":
        end = 1
        for _ in range(part):
            start, limits = end + 3, int(numbers[end + 1])
            end = start + int(numbers[end]) * (limits + 1) + limits
        sums = numbers[start : end - limits].reshape(-1, size) @ labels
        return float(sums[0]) if np.all(sums[1:] <= numbers[end - limits : end]) else math.nan
    if sorted(labels) != list(range(size)):
        return math.nan
    if program == "tsp":
        stops = np.array(rows)[labels, 1:]
        return float(np.floor(np.hypot(*(stops - np.roll(stops, 1, axis=0)).T) + 0.5).sum())
    flows, distances = numbers[1:].reshape(2, size, size)
    return float(np.sum(flows * distances[np.ix_(labels, labels)]))


def measure(program: str, path: Path, part: int, flags: list[str]) -> list[str]:
    with tempfile.NamedTemporaryFile() as output:
        command = [str(BIN_DIR / f"pqqa-{program}"), str(path), "--json", f"--output={output.name}"]
        report = json.loads(subprocess.check_output([*command, *flags]))
        labels = np.loadtxt(output.name, dtype=np.int64, usecols=-1)  # names may come first
    value = round(rescore(program, path, part, labels), 6)
    if not math.isclose(value, report["objective"]):
        raise RuntimeError(f"{path}: the solution scores {value}, but pqqa said {report}")
    return [number(value), f"{report['seconds']['to_best']:.2f}"]


def main() -> None:
    parser = make_parser("models", __doc__)
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds per run")
    arguments = parser.parse_args()
    data = open_workspace(arguments.data).data
    known = [row for row in listing(data) if row["problem"] in PROGRAMS and row["best_known"]]
    cases = [
        (PROGRAMS[row["problem"]], row["file"], row["best_known"], row["source"]) for row in known
    ]

    rows, part = [], 0
    for program, name, best, source in [*cases, ("maxsat", "mis/uf100-01.cnf", "0", "")]:
        part = part + 1 if program == "knapsack" else 0
        flags = [f"--time-limit={arguments.time_limit}", f"--threads={CORES}", f"--target={best}"]
        flags += [f"--problem={part}"] * (part > 0) + ["--maximize"] * source.startswith("MAXIMISE")
        cells = [
            cell
            for extra in ([], ["--no-polish"])
            for cell in measure(program, data / name, part, flags + extra)
        ]
        rows.append([program, Path(name).name + f" #{part}" * (part > 0), best, *cells])
    header = [
        "solver",
        "file",
        "best known",
        "reached",
        "at second",
        "with `--no-polish`",
        "at second",
    ]
    print(f"# Other problems\n\nUp to {arguments.time_limit:g} s on {machine()}.\n")
    print(table(header, rows))


if __name__ == "__main__":
    main()
