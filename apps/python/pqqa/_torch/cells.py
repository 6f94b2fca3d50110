"""Between labels, cells and the values that an energy sees. Cells are [replicas, cells]."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from pqqa._arrays import Reals, as_labels, as_reals
from pqqa._domains import Block, Domain


def part(block: Block, cells: Tensor) -> Tensor:
    """A view of one block: [replicas, variables], or [replicas, variables, planes]."""
    flat = (
        cells if cells.shape[1] == block.cells else cells.narrow(1, block.first_cell, block.cells)
    )
    return flat.view(len(cells), block.variables, block.values) if block.has_planes else flat


def _decode_block(block: Block, own: Tensor) -> Tensor:
    if block.kind == "spin":
        return 2 * own - 1
    if block.kind == "one_of":
        return (own * own.new_tensor(block.choices)).sum(2)
    if block.kind == "integer":
        # The value is whole, and the gradient passes as if it were not.
        steps = own * (block.values - 1)
        return steps + (steps.round() - steps).detach() + block.low
    if block.kind == "real":
        # In this form both ends of the range are exact.
        return own * block.high - (own - 1) * block.low
    return own


def _gathered(domain: Domain, pieces: list[Tensor]) -> Any:
    if not domain.is_named:
        return pieces[0]
    return {block.name: piece for block, piece in zip(domain.blocks, pieces, strict=True)}


def decode(domain: Domain, cells: Tensor) -> Any:
    """What the energy sees."""
    return _gathered(domain, [_decode_block(block, part(block, cells)) for block in domain.blocks])


def _encode_block(block: Block, labels: NDArray[Any], dtype: Any) -> Tensor:
    """From [replicas, variables] to the shape of part()."""
    whole = torch.from_numpy(labels.astype(np.int64))
    if block.has_planes:
        return torch.nn.functional.one_hot(whole, block.values).to(dtype)
    return (whole.double() / (block.values - 1)).to(dtype)


def random_cells(domain: Domain, count: int, random: np.random.Generator, dtype: Any) -> Tensor:
    pieces = []
    for block in domain.blocks:
        if block.kind == "permutation":
            labels = random.random((count, block.variables)).argsort(1)
        else:
            labels = random.integers(block.values, size=(count, block.variables))
        pieces.append(_encode_block(block, labels, dtype).flatten(1))
    return torch.cat(pieces, 1)


def nearest_labels(domain: Domain, cells: Tensor) -> NDArray[np.int32]:
    pieces = [
        part(block, cells).argmax(2)
        if block.has_planes
        else (part(block, cells).double() * (block.values - 1)).round().long()
        for block in domain.blocks
    ]
    return np.asarray(torch.cat(pieces, 1).numpy(), dtype=np.int32)


def solution_of_labels(domain: Domain, labels: NDArray[Any], dtype: Any) -> Any:
    """Categories as whole numbers, and all other values as the energy takes them."""
    pieces = []
    for block in domain.blocks:
        own = labels[block.first_variable :][: block.variables]
        if block.is_one_hot:
            pieces.append(torch.from_numpy(own.astype(np.int64)))
        else:
            pieces.append(_decode_block(block, _encode_block(block, own[None], dtype))[0])
    return _gathered(domain, pieces)


def _labels_of_values(block: Block, given: Any) -> Reals:
    what = f"initial['{block.name}']" if block.name else "initial"
    values = as_reals(given.detach().cpu() if isinstance(given, Tensor) else given, what)
    if values.shape != (block.variables,):
        raise ValueError(f"{what} must have the shape ({block.variables},), not {values.shape}")
    if block.is_one_hot:
        return as_labels(values, what)
    if block.kind == "one_of":
        labels = np.abs(values[:, None] - block.choices).argmin(1)
        nearest = np.array(block.choices)[labels]
    else:
        step = (block.high - block.low) / (block.values - 1)
        labels = np.rint((values - block.low) / (step or 1)).clip(0, block.values - 1)
        nearest = block.low + labels * step
    # Values in single precision are only near those of the domain.
    slack = 1e-6 * max(abs(block.low), abs(block.high)) if block.kind != "integer" else 0
    is_off = ~(np.abs(values - nearest) <= slack)
    if is_off.any():
        raise ValueError(f"{what} has {values[is_off][0]:g}, which is not in the domain")
    return np.asarray(labels, dtype=np.float64)


def labels_of_solution(domain: Domain, solution: Any) -> Reals:
    if not domain.is_named:
        return _labels_of_values(domain.blocks[0], solution)
    names = [block.name for block in domain.blocks]
    if not isinstance(solution, Mapping) or solution.keys() != set(names):
        raise ValueError(f"initial must be a dict of the blocks {names}")
    return np.concatenate(
        [_labels_of_values(block, solution[block.name]) for block in domain.blocks]
    )
