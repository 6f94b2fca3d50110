"""The flags, JSON keys and checkpoints of release 6791a8d."""

import csv
import json
import re
from pathlib import Path

from harness import AppTest

RELEASE = Path(__file__).resolve().parents[1] / "release"
COMMANDS = json.loads((RELEASE / "commands.json").read_text())


class Release(AppTest):
    def setUp(self):
        super().setUp()
        for name, contents in COMMANDS["files"].items():
            self.write(name, contents)

    def test_every_flag_is_still_there(self):
        for problem, solver in COMMANDS["solvers"].items():
            flags = re.findall(r"^  (--[a-z-]+)", self.execute(f"{problem} --help").stdout, re.M)
            self.assertEqual(set(solver["flags"].split()) - set(flags), set(), problem)

    def test_every_json_key_is_still_there(self):
        solvers = COMMANDS["solvers"]
        runs = self.execute_all(
            f"{problem} {solver['input']} --json --steps 50 --solutions 2"
            for problem, solver in solvers.items()
        )
        for solver, run in zip(solvers.values(), runs, strict=True):
            report = run.report
            keys = {*report, *(f"{key}.{k}" for key in ("options", "seconds") for k in report[key])}
            self.assertEqual(set(solver["keys"].split()) - keys, set(), report["problem"])

    def test_every_checkpoint_goes_on_with_its_options_and_budget(self):
        saved = COMMANDS["checkpoints"]
        runs = self.execute_all(
            [*c["instance"].split(), "--json", f"--trace={name}.csv"]
            + [f"--resume={RELEASE / 'checkpoints' / name}", f"--checkpoint={name}.next"]
            for name, c in saved.items()
        )
        again = self.execute_all(
            f"{c['instance']} --json --resume {name}.next" for name, c in saved.items()
        )
        for (name, checkpoint), run, rerun in zip(saved.items(), runs, again, strict=True):
            with self.subTest(name):
                self.assert_status(run)
                report, words = run.report, checkpoint["flags"].split()
                for flag, value in zip(words[::2], words[1::2], strict=True):
                    self.assertEqual(str(report["options"][flag[2:]]), value)
                self.assertEqual(report["engine"], checkpoint["engine"])
                self.assertEqual(report["steps"], report["options"]["steps"])
                self.assertEqual(report["objective"], checkpoint["final_objective"])
                self.assertEqual(rerun.report["objective"], report["objective"])
                rows = list(csv.DictReader(self.read(f"{name}.csv").splitlines()))
                first = next(int(row["step"]) for row in rows if row["step"] != "0")
                self.assertGreaterEqual(first, checkpoint["steps"])

    def test_a_solution_file_is_read_in_both_forms(self):
        self.write("numbered", "p edge 3 2\ne 1 2\ne 2 3\n")
        self.write("values", "1\n0\n1\n")
        self.write("named", "a b\nb c\n")
        self.write("pairs", "a\t1\nb\t0\nc\t1\n")
        for command in ("numbered --verify values", "named --verify pairs"):
            self.assertEqual(self.execute(f"mis {command} --json").report["objective"], 2)
