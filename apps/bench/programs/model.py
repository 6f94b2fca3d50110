"""A model as plain data, which scores a solution without any of pqqa's code."""

import math
from dataclasses import dataclass, field

TOLERANCE = 1e-6

# A weight and its factors. A factor that starts with "~" stands for 1 minus that variable.
Term = tuple[float, tuple[str, ...]]
Solution = dict[str, float]


@dataclass
class Variable:
    low: float = 0.0
    high: float = math.inf
    is_integer: bool = False


@dataclass
class Row:
    terms: list[Term]
    low: float = -math.inf
    high: float = math.inf

    def excess(self, values: Solution) -> float:
        value = total(self.terms, values)
        return max(self.low - value, value - self.high, 0.0)


def total(terms: list[Term], values: Solution) -> float:
    def value(factor: str) -> float:
        return values[factor] if factor in values else 1 - values[factor.removeprefix("~")]

    return math.fsum(weight * math.prod(map(value, factors)) for weight, factors in terms)


@dataclass
class Model:
    variables: dict[str, Variable] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    objective: list[Term] = field(default_factory=list)
    maximize: bool = False

    @property
    def is_linear(self) -> bool:
        sums = [self.objective, *(row.terms for row in self.rows)]
        return all(len(f) < 2 and "~" not in "".join(f)[:1] for terms in sums for _, f in terms)

    def score(self, values: Solution) -> float | None:
        """The objective, or None for a solution that is not feasible."""
        for name, variable in self.variables.items():
            value = values[name]
            fraction = abs(value - round(value)) if variable.is_integer else 0
            if not max(variable.low - value, value - variable.high, fraction) <= TOLERANCE:
                return None
        if not all(row.excess(values) <= TOLERANCE for row in self.rows):
            return None
        return total(self.objective, values)
