"""One call of a solver: from its options to its result."""

import contextlib
import json
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from numpy.typing import NDArray

from pqqa._arrays import Reals
from pqqa._messages import with_keywords
from pqqa._native import Progress, Task
from pqqa._result import Candidate, Result, Solution, Violation

Callback = Callable[[Progress], object]
_LARGEST_DRAWING = 300


@contextlib.contextmanager
def _progress_bar(title: str) -> Iterator[Callback]:
    from tqdm.auto import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(total=1.0, desc=title, bar_format=layout, miniters=0) as bar:

        def show(progress: Progress) -> None:
            if progress.objective is not None:
                bar.set_postfix_str(f"best {progress.objective:.10g}", refresh=False)
            bar.n = progress.fraction
            bar.update(0)

        yield show
        bar.n = bar.total


def _as_one(callbacks: Sequence[Callback]) -> Callback | None:
    def should_stop(progress: Progress) -> bool:
        # Every callback sees the step, also after one has asked to stop.
        return sum(bool(callback(progress)) for callback in callbacks) > 0

    return should_stop if callbacks else None


class Call:
    """Make it first, so that converting the input counts against the time limit."""

    def __init__(self, problem: str, options: Mapping[str, Any]) -> None:
        self._start = time.perf_counter()
        self._problem = problem
        self._keywords = dict(options)
        self._shows_progress = bool(self._keywords.pop("progress", False))
        report = self._keywords.pop("report", None)
        self._wants_page = "ipykernel" in sys.modules if report is None else bool(report)
        callbacks = self._keywords.pop("callbacks", None) or ()
        self._callbacks: list[Callback] = [callbacks] if callable(callbacks) else list(callbacks)
        for name in ("checkpoint", "resume"):
            if isinstance(self._keywords.get(name), os.PathLike):
                self._keywords[name] = os.fspath(self._keywords[name])

    def run(
        self,
        task: Task,
        instance: str,
        decode: Callable[[NDArray[Any]], Solution],
        initial: Reals | None = None,
        names: Sequence[object] = (),
    ) -> Result[Solution]:
        """`decode` makes a solution of the library's labels, or of a model's values."""
        if self._wants_page and len(names) <= _LARGEST_DRAWING:
            task.names = [str(name) for name in names]
        with contextlib.ExitStack() as stack:
            callbacks = list(self._callbacks)
            if self._shows_progress:
                callbacks.append(stack.enter_context(_progress_bar(self._problem)))
            keywords = self._keywords | {"callbacks": _as_one(callbacks)}
            spent = time.perf_counter() - self._start
            outcome = task.run(self._problem, instance, keywords, initial, spent, self._wants_page)
        return _result_of(outcome, f"{self._problem} of {instance}", decode)


def _result_of(
    outcome: dict[str, Any], subject: str, decode: Callable[[NDArray[Any]], Solution]
) -> Result[Solution]:
    run = json.loads(outcome["json"])
    solutions = [Candidate(decode(labels), *score) for labels, *score in outcome["solutions"]]
    return Result(
        solution=solutions[0].solution,
        objective=solutions[0].objective,
        feasible=solutions[0].feasible,
        energy=outcome["energy"],
        objective_before_polish=run["objective_before_polish"],
        bound=outcome["bound"],
        metrics=dict(outcome["metrics"]),
        violations=[Violation(*violation) for violation in outcome["violations"]],
        conflicts=dict(outcome["conflicts"]),
        solutions=solutions,
        stop_reason=run["stop_reason"],
        steps=run["steps"],
        engine=run["engine"],
        engine_note=run["engine_note"],
        rule=run["rule"],
        seconds=run["seconds"],
        options=run["options"],
        title=f"{subject}: {outcome['size']}",
        summary=[(label, _without_flags(text)) for label, text in outcome["rows"]],
        page=outcome["page"] and _without_flags(outcome["page"]),
    )


def _without_flags(text: str) -> str:
    return with_keywords(text.replace(" (--json lists them)", ""))
