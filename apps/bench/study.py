"""A selection of cases, seeds and a time limit, with the results so far."""

import argparse
import sys
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Case, generated_cases, listed_cases
from bench.markdown import machine
from bench.records import Record, Records, median_objective
from bench.solver import Run, solve
from bench.task import FAMILIES, direction
from bench.workspace import WORK_DIR, Workspace, open_workspace


def add_study_arguments(parser: argparse.ArgumentParser, solvers: list[str]) -> None:
    add = parser.add_argument
    add("--family", nargs="+", choices=FAMILIES, default=FAMILIES, help="problems to run")
    add("--untuned", action="store_true", help="only instances that no default was tuned on")
    add("--parts", type=int, default=8, help="for a partition that the folder's table lacks")
    add("--colors", type=int, help="for a colouring that the folder's table lacks")
    add("--instances", nargs="+", default=["*"], metavar="NAME", help="names, or patterns as 'G*'")
    add("--solvers", nargs="+", choices=solvers, default=solvers, metavar="NAME", help="to run")
    add("--seeds", nargs="+", type=int, default=[1, 2, 3], metavar="N", help="one run for each")
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="wall time per run")
    add(
        "--results",
        type=Path,
        default=WORK_DIR / "results.jsonl",
        metavar="FILE",
        help="results are appended here, and runs that it holds are not repeated",
    )
    add("--redo", action="store_true", help="repeat the selected runs all the same")
    add("--report-only", action="store_true", help="run nothing, and report what there is")


def _is_readable(workspace: Workspace, case: Case) -> bool:
    """No result counts that cannot be scored again."""
    try:
        if not case.generated:
            workspace.task(case)
    except (ValueError, IndexError) as error:
        print(f"Skipping {case.source}, which the scorer cannot read: {error}", file=sys.stderr)
        return False
    return True


@dataclass(frozen=True)
class Study:
    workspace: Workspace
    records: Records
    cases: list[Case]
    seeds: list[int]
    time_limit: float
    redo: bool

    @staticmethod
    def from_arguments(arguments: argparse.Namespace) -> "Study":
        workspace = open_workspace(arguments.data)
        known = listed_cases(workspace.data, arguments.parts, arguments.colors) + generated_cases()
        for pattern in arguments.instances:
            if not any(case.matches([pattern]) for case in known):
                names = " ".join(case.name for case in known)
                raise SystemExit(f"--instances {pattern} matches none of: {names}")
        cases = [
            case
            for case in known
            if case.matches(arguments.instances)
            and case.family in arguments.family
            and not (arguments.untuned and case.was_tuned_on)
        ]
        cases = [case for case in cases if _is_readable(workspace, case)]
        records = Records(arguments.results)
        return Study(
            workspace, records, cases, arguments.seeds, arguments.time_limit, arguments.redo
        )

    def runs(self, case: Case, solver: str) -> list[Record]:
        return self.records.find(case.name, solver, self.seeds, self.time_limit)

    def median(self, case: Case, solver: str) -> float | None:
        return median_objective(self.runs(case, solver), direction(case.family))

    def missing_seeds(self, case: Case, solver: str) -> list[int]:
        done = [] if self.redo else [record.seed for record in self.runs(case, solver)]
        return [seed for seed in self.seeds if seed not in done]

    def run_pqqa(self, runs: list[Run]) -> None:
        for outcome in solve(self.workspace, runs):
            self.records.add(outcome.record)

    def conditions(self) -> str:
        seeds = ", ".join(map(str, self.seeds))
        return f"{self.time_limit:g} s per run on {machine()}; medians over seeds {seeds}."
