"""Flags reach the solver, and bad ones are refused by name."""

import re

from graphs import cycle
from harness import FOREVER, AppTest

PROBLEMS = ("mis", "clique", "maxcut", "partition", "coloring")


class Flags(AppTest):
    def test_bad_usage_names_the_flag(self):
        self.write("g", cycle(6).dimacs())
        self.assert_refused(
            {
                "mis": "no instance",
                "mis g --replcas 4": "unknown flag --replcas",
                "mis g --time 4": "unknown flag --time;",
                "mis g --colors 3": "unknown flag --colors",
                "maxcut g --penalty 2": "unknown flag --penalty",
                "mis g --replicas -1": "--replicas must .*-1",
                "mis g --replicas 99999999999": "--replicas must",
                "mis g --time-limit nan": "--time-limit must .*nan",
                "mis g --time-limit 5s": "--time-limit must .*5s",
                "mis g --seed -1": "--seed must",
                "mis g --seed 1 --seed 2": "--seed is given more than once",
                "mis g --entropy-power 3": "--entropy-power must",
                "mis g --preset best": "--preset must be auto or paper",
                "mis g --format xml": "--format .*xml",
                "mis g --device abacus": "--device",
                "mis g --output --json": "--output",
                "mis g g --initial s": "--initial takes one instance",
                "mis g --verify s --output t": "--output has no use with --verify",
                "mis - --initial -": "standard input",
                "mis --generate regular:n=5,d=3": "regular:n=5,d=3",
                "coloring g --colors 0": "--colors must",
                "partition g --imbalance -0.5": "--imbalance must",
            }
        )

    def test_the_example_in_each_help_text_runs(self):
        examples = []
        for finished in self.execute_all([f"{problem} --help" for problem in PROBLEMS]):
            self.assert_status(finished)
            example = re.search(r"^Example: pqqa-(.*)$", finished.stdout, re.MULTILINE)[1]
            examples.append(re.sub(r"--time-limit \S+", "", example) + " --time-limit 0.3 --json")
        for problem, finished in zip(PROBLEMS, self.execute_all(examples), strict=True):
            self.assertEqual(finished.report["problem"], problem)

    def test_json_repeats_the_settings_that_were_given(self):
        given = {
            **{"preset": "paper", "engine": "autograd", "device": "cpu", "threads": 1, "steps": 7},
            **{"seed": 2**64 - 1, "replicas": 3, "learning_rate": 0.25, "temperature": 0.002},
            **{"gamma_min": -1.5, "gamma_max": 0.125, "entropy_power": 6, "diversity": 0.375},
            **{"weight_decay": 0.03, "penalty": 2.5, "gradient": "relaxed"},
        }
        flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in given.items())
        command = "mis --generate regular:n=200,d=6 --json"
        explicit, switched = self.execute_all(
            [f"{command} {flags}", f"{command} --steps 50 --no-polish --no-reduce --no-cooperate"]
        )

        report = explicit.report
        self.assertEqual({name: report["options"][name] for name in given}, given)
        facts = {"problem": "mis", "instance": "regular:n=200,d=6", "nodes": 200, "edges": 600}
        facts |= {"feasible": True, "stop_reason": "steps", "steps": 7, "engine": "autograd"}
        self.assertEqual({name: report[name] for name in facts}, facts)
        seconds = report["seconds"]
        self.assertEqual(set(seconds), {"read", "anneal", "polish", "total", "to_best"})
        self.assertEqual(max(seconds.values()), seconds["total"])

        report, options = switched.report, switched.report["options"]
        self.assertEqual([options[name] for name in ("polish", "reduce", "cooperate")], [False] * 3)
        self.assertEqual([name for name in given if options[name] is None], [])
        self.assertEqual(report["engine"], "fused")
        self.assertEqual(report["objective"], report["objective_before_polish"])

    def test_the_rule_that_ran_is_named(self):
        rules = {"": "momentum", "--preset paper": "adamw", "--update langevin": "langevin"}
        for flags, rule in rules.items():
            command = f"maxcut --generate regular:n=30,d=5 --steps 20 {flags}"
            self.assertEqual(self.execute(f"{command} --json").report["rule"], rule)
            self.assertIn(f"20 {rule} steps", self.execute(f"{command} --report page").stdout)
            self.assertTrue(f">rule</span> {rule}<" in self.read("page"))

    def test_a_target_ends_the_run(self):
        command = f"maxcut --generate regular:n=400,d=6 --json --target 800 {FOREVER}"
        report = self.execute(command).report
        self.assertEqual(report["stop_reason"], "target")
        self.assertGreaterEqual(report["objective"], 800)

    def test_each_instance_has_a_time_limit_of_its_own(self):
        graph = "--generate regular:n=400,d=6"
        for report in self.execute(f"maxcut {graph} {graph} --time-limit 0.5 --json").reports:
            self.assertEqual(report["stop_reason"], "time_limit")
            self.assertGreater(report["steps"], 0)
