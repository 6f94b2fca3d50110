"""Runs a peer in processes of its own, so that its crash or overrun costs one result."""

import multiprocessing
import os
import sys
import time
from multiprocessing.connection import Connection

from bench.cases import Case
from bench.records import Record
from bench.rivals.budget import Attempt
from bench.rivals.catalog import PEERS, Peer, Solve
from bench.task import Task

# Building the model and calibrating come on top of the budget.
GRACE_FACTOR = 3
GRACE_SECONDS = 20
GRACE_SECONDS_PER_EDGE = 5e-5


class PeerError(Exception):
    pass


def _work(solve: Solve, task: Task, seed: int, budget: float, answer: Connection) -> None:
    # Standard output is for the report, and native peers chatter.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    answer.send(solve(task, seed, budget))


def _receive(answer: Connection, deadline: float) -> Attempt:
    if not answer.poll(max(0.0, deadline - time.monotonic())):
        raise PeerError("stopped, far beyond its time limit")
    try:
        attempt: Attempt = answer.recv()
    except EOFError:
        raise PeerError("crashed") from None
    return attempt


def _receive_any(answers: list[Connection], deadline: float) -> list[Attempt]:
    """Copies may run different modes, so one that fails does not void the others."""
    attempts, errors = [], []
    for answer in answers:
        try:
            attempts.append(_receive(answer, deadline))
        except PeerError as error:
            errors.append(error)
    if not attempts:
        raise errors[0]
    return attempts


def run_peer(peer: Peer, task: Task, seed: int, budget: float) -> Attempt:
    """The best answer of the peer's copies, with the time of the slowest. Raises PeerError."""
    if task.family == "clique":
        task = Task("mis", task.graph.complement())
    # A fork inherits the imports and the graph, so it starts at once.
    context, solve = multiprocessing.get_context("fork"), peer.load()
    grace = GRACE_SECONDS + GRACE_SECONDS_PER_EDGE * len(task.graph.tails)
    deadline = time.monotonic() + GRACE_FACTOR * budget + grace
    processes, answers = [], []
    try:
        for copy in range(peer.copies):
            answer, sender = context.Pipe(duplex=False)
            arguments = (solve, task, seed * peer.copies + copy, budget, sender)
            process = context.Process(target=_work, args=arguments)
            process.start()
            sender.close()
            processes.append(process)
            answers.append(answer)
        attempts = _receive_any(answers, deadline)
    finally:
        for process in processes:
            process.kill()
            process.join()
    best = max((attempt.labels for attempt in attempts), key=task.merit)
    return Attempt(best, max(attempt.seconds for attempt in attempts))


def measure_peer(task: Task, case: Case, name: str, seed: int, limit: float) -> Record:
    start = time.perf_counter()
    try:
        attempt = run_peer(PEERS[name], task, seed, limit)
    except PeerError as error:
        seconds = time.perf_counter() - start
        return Record(case.name, name, seed, limit, None, seconds, note=str(error))
    score = task.score(attempt.labels)
    if not score.valid:
        return Record(case.name, name, seed, limit, None, attempt.seconds, note="not feasible")
    return Record(case.name, name, seed, limit, score.objective, attempt.seconds)
