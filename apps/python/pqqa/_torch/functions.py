"""Calls of the user's functions. Each says in plain words what is wrong with an unusable one."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from pqqa._arrays import Reals
from pqqa._domains import Domain
from pqqa._energies import Constraint, Expression
from pqqa._torch.cells import decode, random_cells

# On less, torch's threads gain little, and slow each call down many times when the cores are busy.
_LEAST_CELLS_FOR_THREADS = 1000


@contextlib.contextmanager
def torch_scope(domain: Domain, threads: int | None) -> Iterator[None]:
    """Allows gradients, and holds torch to the run's threads."""
    if threads is None and domain.cells < _LEAST_CELLS_FOR_THREADS:
        threads = 1
    before = torch.get_num_threads()
    # A count that makes no sense is left for the library to refuse.
    lowers = isinstance(threads, int) and 0 < threads < before
    try:
        if lowers:
            torch.set_num_threads(threads)
        with torch.inference_mode(False), torch.enable_grad():
            yield
    finally:
        if lowers:
            torch.set_num_threads(before)


def gradient_of(values: Tensor, leaf: Tensor, what: str = "the energy") -> Tensor:
    """That of their sum. It may be a broadcast view."""
    gradient = None
    if values.requires_grad:
        (gradient,) = torch.autograd.grad(values.sum(), leaf, retain_graph=True, allow_unused=True)
    if gradient is None:
        raise ValueError(
            f"{what} has no gradient: it is detached from x, as by detach(), item(), numpy(), a "
            "comparison or a cast to integers"
        )
    if not math.isfinite(gradient.sum()):
        raise ValueError(
            f"the gradient of {what} is NaN or infinite; it must be finite for all x, the lowest "
            "and highest values included, which that of sqrt(x) or log(x) at 0 is not"
        )
    return gradient


def _called(function: Expression, x: Any, what: str) -> Tensor:
    try:
        values = function(x)
    except RuntimeError as error:
        if hasattr(error, "add_note") and ("dtype" in str(error) or "scalar type" in str(error)):
            error.add_note("The other tensors must have x's type, which solve(dtype=...) sets.")
        raise
    if not isinstance(values, Tensor):
        raise TypeError(f"{what} must return a tensor, but returned {type(values).__name__}")
    return values


def _require_finite(values: Tensor, what: str) -> None:
    if not values.is_floating_point():
        raise ValueError(f"{what} must return floating-point numbers, but returned {values.dtype}")
    if values.device.type != "cpu":
        raise ValueError(f"{what} must return a tensor on the CPU, not on {values.device}")
    if not math.isfinite(values.detach().sum(dtype=torch.float64)):
        raise ValueError(
            f"{what} is NaN or infinite; it must be finite for all x from the lowest to the "
            "highest value"
        )


class Functions:
    def __init__(
        self, domain: Domain, energy: Expression, constraints: Sequence[Constraint], dtype: Any
    ) -> None:
        self.dtype = torch.float32 if dtype is None else dtype
        if self.dtype not in (torch.float32, torch.float64):
            raise ValueError(f"dtype must be torch.float32 or torch.float64, not {dtype!r}")
        self.domain = domain
        self.constraints = constraints
        self._energy = energy
        self._limits = [
            rule.limit if isinstance(rule.limit, int | float) else torch.as_tensor(rule.limit)
            for rule in constraints
        ]

    def as_cells(self, flat: NDArray[Any], rows: int = -1) -> Tensor:
        return torch.from_numpy(flat).view(rows, self.domain.cells).to(self.dtype)

    def random_cells(self, count: int) -> Tensor:
        """The same ones every time."""
        return random_cells(self.domain, count, np.random.default_rng(0), self.dtype)

    def decode(self, cells: Tensor) -> Any:
        return decode(self.domain, cells)

    def title(self, index: int) -> str:
        return f"the constraint '{self.constraints[index].name}'"

    def unchecked_energy(self, x: Any) -> Tensor:
        return _called(self._energy, x, "the energy")

    def unchecked_values(self, index: int, x: Any) -> Tensor:
        rule, limit = self.constraints[index], self._limits[index]
        values = _called(rule.function, x, self.title(index))
        if isinstance(limit, Tensor) or limit != 0:
            values = values - limit
        return -values if rule.sign < 0 else values

    def energy(self, x: Any, replicas: int) -> Tensor:
        energies = self.unchecked_energy(x)
        _require_finite(energies, "the energy")
        if energies.shape != (replicas,):
            raise ValueError(
                f"the energy must return one value per replica, shape [{replicas}], but returned "
                f"shape {list(energies.shape)}"
            )
        return energies

    def values(self, index: int, x: Any, replicas: int) -> Tensor:
        """A constraint's, as [replicas, values]."""
        values = self.unchecked_values(index, x)
        _require_finite(values, self.title(index))
        if values.shape[:1] != (replicas,) or values.numel() == 0:
            raise ValueError(
                f"{self.title(index)} must return values for each replica, shape "
                f"[{replicas}, ...], but returned {list(values.shape)}"
            )
        return values.reshape(replicas, -1)

    def all_values(self, cells: Tensor) -> list[Tensor]:
        """The energy's, and then each constraint's."""
        x, replicas = self.decode(cells), len(cells)
        rows = [self.values(index, x, replicas) for index in range(len(self.constraints))]
        return [self.energy(x, replicas), *rows]

    def evaluate(self, flat: Reals, rows: int) -> list[Reals]:
        with torch.no_grad():
            parts = self.all_values(self.as_cells(flat, rows))
        return [part.detach().double().contiguous().numpy() for part in parts]

    def require_separate_replicas(self) -> None:
        leaf = self.random_cells(3).requires_grad_()
        titles = ["the energy", *map(self.title, range(len(self.constraints)))]
        for what, values in zip(titles, self.all_values(leaf), strict=True):
            for replica in range(len(leaf)):
                reached = gradient_of(values[replica], leaf, what).ne(0).any(1)
                if reached.sum() > reached[replica]:
                    raise ValueError(
                        f"{what} mixes replicas: one replica's value depends on another's x. Axis "
                        "0 holds the replicas, so write sum(1) or mean(1), not sum() or mean(0)"
                    )
