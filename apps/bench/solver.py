"""Runs pqqa's programs, and checks every answer against an independent score."""

import json
import math
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.cases import Case
from bench.read import read_solution
from bench.records import Record
from bench.workspace import BIN_DIR, CORES, Workspace


@dataclass(frozen=True)
class Run:
    case: Case
    solver: str
    seed: int
    time_limit: float | None = None
    target: float | None = None
    flags: tuple[str, ...] = ()
    programs: Path = BIN_DIR

    def command(self) -> tuple[str, ...]:
        """Without the instance."""
        settings = {"--seed": self.seed, "--threads": CORES}
        count_flag = {"coloring": "--colors", "partition": "--parts"}.get(self.case.family)
        if count_flag:
            settings[count_flag] = self.case.values
        limits = {"--time-limit": self.time_limit, "--target": self.target}
        words = [
            f"{flag}={value}" for flag, value in (settings | limits).items() if value is not None
        ]
        return (str(self.programs / f"pqqa-{self.case.family}"), "--json", *words, *self.flags)


@dataclass(frozen=True)
class Outcome:
    record: Record
    report: dict[str, Any]  # pqqa's own JSON


def solve(workspace: Workspace, runs: Sequence[Run]) -> Iterator[Outcome]:
    """Runs that differ only in their instance share a process."""
    batches: dict[tuple[str, ...], list[Run]] = defaultdict(list)
    for run in runs:
        batches[run.command()].append(run)
    for command, batch in batches.items():
        yield from _solve_batch(workspace, command, batch)


def _solve_batch(
    workspace: Workspace, command: tuple[str, ...], batch: list[Run]
) -> Iterator[Outcome]:
    run_of = {str(workspace.file(run.case)): run for run in batch}
    with tempfile.TemporaryDirectory() as folder:
        # Rescoring waits for the process to end, because it would take a core from it.
        process = subprocess.run(
            [*command, "--output", folder, *run_of], capture_output=True, text=True, check=False
        )
        for line in process.stdout.splitlines():
            report = json.loads(line)
            yield Outcome(_rescore(workspace, run_of[report["instance"]], report), report)
    if process.returncode not in (0, 3):
        raise RuntimeError(f"{' '.join(command)} exited {process.returncode}:\n{process.stderr}")


def _rescore(workspace: Workspace, run: Run, report: dict[str, Any]) -> Record:
    task = workspace.task(run.case)
    score = task.score(read_solution(Path(report["solution_file"]), task.graph))
    feasible = score.objective == 0 if task.family == "coloring" else score.valid
    if not math.isclose(score.objective, report["objective"]) or feasible != report["feasible"]:
        raise RuntimeError(f"{run.case.name}: the solution has {score}, but pqqa said {report}")
    return Record(
        run.case.name,
        run.solver,
        run.seed,
        run.time_limit,
        score.objective if score.valid else None,
        report["seconds"]["total"],
        report["objective_before_polish"],
        run.target,
        balanceness=report.get("balanceness"),
    )
