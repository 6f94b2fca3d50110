"""Where a benchmark finds its instances and pqqa's programs, and the cores that it runs on."""

import argparse
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Case
from bench.read import read_graph
from bench.task import Task

CORES = 2
_CHECKOUT = Path(__file__).resolve().parents[2]
BIN_DIR = Path(os.environ.get("PQQA_BIN_DIR", _CHECKOUT / "build" / "bin"))
WORK_DIR = BIN_DIR.parent / "bench"


def _complement_as_dimacs(path: Path) -> str:
    """The generators plant independent sets, which are the complement's cliques."""
    graph = read_graph.__wrapped__(path).complement()
    edges = zip(graph.tails + 1, graph.heads + 1, strict=True)
    return f"p edge {graph.nodes} {len(graph.tails)}\n" + "".join(f"e {a} {b}\n" for a, b in edges)


@dataclass(frozen=True)
class Workspace:
    data: Path

    def file(self, case: Case) -> Path:
        """A generated graph is saved once, so that every solver gets the same one."""
        if not case.generated:
            return self.data / case.source
        path = WORK_DIR / f"{case.name}.mis"
        if not path.exists():
            WORK_DIR.mkdir(parents=True, exist_ok=True)
            flags = [
                "--generate",
                case.source,
                "--save-instance",
                str(path),
                "--time-limit",
                "0.01",
            ]
            subprocess.run([BIN_DIR / "pqqa-mis", *flags], check=True, stdout=subprocess.DEVNULL)
            if case.family == "clique":
                path.write_text(_complement_as_dimacs(path))
        return path

    def task(self, case: Case) -> Task:
        return Task(case.family, read_graph(self.file(case)), case.values)


def make_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"./run bench {name}",
        description=description,
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "--data",
        type=Path,
        default=_CHECKOUT.parent / "shared" / "data",
        metavar="DIR",
        help="folder with a subfolder of instances for each problem",
    )
    return parser


def open_workspace(data: Path) -> Workspace:
    """Also pins this process, and so every solver that it starts, to the same cores."""
    if not data.is_dir():
        raise SystemExit(f"{data} is not a folder: name the instances' folder with --data")
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < CORES:
        raise SystemExit(f"the benchmarks need {CORES} cores, and this process has {len(cores)}")
    os.sched_setaffinity(0, cores[:CORES])
    return Workspace(data)
