"""Reads the benchmark files without pqqa's readers, so that a misreading there shows up."""

import gzip
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, groupby, product, takewhile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from bench.graph import Graph, Integers


def _graph(
    node_weights: ArrayLike,
    pairs: ArrayLike,
    edge_weights: Sequence[float] = (),
    names: tuple[str, ...] = (),
) -> Graph:
    """Drops self loops, and keeps the first of the edges that are listed twice."""
    ends = np.sort(np.asarray(pairs, dtype=np.int64).reshape(-1, 2), axis=1)
    _, kept = np.unique(ends[:, 0] << 32 | ends[:, 1], return_index=True)
    kept = kept[ends[kept, 0] != ends[kept, 1]]
    weights = np.asarray(edge_weights)[kept] if edge_weights else np.ones(len(kept))
    return Graph(ends[kept, 0], ends[kept, 1], weights, np.asarray(node_weights, float), names)


def _bytes(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def _rows(path: Path) -> list[list[str]]:
    return [line.split() for line in _bytes(path).decode("latin-1").splitlines() if line.strip()]


def _dimacs(path: Path) -> Graph:
    """The edges may be millions, so numpy reads them."""
    text, node_line = _bytes(path), rb"(?m)^n\s+(\d+)\s+(\S+)"
    head, _, edges = re.sub(node_line, b"", text).partition(b"\ne ")
    rows = [row for line in head.splitlines() if (row := line.split())]
    weights = np.ones(next(int(row[2]) for row in rows if row[0] == b"p"))
    for node, weight in re.findall(node_line, text):
        weights[int(node) - 1] = float(weight)
    # Its first "e" went with the head.
    count = edges.count(b"e") + 1 if edges else 0
    plain = not edges.translate(None, b"e0123456789 \t\r\n")
    ends = np.fromstring(edges.replace(b"e", b" ") if plain else b"", dtype=np.int64, sep=" ")
    if len(ends) != 2 * count:
        raise ValueError(f"{path}: expected only lines 'e FROM TO' from the first edge on")
    return _graph(weights, ends - 1)


def _dimacs_binary(path: Path) -> Graph:
    length, rest = _bytes(path).split(b"\n", 1)
    preamble, packed = rest[: int(length)], rest[int(length) :]
    nodes = next(int(line.split()[2]) for line in preamble.splitlines() if line.startswith(b"p"))
    bits = np.unpackbits(np.frombuffer(packed, dtype=np.uint8))
    pairs: list[tuple[int, int]] = []
    start = 0
    for node in range(nodes):
        pairs += [(node, int(other)) for other in np.flatnonzero(bits[start : start + node])]
        start += 8 * (node // 8 + 1)
    return _graph(np.ones(nodes), pairs)


def _gset(path: Path) -> Graph:
    header, *rows = _rows(path)
    pairs = [(int(row[0]) - 1, int(row[1]) - 1) for row in rows]
    return _graph(np.ones(int(header[0])), pairs, [float(row[2]) for row in rows])


def _unweighted_metis(path: Path) -> Graph:
    header, *lines = (
        line for line in _bytes(path).decode().splitlines() if not line.startswith("%")
    )
    if any(int(flags) for flags in header.split()[2:3]):
        raise ValueError(f"{path}: expected a METIS graph without weights")
    pairs = [(node, int(other) - 1) for node, line in enumerate(lines) for other in line.split()]
    return _graph(np.ones(int(header.split()[0])), pairs)


def _edge_list(path: Path) -> Graph:
    index: dict[str, int] = {}
    pairs = [
        [index.setdefault(name, len(index)) for name in row if name != "{}"] for row in _rows(path)
    ]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError(f"{path}: expected two names on each line")
    return _graph(np.ones(len(index)), pairs, names=tuple(index))


def read_clauses(path: Path) -> list[list[int]]:
    """A clause ends at its 0, not at the end of a line. SATLIB's files end at a '%'."""
    rows = takewhile(lambda row: row[0] != "%", _rows(path))
    literals = (int(word) for row in rows if row[0] not in ("c", "p") for word in row)
    return [list(clause) for is_clause, clause in groupby(literals, bool) if is_clause]


def _cnf(path: Path) -> Graph:
    """One node per literal in a clause, joined to its clause and to its negations."""
    nodes_of: dict[int, list[int]] = defaultdict(list)
    pairs: list[tuple[int, int]] = []
    nodes = 0
    for literals in read_clauses(path):
        pairs += combinations(range(nodes, nodes + len(literals)), 2)
        for literal in literals:
            nodes_of[literal].append(nodes)
            nodes += 1
    for literal, holders in nodes_of.items():
        pairs += product(holders, nodes_of.get(-literal, []))
    return _graph(np.ones(nodes), pairs)


_READERS = {
    ".clq": _dimacs,
    ".col": _dimacs,
    ".mis": _dimacs,
    ".wclq": _dimacs,
    ".mwvc": _dimacs,
    ".gph": _dimacs,
    ".b": _dimacs_binary,
    ".graph": _unweighted_metis,
    ".edges": _edge_list,
    ".cnf": _cnf,
}


@lru_cache(maxsize=32)
def read_graph(path: Path) -> Graph:
    """Goes by the extension. Max cut files have all kinds, and NetworkX ends each edge in {}."""
    is_networkx = _bytes(path).split(b"\n", 1)[0].rstrip().endswith(b"{}")
    extension = Path(path.name.removesuffix(".gz")).suffix
    return _READERS.get(extension, _edge_list if is_networkx else _gset)(path)


def read_solution(path: Path, graph: Graph) -> Integers:
    rows = _rows(path)
    if not graph.names:
        return np.array([int(row[0]) for row in rows])
    if len(rows[0]) == 1:  # The names are the numbers 1 to n.
        return np.array([int(rows[int(name) - 1][0]) for name in graph.names])
    label_of = {name: int(label) for name, label in rows}
    return np.array([label_of[name] for name in graph.names])
