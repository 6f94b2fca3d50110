"""The keywords that every solver takes."""

import os
from collections.abc import Callable, Iterable
from typing import Literal, TypedDict

from pqqa._native import Progress, Sample


class Options(TypedDict, total=False):
    """How to solve. What is left out, or None, comes from the preset and the instance.

    time_limit: seconds from the call, conversion included.
    steps: annealing steps in all.
    target: stop at a feasible objective this good.
    seed: 0 by default. Without a time limit, a seed gives one solution on one machine.
    threads: by default, the cores that the process may use.
    solutions, min_distance: list so many of the best solutions, which differ in so many variables.
    progress: show a progress bar.
    report: make `Result.page`, with charts. By default that is done in a notebook.
    callbacks: functions of a `Progress`. One that returns True stops the run.
    trace: a function that gets a `Sample` a few hundred times in a run.
    schedule: gamma as a pure function of (progress, gamma_min, gamma_max).
    checkpoint, checkpoint_interval, resume: a file to save the run to, and one to go on from.

    The others set the annealer, as the command line's flags of the same names do.
    """

    time_limit: float | None
    steps: int | None
    target: float | None
    seed: int | None
    threads: int | None
    solutions: int | None
    min_distance: int | None
    progress: bool
    report: bool | None
    callbacks: Iterable[Callable[[Progress], object]] | None
    trace: Callable[[Sample], object] | None
    schedule: Callable[[float, float, float], float] | None
    checkpoint: str | os.PathLike[str] | None
    checkpoint_interval: float | None
    resume: str | os.PathLike[str] | None
    preset: Literal["auto", "paper"] | None
    engine: Literal["auto", "fused", "compiled", "autograd"] | None
    device: Literal["cpu"] | None
    replicas: int | None
    learning_rate: float | None
    temperature: float | None
    gamma_min: float | None
    gamma_max: float | None
    entropy_power: int | None
    diversity: float | None
    weight_decay: float | None
    penalty: float | None
    gradient: Literal["relaxed", "rounded"] | None
    update: Literal["adamw", "langevin"] | None
    map: Literal["clamp"] | None
    polish: bool | None
    reduce: bool | None
    cooperate: bool | None
