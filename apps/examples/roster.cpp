// Two weeks of shifts for nine people, with as few disliked shifts as the rules allow.

#include <iostream>
#include <pqqa/pqqa.hpp>

int main() {
  const int people = 9;
  const int days = 14;
  torch::manual_seed(1);
  const torch::Tensor dislike = torch::randint(10, {people, days, 4}, torch::kFloat);
  const torch::Tensor demand = torch::tensor({3.F, 2.F, 1.F});

  // Each person and day has one of four values: off, early, late or night.
  auto plan = [&](const torch::Tensor& x) { return x.view({-1, people, days, 4}); };
  auto cost = [&](const torch::Tensor& x) { return (plan(x) * dislike).sum({1, 2, 3}); };
  auto staff = [&](const torch::Tensor& x) { return plan(x).sum(1).slice(2, 1); };
  auto days_off = [&](const torch::Tensor& x) {
    return plan(x).select(3, 0).unfold(2, 6, 1).sum(3);
  };
  auto night_then_early = [&](const torch::Tensor& x) {
    return plan(x).select(3, 3).slice(2, 0, -1) + plan(x).select(3, 1).slice(2, 1);
  };

  const pqqa::Result result = pqqa::solve(
      pqqa::categorical(people * days, 4), cost,
      {pqqa::at_least("demand", staff, demand), pqqa::at_least("a day off in six", days_off, 1),
       pqqa::at_most("rest", night_then_early, 1)});
  std::cout << result.solution.view({people, days}) << '\n' << result.engine_note << '\n';
  for (const pqqa::Conflict& conflict : result.conflicts) {
    std::cout << conflict.constraint << " is in conflict\n";
  }

  const torch::Tensor found = torch::one_hot(result.solution, 4);
  const bool holds = staff(found).ge(demand).all().item<bool>() &&
                     days_off(found).min().item<int>() >= 1 &&
                     night_then_early(found).max().item<int>() <= 1;
  return holds ? 0 : 1;
}
