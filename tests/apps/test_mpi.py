"""The solvers under mpirun, on this machine alone."""

import os
import subprocess
import unittest

from harness import BIN_DIR, TIMEOUT, AppTest, Finished

MPIRUN = os.environ.get("PQQA_MPIRUN", "").split()
RUN = "--generate regular:n=300,d=7 --threads 1 --json"


@unittest.skipUnless(MPIRUN, "built without MPI")
class MpiTest(AppTest):
    def launch(self, *commands, launcher=MPIRUN, **variables):
        """One process for each command, with these added to the environment."""
        words = []
        for command in commands:
            problem, *arguments = command.split()
            words += [":", "-n", "1", BIN_DIR / f"pqqa-{problem}", *arguments]
        done = subprocess.run(
            [*launcher, *words[1:]],
            env=os.environ | variables,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=TIMEOUT,
            stdin=subprocess.DEVNULL,
            check=False,
        )
        return Finished(done.returncode, done.stdout, done.stderr)

    def test_rank_0_alone_reports_the_best_of_all_replicas(self):
        command = f"maxcut {RUN} --steps 200 --replicas 7 --no-polish --no-cooperate"
        team = self.launch(*[f"{command} --output team"] * 3)
        self.assert_status(team)
        self.assertEqual(team.report["options"]["processes"], 3)
        # Without the diversity term, a replica's course does not depend on who holds it.
        self.assertEqual(team.report["objective"], self.execute(command).report["objective"])
        verified = self.execute(f"maxcut {RUN} --verify team")
        self.assertEqual(verified.report["objective"], team.report["objective"])

    def test_a_time_limit_ends_all_ranks(self):
        for problem in ("mis --preset paper", "partition --parts 3"):
            finished = self.launch(*[f"{problem} {RUN} --time-limit 1.5"] * 2)
            self.assert_status(finished)
            self.assertTrue(finished.report["feasible"])

    def test_an_error_on_one_rank_ends_the_job_with_its_message(self):
        self.write("good", "2 1\n1 2 1\n")
        self.write("bad", "2 1\n1 2 nan\n")
        finished = self.launch("maxcut good", "maxcut bad")
        self.assert_status(finished, 2)
        self.assertIn("on rank 1: bad:2:", finished.stderr)

    def test_ranks_with_different_work_are_refused_and_do_not_wait(self):
        self.write("g", "2 1\n1 2 1\n")
        self.write_labels("s", [0, 1])
        for commands in (
            ("maxcut --help", "maxcut g"),
            ("maxcut g", "maxcut --version"),
            ("maxcut g", "maxcut g g"),
            ("maxcut g", "maxcut g --verify s"),
        ):
            with self.subTest(commands):
                finished = self.launch(*commands)
                self.assert_status(finished, 2)
                self.assertIn("different commands", finished.stderr)

    def test_another_launchers_processes_are_refused(self):
        for variable in ("PMI_SIZE", "SLURM_STEP_NUM_TASKS"):
            # Alone, on this machine, and without a daemon.
            settings = {variable: "4", "OMPI_MCA_ess_singleton_isolated": "1"}
            settings |= {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}
            finished = self.execute(f"maxcut {RUN} --output s", env=os.environ | settings)
            self.assert_status(finished, 2)
            self.assertRegex(finished.stderr, "started 4 processes.*only 1.*PQQA_NO_MPI=1")
            self.assertFalse((self.folder / "s").exists())

    def test_without_mpi_each_rank_solves_its_own_file(self):
        self.write("path", "3 2\n1 2 1\n2 3 1\n")
        self.write("edge", "2 1\n1 2 5\n")
        finished = self.launch("maxcut path --json", "maxcut edge --json", PQQA_NO_MPI="1")
        self.assert_status(finished)
        cuts = {report["instance"]: report["objective"] for report in finished.reports}
        self.assertEqual(cuts, {"path": 2, "edge": 5})

    @unittest.skipIf(len(os.sched_getaffinity(0)) < 2, "one core cannot be narrowed")
    def test_ranks_bound_to_fewer_cores_than_threads_get_one_warning(self):
        binding = ["hwthread:overload-allowed" if word == "none" else word for word in MPIRUN]
        command = "maxcut --generate regular:n=30,d=3 --steps 10"
        for launcher, ranks, flags, warnings in (
            (binding, 2, "--threads 2", 1),
            (binding, 1, "", 1),
            (binding, 2, "--threads 1", 0),
            (MPIRUN, 2, "--threads 2", 0),
        ):
            with self.subTest(bound=launcher == binding, ranks=ranks, flags=flags):
                finished = self.launch(*[f"{command} {flags}"] * ranks, launcher=launcher)
                self.assert_status(finished)
                self.assertEqual(finished.stderr.count("--bind-to none"), warnings)

    def test_a_checkpoint_resumes_to_the_uninterrupted_result(self):
        command = f"maxcut {RUN} --preset paper --steps 60000 --replicas 9"
        self.launch(*[f"{command} --output whole"] * 2)
        stopped = self.launch(*[f"{command} --checkpoint saved --time-limit 0.8"] * 2)
        self.assertLess(stopped.report["steps"], 60000)
        self.assert_status(self.launch(*[f"{command} --resume saved --output resumed"] * 2))
        self.assertEqual(self.read("resumed"), self.read("whole"))
        self.assert_refused({f"{command} --resume saved": "saved by 2 processes"})
