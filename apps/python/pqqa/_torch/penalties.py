"""Constraints as terms of the annealed energy, with weights that learn."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import torch
from torch import Tensor

from pqqa._domains import Block
from pqqa._torch.cells import part
from pqqa._torch.curvature import Curvature
from pqqa._torch.functions import Functions, gradient_of

# The reasons for these are in core/autograd/penalty.cpp, whose penalties are the same.
_FIRST_STRENGTH = 2
_HOVER = 0.05
_BROAD, _OPENING = 0.25, 0.3
_TIGHTEN_FROM, _TIGHTEN_UNTIL = 0.7, 0.95
_WANTED_SHARE, _OCTAVES, _LEAST_GAIN = 0.4, 2.5, 0.25
_LEAST_GROWTH, _MOST_GROWTH = 1 / 64, 1e6
_MENDED_SHARE = 0.1


class Penalty:
    """What the penalties of a user's constraint and of a permutation have in common."""

    is_equality = True
    adapts = True
    least_growth = _LEAST_GROWTH
    forgiven = 0.0  # the violation that does not count against a weight

    def __init__(self) -> None:
        self.first_weight = 1.0
        self.opening: float | None = None
        self.growth, self.last_change, self.gain = 1.0, 0.0, 1.0
        self.tolerances: Any = 1e-5

    def values(self, cells: Tensor, x: Any) -> Tensor:
        """[replicas, values], each divided by its size."""
        raise NotImplementedError

    def cost(self, cells: Tensor, values: Tensor) -> Tensor:
        return (values.square() if self.is_equality else values.relu()).sum(1)

    def probe_curvature(self, stopped: Callable[[], bool]) -> None:
        """Prepares correct()."""

    def correct(self, leaf: Tensor, values: Tensor, weight: float, gradient: Tensor) -> None:
        """Turns the gradient at a rounded state into the cost of each move."""

    def violation(self, values: Tensor) -> Tensor:
        missed = values.detach().abs() if self.is_equality else values.detach()
        return (missed - self.tolerances).relu().sum(1)

    def choose_first_weight(self, leaf: Tensor, values: Tensor, slopes: Tensor) -> float:
        """So that a violation costs a few typical gains. Returns how steep the values are."""
        # With random signs on the values, the squares of their gradients add up in one pass.
        signs = values.new_tensor(np.random.default_rng(0).choice([-1, 1], values.shape))
        squares = gradient_of(values * signs, leaf).square().mean(0)
        touched = squares > 0
        if not touched.any():
            return math.inf
        steepness = float(squares[touched].mean())
        slope = math.sqrt(max(slopes[touched].square().mean(), slopes.square().mean())) or 1
        reach = steepness if self.is_equality else math.sqrt(steepness)
        self.first_weight = _FIRST_STRENGTH * slope / reach
        return steepness

    def growth_at(self, progress: float) -> float:
        if self.opening is None:
            return self.growth
        done = min(max((progress - _TIGHTEN_FROM) / (_TIGHTEN_UNTIL - _TIGHTEN_FROM), 0), 1)
        return math.pow(min(self.opening, self.growth), 1 - done) * math.pow(self.growth, done)

    def weight(self, progress: float) -> float:
        return self.first_weight * self.growth_at(progress)

    def reweigh(self, values: Tensor) -> None:
        """Towards the weakest penalty that most replicas obey at the end of an anneal."""
        if not self.adapts:
            return
        violated_share = float((self.violation(values) > self.forgiven).double().mean())
        change = _OCTAVES * (violated_share - _WANTED_SHARE)
        if change * self.last_change < 0:
            self.gain = max(self.gain / 2, _LEAST_GAIN)
        self.last_change = change
        wanted = self.growth * 2 ** (self.gain * change)
        self.growth = min(max(wanted, self.least_growth), _MOST_GROWTH)


class ConstraintPenalty(Penalty):
    def __init__(self, functions: Functions, index: int, leaf: Tensor, slopes: Tensor) -> None:
        """`leaf` holds random states, and `slopes` the size of the energy's gradient by cell."""
        super().__init__()
        rule = functions.constraints[index]
        self._functions, self._index = functions, index
        self._curvature: Curvature | None = None
        self.is_equality, self.adapts = rule.is_equality, rule.weight is None

        raw = functions.values(index, functions.decode(leaf), len(leaf))
        sizes = raw.detach().std(0, unbiased=False)
        typical = float(sizes.mean())
        sizes = sizes.masked_fill(sizes <= 1e-6 * typical, typical or 1)
        self._units = 1 / sizes if self.adapts else torch.ones_like(sizes)
        has_reals = any(block.kind == "real" for block in functions.domain.blocks)
        self.tolerances = (sizes * _HOVER * has_reals).clamp_min(rule.tolerance) * self._units
        if rule.weight is not None:
            self.first_weight = rule.weight
            return
        steepness = self.choose_first_weight(leaf, raw * self._units, slopes)
        if self.is_equality and steepness < _BROAD:
            self.opening = _OPENING * steepness

    def values(self, cells: Tensor, x: Any) -> Tensor:
        return self._functions.values(self._index, x, len(cells)) * self._units

    def probe_curvature(self, stopped: Callable[[], bool]) -> None:
        def term(cells: Tensor) -> Tensor:
            return self.cost(cells, self.values(cells, self._functions.decode(cells)))

        if self.is_equality:
            self._curvature = Curvature(self._functions, term, stopped)

    def correct(self, leaf: Tensor, values: Tensor, weight: float, gradient: Tensor) -> None:
        if self._curvature is not None:
            self._curvature.correct(leaf.detach(), weight, gradient)
            return
        # max(0, g) is flat where g is just met, and would let every variable walk into the wall.
        tight = values.detach() == 0
        if not tight.any():
            return
        pushes = gradient_of(values * tight, leaf).contiguous()
        for block in self._functions.domain.blocks:
            x, push = part(block, leaf.detach()), part(block, pushes)
            if block.has_planes:
                wall = (push - (push * x).sum(2, keepdim=True)).relu()
            else:
                wall = push.relu() - push.abs() * x
            if not block.is_continuous:
                part(block, gradient).add_(wall, alpha=weight)


class PermutationPenalty(Penalty):
    least_growth = 1.0

    def __init__(self, block: Block, leaf: Tensor, slopes: Tensor) -> None:
        super().__init__()
        self.block = block
        self.forgiven = _MENDED_SHARE * block.variables
        self.choose_first_weight(leaf, self.values(leaf, None), slopes)

    def values(self, cells: Tensor, x: Any) -> Tensor:
        return part(self.block, cells).sum(1) - 1

    def cost(self, cells: Tensor, values: Tensor) -> Tensor:
        """The pairs that share a value: half the sum of the squares, without its curvature."""
        return ((values + 1).square().sum(1) - part(self.block, cells).square().sum((1, 2))) / 2
