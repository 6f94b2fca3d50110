// A program written against release 6791a8d that needs no tensor.

#include <iostream>
#include <pqqa/core/search.hpp>
#include <pqqa/problems/formats/read_models.hpp>
#include <pqqa/problems/generators/generate.hpp>
#include <pqqa/problems/mis.hpp>

int main() {
  const pqqa::MaxIndependentSet queens(pqqa::generate("queen:n=6"));
  const pqqa::Summary placed = pqqa::search(queens, {.seed = 1, .steps = 2000});
  const auto sacks = pqqa::read_knapsacks({"3 1 0\n6 5 4\n3 2 2\n4\n", "sack"});
  const pqqa::Summary packed = pqqa::search(pqqa::Knapsack(sacks.contents.front()), {.steps = 200});
  std::cout << placed.objective << " queens, and a profit of " << packed.objective << '\n';
  return placed.objective == 6 && packed.labels == pqqa::Labels{0, 1, 1} ? 0 : 1;
}
