"""The variables of an energy."""

import operator
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pqqa import _native


class Block(NamedTuple):
    """Variables of one kind; see core/domain.hpp."""

    name: str
    kind: str
    variables: int
    values: int
    low: float
    high: float
    choices: list[float]
    first_variable: int
    first_cell: int

    @property
    def is_one_hot(self) -> bool:
        return self.kind in ("categorical", "permutation")

    @property
    def has_planes(self) -> bool:
        return self.is_one_hot or self.kind == "one_of"

    @property
    def is_continuous(self) -> bool:
        return self.kind in ("integer", "real")

    @property
    def planes(self) -> int:
        return self.values if self.has_planes else 1

    @property
    def cells(self) -> int:
        return self.variables * self.planes


class Domain:
    """The variables of an energy. Make one with `binary` and the functions beside it."""

    def __init__(self, maker: str, *arguments: Any) -> None:
        self._recipe = (maker, *arguments)
        self.is_named = maker == "blocks"
        if self.is_named:
            arguments = ([(name, domain.native) for name, domain in arguments[0].items()],)
        self.native: _native.Domain = getattr(_native, maker)(*arguments)
        self.blocks = [Block(*fields) for fields in self.native.blocks()]
        self.cells = sum(block.cells for block in self.blocks)

    def __reduce__(self) -> tuple[Any, ...]:
        return Domain, self._recipe

    def __repr__(self) -> str:
        maker, *arguments = self._recipe
        return f"{maker}({', '.join(map(repr, arguments))})"


def binary(variables: int) -> Domain:
    """0 or 1. The energy sees x of shape [replicas, variables], anywhere between the two."""
    return Domain("binary", operator.index(variables))


def spins(variables: int) -> Domain:
    """-1 or 1. The energy sees [replicas, variables]."""
    return Domain("spins", operator.index(variables))


def one_of(variables: int, values: Iterable[float]) -> Domain:
    """Any of the given numbers. The energy sees [replicas, variables]."""
    return Domain("one_of", operator.index(variables), [float(value) for value in values])


def integers(variables: int, low: int, high: int) -> Domain:
    """Whole numbers from `low` to `high`, both included and within ±2**23."""
    return Domain("integers", *map(operator.index, (variables, low, high)))


def reals(variables: int, low: float, high: float) -> Domain:
    """Real numbers from `low` to `high`, to one part in 2**24 of that range."""
    return Domain("reals", operator.index(variables), float(low), float(high))


def categorical(variables: int, categories: int) -> Domain:
    """The energy sees [replicas, variables, categories], whose last axis sums to 1.

    The solution holds each variable's category, from 0.
    """
    return Domain("categorical", operator.index(variables), operator.index(categories))


def permutation(size: int) -> Domain:
    """As categorical(size, size), with every category taken exactly once in the solution."""
    return Domain("permutation", operator.index(size))


def blocks(named: Mapping[str, Domain] | None = None, /, **more: Domain) -> Domain:
    """Several domains side by side. The energy gets a dict of tensors, and so does the result."""
    every = {**(named or {}), **more}
    for name, domain in every.items():
        if not isinstance(name, str) or not isinstance(domain, Domain):
            raise TypeError(f"a block needs a name and a Domain, not {name!r} and {domain!r}")
    if not every:
        raise ValueError("blocks needs at least one")
    return Domain("blocks", every)
