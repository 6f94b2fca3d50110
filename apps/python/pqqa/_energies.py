"""Energies and constraints written in PyTorch. Only `solve` imports it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pqqa import _native
from pqqa._call import Call
from pqqa._domains import Domain
from pqqa._options import Options
from pqqa._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Expression = Callable[[Any], Any]
_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Constraint:
    """sign * (function(x) - limit) is at most 0, or equal to 0, in every one of its values.

    Make one with `at_most` and the functions beside it.
    """

    name: str
    function: Expression
    limit: Any = 0
    sign: int = 1
    is_equality: bool = False
    weight: float | None = None
    tolerance: float = _TOLERANCE

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not callable(self.function):
            raise TypeError("a constraint takes a name first, and then a function")
        weight = 1 if self.weight is None else self.weight
        if not (0 < weight < math.inf and self.tolerance >= 0):
            raise ValueError(
                f"the constraint '{self.name}' needs a finite weight above 0 and a tolerance of 0 "
                f"or more, not {self.weight} and {self.tolerance}"
            )


def at_most(
    name: str, f: Expression, limit: Any, weight: float | None = None, tolerance: float = _TOLERANCE
) -> Constraint:
    """f(x) <= limit, for each of the values that f gives for a replica.

    limit: a number, or a tensor or array that broadcasts over one replica's values.
    weight: fixes the factor on the penalty, which otherwise adapts.
    tolerance: how far a value may miss and still count as feasible.
    """
    return Constraint(name, f, limit, weight=weight, tolerance=tolerance)


def at_least(
    name: str, f: Expression, limit: Any, weight: float | None = None, tolerance: float = _TOLERANCE
) -> Constraint:
    """f(x) >= limit; see `at_most`."""
    return Constraint(name, f, limit, sign=-1, weight=weight, tolerance=tolerance)


def equal_to(
    name: str, f: Expression, value: Any, weight: float | None = None, tolerance: float = _TOLERANCE
) -> Constraint:
    """f(x) == value; see `at_most`."""
    return Constraint(name, f, value, is_equality=True, weight=weight, tolerance=tolerance)


def at_most_zero(
    name: str, g: Expression, weight: float | None = None, tolerance: float = _TOLERANCE
) -> Constraint:
    """g(x) <= 0; see `at_most`."""
    return at_most(name, g, 0, weight, tolerance)


def equal_to_zero(
    name: str, h: Expression, weight: float | None = None, tolerance: float = _TOLERANCE
) -> Constraint:
    """h(x) == 0; see `at_most`."""
    return equal_to(name, h, 0, weight, tolerance)


@dataclass(frozen=True)
class _Negated:
    objective: Expression

    def __call__(self, x: Any) -> Any:
        values = self.objective(x)
        # What is wrong with anything but a tensor is left for the solver's checks to name.
        return -values if hasattr(values, "is_floating_point") else values


def maximize(objective: Expression) -> Expression:
    """For solve(domain, maximize(f)). The result's objective, and a target, are values of f."""
    if not callable(objective):
        raise TypeError(f"the objective must be a function, not {objective!r}")
    return _Negated(objective)


def solve(
    domain: Domain,
    energy: Expression,
    constraints: Iterable[Constraint] = (),
    *,
    initial: Any = None,
    dtype: Any = None,
    **options: Unpack[Options],
) -> Result[Any]:
    """Minimises a PyTorch function. The solution is a tensor, or a dict of them for `blocks`.

    The functions are recorded once and compiled. If they cannot be, autograd gives the gradients;
    the result's `engine` and `engine_note` say which happened, and why.

    energy: from x, with candidate solutions along its first axis, to one value for each. It must be
        differentiable, and finite from the lowest to the highest value of every variable.
    constraints: from `at_most`, `at_least` and `equal_to`. Check `feasible` in the result.
    initial: a solution to start from. The result is never worse.
    dtype: that of x, torch.float32 by default, or torch.float64.
    options: see `Options`.
    """
    if not isinstance(domain, Domain):
        raise TypeError(f"the domain must be one such as pqqa.binary(n), not {domain!r}")
    if not callable(energy):
        raise TypeError(f"the energy must be a function, not {energy!r}")
    rules = [constraints] if isinstance(constraints, Constraint) else list(constraints)
    for rule in rules:
        if not isinstance(rule, Constraint):
            raise TypeError(f"a constraint must be one such as pqqa.at_most(...), not {rule!r}")
    from pqqa._torch import cells
    from pqqa._torch.functions import Functions, torch_scope

    call = Call("solve", options)
    functions = Functions(domain, energy, rules, dtype)
    task = _native.energy(domain.native, functions, rules, isinstance(energy, _Negated))
    start = None if initial is None else cells.labels_of_solution(domain, initial)
    with torch_scope(domain, options.get("threads")):
        return call.run(
            task,
            "an energy",
            lambda labels: cells.solution_of_labels(domain, labels, functions.dtype),
            start,
        )
