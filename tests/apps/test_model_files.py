"""pqqa-model, from files to solutions."""

import gzip
import itertools
import json
import os
import random
import signal
import subprocess
import unittest

from harness import BIN_DIR, FOREVER, TIMEOUT, AppTest

PLAN = """Maximize
 profit: 5 chairs + 4 tables - 7 shift + 10
Subject To
 wood: 6 chairs + 4 tables <= 24.5
 hours: chairs + 2 tables - 3 shift <= 6
Generals
 chairs
Binaries
 shift
End
"""


def knapsacks(items, rows, seed):
    """Its text, profits and rows of weights. Each capacity is half of its row."""
    draw = random.Random(seed)
    weights = [[draw.randint(1, 999) for _ in range(items)] for _ in range(rows)]
    profits = [sum(column) // rows + draw.randint(1, 300) for column in zip(*weights, strict=True)]

    def terms(numbers):
        return " + ".join(f"{number} x{index}" for index, number in enumerate(numbers))

    lines = ["max", terms(profits), "st", *(f"{terms(row)} <= {sum(row) // 2}" for row in weights)]
    lines += ["binary", *(f"x{index}" for index in range(items)), "end"]
    return "\n".join(lines), profits, weights


class ModelFilesTest(AppTest):
    def test_the_optimum_is_proved_and_written_by_name(self):
        self.write("plan", gzip.compress(PLAN.encode()))
        report = self.execute("model plan --json --output plan.sol").report
        expected = {"objective": 31, "bound": 31, "gap": 0, "stop_reason": "optimal"}
        expected |= {"nodes": 3, "edges": 2, "feasible": True, "violations": []}
        self.assertEqual({key: report[key] for key in expected}, expected)
        self.assertEqual(self.read("plan.sol"), "chairs\t3\ntables\t1.5\nshift\t0\n")
        self.assertEqual(
            self.execute("model plan --json --verify plan.sol").report["objective"], 31
        )

    def test_verify_names_what_is_violated(self):
        self.write("plan.lp", PLAN)
        self.write("bad.sol", "=obj= 30.5\nchairs 4.5\ntables -0.5\n")
        finished = self.execute("model plan.lp --json --verify bad.sol")
        self.assert_status(finished, 3)
        amounts = {each["name"]: each["amount"] for each in finished.report["violations"]}
        self.assertEqual(
            amounts, {"wood": 0.5, "integrality of chairs": 0.5, "bounds of tables": 0.5}
        )
        self.assertIn("wood, by 0.5", self.execute("model plan.lp --verify bad.sol").stdout)

    def test_no_solution_is_not_called_infeasible(self):
        self.write("none.opb", "min: +1 x1;\n+2 x1 +2 x2 = 1;\n")
        finished = self.execute("model none.opb --steps 100")
        self.assert_status(finished, 3)
        self.assertIn("no solution was found", finished.stdout)
        self.assertNotIn("infeasible", finished.stdout)

    def test_several_solutions_are_values(self):
        text, profits, weights = knapsacks(12, 2, seed=1)
        self.write("k.lp", text)

        def total(numbers, chosen):
            return sum(itertools.compress(numbers, chosen))

        def fits(chosen):
            return all(total(row, chosen) <= sum(row) // 2 for row in weights)

        best = max(total(profits, x) for x in itertools.product((0, 1), repeat=12) if fits(x))
        report = self.execute("model k.lp --json --solutions 2 --steps 2000").report
        self.assertEqual(report["objective"], best)
        self.assertEqual(report["names"], [f"x{index}" for index in range(12)])
        self.assertEqual(len(report["solutions"]), 2)
        for each in report["solutions"]:
            self.assertTrue(fits(each["solution"]))
            self.assertEqual(total(profits, each["solution"]), each["objective"])

    def test_a_start_is_never_lost(self):
        self.write("k.lp", knapsacks(150, 10, seed=2)[0])
        good = self.execute("model k.lp --json --steps 4000 --output good.sol").report["objective"]
        self.assertLess(self.execute("model k.lp --json --steps 1").report["objective"], good)
        again = self.execute("model k.lp --json --steps 1 --initial good.sol").report
        self.assertGreaterEqual(again["objective"], good)

    def test_a_resumed_run_ends_as_a_whole_one(self):
        text = knapsacks(150, 10, seed=3)[0]
        self.write("k.lp", text)
        run = "model k.lp --json --steps 8000 --replicas 2"
        whole = self.execute(f"{run} --threads 1 --output whole.sol --trace t.csv --report r.html")
        process = self.start(f"{run} --checkpoint state --checkpoint-interval 0.2")
        self.wait_for_file("state", process)
        process.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(process).report["stop_reason"], "interrupted")
        self.write("other.lp", text.replace("<= ", "<= 1", 1))
        self.assert_refused({"model other.lp --resume state": "another instance"})
        resumed = self.execute("model k.lp --json --resume state --output resumed.sol").report
        self.assertEqual(self.read("resumed.sol"), self.read("whole.sol"))
        self.assertEqual(resumed["bound"], whole.report["bound"])
        self.assertGreater(len(self.read("t.csv").splitlines()), 5)
        self.assertIn("150 variables, 10 rows", self.read("r.html"))

    @unittest.skipUnless(os.environ.get("PQQA_MPIRUN"), "built without MPI")
    def test_two_processes_prove_the_optimum(self):
        self.write("k.lp", knapsacks(25, 3, seed=4)[0])
        alone = self.execute("model k.lp --json").report
        launcher = [*os.environ["PQQA_MPIRUN"].split(), "-n", "2", BIN_DIR / "pqqa-model"]
        command = [*launcher, "k.lp", "--json", *FOREVER.split()]
        variables = os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}  # Open MPI's plug-ins leak
        output = subprocess.check_output(command, cwd=self.folder, env=variables, timeout=TIMEOUT)
        report = json.loads(output)
        self.assertEqual(report["options"]["processes"], 2)
        self.assertEqual((report["stop_reason"], report["bound"]), ("optimal", alone["objective"]))

    def test_refusals(self):
        self.write("plan.lp", PLAN)
        self.write("half.sol", "shift 0.5\n")
        self.assert_refused(
            {
                "model plan.lp --format mps": "plan.lp:1: expected a section",
                "model plan.lp --format gms": "--format must be lp, mps",
                "model plan.lp --verify half.sol": "half.sol: 'shift' is binary",
                "model plan.lp --preset paper": "--preset paper does not apply",
            }
        )
