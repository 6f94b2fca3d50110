"""The models as CP-SAT and HiGHS take them. Each gives its best solution in time, or None."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from bench.kinds.instances import Array, Data
from bench.workspace import CORES


class Linear:
    """What both solvers can do: bounded variables, linear rows and a linear objective."""

    def __init__(self, use_highs: bool) -> None:
        self.use_highs = use_highs
        self.library: Any = import_module("highspy" if use_highs else "ortools.sat.python.cp_model")
        self.model: Any = self.library.Highs() if use_highs else self.library.CpModel()
        if use_highs:
            self.model.silent()

    def variables(self, *shape: int, most: int = 1, whole: bool = True) -> Array:
        def make() -> Any:
            if not self.use_highs:
                return self.model.new_int_var(0, most, "")
            return (self.model.addIntegral if whole else self.model.addVariable)(0, most)

        return np.array([make() for _ in range(np.prod(shape))], dtype=object).reshape(shape)

    def total(self, variables: Array, weights: Any = 1) -> Any:
        weights = np.broadcast_to(weights, variables.shape)
        terms = [int(w) * v for v, w in zip(variables.flat, weights.flat, strict=True) if w]
        return self.model.qsum(terms) if self.use_highs else self.library.LinearExpr.sum(terms)

    def add(self, row: Any) -> None:
        (self.model.addConstr if self.use_highs else self.model.add)(row)

    def choices(self, *shape: int) -> Array:
        x = self.variables(*shape)
        for row in x.reshape(-1, shape[-1]):
            self.add(self.total(row) == 1)
        return x

    def solve(self, objective: Any, x: Array, seconds: float) -> Array | None:
        if self.use_highs:
            for name, value in {
                "time_limit": seconds,
                "threads": CORES,
                "mip_rel_gap": 0.0,
            }.items():
                self.model.setOptionValue(name, value)
            self.model.minimize(objective)
            solution = self.model.getSolution()
            if not solution.value_valid:
                return None
            return np.array(solution.col_value)[[v.index for v in x.flat]].reshape(x.shape).round(6)
        self.model.minimize(objective)
        solver = self.library.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        # With fewer workers it leaves out its neighbourhood searches; they share the cores.
        solver.parameters.num_workers = 8
        if solver.solve(self.model) not in (self.library.OPTIMAL, self.library.FEASIBLE):
            return None
        return np.array([solver.value(v) for v in x.flat]).reshape(x.shape)


def _labels(x: Array | None) -> Array | None:
    return None if x is None else x.argmax(-1).ravel()


def roster(m: Linear, data: Data, seconds: float) -> Array | None:
    x = m.choices(30, 28, 4)
    for day, shift in np.ndindex(28, 3):
        m.add(m.total(x[:, day, shift + 1]) >= int(data["demand"][day, shift]))
    for own in x:
        m.add(m.total(own[:, 1:]) <= 19)
        m.add(m.total(own[:, 3]) <= 5)
        for day in range(27):
            m.add(own[day, 3] + own[day + 1, 1] + own[day + 1, 2] <= 1)
        for day in range(23):
            m.add(m.total(own[day : day + 6, 0]) >= 1)
    return _labels(m.solve(m.total(x, data["dislike"]), x, seconds))


def timetable(m: Linear, data: Data, seconds: float) -> Array | None:
    x = m.choices(150, 12)
    for slot in x.T:
        m.add(m.total(slot, data["seats"]) <= int(data["room"]))
        for first, second in data["clashes"]:
            m.add(slot[first] + slot[second] <= 1)
    return _labels(m.solve(m.total(x, data["dislike"]), x, seconds))


def lot_sizing(m: Linear, data: Data, seconds: float) -> Array | None:
    runs, made = m.variables(8, 12), m.variables(8, 12, most=32, whole=False)
    for item, period in np.ndindex(8, 12):
        m.add(made[item, period] - 32 * runs[item, period] <= 0)
        m.add(m.total(made[item, : period + 1]) >= int(data["demand"][item, : period + 1].sum()))
    for period in made.T:
        m.add(m.total(period) <= 44)
    held = m.total(made, np.outer(data["holding"], np.arange(12, 0, -1)))
    x = np.concatenate([runs, made]).ravel()
    return m.solve(m.total(runs, data["setup"][:, None]) + held, x, seconds)


def bin_packing(m: Linear, data: Data, seconds: float) -> Array | None:
    x, used = m.choices(100, 50), m.variables(50)
    for index, own in enumerate(x.T):
        m.add(m.total(own, data["sizes"]) - 150 * used[index] <= 0)
        if index > 0:
            m.add(used[index] - used[index - 1] <= 0)
    return _labels(m.solve(m.total(used), x, seconds))


def production(m: Linear, data: Data, seconds: float) -> Array | None:
    x = m.variables(100, most=40)
    for uses, stock in zip(data["uses"].T, data["stock"], strict=True):
        m.add(m.total(x, uses) <= int(stock))
    return m.solve(m.total(x, -data["profit"]), x, seconds)


def medoids(m: Linear, data: Data, seconds: float) -> Array | None:
    x, serves = m.variables(200), m.variables(200, 200, whole=False)
    m.add(m.total(x) == 20)
    for own in serves:
        m.add(m.total(own) == 1)
        for share, is_open in zip(own, x, strict=True):
            m.add(share - is_open <= 0)
    return m.solve(m.total(serves, data["distances"]), x, seconds)


def coverage(m: Linear, data: Data, seconds: float) -> Array | None:
    x, covered = m.variables(600), m.variables(1000, whole=False)
    m.add(m.total(x, data["price"]) <= 800)
    for own, reaches in zip(covered, data["reaches"].T, strict=True):
        m.add(own - m.total(x, reaches) <= 0)
    return m.solve(m.total(covered, -data["worth"]), x, seconds)


def tour(m: Linear, data: Data, seconds: float) -> Array | None:
    arcs = m.variables(100, 100)
    m.model.add_circuit([(i, j, arcs[i, j]) for i, j in np.ndindex(100, 100) if i != j])
    taken = m.solve(m.total(arcs, data["distances"]), arcs, seconds)
    if taken is None:
        return None
    np.fill_diagonal(taken, 0)
    stops = [0]
    while len(stops) < 100:
        stops.append(int(taken[stops[-1]].argmax()))
    return np.array(stops)


Peer = Callable[[Linear, Data, float], Array | None]
LINEAR: Sequence[Peer] = (roster, timetable, lot_sizing, bin_packing, production, medoids, coverage)
HIGHS = {peer.__name__: peer for peer in LINEAR}
CP_SAT = {peer.__name__: peer for peer in (*LINEAR, tour)}
