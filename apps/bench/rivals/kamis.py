"""KaMIS's OnlineMIS and CHILS, through chszlablib. ReduMIS overruns short limits."""

import chszlablib
import numpy as np

from bench.graph import Integers
from bench.rivals.budget import Attempt, timed
from bench.task import Task

UNLIMITED_ITERATIONS = 2**31 - 1  # so that only the clock ends the local search
HEAVIEST_WEIGHT = 10**9  # CHILS takes whole weights, so fractions are scaled up to this


def _labels(task: Task, members: Integers) -> Integers:
    labels = np.zeros(task.graph.nodes, dtype=np.int64)
    labels[members] = 1
    return labels


def online_mis(task: Task, seed: int, budget: float) -> Attempt:
    graph = chszlablib.Graph.from_csr(*task.graph.compressed_rows())

    def solve() -> Integers:
        result = chszlablib.IndependenceProblems.online_mis(
            graph, time_limit=budget, seed=seed, ils_iterations=UNLIMITED_ITERATIONS
        )
        return _labels(task, result.vertices)

    return timed(solve)


def chils(task: Task, seed: int, budget: float) -> Attempt:
    weights = task.graph.node_weights
    if np.any(weights != np.round(weights)):
        weights = np.round(weights * HEAVIEST_WEIGHT / weights.max())
    graph = chszlablib.Graph.from_csr(
        *task.graph.compressed_rows(), node_weights=weights.astype(np.int64)
    )

    def solve() -> Integers:
        result = chszlablib.IndependenceProblems.chils(
            graph, time_limit=budget, num_concurrent=1, seed=seed
        )
        return _labels(task, result.vertices)

    return timed(solve)
