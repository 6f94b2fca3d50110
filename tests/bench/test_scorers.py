"""The benchmarks' own scorers, against sums by hand and plain loops."""

import itertools
import math
import unittest

import numpy as np

from bench.graph import Graph
from bench.kinds import instances
from bench.records import Record, median_objective
from bench.rivals.qubo import repair, to_qubo
from bench.task import Score, Task

# A triangle 0, 1, 2 with a tail from 2 to 3.
KITE = Graph(
    tails=np.array([0, 0, 1, 2]),
    heads=np.array([1, 2, 2, 3]),
    edge_weights=np.array([1.0, 10, -100, 1000]),
    node_weights=np.array([1.0, 2, 4, 8]),
)


def score(family, labels, values=2):
    return Task(family, KITE, values).score(np.array(labels))


class GraphScores(unittest.TestCase):
    def test_objectives_and_validity(self):
        self.assertEqual(score("maxcut", [0, 1, 0, 1]), Score(901))
        self.assertEqual(score("mis", [0, 1, 0, 1]), Score(10))
        self.assertEqual(score("mis", [0, 0, 1, 1]), Score(12, valid=False))
        self.assertEqual(score("clique", [1, 1, 1, 0]), Score(7))
        self.assertEqual(score("clique", [0, 1, 1, 1]), Score(14, valid=False))
        self.assertEqual(score("coloring", [2, 2, 0, 0], 3), Score(2))
        self.assertEqual(score("partition", [0, 0, 0, 1]), Score(1000))
        self.assertEqual(score("partition", [1, 0, 0, 1]), Score(1011, valid=False))

    def test_a_part_may_be_three_percent_above_its_share(self):
        none = np.array([], dtype=np.int64)
        task = Task("partition", Graph(none, none, np.array([]), np.ones(200)))
        for size, valid in ((103, True), (104, False)):
            self.assertEqual(task.score(1 * (np.arange(200) < size)).valid, valid)

    def test_labels_of_another_problem_are_refused(self):
        for labels in ([0, 1, 0], [0, 1, 0, 2], [0, -1, 0, 1]):
            with self.subTest(labels), self.assertRaises(ValueError):
                score("maxcut", labels)

    def test_merit_puts_validity_first_and_knows_the_direction(self):
        def best(family, *solutions):
            return max(solutions, key=lambda labels: Task(family, KITE).merit(np.array(labels)))

        self.assertEqual(best("mis", [1, 1, 1, 1], [1, 0, 0, 0], [0, 1, 0, 0]), [0, 1, 0, 0])
        self.assertEqual(best("coloring", [0, 0, 0, 0], [0, 1, 0, 1]), [0, 1, 0, 1])

    def test_a_peers_qubo_has_the_problems_optimum(self):
        for family, optimum in (("maxcut", 1011), ("mis", 10)):
            task = Task(family, KITE)
            qubo = to_qubo(task)
            states = np.array(list(itertools.product((0, 1), repeat=4)))
            pairs = states[:, KITE.tails] * states[:, KITE.heads]
            lowest = states[np.argmin(states @ qubo.linear + pairs @ qubo.couplings)]
            self.assertEqual(task.score(lowest), Score(optimum))

    def test_the_repair_drops_the_lighter_end_of_an_edge(self):
        self.assertEqual(repair(Task("mis", KITE), np.array([1, 1, 0, 1])).tolist(), [0, 1, 0, 1])

    def test_a_failed_run_counts_as_the_worst_in_a_median(self):
        records = [Record("g", "pqqa", 0, 1, objective, 1) for objective in (5, None, 7)]
        self.assertEqual(median_objective(records, direction=1), 5)
        self.assertEqual(median_objective(records, direction=-1), 7)


def made(maker):
    instance = maker(np.random.default_rng(1))
    return instance.score, instance.data


def round_trip(distances, stops):
    return sum(distances[a][b] for a, b in itertools.pairwise([*stops, stops[0]]))


class ModelScores(unittest.TestCase):
    """One feasible solution of each model with its value, and one that breaks a rule."""

    def check(self, scorer, solution, expected, *broken):
        self.assertAlmostEqual(scorer(np.array(solution)), expected)
        for other in broken:
            self.assertEqual(scorer(np.array(other)), math.inf)

    def test_orders(self):
        scorer, data = made(instances.tour)
        order = [7 * i % 100 for i in range(100)]
        self.check(scorer, order, round_trip(data["distances"], order), [0, *range(99)])

        scorer, data = made(instances.layout)
        place = [7 * i % 30 for i in range(30)]
        pairs = itertools.product(range(30), repeat=2)
        cost = sum(data["flows"][i, j] * data["distances"][place[i], place[j]] for i, j in pairs)
        self.check(scorer, place, cost, [0] * 30)

        # The makespan is the longest path through the table, down or to the right.
        scorer, data = made(instances.flow_shop)
        longest = {}
        for (row, machine), time in np.ndenumerate(data["times"][::-1]):
            before = (longest.get(cell, 0) for cell in ((row - 1, machine), (row, machine - 1)))
            longest[row, machine] = time + max(before)
        self.check(scorer, range(49, -1, -1), longest[49, 9], [0] * 50)

    def test_vehicles(self):
        scorer, data = made(instances.vehicles)
        routes = [[depot] for depot in range(6)]
        for customer in np.argsort(-data["demand"])[:40]:
            min(routes, key=lambda route: data["demand"][route].sum()).append(customer)
        stops = list(itertools.chain(*routes))
        self.check(scorer, stops, round_trip(data["distances"], stops), range(46))

    def test_assignments(self):
        scorer, data = made(instances.equal_clusters)
        pairs = itertools.combinations(range(240), 2)
        inside = sum(data["distances"][i, j] for i, j in pairs if i % 8 == j % 8)
        self.check(scorer, [i % 8 for i in range(240)], inside, [i % 7 for i in range(240)])

        scorer, _ = made(instances.bin_packing)
        self.check(scorer, range(100), 100, [0] * 100)

    def test_timetable(self):
        scorer, data = made(instances.timetable)
        slots = []
        for exam in range(150):
            taken = {slots[first] for first, second in data["clashes"] if second == exam}
            slots.append(min(set(range(12)) - taken))
        self.assertEqual(scorer(np.array(slots)), math.inf)  # the first slots are too full
        data["room"][...] = data["seats"].sum()
        dislike = sum(row[slot] for row, slot in zip(data["dislike"], slots, strict=True))
        self.check(scorer, slots, dislike, [0] * 150)

    def test_roster(self):
        scorer, data = made(instances.roster)
        data["demand"][...] = 0
        data["demand"][0, 0] = 1

        def plan(days):
            """Only the first person works."""
            return [*map(int, days.ljust(30 * 28, "0"))]

        fine = plan("1112303333")
        dislike = sum(data["dislike"][i // 28, i % 28, shift] for i, shift in enumerate(fine))
        broken = ("2", "111111", "132", "1333033300", "111110" * 4)
        self.check(scorer, fine, dislike, *map(plan, broken))

    def test_choices(self):
        scorer, data = made(instances.medoids)
        nearest = sum(min(row[:20]) for row in data["distances"])
        self.check(scorer, [1] * 20 + [0] * 180, nearest, [1] * 21 + [0] * 179)

        scorer, data = made(instances.coverage)
        reached = {place for site in range(25) for place in np.flatnonzero(data["reaches"][site])}
        self.check(scorer, [1] * 25 + [0] * 575, -data["worth"][list(reached)].sum(), [1] * 600)

        scorer, data = made(instances.team)
        self.check(scorer, [1] * 40 + [0] * 260, -data["gains"][:40, :40].sum(), [1] * 300)

        scorer, data = made(instances.production)
        self.check(scorer, [8] * 100, -8 * data["profit"].sum(), [9] * 100)

    def test_lot_sizing(self):
        scorer, data = made(instances.lot_sizing)
        demand, always = data["demand"], np.ones((8, 12))
        early = demand.copy()
        early[0, :2] = demand[0, :2].sum(), 0
        cost = 12 * data["setup"].sum() + data["holding"][0] * demand[0, 1]
        self.check(scorer, [always, early], cost, [always, 0 * demand], [0 * always, demand])

    def test_spins(self):
        scorer, data = made(instances.three_spins)
        odd = [(-1) ** sum(i < 70 for i in triple) for triple in data["triples"]]
        self.check(scorer, [-1] * 70 + [1] * 130, data["couplings"] @ odd)

        scorer, data = made(instances.equal_shares)
        gaps = data["traits"][:50].sum(0) - data["traits"][50:].sum(0)
        self.check(scorer, [1] * 50 + [-1] * 70, sum(gap**2 for gap in gaps))

        # One hidden unit, which sees one input.
        scorer, data = made(instances.ternary_network)
        weights = np.zeros(136)
        weights[[8 * 2 + 5, 128 + 5]] = 1, -1
        errors = -np.tanh(data["inputs"][:, 2] / 2) - data["targets"]
        self.check(scorer, weights, errors @ errors / 200)
