"""Small instances, and their optima by trying everything."""

import itertools
import random

import networkx as nx
import numpy as np


def weighted_graph(nodes=10, seed=1):
    """With labels of mixed kinds, which cannot even be sorted."""
    graph = nx.gnp_random_graph(nodes, 0.45, seed=seed)
    weights = random.Random(seed)
    for _, data in graph.nodes(data=True):
        data["weight"] = weights.randint(1, 9)
    for *_, data in graph.edges(data=True):
        data["weight"] = weights.randint(-3, 9)
    return nx.relabel_nodes(graph, lambda node: [f"n{node}", (node, "pair"), -node][node % 3])


def subsets(items):
    items = list(items)
    for size in range(len(items) + 1):
        yield from map(set, itertools.combinations(items, size))


def side(solution, label=1):
    return {node for node, own in solution.items() if own == label}


def best_cut(graph, weight="weight"):
    return max(nx.cut_size(graph, part, weight=weight) for part in subsets(graph))


def grid(*choices):
    """Every combination, one in each row."""
    return np.array(list(itertools.product(*choices)), dtype=float)
