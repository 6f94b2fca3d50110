"""Seeded instances, and their objectives in NumPy. All are minimised; infeasible is infinite."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]
Data = dict[str, Array]


@dataclass(frozen=True)
class Instance:
    data: Data
    score: Callable[[Array], float]


def _if(feasible: Any, value: Any) -> float:
    return float(value) if feasible else math.inf


def _distances(rng: Generator, count: int) -> Array:
    points = rng.uniform(0, 1000, (count, 2))
    return np.asarray(np.rint(np.linalg.norm(points[:, None] - points, axis=2)))


def _is_order(x: Array) -> bool:
    return sorted(x) == list(range(len(x)))


def flow_shop(rng: Generator) -> Instance:
    times = rng.integers(1, 100, (50, 10))

    def score(x: Array) -> float:
        done = np.zeros(11)
        for job in x.astype(int):
            for machine in range(10):
                done[machine + 1] = max(done[machine], done[machine + 1]) + times[job, machine]
        return _if(_is_order(x), done[-1])

    return Instance({"times": times}, score)


def roster(rng: Generator) -> Instance:
    """Shift 0 is a day off, and 3 the night."""
    dislike = rng.integers(0, 10, (30, 28, 4))
    demand = rng.integers([7, 5, 3], [10, 8, 6], (28, 3))

    def score(x: Array) -> float:
        plan = np.eye(4)[x.astype(int)].reshape(30, 28, 4)
        works = 1 - plan[:, :, 0]
        rules = [
            plan.sum(0)[:, 1:] >= demand,
            works.sum(1) <= 19,
            plan[:, :, 3].sum(1) <= 5,
            plan[:, :-1, 3] + plan[:, 1:, 1] + plan[:, 1:, 2] <= 1,
            np.lib.stride_tricks.sliding_window_view(works, 6, axis=1).sum(2) <= 5,
        ]
        return _if(all(rule.all() for rule in rules), (plan * dislike).sum())

    return Instance({"dislike": dislike, "demand": demand}, score)


def timetable(rng: Generator) -> Instance:
    clashes = np.argwhere(np.triu(rng.random((150, 150)) < 0.15, 1))
    seats, dislike = rng.integers(10, 100, 150), rng.integers(0, 50, (150, 12))
    room = np.array(math.ceil(1.05 * seats.sum() / 12))

    def score(x: Array) -> float:
        slots = x.astype(int)
        apart = (slots[clashes[:, 0]] != slots[clashes[:, 1]]).all()
        fits = np.bincount(slots, seats).max() <= room
        return _if(apart and fits, dislike[np.arange(150), slots].sum())

    return Instance({"clashes": clashes, "seats": seats, "dislike": dislike, "room": room}, score)


def lot_sizing(rng: Generator) -> Instance:
    demand = rng.integers(0, 8, (8, 12))
    setup, holding = rng.integers(20, 80, 8), rng.integers(1, 4, 8)

    def score(x: Array) -> float:
        runs, made = x.reshape(2, 8, 12)
        stock = (made - demand).cumsum(1)
        worst = max(-stock.min(), (made - 32 * runs).max(), made.sum(0).max() - 44)
        return _if(worst < 1e-4, setup @ runs.sum(1) + holding @ stock.sum(1))

    return Instance({"demand": demand, "setup": setup, "holding": holding}, score)


def bin_packing(rng: Generator) -> Instance:
    sizes = rng.integers(20, 101, 100)
    return Instance(
        {"sizes": sizes},
        lambda x: _if(np.bincount(x.astype(int), sizes).max() <= 150, len(set(x))),
    )


def production(rng: Generator) -> Instance:
    uses = rng.integers(1, 100, (100, 20)) * (rng.random((100, 20)) < 0.5)
    profit, stock = uses.sum(1) // 4 + rng.integers(1, 60, 100), uses.sum(0) * 8
    return Instance(
        {"uses": uses, "profit": profit, "stock": stock},
        lambda x: _if((x @ uses <= stock).all(), -x @ profit),
    )


def tour(rng: Generator) -> Instance:
    distances = _distances(rng, 100)
    return Instance(
        {"distances": distances},
        lambda x: _if(_is_order(x), distances[x.astype(int), np.roll(x, 1).astype(int)].sum()),
    )


def vehicles(rng: Generator) -> Instance:
    """One round trip through 40 customers and 6 copies of the depot, which come first."""
    places = np.maximum(np.arange(46) - 5, 0)
    distances = _distances(rng, 41)[np.ix_(places, places)]
    demand = rng.integers(5, 25, 46) * (places > 0)
    capacity = np.array(math.ceil(demand.sum() / 5.4))

    def score(x: Array) -> float:
        stops = x.astype(int)
        loads = np.bincount(np.cumsum(stops < 6), demand[stops])
        feasible = _is_order(x) and stops[0] == 0 and loads.max() <= capacity
        return _if(feasible, distances[stops, np.roll(stops, 1)].sum())

    return Instance({"distances": distances, "demand": demand, "capacity": capacity}, score)


def layout(rng: Generator) -> Instance:
    flows = np.triu(rng.integers(0, 10, (30, 30)), 1)
    flows, distances = flows + flows.T, _distances(rng, 30) // 10
    return Instance(
        {"flows": flows, "distances": distances},
        lambda x: _if(
            _is_order(x), (flows * distances[np.ix_(x.astype(int), x.astype(int))]).sum()
        ),
    )


def equal_clusters(rng: Generator) -> Instance:
    points = rng.normal(size=(240, 6))
    distances = np.rint(100 * np.linalg.norm(points[:, None] - points, axis=2))
    return Instance(
        {"distances": distances},
        lambda x: _if(
            (np.bincount(x.astype(int)) == 30).all(), distances[x[:, None] == x].sum() / 2
        ),
    )


def medoids(rng: Generator) -> Instance:
    distances = _distances(rng, 200)
    return Instance(
        {"distances": distances},
        lambda x: _if(x.sum() == 20, distances[:, x > 0].min(1, initial=2000).sum()),
    )


def coverage(rng: Generator) -> Instance:
    reaches = (rng.random((600, 1000)) < 0.012) * 1
    worth, price = rng.integers(1, 20, 1000), rng.integers(10, 30, 600)
    return Instance(
        {"reaches": reaches, "worth": worth, "price": price},
        lambda x: _if(x @ price <= 800, -np.minimum(x @ reaches, 1) @ worth),
    )


def team(rng: Generator) -> Instance:
    """A quadratic knapsack."""
    gains = np.triu(rng.integers(1, 100, (300, 300)) * (rng.random((300, 300)) < 0.25))
    salary = rng.integers(1, 51, 300)
    return Instance(
        {"gains": gains, "salary": salary}, lambda x: _if(x @ salary <= 2500, -x @ gains @ x)
    )


def three_spins(rng: Generator) -> Instance:
    triples = np.array([rng.choice(200, 3, replace=False) for _ in range(600)])
    couplings = rng.normal(size=600).round(3)
    return Instance(
        {"triples": triples, "couplings": couplings},
        lambda s: float(couplings @ s[triples].prod(1)),
    )


def equal_shares(rng: Generator) -> Instance:
    """Two groups of people that are alike in each of 12 traits."""
    traits = rng.integers(0, 100, (120, 12))
    return Instance({"traits": traits}, lambda s: float(((s @ traits) ** 2).sum()))


def ternary_network(rng: Generator) -> Instance:
    inputs = rng.normal(size=(200, 16)).round(3)

    def predict(x: Array) -> Array:
        return np.asarray(np.tanh(inputs @ x[:128].reshape(16, 8) / 2) @ x[128:])

    targets = (predict(rng.integers(-1, 2, 136)) + 0.3 * rng.normal(size=200)).round(3)
    return Instance(
        {"inputs": inputs, "targets": targets},
        lambda x: float(((predict(x) - targets) ** 2).mean()),
    )


MAKERS = [
    *(flow_shop, timetable, roster, production, lot_sizing, vehicles, bin_packing, layout),
    *(tour, equal_clusters, medoids, coverage, equal_shares, team, three_spins, ternary_network),
]
