"""The Markdown report of the comparison with the peers."""

import math
import statistics

from bench.cases import Case
from bench.markdown import number, table
from bench.race import race_report
from bench.rivals.catalog import PEERS
from bench.study import Study
from bench.task import FAMILIES, direction

PQQA = "pqqa"
BASELINE = "baseline"


def _cell(study: Study, case: Case, solver: str) -> str:
    text, runs = number(study.median(case, solver)), study.runs(case, solver)
    slowest = max((record.seconds for record in runs), default=0)
    if slowest > study.time_limit + max(0.05 * study.time_limit, 0.2):
        text += f" (took {slowest:.1f} s)"
    if 0 < len(runs) < len(study.seeds):
        text += f" ({len(runs)} of {len(study.seeds)} seeds)"
    return text


def _strongest_peer(study: Study, case: Case) -> str | None:
    medians = {peer: value for peer in PEERS if (value := study.median(case, peer)) is not None}
    return max(medians, key=lambda peer: direction(case.family) * medians[peer], default=None)


def _ratio(study: Study, case: Case) -> float | None:
    """Of pqqa's objective to the strongest peer's. Conflicts have none, since they can be 0."""
    peer = _strongest_peer(study, case)
    ours, theirs = study.median(case, PQQA), peer and study.median(case, peer)
    if case.family == "coloring" or not ours or not theirs or not 0 < ours / theirs < math.inf:
        return None
    return ours / theirs


def _lead(family: str, ratio: float) -> str:
    lead = direction(family) * (ratio - 1)
    return f"{lead + 0:+.2%}" if lead >= 0 else f"**{lead:.2%}**"


def _row(study: Study, case: Case) -> dict[str, str]:
    peer, ratio = _strongest_peer(study, case), _ratio(study, case)
    has_values = case.family in ("coloring", "partition")
    name = case.name.removesuffix(f"_k{case.values}").removesuffix(f"_{case.family}")
    return {
        "instance": name + " †" * case.was_tuned_on,
        "k": str(case.values) if has_values else "",
        "best known": number(case.best_known),
        PQQA: _cell(study, case, PQQA),
        BASELINE: _cell(study, case, BASELINE),
        "strongest peer": f"{_cell(study, case, peer)}, {peer}" if peer else "",
        "lead": _lead(case.family, ratio) if ratio else "",
    }


def _family_section(study: Study, family: str) -> str:
    cases = [
        case
        for case in study.cases
        if case.family == family and any(study.runs(case, solver) for solver in [PQQA, *PEERS])
    ]
    if not cases:
        return ""
    rows = [_row(study, case) for case in cases]
    header = [column for column in rows[0] if any(row[column] for row in rows)]
    text = f"## {family} ({'higher' if direction(family) > 0 else 'lower'} is better)\n\n"
    text += table(header, [[row[column] for column in header] for row in rows])
    if ratios := [ratio for case in cases if (ratio := _ratio(study, case))]:
        text += f"\nGeometric mean lead: {_lead(family, statistics.geometric_mean(ratios))}.\n"
    return text


def peers_report(study: Study, skipped: list[str]) -> str:
    introduction = (
        f"# pqqa and its peers\n\n{study.conditions()}\n"
        "pqqa's time includes reading the file. A peer's leaves out imports, reading, building\n"
        "its model and calibration, and a single-threaded peer runs once on each core.\n"
        "Every solution is rescored. An empty cell was not run. The defaults were tuned on †.\n"
    )
    if any(r.target is not None for case in study.cases for r in study.runs(case, PQQA)):
        introduction += "pqqa was told to stop on reaching the best known value.\n"
    sections = [introduction, *(_family_section(study, family) for family in FAMILIES)]
    sections.append(race_report(study))
    if skipped:
        sections.append("## Skipped\n\n" + "".join(f"- {reason}\n" for reason in skipped))
    return "\n".join(section for section in sections if section)
