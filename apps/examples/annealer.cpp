// The paper's annealer by itself, on max cut. The best cut of a ring of 20 nodes has all its edges.

#include <torch/torch.h>

#include <iostream>
#include <pqqa/optim/annealer.hpp>

int main() {
  torch::manual_seed(1);
  auto minus_cut = [](const torch::Tensor& p) { return (2 * p * (p.roll(1, 1) - 1)).sum(1); };
  pqqa::Annealer annealer(torch::rand({100, 20}), {.steps = 500});
  const torch::Tensor sides = annealer.run(minus_cut).round();

  const auto cut = -minus_cut(sides).min().item<float>();
  std::cout << "cut " << cut << '\n';
  return cut == 20 ? 0 : 1;
}
