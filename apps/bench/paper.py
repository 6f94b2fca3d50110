"""What --preset paper reaches with its own defaults, on the paper's kinds of graph."""

from bench.cases import Case, listed_cases
from bench.markdown import machine, number, table
from bench.solver import Run, solve
from bench.workspace import make_parser, open_workspace

INSTANCES = ["sg3dl*", "G1", "ER_*", "twitter_*", "anna", "jean", "myciel[56]", "queen[5-9]_*"]
REGULAR = Case("regular20_seed1", "mis", "regular:n=10000,d=20,seed=1", generated=True)


def main() -> None:
    parser = make_parser("paper", __doc__)
    parser.add_argument("--seed", type=int, default=0, help="seed of every run")
    parser.add_argument("--steps", type=int, help="fewer steps than the preset's, for a quick look")
    arguments = parser.parse_args()
    workspace = open_workspace(arguments.data)

    cases = [case for case in listed_cases(workspace.data, colors=2) if case.matches(INSTANCES)]
    preset = ("--preset=paper",)
    steps = (f"--steps={arguments.steps}",) if arguments.steps else ()
    runs = [Run(case, "paper", arguments.seed, flags=preset + steps) for case in cases]
    single = (*preset, "--replicas=1", *(steps or ("--steps=3000",)))
    runs.append(Run(REGULAR, "paper", arguments.seed, flags=single))
    records = {outcome.record.case: outcome.record for outcome in solve(workspace, runs)}

    rows = [
        [
            case.name,
            case.family,
            *map(number, (case.best_known, own.objective)),
            f"{own.seconds:.2f}",
        ]
        for case in [*cases, REGULAR]
        for own in [records[case.name]]
    ]
    flags = " ".join((*preset, *steps, f"--seed={arguments.seed}"))
    print(f"# The paper's method\n\n`{flags}` on {machine()}; {REGULAR.name} has one replica.\n")
    print(table(["instance", "problem", "best known", "reached", "seconds"], rows))


if __name__ == "__main__":
    main()
