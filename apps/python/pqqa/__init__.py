"""Combinatorial optimisation by parallel quasi-quantum annealing.

`maxcut`, `mis`, `clique`, `partition` and `coloring` solve graphs, `qubo` a quadratic function,
`model` a mathematical program, and `solve` an energy written in PyTorch. Each takes the keywords
of `Options` and returns a `Result`. `pqqa.dimod.PQQASampler` is a dimod sampler.
"""

import importlib
from typing import TYPE_CHECKING

from pqqa import _native
from pqqa._domains import (
    Domain,
    binary,
    blocks,
    categorical,
    integers,
    one_of,
    permutation,
    reals,
    spins,
)
from pqqa._energies import (
    Constraint,
    at_least,
    at_most,
    at_most_zero,
    equal_to,
    equal_to_zero,
    maximize,
    solve,
)
from pqqa._files import Reading
from pqqa._graph_solvers import clique, coloring, maxcut, mis, partition
from pqqa._model import model
from pqqa._native import Progress, Sample, Snapshot
from pqqa._options import Options
from pqqa._qubo import qubo
from pqqa._result import Candidate, Result, Violation

__version__ = _native.version
__all__ = [
    "Candidate",
    "Constraint",
    "Domain",
    "Options",
    "Progress",
    "Reading",
    "Result",
    "Sample",
    "Snapshot",
    "Violation",
    "at_least",
    "at_most",
    "at_most_zero",
    "binary",
    "blocks",
    "categorical",
    "clique",
    "coloring",
    "equal_to",
    "equal_to_zero",
    "integers",
    "maxcut",
    "maximize",
    "mis",
    "model",
    "one_of",
    "partition",
    "permutation",
    "qubo",
    "reals",
    "solve",
    "spins",
]

if TYPE_CHECKING:
    from pqqa import dimod as dimod
else:

    def __getattr__(name: str) -> object:
        """dimod is optional, and slow to import."""
        if name == "dimod":
            return importlib.import_module("pqqa.dimod")
        raise AttributeError(f"module 'pqqa' has no attribute '{name}'")
