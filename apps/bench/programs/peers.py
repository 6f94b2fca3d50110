"""HiGHS, CP-SAT and Local-MIP on a linear model. Each runs in processes of its own, because
OR-Tools brings another HiGHS. Their time limits leave out reading the model."""

import math
import multiprocessing
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from bench.programs.model import Model, Solution
from bench.workspace import CORES

Values = list[float] | None


def as_mps(model: Model) -> str:
    """A minimum over the variables x0, x1, ..., in a form that all three read alike."""
    number = {name: index for index, name in enumerate(model.variables)}
    columns: list[dict[str, float]] = [{"cost": 0.0} for _ in number]
    for weight, factors in model.objective:
        if factors:
            columns[number[factors[0]]]["cost"] += -weight if model.maximize else weight
    rows, sides = [" N cost"], []
    for row in model.rows:
        limits = [("E", row.low)] if row.low == row.high else [("G", row.low), ("L", row.high)]
        for kind, side in (limit for limit in limits if math.isfinite(limit[1])):
            name = f"r{len(rows)}"
            rows.append(f" {kind} {name}")
            sides.append(f" rhs {name} {side}")
            for weight, (variable,) in row.terms:
                column = columns[number[variable]]
                column[name] = column.get(name, 0) + weight
    entries, bounds = [], []
    for index, own in enumerate(model.variables.values()):
        lines = [f" x{index} {name} {weight}" for name, weight in columns[index].items()]
        marked = [" m 'MARKER' 'INTORG'", *lines, " m 'MARKER' 'INTEND'"]
        entries += marked if own.is_integer else lines
        bounds.append(f" LO b x{index} {own.low}" if own.low > -math.inf else f" MI b x{index}")
        bounds.append(f" UP b x{index} {own.high}" if own.high < math.inf else f" PL b x{index}")
    parts = ["NAME model", "ROWS", *rows, "COLUMNS", *entries, "RHS", *sides, "BOUNDS", *bounds]
    return "\n".join([*parts, "ENDATA", ""])


def highs(path: str, seconds: float, seed: int) -> Values:
    import highspy

    solver = highspy.Highs()
    solver.silent()
    solver.readModel(path)
    options = {"time_limit": seconds, "random_seed": seed, "threads": CORES, "mip_rel_gap": 0.0}
    for name, value in (options | {"parallel": "on"}).items():
        solver.setOptionValue(name, value)
    solver.run()
    solution = solver.getSolution()
    return list(solution.col_value) if solution.value_valid else None


def cp_sat(path: str, seconds: float, seed: int) -> Values:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.import_from_mps_file(path)
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    # With fewer workers it leaves out its local searches, and does worse on the same cores.
    solver.set_solver_specific_parameters(f"num_workers: 8, random_seed: {seed}")
    if solver.solve(model).name not in ("OPTIMAL", "FEASIBLE"):
        return None
    return [solver.value(variable) for variable in model.get_variables()]


def local_mip(path: str, seconds: float, seed: int) -> Values:
    import localmip_py

    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    solver = localmip_py.LocalMIP()
    solver.set_model_file(path)
    solver.set_time_limit(seconds)
    solver.set_random_seed(seed)
    solver.run()
    return list(solver.get_solution()) if solver.is_feasible() else None


PEERS: dict[str, Callable[[str, float, int], Values]] = {
    "HiGHS": highs,
    "CP-SAT": cp_sat,
    "Local-MIP": local_mip,
}


def run_peer(peer: str, model: Model, seconds: float, seed: int) -> list[Solution]:
    """Local-MIP has one thread, so it runs once on each core."""
    copies = CORES if peer == "Local-MIP" else 1
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        path.write_text(as_mps(model))
        jobs = [(str(path), seconds, seed * copies + copy) for copy in range(copies)]
        with multiprocessing.get_context("spawn").Pool(copies) as pool:
            found = pool.starmap(PEERS[peer], jobs, chunksize=1)
    return [dict(zip(model.variables, values, strict=True)) for values in found if values]
