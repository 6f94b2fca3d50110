import gzip

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import pqqa
from brute_force import best_cut, side, subsets, weighted_graph

GRAPH = weighted_graph()
NUMBERED = nx.convert_node_labels_to_integers(GRAPH)
MATRIX = nx.to_numpy_array(NUMBERED)
TRIPLES = list(NUMBERED.edges(data="weight"))


def weight_of(nodes):
    return sum(GRAPH.nodes[node]["weight"] for node in nodes)


def test_maxcut_answers_in_the_graphs_labels():
    result = pqqa.maxcut(GRAPH)
    assert result.solution.keys() == set(GRAPH)
    assert result.objective == nx.cut_size(GRAPH, side(result.solution), weight="weight")
    assert result.objective == best_cut(GRAPH)
    assert pqqa.maxcut(GRAPH, weight=None).objective == best_cut(GRAPH, None)


def test_mis_is_the_heaviest_independent_set():
    independent = [nodes for nodes in subsets(GRAPH) if not GRAPH.subgraph(nodes).edges]
    result = pqqa.mis(GRAPH)
    assert result.solution in independent
    assert result.objective == weight_of(result.solution) == max(map(weight_of, independent))
    assert pqqa.mis(GRAPH, node_weight=None).objective == max(map(len, independent))


def test_clique_is_the_heaviest_clique():
    result = pqqa.clique(GRAPH)
    assert nx.density(GRAPH.subgraph(result.solution)) == 1
    assert result.objective == weight_of(result.solution) == nx.max_weight_clique(GRAPH)[1]


@pytest.mark.parametrize("weights", [{"a": 1, "b": 5, "c": 1}, [1, 5, 1], np.array([1, 5, 1])])
def test_node_weights_may_be_given_apart(weights):
    assert pqqa.mis([("a", "b"), ("b", "c")], node_weight=weights).solution == {"b"}


def test_partition_is_the_best_bisection():
    result = pqqa.partition(GRAPH, 2, imbalance=0, weight=None, node_weight=None)
    best = min(nx.cut_size(GRAPH, half) for half in subsets(GRAPH) if len(half) == 5)
    assert len(side(result.solution)) == result.metrics["largest_part"] == 5
    assert result.objective == nx.cut_size(GRAPH, side(result.solution)) == best


def test_coloring_with_and_without_a_number_of_colors():
    petersen = nx.petersen_graph()
    fewest = pqqa.coloring(petersen, steps=2000)
    assert fewest.objective == len(set(fewest.solution.values())) == 3
    assert all(fewest[u] != fewest[v] for u, v in petersen.edges)
    too_few = pqqa.coloring(petersen, 2, steps=2000)
    assert (too_few.feasible, too_few.objective) == (False, 15 - best_cut(petersen))


@pytest.mark.parametrize(
    "source",
    [
        MATRIX,
        np.triu(MATRIX),
        np.asfortranarray(np.tril(MATRIX)).astype(np.int8),
        scipy.sparse.csc_matrix(MATRIX),
        scipy.sparse.coo_array(np.triu(MATRIX)),
        TRIPLES,
        np.array(TRIPLES),
        np.array(TRIPLES, dtype=float),
        NUMBERED.edges(data=True),
        {(u, v): weight for u, v, weight in TRIPLES},
        nx.DiGraph([(v, u, {"weight": weight}) for u, v, weight in TRIPLES]),
        nx.MultiGraph([(u, v, {"weight": weight / 2}) for u, v, weight in TRIPLES * 2]),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_form_is_the_same_graph(source):
    result = pqqa.maxcut(source)
    cut = nx.cut_size(NUMBERED, side(result.solution), weight="weight")
    assert result.objective == cut == best_cut(NUMBERED)


def test_an_unweighted_pair_counts_once():
    assert pqqa.maxcut([(0, 1), (1, 0), (0, 1)]).objective == 1
    assert pqqa.coloring(nx.MultiGraph([(0, 1), (0, 1)]), 1).objective == 1


def test_files_give_their_own_labels(tmp_path):
    numbered, named, from_zero = tmp_path / "a.col", tmp_path / "b.csv.gz", tmp_path / "c.edges"
    numbered.write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    named.write_bytes(gzip.compress("von;zu;km\nKöln;Bonn;2,5\nBonn;Ulm;4\n".encode()))
    from_zero.write_text("0 10\n10 20\n")
    assert pqqa.mis(numbered).solution == {1, 3}
    assert pqqa.mis(str(from_zero)).solution == {0, 20}
    roads = pqqa.maxcut(named, weight="km", reading={"source_column": "von", "target_column": 2})
    assert roads.objective == 6.5
    assert roads["Köln"] == roads["Ulm"] != roads["Bonn"]


def test_what_is_dropped_is_a_warning_at_the_callers_line(tmp_path):
    path = tmp_path / "loop.col"
    path.write_text("p edge 2 2\ne 1 2\ne 2 2\n")
    for source in path, [(1, 2), (2, 2)]:
        with pytest.warns(UserWarning, match="self loop.* at node 2") as caught:
            assert pqqa.maxcut(source).objective == 1
        assert caught[0].filename == __file__


def test_graphs_without_edges():
    assert pqqa.maxcut([]).solution == {}
    assert pqqa.mis(nx.empty_graph("abc")).solution == set("abc")


def test_an_initial_solution_is_kept_where_no_step_is_taken():
    graph = nx.relabel_nodes(nx.random_regular_graph(8, 200, seed=2), str)
    idle = {"steps": 0, "polish": False, "reduce": False}
    for solver in pqqa.maxcut, pqqa.mis:
        good = solver(graph, steps=3000)
        assert solver(graph, **idle).objective < good.objective
        assert solver(graph, initial=good.solution, **idle).solution == good.solution


@pytest.mark.parametrize(
    ("source", "keywords", "error", "words"),
    [
        (np.arange(16).reshape(4, 4), {}, ValueError, "symmetric or triangular"),
        (np.ones((4, 5)), {}, ValueError, "must be square"),
        (np.ones(4), {}, ValueError, "two axes"),
        (np.eye(4) * 1j, {}, TypeError, "real numbers"),
        (np.array([[0, 1.5]]), {}, ValueError, "whole numbers"),
        ([("a", "b", float("nan"))], {}, ValueError, r"\('a', 'b'\) has the weight nan"),
        ([(0, 1, "heavy")], {}, TypeError, "weights must be real numbers"),
        (["ab"], {}, TypeError, "an edge must be"),
        ({0: [1]}, {}, TypeError, "must be pairs"),
        (7, {}, TypeError, "a graph must be"),
        ("no such file", {}, FileNotFoundError, "no such file"),
        ([(0, 1)], {"reading": {"format": "gset"}}, TypeError, "only to a file"),
        ([(0, 1)], {"initial": {0: 1}}, ValueError, "no value for 1"),
        ([(0, 1)], {"initial": [0, 2]}, ValueError, "from 0 to 1"),
        ([(0, 1)], {"initial": [0, 0.5]}, ValueError, "whole numbers"),
    ],
)
def test_bad_input_names_its_cause(source, keywords, error, words):
    with pytest.raises(error, match=words):
        pqqa.maxcut(source, **keywords)


def test_a_bad_file_names_its_line_and_keywords_instead_of_flags(tmp_path):
    path = tmp_path / "bad.col"
    path.write_text("p edge 3 2\ne 1 2\ne 2 9\n")
    with pytest.raises(ValueError, match=r"bad\.col:3"):
        pqqa.mis(path)
    path.write_text("a b 1\na b 2\nb c 1\n")
    with pytest.warns(UserWarning, match="; repeated_edges picks"):
        assert pqqa.maxcut(path, reading={"format": "edgelist"}).objective == 4
