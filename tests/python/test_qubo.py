import numpy as np
import pytest
import scipy.sparse

import pqqa
from brute_force import grid

Q = np.random.default_rng(1).integers(-9, 10, (10, 10))


def value(x, ising=False):
    diagonal = np.diag(Q) if ising else np.zeros(10)
    return ((x @ (Q - np.diag(diagonal))) * x).sum(-1) + x @ diagonal + 0.5


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, np.ndarray.tolist])
@pytest.mark.parametrize("ising", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
def test_a_matrix_reaches_the_optimum(form, ising, maximize):
    result = pqqa.qubo(form(Q), ising=ising, maximize=maximize, offset=0.5, steps=500)
    everything = value(grid(*[(-1 if ising else 0, 1)] * 10), ising)
    assert result.objective == value(result.solution, ising)
    assert result.objective == (everything.max() if maximize else everything.min())


def test_a_dict_answers_in_its_labels():
    terms = {(("x", i), ("x", j)): Q[i, j] for i in range(10) for j in range(10)}
    result = pqqa.qubo(terms, offset=0.5)
    x = np.array([result["x", i] for i in range(10)])
    assert result.objective == value(x) == value(grid(*[(0, 1)] * 10)).min()


def test_several_solutions_are_distinct_and_scored():
    result = pqqa.qubo(Q, offset=0.5, solutions=3, min_distance=2)
    first, second, *_ = result.solutions
    assert (first.solution != second.solution).sum() >= 2
    assert first.objective == result.objective <= second.objective == value(second.solution)


def test_initial_spins_are_the_start():
    best = pqqa.qubo(Q, ising=True).solution
    kept = pqqa.qubo(Q, ising=True, initial=best, steps=0, polish=False, replicas=1)
    assert kept.solution.tolist() == best.tolist()


def test_a_file_with_several_problems_needs_one_named(tmp_path):
    path = tmp_path / "two.txt"
    path.write_text("2\n2 2\n1 1 -3\n1 2 5\n2 2\n2 2 -4\n1 2 5\n")
    with pytest.raises(ValueError, match="from 1 to 2"):
        pqqa.qubo(path, reading={"format": "sparse"})
    result = pqqa.qubo(path, reading={"format": "sparse", "problem": 2})
    assert (result.objective, result.solution) == (-4, {1: 0, 2: 1})


@pytest.mark.parametrize(
    ("coefficients", "keywords", "error", "words"),
    [
        (np.ones((2, 3)), {}, ValueError, "must be square"),
        ([[np.inf]], {}, ValueError, "finite"),
        (Q * 1e300, {}, ValueError, "too large"),
        ([[1]], {"offset": np.nan}, ValueError, "offset must be finite"),
        ({"a": 1}, {}, TypeError, "must be pairs"),
        ([[1]], {"initial": [0], "ising": True}, ValueError, "only -1 and 1"),
    ],
)
def test_bad_input_names_its_cause(coefficients, keywords, error, words):
    with pytest.raises(error, match=words):
        pqqa.qubo(coefficients, **keywords)
