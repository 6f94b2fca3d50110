"""What the autograd engine descends: the energy with the penalties of its constraints."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import torch
from numpy.typing import NDArray
from torch import Tensor

from pqqa._torch.cells import part
from pqqa._torch.curvature import Curvature
from pqqa._torch.functions import Functions, gradient_of
from pqqa._torch.penalties import ConstraintPenalty, Penalty, PermutationPenalty

_INFEASIBLE = 1e100
_SAMPLED_CELLS = 2**20


class _Terms(NamedTuple):
    total: Tensor
    merits: Any
    values: list[Tensor]  # by penalty


class Landscape:
    """Cells come and gradients go as flat arrays, one replica after the other."""

    def __init__(self, functions: Functions) -> None:
        self._functions = functions
        self._curvature: Curvature | None = None
        self._penalties = self._measure_penalties()
        self.is_constrained = bool(self._penalties)
        self.adapts = any(penalty.adapts for penalty in self._penalties)

    def _energy(self, cells: Tensor) -> Tensor:
        return self._functions.energy(self._functions.decode(cells), len(cells))

    def _measure_penalties(self) -> list[Penalty]:
        functions, domain = self._functions, self._functions.domain
        orders = [block for block in domain.blocks if block.kind == "permutation"]
        if not domain.cells or not (functions.constraints or orders):
            return []
        leaf = functions.random_cells(min(max(_SAMPLED_CELLS // domain.cells, 4), 64))
        forces = gradient_of(self._energy(leaf.requires_grad_()), leaf).contiguous().clone()
        for block in domain.blocks:
            if block.has_planes:
                part(block, forces).sub_(part(block, forces).mean(2, keepdim=True))
        slopes = forces.square().mean(0).sqrt()
        rules = range(len(functions.constraints))
        return [
            *(ConstraintPenalty(functions, index, leaf, slopes) for index in rules),
            *(PermutationPenalty(block, leaf, slopes) for block in orders),
        ]

    def permutation_weight(self) -> float | None:
        """That of a permutation that holds most of the cells, if there is one."""
        for penalty in self._penalties:
            cells = penalty.block.cells if isinstance(penalty, PermutationPenalty) else 0
            if 2 * cells > self._functions.domain.cells:
                return penalty.weight(1)
        return None

    def correct_gradients(self, stopped: Callable[[], bool]) -> None:
        """From now on, gradients at rounded states are the costs of moves."""
        self._curvature = Curvature(self._functions, self._energy, stopped)
        for penalty in self._penalties:
            penalty.probe_curvature(stopped)

    def _evaluate(self, cells: Tensor, progress: float) -> _Terms:
        x = self._functions.decode(cells)
        total = self._functions.energy(x, len(cells))
        all_values = [penalty.values(cells, x) for penalty in self._penalties]
        violation = cells.new_zeros(len(cells), dtype=torch.float64)
        for penalty, values in zip(self._penalties, all_values, strict=True):
            total = total.add(penalty.cost(cells, values), alpha=penalty.weight(progress))
            violation += penalty.violation(values)
        merits = total.detach().double()
        if self._penalties:
            merits = torch.where(violation > 0, (violation + 1) * _INFEASIBLE, merits)
        return _Terms(total, merits.contiguous().numpy(), all_values)

    def slope(self, flat: NDArray[Any], progress: float) -> tuple[Any, Any]:
        """The gradient, and what merits() gives."""
        leaf = self._functions.as_cells(flat).requires_grad_()
        terms = self._evaluate(leaf, progress)
        # The step size suits the first weights, so where those grow, all else shrinks instead.
        factor = 1 / max([1, *(penalty.growth_at(progress) for penalty in self._penalties)])
        gradient = (gradient_of(terms.total, leaf) * factor).contiguous()
        if self._curvature is not None:
            self._curvature.correct(leaf.detach(), factor, gradient)
            for penalty, values in zip(self._penalties, terms.values, strict=True):
                penalty.correct(leaf, values, factor * penalty.weight(progress), gradient)
        return gradient.float().numpy(), terms.merits

    def merits(self, flat: NDArray[Any]) -> Any:
        """By replica, the energy of a feasible state, and a far larger number for any other."""
        with torch.no_grad():
            return self._evaluate(self._functions.as_cells(flat), 1).merits

    def reweigh(self, ends: NDArray[Any]) -> None:
        with torch.no_grad():
            terms = self._evaluate(self._functions.as_cells(ends), 1)
        for penalty, values in zip(self._penalties, terms.values, strict=True):
            penalty.reweigh(values)

    def lessons(self) -> list[float]:
        """What a checkpoint keeps."""
        return [x for own in self._penalties for x in (own.growth, own.last_change, own.gain)]

    def restore(self, lessons: Sequence[float]) -> None:
        for index, own in enumerate(self._penalties):
            own.growth, own.last_change, own.gain = lessons[3 * index : 3 * index + 3]
