"""The arguments of scipy.optimize.milp as the library's model."""

from typing import Any

import numpy as np

from pqqa import _native
from pqqa._arrays import Reals, as_indices, as_reals, entries_of, is_sparse

OBJECTIVE = -1  # in place of a row's number
LINEAR = -1  # in place of a second variable


def _spread(values: Any, length: int, what: str) -> Reals:
    try:
        return np.broadcast_to(as_reals(values, what), (length,)).copy()
    except ValueError:
        raise ValueError(
            f"{what} must be one number or {length}, but has the shape {np.shape(values)}"
        ) from None


def _is_constraint(item: Any) -> bool:
    """Whether it is a LinearConstraint or the tuple of one's arguments, and not a row of A."""
    if isinstance(item, tuple) and 1 <= len(item) <= 3:
        return is_sparse(item[0]) or np.ndim(item[0]) > 0
    return hasattr(item, "lb")


def _as_triples(constraints: Any) -> list[tuple[Any, ...]]:
    is_several = isinstance(constraints, tuple | list) and all(map(_is_constraint, constraints))
    triples: list[tuple[Any, ...]] = []
    for item in constraints if is_several else [constraints]:
        if hasattr(item, "lb"):
            triples.append((item.A, item.lb, item.ub))
        elif isinstance(item, tuple | list) and 1 <= len(item) <= 3:
            triples.append((*item, *(-np.inf, np.inf)[len(item) - 1 :]))
        else:
            raise TypeError("a constraint must be a LinearConstraint, or a tuple (A, lb, ub)")
    return triples


class _Builder:
    def __init__(self) -> None:
        self.model = _native.Model()
        self.rows = 0

    def add_terms(self, rows: Any, variables: Any, weights: Reals) -> None:
        linear = as_indices(np.full(len(weights), LINEAR))
        self.model.add_terms(as_indices(rows), as_indices(variables), linear, weights)

    def add_rows(self, lows: Reals, highs: Reals) -> int:
        """Returns the number of the first."""
        self.model.add_rows([], lows, highs)
        self.rows += len(lows)
        return self.rows - len(lows)

    def add_switches(self, variables: Any, first_switch: int, lows: Reals, highs: Reals) -> None:
        """Each variable is 0 or within its bounds, as a further binary one says."""
        count = len(variables)
        if not np.isfinite([lows, highs]).all():
            raise ValueError("a semi-continuous or semi-integer variable needs finite bounds")
        zeros, ones, places = np.zeros(count), np.ones(count), np.arange(count)
        self.model.add_variables([], zeros, ones, np.ones(count, dtype=bool))
        for bounds, sides in (lows, (zeros, zeros + np.inf)), (highs, (zeros - np.inf, zeros)):
            rows = self.add_rows(*sides) + places
            self.add_terms(rows, variables, ones)
            self.add_terms(rows, first_switch + places, -bounds)


def from_arrays(
    c: Any, integrality: Any, bounds: Any, constraints: Any
) -> tuple[_native.Model, int, Any]:
    """Also gives how many variables are the user's, and which of those have a switch after them."""
    costs = np.atleast_1d(as_reals(c, "c"))
    if costs.ndim != 1 or len(costs) == 0:
        raise ValueError(f"c must have one axis and some values, but has the shape {costs.shape}")
    size = len(costs)
    kinds = _spread(0 if integrality is None else integrality, size, "integrality")
    if not np.isin(kinds, range(4)).all():
        raise ValueError("integrality must hold only 0, 1, 2 and 3")
    if bounds is None:
        bounds = 0, np.inf
    sides = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else tuple(bounds)
    if len(sides) != 2:
        raise TypeError("bounds must be a Bounds, or a tuple (lb, ub)")
    lows, highs = (_spread(side, size, "a side of the bounds") for side in sides)

    builder = _Builder()
    is_semi = kinds >= 2
    builder.model.add_variables(
        [],
        np.where(is_semi, np.minimum(lows, 0), lows),
        np.where(is_semi, np.maximum(highs, 0), highs),
        kinds % 2 == 1,
    )
    used = np.flatnonzero(costs)
    builder.add_terms(np.full(len(used), OBJECTIVE), used, costs[used])
    for matrix, low, high in _as_triples([] if constraints is None else constraints):
        entries = entries_of(matrix if is_sparse(matrix) else np.atleast_2d(matrix), "A")
        height, width = entries.shape
        if width != size:
            raise ValueError(f"A has {width} columns, but c has {size} values")
        first = builder.add_rows(_spread(low, height, "lb"), _spread(high, height, "ub"))
        builder.add_terms(first + entries.rows, entries.columns, entries.values)
    switched = np.flatnonzero(is_semi)
    builder.add_switches(switched, size, lows[switched], highs[switched])
    return builder.model, size, switched
