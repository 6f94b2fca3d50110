// Orders 30 jobs on one machine so that the weighted sum of their finishing times is least.

#include <iostream>
#include <pqqa/pqqa.hpp>

int main() {
  const int jobs = 30;
  torch::manual_seed(1);
  const torch::Tensor duration = torch::randint(1, 20, {jobs}, torch::kFloat);
  const torch::Tensor urgency = torch::randint(1, 10, {jobs}, torch::kFloat);

  // x[replica, place, job] is 1 where the job has that place in the order.
  auto delay = [&](const torch::Tensor& x) {
    const torch::Tensor finish = x.matmul(duration).cumsum(1);
    return (x.matmul(urgency) * finish).sum(1);
  };
  const pqqa::Result result = pqqa::solve(pqqa::permutation(jobs), delay);

  std::cout << "delay " << result.energy << ", order " << result.solution.unsqueeze(0) << '\n';
  // Smith's rule solves this case exactly.
  const torch::Tensor best = torch::one_hot((duration / urgency).argsort()).to(torch::kFloat);
  return result.energy == delay(best.unsqueeze(0)).item<double>() ? 0 : 1;
}
