"""Sixteen models written as lambdas, beside CP-SAT, HiGHS and annealers written for them."""

import argparse
import json
import math
import multiprocessing
import os
import statistics
import subprocess
import sys
from typing import Any

import numpy as np

from bench.kinds import exact_peers
from bench.kinds.instances import MAKERS, Array, Data, Instance
from bench.markdown import machine, table
from bench.workspace import BIN_DIR, CORES

PEERS = ("annealer", "CP-SAT", "HiGHS")


def run_program(name: str, data: Data, solver: str, seconds: float, seed: int) -> dict[str, Any]:
    arrays = {key: {"shape": a.shape, "values": a.ravel().tolist()} for key, a in data.items()}
    command = [str(BIN_DIR / "bench-kinds"), name, solver, str(seconds), str(seed)]
    return dict(json.loads(subprocess.check_output(command, input=json.dumps(arrays), text=True)))


def run_exact_peer(name: str, data: Data, peer: str, seconds: float) -> Array | None:
    """Gives an empty array for a model that the peer does not have."""
    models = exact_peers.HIGHS if peer == "HiGHS" else exact_peers.CP_SAT
    if name not in models:
        return np.array([])
    return models[name](exact_peers.Linear(use_highs=peer == "HiGHS"), data, seconds)


def peer_score(name: str, instance: Instance, peer: str, seconds: float) -> float | None:
    found: Array | None
    if peer == "annealer":
        found = np.array(run_program(name, instance.data, peer, seconds, 1)["solution"])
    else:
        # OR-Tools brings a HiGHS of its own, so the two cannot share a process.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            found = pool.apply(run_exact_peer, (name, instance.data, peer, seconds))
    if found is None:
        return math.inf
    return instance.score(found) if found.size > 0 else None


def cell(value: float | None) -> str:
    return "" if value is None else f"{value:.7g}" if math.isfinite(value) else "none"


def main() -> None:
    parser = argparse.ArgumentParser("./run bench energies", description=__doc__)
    parser.add_argument("models", nargs="*", help="default: all")
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds per run")
    parser.add_argument("--seeds", type=int, default=3, help="of pqqa; a peer gets one")
    parser.add_argument("--instance", type=int, default=1, help="seed of the instances")
    parser.add_argument("--engine", choices=("pqqa", "autograd"), default="pqqa")
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])

    rows = []
    for make in MAKERS:
        name, seconds = make.__name__, arguments.time_limit
        if arguments.models and name not in arguments.models:
            continue
        instance = make(np.random.default_rng(arguments.instance))
        runs = [
            run_program(name, instance.data, arguments.engine, seconds, seed + 1)
            for seed in range(arguments.seeds)
        ]
        own = [instance.score(np.array(run.pop("solution"))) for run in runs]
        peers = [
            None if arguments.no_peers else peer_score(name, instance, peer, seconds)
            for peer in PEERS
        ]
        best = min((peer for peer in peers if peer is not None), default=math.inf)
        lead = f"{(best - statistics.median(own)) / abs(best):+.2%}" if best < math.inf else ""
        rows.append([name, ", ".join(map(cell, own)), *map(cell, peers), lead])
        print(*rows[-1], runs[-1], file=sys.stderr)
    header = ["model", "pqqa, by seed", *PEERS, "median's lead over the best peer"]
    print(f"# Energies\n\n{arguments.time_limit:g} s on {machine()}.\n\n{table(header, rows)}")


if __name__ == "__main__":
    main()
