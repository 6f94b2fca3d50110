#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "pqqa/core/linear/explorer.hpp"
#include "pqqa/core/linear/rounding.hpp"
#include "pqqa/core/linear/weighted_search.hpp"

namespace pqqa::linear {
namespace {

double whole_between(int low, int high, Random& random) {
  return low + random.below(high - low + 1);
}

/// Small integers around a planted point, so that most such programs are feasible.
Program random_program(int width, int height, bool is_whole, Random& random) {
  Program program{.constant = whole_between(-5, 5, random)};
  std::vector<double> planted;
  for (int column = 0; column < width; ++column) {
    const double low = whole_between(-1, 0, random);
    program.add_column(whole_between(-9, 9, random), {low, low + whole_between(1, 2, random)},
                       is_whole);
    planted.push_back(low + random.below(2));
  }
  for (int row = 0; row < height; ++row) {
    std::vector<Entry> entries;
    for (int column = 0; column < width; ++column) {
      const double value = whole_between(-6, 6, random);
      if (value != 0 && random.below(3) != 0)
        entries.push_back({column, random.below(2) == 0 ? value : std::copysign(1, value)});
    }
    const double sum = dot(entries, planted) + (random.below(12) == 0 ? 1 : 0);
    const std::array<Range, 4> kinds{
        {{sum, sum}, {.high = sum + 1}, {.low = sum - 2}, {sum - 1, sum + 3}}};
    program.add_row(entries, kinds[random.below(4)]);
  }
  program.finish();
  return program;
}

void for_each_feasible(const Program& program,
                       const std::function<void(const std::vector<double>&)>& visit) {
  std::vector<double> values;
  for (const Range& bounds : program.bounds) values.push_back(bounds.low);
  for (int column = 0; column < program.width();) {
    if (program.violation(values) == 0) visit(values);
    for (column = 0; column < program.width() && ++values[column] > program.bounds[column].high;
         ++column)
      values[column] = program.bounds[column].low;
  }
}

Found by_enumeration(const Program& program) {
  Found best;
  for_each_feasible(program, [&](const std::vector<double>& values) {
    if (program.objective(values) < best.objective) best = Found::of(program, values);
  });
  return best;
}

/// For three columns: every meeting point of three planes, by Cramer's rule.
double best_vertex(const Program& program) {
  using Plane = std::array<double, 4>;
  std::vector<Plane> planes;
  const auto add = [&](std::span<const Entry> entries, Range sides) {
    for (const double side : {sides.low, sides.high}) {
      if (std::isinf(side)) continue;
      planes.push_back({0, 0, 0, side});
      for (const auto [column, value] : entries) planes.back()[column] = value;
    }
  };
  for (int column = 0; column < 3; ++column)
    add(std::array{Entry{column, 1}}, program.bounds[column]);
  for (int row = 0; row < program.height(); ++row) add(program.rows[row], program.sides[row]);
  double best = kUnlimited;
  for (std::size_t triple = 0; triple < planes.size() * planes.size() * planes.size(); ++triple) {
    const Plane& p = planes[triple % planes.size()];
    const Plane& q = planes[triple / planes.size() % planes.size()];
    const Plane& r = planes[triple / planes.size() / planes.size()];
    const auto determinant = [&](int i, int j, int k) {
      return p[i] * (q[j] * r[k] - q[k] * r[j]) - p[j] * (q[i] * r[k] - q[k] * r[i]) +
             p[k] * (q[i] * r[j] - q[j] * r[i]);
    };
    const double all = determinant(0, 1, 2);
    if (all == 0) continue;
    const std::vector point{determinant(3, 1, 2) / all, determinant(0, 3, 2) / all,
                            determinant(0, 1, 3) / all};
    bool holds = program.violation(point) == 0;
    for (int column = 0; column < 3; ++column)
      holds = holds && program.bounds[column].excess(point[column]) < 1e-9;
    if (holds) best = std::min(best, program.objective(point));
  }
  return best;
}

Simplex::Status solve_fully(Simplex& simplex) {
  return simplex.solve(std::int64_t{1} << 40, kUnlimited);
}

TEST_CASE("the simplex finds the best vertex, also after a change of bounds") {
  Random random(1);
  int feasible = 0;
  for (int trial = 0; trial < 150; ++trial) {
    Program program = random_program(3, 3, /*is_whole=*/false, random);
    Simplex simplex(program);
    for (int change = 0; change < 2; ++change) {
      const double best = best_vertex(program);
      REQUIRE(solve_fully(simplex) ==
              (std::isinf(best) ? Simplex::Status::infeasible : Simplex::Status::optimal));
      if (std::isinf(best)) break;
      ++feasible;
      CHECK(program.violation(simplex.values()) == 0);
      CHECK(program.objective(simplex.values()) == doctest::Approx(best));
      CHECK(simplex.bound() == doctest::Approx(best).epsilon(1e-4));
      CHECK(simplex.bound() <= best + 1e-9);
      program.bounds[change].high -= 0.5;
      simplex.set_bounds(change, program.bounds[change]);
    }
  }
  CHECK(feasible > 150);
}

TEST_CASE(
    "the pricer's bound rises to the simplex's optimum on larger programs, and never passes it") {
  Random random(2);
  int solved = 0;
  for (int trial = 0; trial < 10; ++trial) {
    Program program = random_program(60, 35, /*is_whole=*/false, random);
    Simplex simplex(program);
    if (solve_fully(simplex) != Simplex::Status::optimal) continue;
    ++solved;
    CHECK(program.violation(simplex.values()) == 0);
    const double optimum = program.objective(simplex.values());
    Pricer pricer(program);
    while (pricer.steps() < 4000) pricer.step();
    CHECK(pricer.prices().bound <= optimum + 1e-7);
    CHECK(pricer.prices().bound >= optimum - 0.5);
  }
  CHECK(solved >= 8);
}

TEST_CASE("the presolve keeps the optimum, and all its solutions lift") {
  Random random(3);
  int substituted = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const Program program = random_program(2 + trial % 5, 1 + trial % 3, /*is_whole=*/true, random);
    const Found best = by_enumeration(program);
    Presolved smaller = as_presolved(program);
    std::int64_t work = 0;
    if (!presolve(smaller, {}, work)) {
      CHECK(!best.is_feasible());
      continue;
    }
    substituted += smaller.lifting.definitions.empty() ? 0 : 1;
    double least = kUnlimited;
    const auto check = [&](const std::vector<double>& values) {
      const Found lifted = Found::of(program, smaller.lifting.lift(values));
      CHECK(lifted.is_feasible());
      CHECK(lifted.objective == doctest::Approx(smaller.program.objective(values)));
      least = std::min(least, lifted.objective);
    };
    smaller.program.width() == 0 ? check({}) : for_each_feasible(smaller.program, check);
    CHECK(least == best.objective);
  }
  CHECK(substituted > 20);
}

TEST_CASE("cuts remove the relaxation's optimum and no solution") {
  Random random(4);
  std::size_t found = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Program program = random_program(6, 3, /*is_whole=*/true, random);
    Simplex simplex(program);
    if (solve_fully(simplex) != Simplex::Status::optimal) continue;
    std::int64_t work = 0;
    const std::vector<Cut> cuts = find_cuts(program, program.bounds, simplex, work);
    found += cuts.size();
    for (const Cut& cut : cuts) CHECK(dot(cut.entries, simplex.values()) > cut.high);
    for_each_feasible(program, [&](const std::vector<double>& values) {
      for (const Cut& cut : cuts) CHECK(dot(cut.entries, values) <= cut.high + 1e-8);
    });
  }
  CHECK(found > 100);
}

TEST_CASE("the explorer proves the optimum, and its bound never passes that") {
  Random random(5);
  for (int trial = 0; trial < 120; ++trial) {
    const Program program = random_program(8, 2 + trial % 4, /*is_whole=*/true, random);
    const Found best = by_enumeration(program);
    Explorer explorer(program, /*leads=*/true);
    for (int step = 0; step < 100'000 && !explorer.is_done(); ++step) {
      explorer.step();
      REQUIRE(explorer.bound() <= best.objective + 1e-6);
    }
    CHECK(explorer.is_done());
    CHECK(explorer.best().is_feasible() == best.is_feasible());
    if (!best.is_feasible()) continue;
    CHECK(explorer.best().objective == best.objective);
    CHECK(explorer.bound() == best.objective);
  }
}

TEST_CASE("an explorer goes on from an archive as it would have") {
  Random random(6);
  const Program program = random_program(70, 25, /*is_whole=*/true, random);
  Explorer original(program, /*leads=*/true);
  for (int stretch = 0; stretch < 6; ++stretch) {
    Archive saved;
    saved(original);
    Explorer restored(program, /*leads=*/false);
    Archive(saved.bytes())(restored);
    for (int step = 0; step < 250; ++step) REQUIRE(restored.step() == original.step());
    CHECK(restored.best().values == original.best().values);
    CHECK(restored.bound() == original.bound());
  }
  CHECK(!original.is_done());
}

TEST_CASE("the weighted search keeps true accounts, and finds a planted cover") {
  // Columns 0 to 19 cover each row once, and each other column covers fewer rows at the same cost.
  constexpr int kRows = 200;
  Random random(7);
  std::vector<std::vector<Entry>> rows(kRows);
  Program program;
  for (int column = 0; column < 400; ++column) {
    program.add_column(1, {0, 1}, /*is_whole=*/true);
    const std::vector<std::int32_t> others = random.permutation(kRows);
    for (int i = 0; i < (column < 20 ? 10 : 9); ++i)
      rows[column < 20 ? 10 * column + i : others[i]].push_back({column, 1});
  }
  for (const auto& row : rows) program.add_row(row, {.low = 1});
  program.finish();
  WeightedSearch search(program, std::vector<double>(program.width()), 1);
  for (int step = 0; step < 3000; ++step) search.step();
  CHECK(program.violation(search.best().values) == 0);
  CHECK(program.objective(search.best().values) == 20);
  CHECK(search.best().objective == 20);
}

TEST_CASE("rounding with propagation keeps an assignment that plain rounding breaks") {
  constexpr int kSize = 6;
  Program program;
  for (int cell = 0; cell < kSize * kSize; ++cell) program.add_column(0, {0, 1}, /*is_whole=*/true);
  for (int line = 0; line < 2 * kSize; ++line) {
    for (int i = 0; i < kSize; ++i)
      program.rows.push(line < kSize ? line * kSize + i : i * kSize + line - kSize, 1);
    program.add_row({}, {1, 1});
  }
  program.finish();
  Random random(8);
  std::int64_t work = 0;
  CHECK(program.violation(
            round_with_propagation(program, std::vector(program.width(), 0.6), random, work)) == 0);
}

}  // namespace
}  // namespace pqqa::linear
