"""Tours and assignments that are too large to anneal."""

import random

from harness import AppTest


class LargePermutations(AppTest):
    def test_ten_thousand_cities_on_a_lattice_come_near_the_optimum(self):
        places = [(100 * x, 100 * y) for x in range(100) for y in range(100)]
        random.Random(1).shuffle(places)
        self.write("t", "".join(f"{x} {y}\n" for x, y in places))
        report = self.execute("tsp t --json --steps 400 --replicas 1 --output tour").report
        self.assertCountEqual(self.labels("tour"), range(len(places)))
        self.assertTrue(1_000_000 <= report["objective"] < 1_010_000, report["objective"])
        self.assert_refused({"tsp t --preset paper": "10000 cities .* cannot be annealed"})

    def test_a_resumed_search_of_one_way_streets_finds_the_hidden_ring(self):
        generator = random.Random(2)
        ring = generator.sample(range(100), 100)
        rows = [[generator.randint(2, 60) for _ in ring] for _ in ring]
        for city, following in zip(ring, ring[1:] + ring[:1], strict=True):
            rows[city][following] = 1
            # A free step into one city, which a tour takes just once, misleads a greedy search.
            rows[city][ring[0]] = 0
        self.write("t", "".join(" ".join(map(str, row)) + "\n" for row in rows))
        self.execute("tsp t --steps 1 --checkpoint c")
        report = self.execute("tsp t --json --steps 3000 --resume c").report
        self.assertEqual((report["objective"], report["engine"]), (99, "auto"))

    def test_facilities_find_their_places_on_a_line(self):
        # Flows fall as distances grow, so by the rearrangement inequality the line's order is best.
        size = 70
        spots = random.Random(3).sample(range(size), size)
        flows = [[size - abs(a - b) for b in spots] for a in spots]
        distances = [[abs(a - b) for b in range(size)] for a in range(size)]
        rows = [[size], *flows, *distances]
        self.write("a", "".join(" ".join(map(str, row)) + "\n" for row in rows))
        optimum = sum(distance * (size - distance) for row in distances for distance in row)
        self.assertEqual(self.execute("qap a --json --steps 400").report["objective"], optimum)
