"""Each CPU engine's steps per second on a quiet machine, and beside one busy process."""

import argparse
import json
import os
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.markdown import machine, table
from bench.workspace import BIN_DIR, CORES

GRAPH = "maxcut --generate er:n=2000,p=0.01"
ENGINES = {
    "fused, a replica per thread": f"{GRAPH} --replicas 2 --steps 250000",
    "fused, a replica in shards": "mis --generate regular:n=100000,d=20 --no-reduce --steps 15000",
    "fused, lockstep": f"{GRAPH} --preset paper --steps 2000",
    "autograd": f"{GRAPH} --engine autograd --replicas 32 --steps 1000",
    "autograd, the paper's loop": f"{GRAPH} --engine autograd --preset paper --steps 500",
}


@contextmanager
def busy_process() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        try:
            yield
        finally:
            process.kill()


def steps_per_second(programs: Path, command: str) -> float:
    problem, *flags = command.split()
    report = json.loads(
        subprocess.check_output(
            [programs / f"pqqa-{problem}", *flags, "--json", f"--threads={CORES}"]
        )
    )
    return float(report["steps"] / report["seconds"]["anneal"])


def measure(programs: list[Path], command: str, runs: int) -> Iterator[list[str]]:
    """Quiet and shared runs take turns, as do the builds, since the machine has slow spells."""
    pairs: list[list[tuple[float, float]]] = [[] for _ in programs]
    for _ in range(runs):
        for each, own in zip(programs, pairs, strict=True):
            quiet = steps_per_second(each, command)
            with busy_process():
                own.append((quiet, steps_per_second(each, command)))
    for own in pairs:
        shares = sorted(shared / quiet for quiet, shared in own)
        median = statistics.median(quiet for quiet, _ in own)
        yield [f"{median:.0f}", " ".join(f"{share:.0%}" for share in shares)]


def main() -> None:
    parser = argparse.ArgumentParser("./run bench sharing", description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--only", default="", help="the engines whose name holds this")
    parser.add_argument("--against", type=Path, metavar="DIR", help="another build's programs")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    programs = [BIN_DIR, arguments.against] if arguments.against else [BIN_DIR]
    header = ["engine", "steps per second, quiet", "share kept beside a busy process"]
    header += ["the other build, quiet", "its share"] * (len(programs) - 1)
    rows = [
        [name, *(cell for cells in measure(programs, command, arguments.runs) for cell in cells)]
        for name, command in ENGINES.items()
        if arguments.only in name
    ]
    print(f"# Sharing a machine\n\nOn {machine()}.\n\n{table(header, rows)}")


if __name__ == "__main__":
    main()
