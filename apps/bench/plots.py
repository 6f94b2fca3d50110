"""Draws curves side by side."""

import math
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    curves: dict[str, dict[float, float]]
    logarithmic: bool


def draw(panels: list[Panel], path: Path) -> None:
    from matplotlib.figure import Figure

    rows = math.ceil(len(panels) / 2)
    figure = Figure(figsize=(9, 2.9 * rows), layout="constrained")
    for place, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, 2, place)
        for name, points in panel.curves.items():
            axes.plot(list(points), list(points.values()), marker="o", markersize=4, label=name)
        axes.set(
            xlabel=panel.x_label,
            ylabel=panel.y_label,
            xscale="log" if panel.logarithmic else "linear",
        )
        axes.set_title(panel.title, fontsize=11)
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8, framealpha=0.4)
    figure.savefig(path, dpi=100)
