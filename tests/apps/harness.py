"""Runs the solvers in a scratch folder, as a user's script would."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

BIN_DIR = Path(os.environ.get("PQQA_BIN_DIR", Path(__file__).resolve().parents[2] / "build/bin"))
# Only a guard against hanging: no test asserts on speed.
TIMEOUT = 300
# A time limit that a passing test never reaches.
FOREVER = "--time-limit 100000"


def reject_constant(name):
    raise ValueError(f"{name} is not JSON")


@dataclass
class Finished:
    status: int
    stdout: str
    stderr: str

    @property
    def reports(self):
        lines = self.stdout.splitlines()
        return [json.loads(line, parse_constant=reject_constant) for line in lines]

    @property
    def report(self):
        (only,) = self.reports
        return only


class AppTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, contents):
        data = contents.encode() if isinstance(contents, str) else contents
        (self.folder / name).write_bytes(data)

    def write_labels(self, name, labels):
        self.write(name, "".join(f"{label}\n" for label in labels))

    def read(self, name):
        return (self.folder / name).read_text()

    def labels(self, name):
        return [int(line) for line in self.read(name).splitlines()]

    def start(self, command, **settings):
        """`command` is the problem and its arguments, as a list or separated by spaces."""
        problem, *arguments = command.split() if isinstance(command, str) else command
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = subprocess.Popen(
            [BIN_DIR / f"pqqa-{problem}", *arguments], cwd=self.folder, **(streams | settings)
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, stdin=b""):
        stdout, stderr = process.communicate(stdin, timeout=TIMEOUT)
        return Finished(process.returncode, (stdout or b"").decode(), (stderr or b"").decode())

    def execute(self, command, stdin=b"", **settings):
        return self.finish(self.start(command, **settings), stdin)

    def execute_all(self, commands):
        """Two at a time, since a run that needs LibTorch spends most of a second loading it."""
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(self.execute, commands))

    def wait_until(self, condition, process):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            if process.poll() is not None and not condition():
                self.fail(f"the solver ended too soon: {self.finish(process)}")
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def wait_for_file(self, name, process):
        self.wait_until((self.folder / name).exists, process)

    def assert_status(self, finished, status=0):
        self.assertEqual(finished.status, status, finished)

    def assert_refused(self, patterns):
        """Each command exits 2 with no result, and with a message that matches its pattern."""
        for command, finished in zip(patterns, self.execute_all(patterns), strict=True):
            with self.subTest(command):
                self.assert_status(finished, 2)
                self.assertEqual(finished.stdout, "")
                self.assertRegex(finished.stderr, patterns[command])
