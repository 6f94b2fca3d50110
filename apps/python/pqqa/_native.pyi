from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Indices: TypeAlias = NDArray[np.int32]
_Reals: TypeAlias = NDArray[np.float64]

version: str

class Progress:
    """What a callback sees of a run."""

    step: int
    """Steps taken so far, over all anneals."""
    fraction: float
    """Of the whole run's steps or time, from 0 to 1."""
    gamma: float
    seconds: float
    objective: float | None
    """The best so far, once there is one."""

class Snapshot:
    """The replicas at one point of an anneal."""

    anneal: int
    progress: float
    gamma: float
    entropy: float
    diversity: float
    moving: float
    histogram: list[float]

class Sample:
    """One point of a run's trace."""

    step: int
    seconds: float
    best: float
    mean: float
    spread: float
    state: Snapshot | None
    """None between anneals."""

class Task:
    names: list[str]
    def run(
        self,
        problem: str,
        instance: str,
        keywords: dict[str, Any],
        initial: _Reals | None,
        spent: float,
        wants_page: bool,
    ) -> dict[str, Any]: ...

class Graph:
    @property
    def nodes(self) -> int: ...
    def with_node_weights(self, weights: _Reals, /) -> Graph: ...

def graph(nodes: int, tails: _Indices, heads: _Indices, weights: _Reals | None) -> Graph: ...
def read_graph(
    contents: bytes,
    name: str,
    keywords: Mapping[str, Any],
    uses_edge_weights: bool,
    uses_node_weights: bool,
    /,
) -> tuple[Graph, list[str], list[str]]: ...
def read_qubos(
    contents: bytes, name: str, keywords: Mapping[str, Any], format: str, pairs: str, ising: bool, /
) -> tuple[list[tuple[Graph, _Reals, bool, float, list[str]]], list[str]]: ...
def maxcut(graph: Graph, /) -> Task: ...
def mis(graph: Graph, /) -> Task: ...
def clique(graph: Graph, /) -> Task: ...
def partition(graph: Graph, parts: int, imbalance: float, /) -> Task: ...
def coloring(graph: Graph, colors: int, /) -> Task: ...
def fewest_colors(graph: Graph, /) -> Task: ...
def qubo(
    couplings: Graph, linear: _Reals, spins: bool, offset: float, maximize: bool, /
) -> Task: ...
def reducible_qubo(couplings: Graph, linear: _Reals, spins: bool, offset: float, /) -> Task: ...

class Model:
    constant: float
    maximize: bool
    def add_variables(
        self, names: Sequence[str], lows: _Reals, highs: _Reals, are_integers: NDArray[np.bool_], /
    ) -> None: ...
    def add_rows(self, names: Sequence[str], lows: _Reals, highs: _Reals, /) -> None: ...
    def add_terms(
        self, rows: _Indices, firsts: _Indices, seconds: _Indices, weights: _Reals, /
    ) -> None: ...
    def variables(self) -> tuple[list[str], _Reals, _Reals]: ...
    def into_task(self) -> Task: ...

def read_model(
    contents: bytes, name: str, keywords: Mapping[str, Any], format: str, /
) -> tuple[Model, list[str]]: ...

class Domain:
    def blocks(self) -> list[tuple[str, str, int, int, float, float, list[float], int, int]]: ...

def binary(variables: int, /) -> Domain: ...
def spins(variables: int, /) -> Domain: ...
def one_of(variables: int, values: Sequence[float], /) -> Domain: ...
def integers(variables: int, low: int, high: int, /) -> Domain: ...
def reals(variables: int, low: float, high: float, /) -> Domain: ...
def categorical(variables: int, categories: int, /) -> Domain: ...
def permutation(size: int, /) -> Domain: ...
def blocks(named: Sequence[tuple[str, Domain]], /) -> Domain: ...
def energy(
    domain: Domain, functions: object, constraints: list[Any], maximizes: bool, /
) -> Task: ...
