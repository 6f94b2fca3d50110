"""The peers, what each can solve, and whether it is installed."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from bench.rivals.budget import Attempt
from bench.task import Task
from bench.workspace import CORES

Solve = Callable[[Task, int, float], Attempt]

QUADRATIC = ("maxcut", "mis", "clique")
DENSE_MATRIX_NODES = 5000


@dataclass(frozen=True)
class Peer:
    module: str
    function: str
    families: tuple[str, ...]
    copies: int = CORES  # a single-threaded peer runs once on each core
    dense: bool = False
    node_weights: bool = True
    program: str | None = None

    def load(self) -> Solve:
        """Raises ImportError if the peer is not installed."""
        if self.program and not shutil.which(self.program):
            raise ImportError(f"No program named '{self.program}'")
        solve: Solve = getattr(import_module(f"bench.rivals.{self.module}"), self.function)
        return solve

    def objection(self, task: Task) -> str | None:
        """Why this peer cannot take a task of its families, if it cannot."""
        if self.dense and task.graph.nodes > DENSE_MATRIX_NODES:
            return f"needs a dense matrix, so it stops at {DENSE_MATRIX_NODES} nodes"
        if not self.node_weights and np.any(task.graph.node_weights != 1):
            return "takes no node weights"
        return None


PEERS = {
    "sa": Peer("dwave_samplers", "simulated_annealing", QUADRATIC),
    "tabu": Peer("dwave_samplers", "tabu", QUADRATIC, dense=True),
    "sb": Peer("bifurcation", "bifurcate", ("maxcut",), copies=1, dense=True),
    "qqa": Peer("qqa_package", "anneal", (*QUADRATIC, "coloring"), copies=1, node_weights=False),
    "kamis": Peer("kamis", "online_mis", ("mis", "clique"), node_weights=False),
    "chils": Peer("kamis", "chils", ("mis", "clique")),
    "gcol": Peer("gcol_package", "tabucol", ("coloring",)),
    "kahip": Peer("kahip_package", "kaffpa", ("partition",)),
    "metis-10": Peer("metis", "ten_tries", ("partition",), copies=1, program="gpmetis"),
    "metis": Peer("metis", "whole_budget", ("partition",), program="gpmetis"),
}
