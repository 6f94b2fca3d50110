"""The solvers for problems that are not graphs, and lists of solutions."""

import os
import unittest
from pathlib import Path

from harness import AppTest

DATA = Path(os.environ.get("PQQA_DATA_DIR", "/nonexistent"))
SQUARE = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 4 3\n3 4 0\n4 0 3\n"
KNAPSACKS = "2\n3 1 0\n6 5 4\n3 2 2\n4\n2 1 0\n1 7\n1 1\n1\n"


class ModelsTest(AppTest):
    def test_each_solver_reaches_a_known_optimum(self):
        self.write("q", "2 3\n1 1 -3\n2 2 -1\n1 2 4\n")
        self.write("f", "h 1 2 0\n3 -1 0\n2 -2 0\n")
        self.write("t", SQUARE)
        self.write("a", "2\n0 2\n3 0\n0 5\n7 0\n")
        optima = {"qubo q": -3, "qubo q --maximize": 4, "maxsat f": 2, "tsp t": 14, "qap a": 29}
        runs = self.execute_all(f"{command} --json --steps 200" for command in optima)
        self.assertEqual([run.report["objective"] for run in runs], list(optima.values()))
        self.assertEqual([run.report["engine"] for run in runs], 2 * ["fused"] + 3 * ["compiled"])
        self.assertRegex(runs[0].report["convention"], "minimise.*twice")

    def test_hard_clauses_that_cannot_hold_exit_3(self):
        self.write("f", "h 1 0\nh -1 0\n")
        finished = self.execute("maxsat f --json --steps 200")
        self.assert_status(finished, 3)
        self.assertEqual(finished.report["unsatisfied_hard"], 1)

    def test_a_file_may_hold_several_problems(self):
        self.write("k", KNAPSACKS)
        both, second = self.execute_all(
            [
                "knapsack k --json --steps 200 --output .",
                "knapsack k --json --steps 200 --problem 2",
            ]
        )
        self.assertEqual(
            [(r["instance"], r["objective"]) for r in both.reports], [("k#1", 9), ("k#2", 7)]
        )
        self.assertEqual(self.labels("k#1.sol"), [0, 1, 1])
        self.assertEqual(second.report["objective"], 7)

    def test_bad_usage_is_refused(self):
        self.write("k", KNAPSACKS)
        self.write("t", SQUARE)
        self.write_labels("loop", [0, 1, 1, 2])
        self.assert_refused(
            {
                "knapsack k --output one": "--problem N",
                "knapsack k --problem 3": "--problem must be from 1 to 2",
                "tsp t --verify loop": "loop: value 3 .* permutation",
                "tsp --generate queen:n=4": "unknown flag --generate",
                "tsp t --solutions 0": "--solutions must be 1 or more",
            }
        )

    def test_a_one_way_tour_runs_the_cheap_way_on_each_engine(self):
        # Only the steps of one shuffled ring are cheap; the way back is the dearest of all.
        ring = [0, 3, 6, 1, 5, 2, 7, 4]
        after = dict(zip(ring, ring[1:] + ring[:1], strict=True))
        rows = [
            [1 if after[a] == b else 50 if after[b] == a else 9 for b in range(8)] for a in range(8)
        ]
        self.write("t.csv", "".join(",".join(map(str, row)) + "\n" for row in rows))
        runs = self.execute_all(
            f"tsp t.csv --json --steps 500 {flags}"
            for flags in ("--engine compiled", "--no-polish")
        )
        self.assertEqual([run.report["objective"] for run in runs], [8, 8])

    def test_a_result_that_beats_the_stated_optimum_is_warned_of(self):
        self.write("low", "3 1 7\n6 5 4\n3 2 2\n4\n")
        self.write("right", "3 1 9\n6 5 4\n3 2 2\n4\n")
        self.write("high", "2 31\n0 2\n3 0\n0 5\n7 0\n")
        low, right, high = self.execute_all(
            f"{command} --steps 200" for command in ("knapsack low", "knapsack right", "qap high")
        )
        self.assertIn("9 beats the file's stated optimum of 7", low.stderr)
        self.assertEqual(right.stderr, "")
        self.assertIn("29 beats the file's stated optimum of 31", high.stderr)

    def test_published_solutions_are_held_against_their_stated_cost(self):
        self.write("t", SQUARE)
        self.write("tour", "COMMENT : Length = 15\nTOUR_SECTION\n1\n3\n2\n4\n-1\nEOF\n")
        # One flow, from the first facility to the second.
        self.write("a", "3\n0 1 0\n0 0 0\n0 0 0\n0 2 3\n4 0 5\n6 7 0\n")
        self.write("direct", "3 5\n2 3 1\n")
        self.write("inverse", "3 6\n2 3 1\n")
        tour, direct, inverse = runs = self.execute_all(
            f"{command} --json"
            for command in (
                "tsp t --verify tour",
                "qap a --verify direct",
                "qap a --verify inverse",
            )
        )
        self.assertEqual([run.report["objective"] for run in runs], [14, 5, 6])
        self.assertIn("states 15, but it scores 14", tour.stderr)
        self.assertEqual(direct.stderr, "")
        self.assertIn("took the inverse", inverse.stderr)

    def test_a_cost_above_what_a_double_holds_is_given_exactly(self):
        self.write("f", f"h 1 0\n{2**60 + 1} -1 0\n")
        finished = self.execute("maxsat f --json --steps 200")
        self.assertIn(f"the exact cost is {2**60 + 1}", finished.stderr)

    def test_a_six_cycle_yields_both_maximum_sets(self):
        self.write(
            "c", "p edge 6 6\n" + "".join(f"e {i + 1} {(i + 1) % 6 + 1}\n" for i in range(6))
        )
        report = self.execute("mis c --json --solutions 2 --min-distance 6").report
        self.assertCountEqual(
            [s["solution"] for s in report["solutions"]], [[0, 1] * 3, [1, 0] * 3]
        )

    @unittest.skipUnless(DATA.is_dir(), "no folder of public instances")
    def test_public_instances_reach_their_published_values(self):
        published = {
            "qubo qubo/bqp100-1.sparse": -7970,
            "qubo qubo/bqp250_1.qubo --maximize": 45607,
            "maxsat mis/uf100-01.cnf": 0,
            "knapsack other/mknap1.txt --problem 2": 8706.1,
            "tsp other/berlin52.tsp": 7542,
            "qap other/nug12.dat": 578,
        }
        commands = [
            [problem, DATA / file, *flags, "--json", f"--target={value}", "--steps=100000"]
            for (problem, file, *flags), value in zip(
                map(str.split, published), published.values(), strict=True
            )
        ]
        for finished, value in zip(self.execute_all(commands), published.values(), strict=True):
            self.assertAlmostEqual(finished.report["objective"], value)
