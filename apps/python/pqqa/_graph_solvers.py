"""The ready solvers for graphs."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from pqqa import _native
from pqqa._arrays import as_labels, in_order
from pqqa._call import Call
from pqqa._files import Reading
from pqqa._graphs import LabelledGraph, convert
from pqqa._options import Options
from pqqa._result import Result

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    NodeWeight = str | Mapping[Any, float] | ArrayLike | None
    Assignment = Mapping[Any, int] | ArrayLike | None


def _find_set(
    call: Call, task: _native.Task, graph: LabelledGraph, initial: Iterable[Any] | None
) -> Result[set[Any]]:
    start = None
    if initial is not None:
        members = set(initial)
        if strangers := members.difference(graph.labels):
            raise ValueError(f"initial has {strangers.pop()!r}, which is not a node")
        start = np.fromiter(map(members.__contains__, graph.labels), np.float64)

    def decode(labels: Any) -> set[Any]:
        return set(compress(graph.labels, labels.tolist()))

    return call.run(task, graph.name, decode, start, graph.labels)


def _find_assignment(
    call: Call, task: _native.Task, graph: LabelledGraph, initial: Assignment
) -> Result[dict[Any, int]]:
    start = None
    if initial is not None:
        start = as_labels(in_order(initial, graph.labels, "initial"), "initial")

    def decode(labels: Any) -> dict[Any, int]:
        return dict(zip(graph.labels, labels.tolist(), strict=True))

    return call.run(task, graph.name, decode, start, graph.labels)


def maxcut(
    graph: Any,
    *,
    weight: str | None = "weight",
    initial: Assignment = None,
    reading: Reading | None = None,
    **options: Unpack[Options],
) -> Result[dict[Any, int]]:
    """Splits the nodes into two sides with much edge weight between them.

    The solution gives each node's side, 0 or 1, and the objective is the weight of the cut.

    graph: a NetworkX graph, a SciPy or NumPy adjacency matrix, edges (u, v) or (u, v, weight) as a
        list or an array, or the path of a file.
    weight: the edges' attribute, 1 where it is missing. None counts every edge alike.
    initial: a solution to start from. The result is never worse.
    reading: what a file leaves open; see `Reading`.
    options: see `Options`.
    """
    call = Call("maxcut", options)
    given = convert(graph, reading, uses_edge_weights=True, weight=weight)
    return _find_assignment(call, _native.maxcut(given.graph), given, initial)


def mis(
    graph: Any,
    *,
    node_weight: NodeWeight = "weight",
    initial: Iterable[Any] | None = None,
    reading: Reading | None = None,
    **options: Unpack[Options],
) -> Result[set[Any]]:
    """Finds a heavy set of nodes of which no two are adjacent. The objective is its weight.

    node_weight: the nodes' attribute, 1 where it is missing; or a dict or an array of weights; or
        None to count nodes.

    The other arguments are those of `maxcut`.
    """
    call = Call("mis", options)
    given = convert(graph, reading, node_weight=node_weight)
    return _find_set(call, _native.mis(given.graph), given, initial)


def clique(
    graph: Any,
    *,
    node_weight: NodeWeight = "weight",
    initial: Iterable[Any] | None = None,
    reading: Reading | None = None,
    **options: Unpack[Options],
) -> Result[set[Any]]:
    """Finds a heavy set of nodes of which every two are adjacent. The objective is its weight.

    The arguments are those of `mis`.
    """
    call = Call("clique", options)
    given = convert(graph, reading, node_weight=node_weight)
    return _find_set(call, _native.clique(given.graph), given, initial)


def partition(
    graph: Any,
    parts: int = 2,
    *,
    imbalance: float = 0.03,
    weight: str | None = "weight",
    node_weight: NodeWeight = "weight",
    initial: Assignment = None,
    reading: Reading | None = None,
    **options: Unpack[Options],
) -> Result[dict[Any, int]]:
    """Splits the nodes into even parts with little edge weight between them.

    The solution gives each node's part, from 0, and the objective is the weight of the cut. No part
    is empty, or outweighs (1 + imbalance) * ceil(total weight / parts).

    The other arguments are those of `maxcut` and `mis`.
    """
    call = Call("partition", options)
    given = convert(graph, reading, uses_edge_weights=True, weight=weight, node_weight=node_weight)
    task = _native.partition(given.graph, operator.index(parts), float(imbalance))
    return _find_assignment(call, task, given, initial)


def coloring(
    graph: Any,
    colors: int | None = None,
    *,
    initial: Assignment = None,
    reading: Reading | None = None,
    **options: Unpack[Options],
) -> Result[dict[Any, int]]:
    """Colours the nodes so that adjacent ones differ. The solution gives each a colour from 0.

    With `colors`, the objective is the number of edges in conflict, and only 0 is feasible. Without
    it there are none, and the objective is the number of colours.

    The other arguments are those of `maxcut`.
    """
    call = Call("coloring", options)
    given = convert(graph, reading)
    if colors is None:
        task = _native.fewest_colors(given.graph)
    else:
        task = _native.coloring(given.graph, operator.index(colors))
    return _find_assignment(call, task, given, initial)
