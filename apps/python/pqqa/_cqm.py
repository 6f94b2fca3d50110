"""dimod's constrained quadratic models as the library's."""

from typing import Any

import numpy as np

from pqqa import _native
from pqqa._arrays import Reals, as_indices
from pqqa._milp import LINEAR, OBJECTIVE

_UNBOUNDED = 2.0**53 - 1  # dimod's largest integer; its reals reach further


class Translation:
    """A spin becomes a bit, and a soft constraint gets a priced variable for each way to miss."""

    def __init__(self, cqm: Any) -> None:
        self._cqm = cqm
        self._model = _native.Model()
        self._numbers = {label: number for number, label in enumerate(cqm.variables)}
        kinds = np.array([cqm.vartype(label).name for label in cqm.variables], dtype=str)
        self._is_spin, self._is_integer = kinds == "SPIN", kinds != "REAL"
        self._slacks: list[tuple[Any, int]] = []
        self._terms: list[tuple[int, int, int, float]] = []

        self._add_variables()
        self._model.constant = self._add_sum(OBJECTIVE, cqm.objective)
        for row, (label, constraint) in enumerate(cqm.constraints.items()):
            self._add_constraint(row, str(label), constraint)
        *places, weights = np.array(self._terms, dtype=np.float64).reshape(-1, 4).T.copy()
        rows, firsts, seconds = map(as_indices, places)
        self._model.add_terms(rows, firsts, seconds, weights)
        self.task = self._model.into_task()

    def sample_of(self, values: Reals) -> Reals:
        own = values[: len(self._numbers)]
        own = np.where(self._is_integer, np.rint(own), own)
        return np.where(self._is_spin, 2 * own - 1, own)

    def values_of(self, sample: Reals) -> Reals:
        labelled = sample, list(self._numbers)
        misses = [
            max(side * (constraint.lhs.energy(labelled) - constraint.rhs), 0)
            for constraint, side in self._slacks
        ]
        return np.concatenate([np.where(self._is_spin, (sample + 1) / 2, sample), misses])

    def _add_variables(self) -> None:
        lows = np.array([self._cqm.lower_bound(label) for label in self._numbers], dtype=np.float64)
        highs = np.array([self._cqm.upper_bound(label) for label in self._numbers], np.float64)
        lows[self._is_spin] = 0
        lows[lows <= -_UNBOUNDED], highs[highs >= _UNBOUNDED] = -np.inf, np.inf
        self._model.add_variables(list(map(str, self._numbers)), lows, highs, self._is_integer)

    def _factor(self, label: Any) -> tuple[int, int, int]:
        """A variable's number, and the scale and shift from the library's value to dimod's."""
        number = self._numbers[label]
        return (number, 2, -1) if self._is_spin[number] else (number, 1, 0)

    def _add_sum(self, row: int, expression: Any) -> float:
        """Returns the constant."""
        constant = float(expression.offset)
        linear = list(expression.iter_linear())
        for first, second, bias in expression.iter_quadratic():
            (i, scale_i, shift_i), (j, scale_j, shift_j) = map(self._factor, (first, second))
            self._terms.append((row, i, j, bias * scale_i * scale_j))
            linear += (first, bias * shift_j), (second, bias * shift_i)
            constant -= bias * shift_i * shift_j
        for label, bias in linear:
            number, scale, shift = self._factor(label)
            if bias != 0:
                self._terms.append((row, number, LINEAR, bias * scale))
            constant += bias * shift
        return constant

    def _add_constraint(self, row: int, name: str, constraint: Any) -> None:
        limit = constraint.rhs - self._add_sum(row, constraint.lhs)
        sides = {"<=": (1,), ">=": (-1,), "==": (1, -1)}[constraint.sense.value]
        low, high = limit if -1 in sides else -np.inf, limit if 1 in sides else np.inf
        self._model.add_rows([name], np.array([low]), np.array([high]))
        for side in sides if constraint.lhs.is_soft() else ():
            slack = len(self._numbers) + len(self._slacks)
            self._slacks.append((constraint, side))
            self._model.add_variables(
                [f"the miss of {name}"], np.zeros(1), np.full(1, np.inf), np.zeros(1, dtype=bool)
            )
            second = slack if constraint.lhs.penalty() == "quadratic" else LINEAR
            self._terms.append((row, slack, LINEAR, -side))
            self._terms.append((OBJECTIVE, slack, second, constraint.lhs.weight()))
