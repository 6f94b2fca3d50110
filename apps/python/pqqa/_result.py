"""What a solver returns."""

import html
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

Solution = TypeVar("Solution")


@dataclass(frozen=True, eq=False)
class Candidate(Generic[Solution]):
    """One of the best distinct solutions."""

    solution: Solution
    objective: float
    feasible: bool


class Violation(NamedTuple):
    """One value of a constraint that a solution breaks."""

    constraint: str
    position: int
    """Among the constraint's values, or among a model's rows, from 0."""
    amount: float


@dataclass(frozen=True, eq=False, repr=False)
class Result(Generic[Solution]):
    """The outcome of a run. It holds only plain data, and can be pickled."""

    solution: Solution
    """The best solution, in the labels of the input."""
    objective: float
    """Its worth in the problem's terms: a cut, a set's weight, a number of colours."""
    feasible: bool
    energy: float
    """Its energy, of which lower is better."""
    objective_before_polish: float
    bound: float | None
    """An objective that no feasible solution beats, if one is known."""
    metrics: dict[str, float]
    """Further figures of the solution, such as a partition's imbalance."""
    violations: list[Violation]
    conflicts: dict[str, float]
    """If nothing feasible was found, each constraint's share of the violations met."""
    solutions: list[Candidate[Solution]]
    """As many as the option `solutions` asks for, at most, starting with the best."""
    stop_reason: str
    """steps, time_limit, target, optimal, callback or interrupted."""
    steps: int
    engine: str
    engine_note: str
    """Why that engine ran."""
    rule: str
    seconds: dict[str, float]
    """The durations read, anneal and polish; and total and to_best, which count from the call."""
    options: dict[str, Any]
    """Every setting as resolved."""
    title: str
    summary: list[tuple[str, str]]
    """The lines that printing shows under the title."""
    page: str | None
    """With the option `report`, a page of HTML about the run that needs no other file."""

    def __getitem__(self, key: Any) -> Any:
        """Short for `solution[key]`: a block by its name, or a node's value."""
        solution: Any = self.solution
        return solution[key]

    # Otherwise Python would iterate through __getitem__.
    __iter__ = None

    def __repr__(self) -> str:
        return "\n".join([self.title, *(f"  {label:<14} {text}" for label, text in self.summary)])

    def _repr_html_(self) -> str:
        if self.page is not None:
            # The frame keeps the page's styles away from the notebook's.
            style = "width: 100%; height: 640px; border: 0; background: white"
            return f'<div><iframe style="{style}" srcdoc="{html.escape(self.page)}"></iframe></div>'
        rows = "".join(
            f"<tr><th>{html.escape(label)}</th><td>{html.escape(text)}</td></tr>"
            for label, text in self.summary
        )
        return f"<table><caption>{html.escape(self.title)}</caption>{rows}</table>"
