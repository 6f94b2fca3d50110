"""The instances in a folder, and those that the defaults were tuned on."""

import csv
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from bench.task import FAMILIES


@dataclass(frozen=True)
class Case:
    name: str
    family: str
    source: str  # a file in the data folder, or a generator's spec
    values: int = 2  # colours or parts
    best_known: float | None = None
    generated: bool = False

    @property
    def was_tuned_on(self) -> bool:
        return self.matches(_TUNED_ON)

    def matches(self, patterns: list[str]) -> bool:
        return any(fnmatchcase(self.name, pattern) for pattern in patterns)


_TUNED_ON = [
    *("G1", "G11", "G14", "G22", "G35", "G55", "G58", "G61", "G63", "G67", "G70", "G72", "G81"),
    *("ising2.5*", "torusg3-8", "sg3dl141000"),
    *(
        "ER_0",
        "ER_1",
        "CBS_m403_b90_2",
        "CBS_m411_b90_*",
        "CBS_m411_b30_1",
        "CBS_m403_b50_1",
        "CBS_m449_b90_1",
        "*_seed1",
    ),
    *("frb30-*", "frb40-*", "frb45-*", "frb56-*", "frb59-*", "1zc.4096", "star_mis"),
    *("C500.9", "C1000.9", "brock200_2", "brock400_4", "brock800_2", "MANN_a*", "wdp_in101"),
    *("queen11_11", "queen13_13", "DSJC*", "le450_*", "r250.5", "wap06a", "flat1000_50_0"),
    *("add20_k*", "3elt_k*", "4elt_k*", "cti_k*", "t60k_k*", "memplus_k*", "wing_nodal_k*"),
    *("bcsstk33_k64", "as-22july06_k8", "astro-ph_k8", "web-indochina*_k8", "soc-bright*_k8"),
    *("power_k8", "astro-ph_maxcut", "soc-brightkite_maxcut", "Grids_20"),
]

_GENERATED = {
    "regular20": "regular:n=10000,d=20",
    "regular100": "regular:n=10000,d=100",
    "er10000": "er:n=10000,p=0.02",
}

_LISTINGS = ("best_known.csv", "instances.csv")
_EXTENSION = r"(\.(txt|mc|dat|w?clq|clq\.b|edges|mis|cnf|col|graph|gph|mwvc))?(\.gz)?$"
_COLORS = {"DSJC250.5": 29}  # one more than the best known colouring needs


def _case(file: str, family: str, values: int, best_known: float | None = None) -> Case:
    name = re.sub(_EXTENSION, "", Path(file).name, count=1)
    name = name.replace("_700_800_0.15", "").replace("_k3_n100", "")
    if family == "partition":
        name += f"_k{values}"
    elif Path(file).parent.name != family:
        name += f"_{family}"
    return Case(name, family, file, _COLORS.get(name, values), best_known)


def listing(data: Path) -> list[dict[str, str]]:
    """The rows of the folder's table, if it has one, whose files are there."""
    tables = [path for name in _LISTINGS if (path := data / name).is_file()]
    rows = [row for path in tables for row in csv.DictReader(path.read_text().splitlines())]
    return [row for row in rows if (data / row["file"]).is_file()]


def listed_cases(data: Path, parts: int = 8, colors: int | None = None) -> list[Case]:
    """What the folder's table lists, and any other file in a subfolder named after a problem.

    Those get `parts` and `colors`. A graph that comes in two formats appears once.
    """
    rows = listing(data)
    cases = [
        _case(row["file"], family, int(row.get("k") or 2), float(best) if best else None)
        for row in rows
        for family, best in [(row["problem"].removeprefix("weighted_"), row.get("best_known"))]
        if family in FAMILIES
    ]
    named = {row["file"] for row in rows}
    for family in FAMILIES:
        values = {"partition": parts, "coloring": colors}.get(family, 2)
        for path in sorted(data.glob(f"{family}/*")):
            if (file := str(path.relative_to(data))) in named:
                continue
            if values is None:
                raise SystemExit(f"{path} needs a number of colours: pass --colors, or list it")
            cases.append(_case(file, family, values))
    return list({case.name: case for case in cases}.values())


def generated_cases() -> list[Case]:
    return [
        Case(f"{name}_seed{seed}", "mis", f"{spec},seed={seed}", generated=True)
        for name, spec in _GENERATED.items()
        for seed in (1, 2)
    ]
