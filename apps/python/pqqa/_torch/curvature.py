"""How a term of the energy curves in each discrete variable by itself, as xQx does by its diagonal.

With that curvature, the gradient at a rounded state holds variables wherever they happen to be.
Corrected for it, the gradient of a quadratic is the exact cost of each move.
"""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor

from pqqa._domains import Block
from pqqa._torch.cells import part, random_cells
from pqqa._torch.functions import Functions, gradient_of

_MOST_PROBES = 4096
_FEWEST_GROUPS, _MOST_GROUPS = 16, 512
_LARGEST_TABLE = 2**25
_CELLS_PER_CALL = 2**18


class Curvature:
    def __init__(
        self, functions: Functions, term: Callable[[Tensor], Tensor], stopped: Callable[[], bool]
    ) -> None:
        """A block is left uncorrected if it is too large, or if the run is stopped first."""
        self._functions, self._term = functions, term
        self._random = np.random.default_rng(0)
        self._surcharges: list[tuple[Block, Tensor]] = []
        for block in functions.domain.blocks:
            groups, votes = block.variables, 1
            if block.cells > _MOST_PROBES:
                # In a sparse energy few are coupled within a group, and a median outvotes those.
                groups, votes = min(_MOST_PROBES // 3 // block.values, _MOST_GROUPS), 3
                if groups < _FEWEST_GROUPS or block.cells * block.planes > _LARGEST_TABLE:
                    continue
            if block.is_continuous:
                continue
            found = [self._surcharge(block, groups, stopped) for _ in range(votes)]
            table = torch.stack(found).median(0).values
            if table.any() and not stopped():
                self._surcharges.append((block, table))

    def _surcharge(self, block: Block, groups: int, stopped: Callable[[], bool]) -> Tensor:
        """Half the second derivative along each move, from the gradients at its two ends."""
        domain = self._functions.domain
        base = random_cells(domain, 1, self._random, self._functions.dtype)
        group_of = torch.from_numpy(self._random.permutation(block.variables) % groups)
        per_call = min(max(_CELLS_PER_CALL // domain.cells, 8), 128)
        answers = base.new_zeros(block.variables, block.values, block.planes)
        for value in range(block.values):
            setting = base.new_tensor(
                np.arange(block.values) == value if block.has_planes else value
            )
            for some in torch.arange(groups).split(per_call):
                if stopped():
                    break
                probed = group_of == some[:, None]
                leaf = base.repeat(len(some), 1)
                part(block, leaf)[probed] = setting
                gradient = gradient_of(self._term(leaf.requires_grad_()), leaf).contiguous()
                own = part(block, gradient).reshape(len(some), block.variables, -1)
                answers[:, value] += (own * probed[..., None]).sum(0)
        if not block.has_planes:
            return (answers[:, 1, 0] - answers[:, 0, 0]) / 2
        uphill = answers.diagonal(0, 1, 2)[..., None] - answers
        return (uphill + uphill.transpose(1, 2)) / 2

    def correct(self, cells: Tensor, weight: float, gradient: Tensor) -> None:
        for block, table in self._surcharges:
            x = part(block, cells)
            if block.has_planes:
                surcharge = x.transpose(0, 1).bmm(table).transpose(0, 1)
            else:
                surcharge = table * (1 - 2 * x)
            part(block, gradient).add_(surcharge, alpha=weight)
