"""What every solver has in common."""

import ast
import html
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import pytest

import pqqa
from brute_force import side

GRAPH = nx.random_regular_graph(5, 200, seed=1)
LONG = 30_000_000  # steps; a run that nothing stops fails after some seconds


def cut_of(result):
    return nx.cut_size(GRAPH, side(result.solution))


def once_under_way(action):
    done = []

    def callback(progress):
        if progress.step > 500 and not done:
            done.append(progress.objective)
            action()

    return callback, done


def test_ctrl_c_keeps_the_best_answer():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        callback, seen = once_under_way(lambda: signal.raise_signal(signal.SIGINT))
        result = pqqa.maxcut(GRAPH, steps=LONG, callbacks=[callback])
        assert result.stop_reason == "interrupted"
        assert result.objective == cut_of(result) >= seen[0]
        assert pqqa.maxcut(GRAPH, steps=100).stop_reason == "steps"
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            twice = [lambda _: signal.raise_signal(signal.SIGINT)] * 2
            pqqa.maxcut(GRAPH, callbacks=twice)
    finally:
        signal.signal(signal.SIGINT, earlier)


def test_the_users_own_signal_handler_runs_and_may_raise():
    def give_up(*_):
        raise TimeoutError

    earlier = signal.signal(signal.SIGVTALRM, give_up)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
        with pytest.raises(TimeoutError) as caught:
            pqqa.maxcut(GRAPH, steps=LONG, trace=(samples := []).append)
        assert caught.traceback[-2].name == "run"
        assert all(sample.step < LONG for sample in samples)
    finally:
        signal.signal(signal.SIGVTALRM, earlier)


def test_other_threads_run_meanwhile():
    under_way, enough, results = threading.Event(), [], []

    def solve():
        results.append(
            pqqa.maxcut(GRAPH, steps=LONG, callbacks=[lambda _: under_way.set() or enough])
        )

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that the GIL changes hands only where it is released
    try:
        worker = threading.Thread(target=solve)
        worker.start()
        under_way.wait()
        enough.append(True)
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert results[0].stop_reason == "callback"


def solve_and_count_threads():
    return pqqa.maxcut(GRAPH, steps=300, threads=2), len(list(Path("/proc/self/task").iterdir()))


def test_a_forked_process_has_threads_and_sends_its_result_back():
    here, _ = solve_and_count_threads()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        there, threads = pool.apply(solve_and_count_threads)
    assert threads > 1
    assert (there.solution, there.options) == (here.solution, here.options)


def test_an_exception_in_a_callback_passes_through():
    for keywords in {"callbacks": [lambda _: 1 / 0]}, {"trace": lambda _: 1 / 0}:
        with pytest.raises(ZeroDivisionError):
            pqqa.maxcut(GRAPH, **keywords)
    with pytest.raises(ZeroDivisionError):
        pqqa.maxcut(GRAPH, schedule=lambda *_: 1 / 0)


def test_a_schedule_sets_gamma():
    samples = []
    pqqa.maxcut(GRAPH, preset="paper", steps=50, schedule=lambda *_: -1.25, trace=samples.append)
    assert {sample.state.gamma for sample in samples if sample.state} == {-1.25}


def test_a_checkpoint_resumes_exactly(tmp_path):
    path, run = tmp_path / "run", {"steps": 60_000, "seed": 3}
    stopped = pqqa.maxcut(GRAPH, **run, checkpoint=path, callbacks=[lambda p: p.step > 500])
    assert stopped.steps < run["steps"]
    assert pqqa.maxcut(GRAPH, resume=path).solution == pqqa.maxcut(GRAPH, **run).solution
    with pytest.raises(ValueError, match="there is no folder"):
        pqqa.maxcut(GRAPH, steps=10, checkpoint=tmp_path / "missing" / "run")


def test_a_progress_bar_only_on_request(capfd):
    pqqa.maxcut(GRAPH, steps=2000)
    assert capfd.readouterr() == ("", "")
    pqqa.maxcut(GRAPH, steps=2000, progress=True)
    last = capfd.readouterr().err.split("\r")[-1]
    assert last.startswith("maxcut 100%")
    assert "best " in last


def test_a_result_shows_itself(monkeypatch):
    graph = nx.relabel_nodes(nx.petersen_graph(), {0: "<b>"})
    plain = pqqa.maxcut(graph, steps=500)
    assert repr(plain).splitlines()[:2] == [
        "maxcut of Petersen Graph: 10 nodes, 15 edges",
        "  cut            12 (feasible)",
    ]
    assert plain.page is None
    assert "<td>12 (feasible)</td>" in plain._repr_html_()

    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    shown = pickle.loads(pickle.dumps(pqqa.maxcut(graph, steps=500)))
    assert shown.solution == plain.solution
    assert shown.page.count("<circle") == 10
    assert "<title><b>" not in shown.page
    assert "<title><b></title>" in html.unescape(shown.page)
    assert "--" not in shown.page
    assert 'srcdoc="&lt;!doctype html&gt;' in shown._repr_html_()


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"time_limit": -1}, ValueError, "time_limit must be a positive number of seconds, not -1"),
        ({"timeout": 1}, TypeError, "unknown option 'timeout'"),
        ({"steps": 1.5}, TypeError, "steps must be a whole number, not 1.5"),
        ({"seed": -1}, ValueError, "seed is out of range"),
        ({"polish": "no"}, TypeError, "True or False"),
        ({"preset": "fast"}, ValueError, "'auto' or 'paper', not 'fast'"),
        ({"device": "cuda"}, ValueError, "device must be cpu"),
        ({"engine": "autograd"}, ValueError, "only on the fused engine"),
    ],
)
def test_a_bad_option_is_named(keywords, error, words):
    with pytest.raises(error, match=words):
        pqqa.maxcut(GRAPH, **keywords)


def test_the_declared_types_are_what_there_is():
    result = pqqa.maxcut([(0, 1)], **dict.fromkeys(pqqa.Options.__annotations__))
    assert result.options.keys() - pqqa.Options.__annotations__.keys() == {
        "processes",
        "exchange_period",
    }
    stub = ast.parse(Path(pqqa.__file__).with_name("_native.pyi").read_text())
    declared = {node.name for node in stub.body if hasattr(node, "name")} | {"version"}
    assert declared == {name for name in vars(pqqa._native) if not name.startswith("_")}


def test_the_ready_solvers_load_no_other_package():
    script = """
import sys, pqqa
assert pqqa.qubo([[1, -3], [0, 1]]).objective == -1
assert not {"torch", "scipy", "networkx", "dimod"} & sys.modules.keys()
assert "libtorch" not in open("/proc/self/maps").read()
"""
    subprocess.run([sys.executable, "-B", "-c", script], check=True, env=os.environ)
