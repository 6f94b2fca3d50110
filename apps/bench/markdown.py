"""The pieces that the reports are made of."""

import math
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path

from bench.workspace import CORES


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:.12g}" if math.isfinite(value) else "failed"


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{CORES} cores of {models[0] if models else platform.machine()}"
