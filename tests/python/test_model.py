import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

import pqqa

RANDOM = np.random.default_rng(3)
C = -RANDOM.integers(1, 20, 8)
A = RANDOM.integers(1, 9, (3, 8))
LIMITS = A.sum(1) + 0.5


@pytest.mark.parametrize(
    "arguments",
    [
        {"integrality": 1, "constraints": LinearConstraint(A, ub=LIMITS)},
        {"integrality": 1, "bounds": (0, 1), "constraints": (A, -np.inf, LIMITS / 2)},
        {"integrality": [1, 0] * 4, "bounds": Bounds(-1, 3), "constraints": [(A, 0, LIMITS)]},
        {
            "integrality": 1,
            "constraints": [LinearConstraint(csr_array(A), 0, LIMITS), (A[0], 9, 9)],
        },
        {"integrality": [2, 3] * 4, "bounds": (2, 4), "constraints": (A.tolist(), 0, LIMITS)},
        {"constraints": ((A[:1], 0, 30), (A[1:], 0, 20))},
    ],
    ids=["integers", "bits", "mixed", "sparse", "semi-continuous", "real"],
)
def test_arrays_mean_what_they_mean_to_scipy(arguments):
    result = pqqa.model(C, steps=300, **arguments)
    assert result.feasible
    assert result.objective == pytest.approx(C @ result.solution)
    assert result.objective == pytest.approx(milp(C, **arguments).fun, rel=1e-5)


def test_a_file_answers_by_name_and_in_its_own_sense(tmp_path):
    path = tmp_path / "plan.lp"
    path.write_text("Maximize\n 3 a + 2 b + 1\nSubject To\n c: 2 a + b <= 5\nGeneral\n a b\nEnd\n")
    result = pqqa.model(path, initial={"a": 1, "b": 1}, steps=200)
    assert (result.objective, result.solution) == (11, {"a": 0, "b": 5})
    assert pqqa.model(path, maximize=False, steps=200).objective == 1


def test_an_impossible_model_lists_its_violations():
    result = pqqa.model([1, 1], integrality=1, bounds=(0, 1), constraints=([1, 1], 3, 9), steps=50)
    assert not result.feasible
    assert result.violations == [("row 0", 0, 3 - result.solution.sum())]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"bounds": (2, 1)}, ValueError, r"'x\[0\]' must be from 2 to 1"),
        ({"bounds": ([0, 0, 0], 1)}, ValueError, "one number or 2"),
        ({"integrality": 4}, ValueError, "only 0, 1, 2 and 3"),
        ({"integrality": 2}, ValueError, "finite bounds"),
        ({"constraints": (A, 0, 1)}, ValueError, "8 columns, but c has 2"),
        ({"constraints": ([1, np.nan], 0, 1)}, ValueError, "coefficient nan"),
        ({"constraints": 5}, TypeError, "LinearConstraint"),
    ],
)
def test_bad_input_names_its_cause(arguments, error, words):
    with pytest.raises(error, match=words):
        pqqa.model([1, 2], **arguments)
