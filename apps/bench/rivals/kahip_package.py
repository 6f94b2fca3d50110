"""KaHIP's kaffpa, on unweighted graphs."""

import time

import kahip
import numpy as np

from bench.graph import Integers
from bench.rivals.budget import Attempt
from bench.task import IMBALANCE, Task

STRONG, STRONG_SOCIAL = 2, 5


def kaffpa(task: Task, seed: int, budget: float) -> Attempt:
    """Repeats one of its two strongest modes, by the seed, while another run would fit."""
    offsets, neighbors = (array.tolist() for array in task.graph.compressed_rows())
    graph = ([1] * task.graph.nodes, offsets, [1] * len(neighbors), neighbors)
    mode = STRONG if seed % 2 == 0 else STRONG_SOCIAL
    answers: list[Integers] = []
    spent = 0.0
    while not answers or spent + spent / len(answers) < budget:
        start = time.perf_counter()
        run_seed = 1000 * seed + len(answers)
        _, parts = kahip.kaffpa(*graph, task.values, float(IMBALANCE), True, run_seed, mode)
        answers.append(np.array(parts))
        spent += time.perf_counter() - start
    return Attempt(max(answers, key=task.merit), spent)
