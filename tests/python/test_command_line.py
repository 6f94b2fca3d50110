"""With one seed and step count, Python and the command line give the same solution."""

import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import pqqa

pytestmark = pytest.mark.skipif("PQQA_BIN_DIR" not in os.environ, reason="needs the solvers")
GRAPH = nx.gnp_random_graph(300, 0.1, seed=4)
BUDGET = {"seed": 7, "steps": 200, "threads": 2}


def command_line(problem, path, **flags):
    program = Path(os.environ["PQQA_BIN_DIR"], f"pqqa-{problem}")
    words = [f"--{name}={value}" for name, value in (BUDGET | flags).items()]
    run = subprocess.run([program, path, "--json", "--solutions=1", *words], stdout=subprocess.PIPE)
    return json.loads(run.stdout)["solutions"][0]["solution"]


@pytest.mark.parametrize(
    ("problem", "own"),
    [
        ("maxcut", {}),
        ("mis", {}),
        ("clique", {}),
        ("partition", {"parts": 3}),
        ("coloring", {"colors": 7}),
    ],
)
def test_graphs(problem, own, tmp_path):
    path = tmp_path / "graph.col"
    lines = [f"e {u + 1} {v + 1}\n" for u, v in GRAPH.edges]
    path.write_text(f"p edge {len(GRAPH)} {len(lines)}\n{''.join(lines)}")
    expected = command_line(problem, path, **own)
    for source, first in (GRAPH, 0), (nx.to_scipy_sparse_array(GRAPH), 0), (path, 1):
        found = getattr(pqqa, problem)(source, **own, **BUDGET).solution
        label = found.__contains__ if isinstance(found, set) else found.get
        assert [label(node + first) for node in GRAPH] == expected


def test_qubo(tmp_path):
    matrix = np.random.default_rng(5).integers(-50, 51, (400, 400))
    np.savetxt(tmp_path / "q.txt", matrix, "%d")
    expected = command_line("qubo", tmp_path / "q.txt", format="matrix", steps=20)
    assert pqqa.qubo(matrix, **BUDGET | {"steps": 20}).solution.tolist() == expected
