"""Graphs of all kinds as the library's, with the labels of their nodes."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pqqa import _files, _native
from pqqa._arrays import (
    Indices,
    Reals,
    as_indices,
    as_labels,
    as_reals,
    in_order,
    is_sparse,
    number_pairs,
    require_pairs,
    square_entries_of,
)
from pqqa._messages import warn


@dataclass(frozen=True)
class LabelledGraph:
    name: str
    graph: _native.Graph
    labels: Sequence[Hashable]


def _build(
    name: str, labels: Sequence[Hashable], tails: Indices, heads: Indices, weights: Reals | None
) -> LabelledGraph:
    loops = tails[tails == heads]
    if len(loops) > 0:
        warn(f"dropped the self loops, {len(loops)} in all, such as at node {labels[loops[0]]!r}")
    if weights is not None and not np.isfinite(weights).all():
        bad = np.isfinite(weights).argmin()
        edge = labels[tails[bad]], labels[heads[bad]]
        raise ValueError(f"edge {edge!r} has the weight {weights[bad]}, which is not finite")
    return LabelledGraph(name, _native.graph(len(labels), tails, heads, weights), labels)


def _from_networkx(graph: Any, weight: str | None, uses_weights: bool) -> LabelledGraph:
    edges = list(graph.edges(data=weight, default=1) if weight is not None else graph.edges())
    weights = None
    if uses_weights:
        given = [edge[2] for edge in edges] if weight is not None else np.ones(len(edges))
        weights = as_reals(given, "the edges' weights")
    return _build(str(graph.name or "a graph"), *number_pairs(edges, graph), weights)


def _from_matrix(matrix: Any, is_weighted: bool) -> LabelledGraph:
    (nodes, _), rows, columns, values = square_entries_of(matrix, "an adjacency matrix")
    above, below = rows < columns, rows > columns
    if above.any() and below.any():
        mirrored = np.flatnonzero(below)[np.argsort(columns[below], kind="stable")]
        if not (
            np.array_equal(rows[above], columns[mirrored])
            and np.array_equal(columns[above], rows[mirrored])
            and np.allclose(values[above], values[mirrored], atol=0, equal_nan=True)
        ):
            raise ValueError(
                "an adjacency matrix must be symmetric or triangular: pass A + A.T for a directed "
                "graph, and a list for a square array of edges"
            )
        rows, columns, values = rows[~below], columns[~below], values[~below]
    labels = matrix.columns.tolist() if hasattr(matrix, "columns") else range(nodes)
    return _build("a matrix", labels, rows, columns, values if is_weighted else None)


def _from_edge_array(edges: Any, is_weighted: bool) -> LabelledGraph:
    ends = edges[:, :2]
    if ends.dtype.kind == "f":
        ends = as_labels(ends, "the first two columns of an array of edges").astype(np.int64)
    labels, numbers = np.unique(ends, return_inverse=True)
    tails, heads = map(as_indices, numbers.reshape(-1, 2).T)
    has_weights = is_weighted and edges.shape[1] == 3
    weights = as_reals(edges[:, 2], "the edges' weights") if has_weights else None
    return _build("an edge list", labels.tolist(), tails, heads, weights)


def _from_edges(given: Iterable[Any], weight: str | None) -> LabelledGraph:
    edges = list(given)
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise TypeError(f"an edge must be (u, v) or (u, v, weight), not {edge!r}")
    weights = None
    if weight is not None and any(len(edge) == 3 for edge in edges):
        thirds = (edge[2] if len(edge) == 3 else 1 for edge in edges)
        numbers = [third.get(weight, 1) if isinstance(third, dict) else third for third in thirds]
        weights = as_reals(numbers, "the edges' weights")
    return _build("an edge list", *number_pairs(edges), weights)


def _from_array(source: Any, weight: str | None) -> LabelledGraph:
    array = np.asarray(source)
    if array.ndim != 2 or array.shape[0] == array.shape[1] or array.shape[1] not in (2, 3):
        return _from_matrix(source, weight is not None)
    if array.dtype.kind in "iuf":
        return _from_edge_array(array, weight is not None)
    return _from_edges(array.tolist(), weight)


def _from_file(
    path: Any, reading: _files.Reading, weight: str | None, uses_node_weights: bool
) -> LabelledGraph:
    column = {} if weight in (None, "weight") else {"weight_column": weight}
    graph, names = _files.read(
        _native.read_graph, path, {**column, **reading}, weight is not None, uses_node_weights
    )
    return LabelledGraph(_files.name_of(path), graph, _files.labels_of(names, graph.nodes))


def _is_networkx(source: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(source, networkx.Graph)


def convert(
    source: Any,
    reading: _files.Reading | None,
    *,
    uses_edge_weights: bool = False,
    weight: str | None = None,
    node_weight: Any = None,
) -> LabelledGraph:
    if _files.is_file(source, reading):
        converted = _from_file(source, reading or {}, weight, isinstance(node_weight, str))
    elif _is_networkx(source):
        converted = _from_networkx(source, weight, uses_edge_weights)
        if isinstance(node_weight, str):
            node_weight = [value for _, value in source.nodes(data=node_weight, default=1)]
    elif is_sparse(source):
        converted = _from_matrix(source, weight is not None)
    elif hasattr(source, "__array__"):
        converted = _from_array(source, weight)
    elif isinstance(source, Mapping):
        require_pairs(source, "a dict of edges")
        converted = _from_edges(((*pair, value) for pair, value in source.items()), weight)
    elif isinstance(source, Iterable):
        converted = _from_edges(source, weight)
    else:
        raise TypeError(
            "a graph must be a NetworkX graph, a matrix, an edge list or a path, not of type "
            + type(source).__name__
        )
    if node_weight is None or isinstance(node_weight, str):
        return converted
    weights = in_order(node_weight, converted.labels, "node_weight")
    return replace(converted, graph=converted.graph.with_node_weights(weights))
