"""How the answers of a peer's copies are gathered."""

import os
import unittest
from unittest.mock import patch

import numpy as np

from bench.graph import Graph
from bench.rivals.budget import Attempt
from bench.rivals.catalog import Peer
from bench.rivals.runner import PeerError, run_peer
from bench.task import Task

PATH = Task("maxcut", Graph(np.array([0, 1]), np.array([1, 2]), np.ones(2), np.ones(3)))


def run_copies(*answers):
    """The copy whose answer is None crashes."""

    def solve(_task, seed, _budget):
        if answers[seed] is None:
            os._exit(1)
        return Attempt(np.array(answers[seed]), 1.0)

    with patch.object(Peer, "load", return_value=solve):
        peer = Peer("", "", ("maxcut",), copies=len(answers))
        return run_peer(peer, PATH, seed=0, budget=1).labels.tolist()


class Copies(unittest.TestCase):
    def test_the_better_answer_counts(self):
        self.assertEqual(run_copies([0, 0, 1], [0, 1, 0]), [0, 1, 0])

    def test_a_failed_copy_leaves_the_other_answer(self):
        self.assertEqual(run_copies(None, [0, 0, 1]), [0, 0, 1])
        self.assertEqual(run_copies([0, 0, 1], None), [0, 0, 1])

    def test_no_answer_is_an_error(self):
        with self.assertRaisesRegex(PeerError, "crashed"):
            run_copies(None, None)
