"""Reruns the paper's experiments: its figures beside --preset paper and --preset auto."""

import json
import statistics
from dataclasses import asdict, dataclass
from pathlib import Path

from bench.baselines import measure_untimed
from bench.experiments import Experiment, list_experiments
from bench.markdown import machine, table
from bench.plots import Panel, draw
from bench.records import Records
from bench.rivals.runner import measure_peer
from bench.solver import Run, solve
from bench.sweeps import list_sweeps, run_sweep
from bench.task import direction
from bench.workspace import WORK_DIR, Workspace, make_parser, open_workspace

SEED = 1
PRESETS = ("paper", "auto")
FULL_TIME_FACTOR = 10
QUICK_SA_EDGES = 2_000_000  # SA takes minutes to set up on a larger graph


@dataclass(frozen=True)
class Row:
    experiment: str
    instances: str
    published: tuple[float, ...]
    results: dict[str, float]  # by solver
    seconds: dict[str, float]
    verdicts: dict[str, str]  # by preset


def paper_flags(experiment: Experiment, full: bool) -> tuple[str, ...]:
    """The paper's shortest setting, or its longest."""
    replicas = 1 if experiment.single_replica else 1000 if full else 100
    size = (f"--steps={30000 if full else 3000}", f"--replicas={replicas}")
    return ("--preset=paper", *size, *experiment.paper_settings)


def judge(experiment: Experiment, reached: float) -> str:
    if not experiment.comparable:
        return ""
    sign = direction(experiment.cases[0].family)
    met = [sign * (reached - figure) > -1e-9 for figure in experiment.published]
    return ": met" if all(met) else ": **below the longest run**" if any(met) else ": **missed**"


def run_experiment(
    workspace: Workspace, records: Records, experiment: Experiment, full: bool
) -> Row:
    limit = experiment.seconds * (FULL_TIME_FACTOR if full else 1)
    limits: dict[str, float | None] = {"paper": None, "auto": limit}
    if experiment.cases[0].family == "mis":
        limits["greedy"] = None
        if full or len(workspace.task(experiment.cases[0]).graph.tails) <= QUICK_SA_EDGES:
            limits["sa"] = limit
    for solver, seconds in limits.items():
        cases = [c for c in experiment.cases if not records.find(c.name, solver, [SEED], seconds)]
        if solver in PRESETS:
            flags = paper_flags(experiment, full) if solver == "paper" else ()
            for outcome in solve(
                workspace, [Run(c, solver, SEED, seconds, flags=flags) for c in cases]
            ):
                records.add(outcome.record)
            continue
        for case in cases:
            task = workspace.task(case)
            records.add(
                measure_peer(task, case, solver, SEED, seconds)
                if seconds
                else measure_untimed(task, case, solver, SEED)
            )

    results, times = {}, {}
    for solver, seconds in limits.items():
        found = [(c, records.find(c.name, solver, [SEED], seconds)[0]) for c in experiment.cases]
        if solver not in PRESETS and any(record.objective is None for _, record in found):
            continue
        results[solver] = statistics.fmean(
            experiment.measure(c, workspace.task(c), r) for c, r in found
        )
        times[solver] = statistics.fmean(record.seconds for _, record in found)
    settings = " ".join(experiment.paper_settings)
    return Row(
        experiment.title,
        experiment.instances + (f"; `paper` with `{settings}`" if settings else ""),
        experiment.published,
        results,
        times,
        {preset: judge(experiment, results[preset]) for preset in PRESETS},
    )


def figure(value: float) -> str:
    return f"{round(value, 4 if value < 2 else 2):.10g}"


def markdown(rows: list[Row], panels: list[Panel], size: str) -> str:
    header = [
        "experiment",
        "instances",
        "published",
        "`--preset paper`",
        "`--preset auto`",
        "greedy",
        "SA",
    ]
    lines = [
        [
            *(row.experiment, row.instances, " to ".join(map(figure, row.published)) or "a plot"),
            *(
                f"{figure(row.results[s])} ({row.seconds[s]:.1f} s){row.verdicts[s]}"
                for s in PRESETS
            ),
            *(figure(row.results[s]) if s in row.results else "" for s in ("greedy", "sa")),
        ]
        for row in rows
    ]
    text = (
        f"# The paper's experiments\n\nThe {size} size, on {machine()}.\n\n{table(header, lines)}"
    )
    text += "\n## Ablations\n\n![The ablations](ablations.png)\n"
    for panel in panels:
        columns = [panel.x_label, *map(str, next(iter(panel.curves.values())))]
        body = [[name, *map(figure, points.values())] for name, points in panel.curves.items()]
        text += f"\n{panel.title}:\n\n{table(columns, body)}"
    return text


def main() -> None:
    parser = make_parser("reproduce", __doc__)
    parser.prog = "./run reproduce"
    parser.add_argument(
        "--size", choices=("quick", "full"), default="quick", help="minutes, or days"
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=WORK_DIR / "reproduction",
        metavar="DIR",
        help="gets a folder per size; runs that it holds are not repeated",
    )
    arguments = parser.parse_args()
    workspace, full = open_workspace(arguments.data), arguments.size == "full"
    folder = arguments.output / arguments.size
    records = Records(folder / "runs.jsonl")

    rows = [
        run_experiment(workspace, records, e, full)
        for e in list_experiments(workspace.data, full)
        if e.cases
    ]
    seeds = [1, 2, 3, 4, 5] if full else [SEED]
    panels = [
        run_sweep(workspace, records, sweep, seeds)
        for sweep in list_sweeps(workspace, full)
        if sweep.cases
    ]

    results = {
        "machine": machine(),
        "experiments": [*map(asdict, rows)],
        "ablations": [*map(asdict, panels)],
    }
    (folder / "results.json").write_text(json.dumps(results, indent=1) + "\n")
    (folder / "results.md").write_text(report := markdown(rows, panels, arguments.size))
    draw(panels, folder / "ablations.png")
    print(f"{report}\nWritten to {folder}")


if __name__ == "__main__":
    main()
