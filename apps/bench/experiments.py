"""The paper's tables: its figures, and the instances that stand for its own."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from bench.cases import Case, listed_cases
from bench.records import Record
from bench.task import Task

Measure = Callable[[Case, Task, Record], float]

# The asymptotic density of the largest independent set, by degree (Barbier et al., 2013).
DENSITY = {20: 0.1948, 100: 0.0674}
# By degree and nodes: with 3,000 steps, and with 30,000.
REGULAR = {
    (20, 10**4): (0.967, 0.976),
    (20, 10**5): (0.971, 0.980),
    (20, 10**6): (0.971, 0.980),
    (100, 10**4): (0.946, 0.957),
    (100, 10**5): (0.955, 0.966),
    (100, 10**6): (0.956, 0.966),
}
CONFLICTS = {"queen11_11": 11, "queen13_13": 14}
# The paper prints neither its learning rate nor its diversity weight for these graphs.
SATLIB_SETTINGS = ("--learning-rate=0.1", "--diversity=0.3", "--penalty=2")


def objective(case: Case, task: Task, record: Record) -> float:
    return record.solved_objective()


def ratio(case: Case, task: Task, record: Record) -> float:
    return objective(case, task, record) / (case.best_known or 1)


def cut_ratio(case: Case, task: Task, record: Record) -> float:
    return objective(case, task, record) / float(task.graph.edge_weights.sum())


def balanceness(case: Case, task: Task, record: Record) -> float:
    return record.balanceness or 0


@dataclass(frozen=True)
class Experiment:
    title: str
    instances: str  # says how they relate to the paper's
    cases: list[Case]
    measure: Measure
    published: tuple[float, ...]  # from the paper's shortest run to its longest
    comparable: bool = True
    seconds: float = 2  # for the automatic preset and for SA, at the quick size
    single_replica: bool = False
    paper_settings: tuple[str, ...] = ()  # where the preset's own do not suit the instances


def generated(family: str, spec: str, count: int, best_known: float | None = None) -> list[Case]:
    name = spec.replace(":", "_").replace(",", "_").replace("=", "")
    return [
        Case(f"{name}_seed{seed}", family, f"{spec},seed={seed}", 2, best_known, generated=True)
        for seed in range(1, count + 1)
    ]


def _independent_sets(named: Callable[[str], list[Case]], full: bool) -> list[Experiment]:
    satlib, small = named("CBS_*"), named("ER_*")
    large = generated("mis", "er:n=10000,p=0.02", 16 if full else 1)
    experiments = [
        Experiment(
            "MIS, SATLIB (ratio)",
            f"{len(satlib)} of its 500",
            satlib,
            ratio,
            (0.993, 0.996),
            seconds=1,
            paper_settings=SATLIB_SETTINGS,
        ),
        Experiment(
            "MIS, ER-[700-800] (size)", f"{len(small)} of its 128", small, objective, (44.91, 45.29)
        ),
        Experiment(
            "MIS, ER-[9000-11000] (size)",
            f"{len(large)} generated",
            large,
            objective,
            (391.5, 397.75),
            seconds=30,
        ),
    ]
    for (degree, nodes), published in REGULAR.items():
        spec = f"regular:n={nodes},d={degree}"
        cases = generated("mis", spec, 5 if full else 1, DENSITY[degree] * nodes)
        title, seconds = f"MIS, {degree}-regular, {nodes} nodes (ratio)", nodes**0.5 / 20
        if full or nodes < 10**6:
            label = f"{len(cases)} generated"
            experiments.append(
                Experiment(
                    title,
                    label,
                    cases,
                    ratio,
                    published,
                    seconds=round(seconds),
                    single_replica=True,
                )
            )
    return experiments


def list_experiments(data: Path, full: bool) -> list[Experiment]:
    listed = listed_cases(data, colors=2)

    def named(*patterns: str) -> list[Case]:
        return [case for case in listed if case.matches(list(patterns))]

    twitter, optsicom = named("twitter_*"), named("sg3dl*")
    planted = generated("clique", "rb:n=25,k=19", 500 if full else 3, 25)
    experiments = [
        *_independent_sets(named, full),
        Experiment("Clique, Twitter (ratio)", f"{len(twitter)} of its 196", twitter, ratio, (1,)),
        Experiment(
            "Clique, Model RB (ratio)",
            f"{len(planted)} generated stand-ins",
            planted,
            ratio,
            (0.868,),
            False,
        ),
        Experiment(
            "Max cut, Optsicom (ratio)", f"{len(optsicom)} of its 10", optsicom, ratio, (1,)
        ),
    ]
    for name, spec in {"ER": "er:n=1000,p=0.15", "BA": "ba:n=1000,m=4"}.items():
        cases = generated("maxcut", spec, 100 if full else 1)
        experiments.append(
            Experiment(
                f"Max cut, {name} (cut)", f"{len(cases)} generated", cases, objective, (), False
            )
        )
    for case in named("anna", "jean", "myciel[56]", "queen*"):
        published = (CONFLICTS.get(case.name, 0),)
        experiments.append(
            Experiment(
                f"Colouring, {case.name} (conflicts)",
                "its own",
                [case],
                objective,
                published,
                seconds=5,
            )
        )
    meshes = [
        replace(case, name=case.name.replace("_k2", "_k3"), values=3, best_known=None)
        for case in (named("*_k2") if full else named("data_k2", "uk_k2"))
    ]
    stand_ins = f"{len(meshes)} meshes as stand-ins"
    return [
        *experiments,
        Experiment("Partition in 3 (cut ratio)", stand_ins, meshes, cut_ratio, (0.04, 0.03), False),
        Experiment("Partition in 3 (balanceness)", stand_ins, meshes, balanceness, (0.99,), False),
    ]
