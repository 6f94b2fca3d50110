"""pqqa beside other solvers, with the same wall time on the same two cores."""

import sys
from pathlib import Path

from bench.cases import Case
from bench.curves import CURVES, SOLVERS, curve_panels, shorter_studies
from bench.peers_report import BASELINE, PQQA, peers_report
from bench.plots import draw
from bench.race import RACE, run_race
from bench.rivals.catalog import PEERS
from bench.rivals.runner import measure_peer
from bench.solver import Run
from bench.study import Study, add_study_arguments
from bench.workspace import BIN_DIR, make_parser


def plan_peer(study: Study, name: str, skipped: list[str]) -> list[tuple[str, Case, int]]:
    """The runs that this peer still owes. Adds to `skipped` the reasons for leaving any out."""
    peer = PEERS[name]
    cases = [c for c in study.cases if c.family in peer.families and study.missing_seeds(c, name)]
    try:
        if cases:
            peer.load()
    except ImportError as error:
        skipped.append(f"{name}: not installed ({error})")
        return []
    runs = []
    for case in cases:
        if objection := peer.objection(study.workspace.task(case)):
            skipped.append(f"{name} on {case.name}: {objection}")
        else:
            runs += [(name, case, seed) for seed in study.missing_seeds(case, name)]
    return runs


def run_missing(
    study: Study, solvers: list[str], stop_early: bool, baseline: Path | None = None
) -> list[str]:
    """Returns the reasons for leaving runs out."""
    skipped: list[str] = []
    peer_runs = [
        run for name in solvers if name in PEERS for run in plan_peer(study, name, skipped)
    ]
    builds = {PQQA: BIN_DIR} | ({BASELINE: baseline} if baseline else {})
    own_runs = [
        Run(case, name, seed, study.time_limit, case.best_known if stop_early else None, (), folder)
        for case in (study.cases if PQQA in solvers else [])
        for name, folder in builds.items()
        for seed in study.missing_seeds(case, name)
    ]
    for reason in skipped:
        print(f"Skipping {reason}", file=sys.stderr)
    count = len(own_runs) + len(peer_runs)
    print(f"{count} runs to do: {count * study.time_limit / 60:.1f} min of budget", file=sys.stderr)

    study.run_pqqa(own_runs)
    for name, case, seed in peer_runs:
        study.records.add(
            measure_peer(study.workspace.task(case), case, name, seed, study.time_limit)
        )
    return skipped


def main() -> None:
    parser = make_parser("peers", __doc__)
    add_study_arguments(parser, [PQQA, *PEERS, RACE, CURVES])
    parser.add_argument(
        "--stop-at-best-known",
        action="store_true",
        help="pass the best known value as pqqa's --target, to save time",
    )
    parser.add_argument(
        "--baseline", type=Path, metavar="DIR", help="another build's bin, to run beside this one"
    )
    arguments = parser.parse_args()
    study = Study.from_arguments(arguments)
    solvers = [] if arguments.report_only else arguments.solvers

    skipped = run_missing(study, solvers, arguments.stop_at_best_known, arguments.baseline)
    if RACE in solvers:
        run_race(study)
    for shorter in shorter_studies(study) if CURVES in solvers else []:
        run_missing(shorter, list(SOLVERS), arguments.stop_at_best_known)
    print(peers_report(study, skipped), end="")
    if panels := curve_panels(study):
        draw(panels, plot := arguments.results.with_name("quality-against-time.png"))
        print(f"\nQuality against time is drawn in {plot}")


if __name__ == "__main__":
    main()
