"""The benchmarks' own readers, on files that are small enough to read by eye."""

import gzip
import math
import tempfile
import unittest
from pathlib import Path

import numpy as np

from bench.cases import listed_cases
from bench.models import rescore
from bench.read import read_graph, read_solution


class FileTest(unittest.TestCase):
    def file(self, name, contents):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        path = Path(scratch.name) / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path


def edges_of(graph):
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


class Folders(FileTest):
    def test_files_count_with_or_without_a_table(self):
        data = self.file("unrelated", "").parent
        for name in ("maxcut/a.txt", "partition/b.graph.gz", "other/c.col"):
            (data / name).parent.mkdir()
            (data / name).touch()

        def found():
            return {(c.name, c.family, c.values, c.best_known) for c in listed_cases(data, 4)}

        self.assertEqual(found(), {("a", "maxcut", 2, None), ("b_k4", "partition", 4, None)})
        rows = ["maxcut/a.txt,maxcut,,9", "other/c.col,coloring,5,0", "mis/gone.mis,mis,,3"]
        (data / "instances.csv").write_text("\n".join(["file,problem,k,best_known", *rows]))
        listed = {("a", "maxcut", 2, 9), ("c_coloring", "coloring", 5, 0)}
        self.assertEqual(found(), {*listed, ("b_k4", "partition", 4, None)})


class Graphs(FileTest):
    def test_each_format_gives_the_same_path_and_lone_node(self):
        for name, contents in {
            "g.clq": "c five edges\np edge 4 4\ne 1 2\ne 3 2\ne 2 1\ne 4 4\n",
            "g.col": "p edge 4 2\r\ne 2 3\r\ne 1 2",
            "g.b": b"11\np edge 4 2\n" + bytes([0, 0b1000_0000, 0b0100_0000, 0]),
            "g.graph": "% a comment\n4 2 0\n2\n1 3\n2\n\n",
            "g.txt": "4 2\n1 2 1\n3 2 1\n",
            "g.graph.gz": gzip.compress(b"4 2\n2\n1 3\n2\n\n"),
            "networkx.txt": "a b {}\nb c {}\nd d {}\n",
        }.items():
            with self.subTest(name):
                graph = read_graph(self.file(name, contents))
                self.assertEqual(edges_of(graph), [(0, 1), (1, 2)])
                self.assertEqual(graph.node_weights.tolist(), [1] * 4)
                self.assertEqual(graph.edge_weights.tolist(), [1] * 2)

    def test_binary_rows_grow_by_a_byte_after_eight_nodes(self):
        rows = bytes(8) + bytes([0b0000_0001, 0]) + bytes([0, 0b1000_0000])
        graph = read_graph(self.file("g.b", b"12\np edge 10 2\n" + rows))
        self.assertEqual(edges_of(graph), [(7, 8), (8, 9)])

    def test_weights_stay_with_their_nodes_and_edges(self):
        nodes = read_graph(self.file("g.clq", "p edge 3 1\nn 3 7\ne 1 2\nn 1 2.5\n"))
        self.assertEqual(nodes.node_weights.tolist(), [2.5, 1, 7])
        edges = read_graph(self.file("g.txt", "3 2\n3 2 -4\n1 2 0.5\n"))
        self.assertEqual(edges.edge_weights.tolist(), [0.5, -4])

    def test_a_solution_of_numbered_names_is_in_their_order(self):
        graph = read_graph(self.file("g.edges", "3 1\n1 2\n"))
        self.assertEqual(read_solution(self.file("s", "7\n8\n9\n"), graph).tolist(), [9, 7, 8])

    def test_what_a_reader_would_misread_is_refused(self):
        for name, contents in {
            "edge_weights.clq": "p edge 3 2\ne 1 2 3\ne 2 3 1\n",
            "weighted.edges": "a b 2\n",
            "weighted.graph": "2 1 10\n2 2\n1 1\n",
        }.items():
            with self.subTest(name), self.assertRaisesRegex(ValueError, name):
                read_graph(self.file(name, contents))

    def test_a_formula_joins_the_literals_of_a_clause_and_opposite_ones(self):
        for clauses in ("1 -2 0\n2 1 0\n%\n0\n", "1\n-2 0 2 1\n0\n"):
            graph = read_graph(self.file("g.cnf", f"c text\np cnf 2 2\n{clauses}"))
            self.assertEqual((graph.nodes, edges_of(graph)), (4, [(0, 1), (1, 2), (2, 3)]))

    def test_a_solution_goes_by_name_where_the_nodes_have_names(self):
        named = read_graph(self.file("g.edges", "70 5\n5 x\n"))
        self.assertEqual((named.names, edges_of(named)), (("70", "5", "x"), [(0, 1), (1, 2)]))
        solution = self.file("s", "x 2\n70 0\n5 1\n")
        self.assertEqual(read_solution(solution, named).tolist(), [0, 1, 2])
        numbered = read_graph(self.file("g.txt", "2 1\n1 2 1\n"))
        self.assertEqual(read_solution(self.file("s", "1\n0\n"), numbered).tolist(), [1, 0])

    def test_the_complement_and_the_compressed_rows(self):
        graph = read_graph(self.file("g.txt", "4 3\n1 2 1\n2 3 1\n2 4 1\n"))
        self.assertEqual(edges_of(graph.complement()), [(0, 2), (0, 3), (2, 3)])
        offsets, neighbours = graph.compressed_rows()
        self.assertEqual(offsets.tolist(), [0, 1, 4, 5, 6])
        self.assertEqual(neighbours.tolist(), [1, 0, 2, 3, 1, 1])


class Models(FileTest):
    def score(self, program, name, contents, labels, part=0):
        return rescore(program, self.file(name, contents), part, np.array(labels))

    def test_a_pair_counts_twice_in_a_sparse_qubo_and_once_in_qbsolvs(self):
        sparse = "3 4\n1 1 -1\n1 2 10\n2 3 100\n2 2 3\n"
        self.assertEqual(self.score("qubo", "q.sparse", sparse, [1, 1, 0]), -1 + 20 + 3)
        qbsolv = "c text\np qubo 0 3 2 2\n0 0 -1\n1 1 3\n0 1 10\n1 2 100\n"
        self.assertEqual(self.score("qubo", "q.qubo", qbsolv, [1, 1, 0]), -1 + 10 + 3)

    def test_broken_clauses_are_counted(self):
        formula = "p cnf 2 4\n1 2 0\n-1 0\n-1\n2 0 -2 0\n%\n0\n"
        self.assertEqual(self.score("maxsat", "f.cnf", formula, [1, 0]), 2)

    def test_each_knapsack_of_a_file_has_its_own_profits_and_limits(self):
        both = "2\n2 1 0\n5 6\n1 1\n1\n3 2 0\n1 20 300\n1 1 1\n4 1 2\n2 5\n"
        self.assertEqual(self.score("knapsack", "k", both, [0, 1], part=1), 6)
        self.assertEqual(self.score("knapsack", "k", both, [1, 1, 0], part=2), 21)
        self.assertTrue(math.isnan(self.score("knapsack", "k", both, [1, 0, 1], part=2)))

    def test_a_tour_is_closed_and_each_leg_rounded(self):
        cities = "DIMENSION: 4\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 2\nEOF\n"
        self.assertEqual(self.score("tsp", "c.tsp", cities, [0, 1, 2, 3]), 3 + 4 + 4 + 2)
        self.assertEqual(self.score("tsp", "c.tsp", cities, [0, 2, 1, 3]), 5 + 4 + 4 + 2)
        self.assertTrue(math.isnan(self.score("tsp", "c.tsp", cities, [0, 1, 1, 3])))

    def test_an_assignment_gives_each_facility_its_location(self):
        matrices = "3\n\n0 2 0\n0 0 1\n0 0 0\n\n0 3 5\n7 0 11\n13 17 0\n"
        self.assertEqual(self.score("qap", "a.dat", matrices, [1, 2, 0]), 2 * 11 + 13)
