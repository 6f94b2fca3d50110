"""Moves the real variables of many solutions to a nearby minimum within the constraints."""

from collections.abc import Callable

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from pqqa._arrays import Reals
from pqqa._torch.cells import nearest_labels, part
from pqqa._torch.functions import Functions, gradient_of

_ROUNDS, _STEPS, _RESTORING_STEPS = 5, 16, 40
_FIRST_STIFFNESS, _STIFFENING = 0.3, 3
_SHARE_OF_TOLERANCE = 0.25
_WORK_PER_EVALUATION = 400_000
_TINY = 1e-30


def _row_dot(first: Tensor, second: Tensor) -> Tensor:
    return (first * second).sum(1, keepdim=True)


class _AugmentedLagrangian:
    def __init__(self, functions: Functions, cells: Tensor, proceed: Callable[[int], bool]) -> None:
        self.cells = cells
        self._functions, self._proceed = functions, proceed
        self._is_real = torch.zeros_like(cells)
        for block in functions.domain.blocks:
            part(block, self._is_real).fill_(block.kind == "real")
        # Each function is divided by how much it varies, so that no scale matters.
        samples = [values.detach() for values in functions.all_values(functions.random_cells(32))]
        sizes = [(values - values.mean(0)).abs().mean(0) for values in samples]
        self._energy_unit, *self._units = (1 / size.masked_fill(size == 0, 1) for size in sizes)
        self._multipliers = [cells.new_zeros(()) for _ in self._units]
        self._stiffness = _FIRST_STIFFNESS

    def solve(self) -> None:
        for _ in range(_ROUNDS):
            self._minimise()
            with torch.no_grad():
                self._multipliers = self._pressures(self._functions.all_values(self.cells)[1:])
            self._stiffness *= _STIFFENING
        if self._units:
            self._restore_feasibility()

    def _pressures(self, rows: list[Tensor]) -> list[Tensor]:
        """How hard the constraints push back, which is also their next multipliers."""
        pressures = []
        for index, rule in enumerate(self._functions.constraints):
            force = self._multipliers[index] + self._stiffness * rows[index] * self._units[index]
            pressures.append(force if rule.is_equality else force.relu())
        return pressures

    def _lagrangian(self, energy: Tensor, rows: list[Tensor]) -> Tensor:
        total = energy * self._energy_unit
        for pressure in self._pressures(rows):
            total = total + pressure.square().sum(1) / (2 * self._stiffness)
        return total

    def _squared_violation(self, energy: Tensor, rows: list[Tensor]) -> Tensor:
        total = torch.zeros_like(energy)
        for rule, values, unit in zip(self._functions.constraints, rows, self._units, strict=True):
            missed = values.abs() if rule.is_equality else values.relu()
            counts = missed > _SHARE_OF_TOLERANCE * rule.tolerance
            total = total + (missed * counts * unit).square().sum(1)
        return total

    def _differentiate(
        self, cells: Tensor, combine: Callable[[Tensor, list[Tensor]], Tensor]
    ) -> tuple[Tensor, Tensor]:
        leaf = cells.detach().requires_grad_()
        energy, *rows = self._functions.all_values(leaf)
        value = combine(energy, rows)
        return value.detach()[:, None].to(cells.dtype), gradient_of(value, leaf) * self._is_real

    def _minimise(self) -> None:
        """Projected gradient steps of Barzilai and Borwein's length, taken where they gain."""
        value, gradient = self._differentiate(self.cells, self._lagrangian)
        length, ceiling = torch.full_like(value, 0.1 / self._stiffness), value
        for _ in range(_STEPS):
            if not self._proceed(_WORK_PER_EVALUATION):
                return
            trial = (self.cells - length * gradient).clamp(0, 1)
            trial_value, trial_gradient = self._differentiate(trial, self._lagrangian)
            move = trial - self.cells
            bend = _row_dot(move, trial_gradient - gradient)
            fitted = torch.where(bend > 0, _row_dot(move, move) / bend, 4 * length)
            # These steps are at their best when allowed to climb a little.
            taken = trial_value <= ceiling
            length = torch.where(taken, fitted, fitted.minimum(length / 2)).clamp_max(1 / _TINY)
            self.cells = torch.where(taken, trial, self.cells)
            value = torch.where(taken, trial_value, value)
            gradient = torch.where(taken, trial_gradient, gradient)
            ceiling = (ceiling + value) / 2

    def _restore_feasibility(self) -> None:
        """Polyak's steps on the squared violation alone."""
        for _ in range(_RESTORING_STEPS):
            value, gradient = self._differentiate(self.cells, self._squared_violation)
            if not value.any():
                return
            blocked = torch.where(gradient > 0, self.cells == 0, self.cells == 1)
            free = gradient.masked_fill(blocked, 0)
            length = (2 * value / (_row_dot(free, free) + _TINY)).clamp_max(1 / _TINY)
            self.cells = (self.cells - length * free).clamp(0, 1)


def refine_reals(
    functions: Functions, cells: Reals, proceed: Callable[[int], bool]
) -> NDArray[np.int32]:
    """`proceed` books work, and says False once the run must stop."""
    method = _AugmentedLagrangian(functions, functions.as_cells(cells), proceed)
    method.solve()
    return nearest_labels(functions.domain, method.cells)
