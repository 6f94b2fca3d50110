#include "../torch_test.hpp"

#include <sstream>

#include "../finite_differences.hpp"
#include "pqqa/optim/diversity.hpp"
#include "pqqa/optim/entropy.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/noisy_adamw.hpp"
#include "pqqa/optim/tensors/terms.hpp"

namespace pqqa {
namespace {

void descend(torch::optim::Optimizer& optimizer, const torch::Tensor& x, int steps) {
  for (int step = 0; step < steps; ++step) {
    optimizer.zero_grad();
    ((x - 0.3).pow(4) + (3 * x).sin()).sum().backward();
    optimizer.step();
  }
}

/// What one step adds to parameters that have no gradient to follow.
torch::Tensor next_noise(NoisyAdamW& optimizer, const torch::Tensor& x) {
  const torch::Tensor before = x.detach().clone();
  x.mutable_grad() = torch::zeros_like(x);
  optimizer.step();
  return x.detach() - before;
}

}  // namespace

TEST_CASE("at zero temperature NoisyAdamW is LibTorch's AdamW") {
  torch::manual_seed(1);
  const torch::Tensor ours = torch::randn({7, 5}, torch::kDouble).requires_grad_();
  const torch::Tensor theirs = ours.detach().clone().requires_grad_();
  NoisyAdamW noisy({ours}, NoisyAdamWOptions(0.1).betas({0.8, 0.95}).weight_decay(0.05));
  torch::optim::AdamW plain({theirs},
                            torch::optim::AdamWOptions(0.1).betas({0.8, 0.95}).weight_decay(0.05));
  descend(noisy, ours, 50);
  descend(plain, theirs, 50);
  CHECK((ours - theirs).abs().max().item<double>() < 1e-10);
}

TEST_CASE("NoisyAdamW adds independent noise of variance 2 η T, from its own generator") {
  constexpr std::int64_t kSamples = 100000;
  const torch::Tensor x = torch::zeros({kSamples}, torch::kDouble).requires_grad_();
  NoisyAdamW optimizer({x}, NoisyAdamWOptions(0.5).weight_decay(0).temperature(0.09).seed(4));
  torch::manual_seed(2);
  const torch::Tensor expected_draw = torch::rand({3});
  torch::manual_seed(2);
  const torch::Tensor first = next_noise(optimizer, x) / 0.3;
  const torch::Tensor second = next_noise(optimizer, x) / 0.3;
  const double tolerance = 5 / std::sqrt(kSamples);
  CHECK(std::abs(first.mean().item<double>()) < tolerance);
  CHECK(std::abs(first.square().mean().item<double>() - 1) < std::sqrt(2) * tolerance);
  CHECK(std::abs((first * second).mean().item<double>()) < tolerance);
  CHECK(std::abs((first * first.roll(1)).mean().item<double>()) < tolerance);
  CHECK(torch::rand({3}).equal(expected_draw));
}

TEST_CASE("NoisyAdamW projects, resumes from an archive, and checks its options") {
  const auto options = NoisyAdamWOptions(0.3).temperature(0.05).lower(0).upper(1);
  const torch::Tensor x = torch::linspace(0, 1, 200).requires_grad_();
  NoisyAdamW optimizer({x}, options);
  descend(optimizer, x, 5);
  CHECK(x.min().item<float>() == 0);
  CHECK(x.max().item<float>() == 1);

  std::stringstream stream;
  torch::save(optimizer, stream);
  const torch::Tensor copy = x.detach().clone().requires_grad_();
  NoisyAdamW resumed({copy}, options);
  torch::load(resumed, stream);
  descend(optimizer, x, 5);
  descend(resumed, copy, 5);
  CHECK(x.equal(copy));

  CHECK_THROWS_WITH_AS(NoisyAdamW({x}, NoisyAdamWOptions(1).temperature(-1)),
                       "temperature must be a finite number, 0 or more, not -1", OptionError);
}

TEST_CASE("the fused step is the plain one, with noise of the same size") {
  torch::manual_seed(5);
  for (const bool adaptive : {true, false}) {
    const torch::Tensor plain = torch::rand({70, 531}).requires_grad_();
    const torch::Tensor fused = plain.detach().clone().requires_grad_();
    auto options = NoisyAdamWOptions(0.05).eps(0.01).adaptive(adaptive).lower(0.1).upper(0.9);
    NoisyAdamW slow({plain}, options);
    NoisyAdamW fast({fused}, options.fused(true));
    descend(slow, plain, 9);
    descend(fast, fused, 9);
    CHECK((plain - fused).abs().max().item<double>() < 1e-4);
  }
  const torch::Tensor x = torch::zeros({100000}).requires_grad_();
  NoisyAdamW noisy({x}, NoisyAdamWOptions(0.5).weight_decay(0).temperature(0.09).fused(true));
  const torch::Tensor first = next_noise(noisy, x) / 0.3;
  CHECK(first.square().mean().item<double>() == doctest::Approx(1).epsilon(0.02));
  CHECK(std::abs((first * next_noise(noisy, x) / 0.3).mean().item<double>()) < 0.02);
}

TEST_CASE("the annealer's fused terms have the values and gradients of their expressions") {
  torch::manual_seed(6);
  for (const torch::Tensor& weights : {torch::rand({9, 4001}), torch::rand({7, 1301, 5})}) {
    const auto loss_and_gradient = [&](torch::ScalarType type) {
      const torch::Tensor leaf = weights.to(type).detach().requires_grad_();
      const torch::Tensor p = leaf.dim() == 3 ? shares(leaf) : leaf;
      const torch::Tensor loss = 3 * total_entropy(p, 6) - total_spread(p);
      loss.backward();
      return std::pair(loss.item<double>(), leaf.grad());
    };
    const auto [fused, fused_gradient] = loss_and_gradient(torch::kFloat);
    const auto [exact, exact_gradient] = loss_and_gradient(torch::kDouble);
    CHECK(fused == doctest::Approx(exact));
    CHECK((fused_gradient - exact_gradient).abs().max().item<double>() < 1e-3);
  }
}

TEST_CASE("the entropies are 0 on discrete values and 1 per variable at the centre") {
  for (const int power : {2, 4, 6}) {
    CHECK(binary_entropy(torch::tensor({{0.0, 1.0, 1.0}}), power).item<double>() == 0);
    CHECK(binary_entropy(torch::full({1, 3}, 0.5), power).item<double>() == 3);
    CHECK(categorical_entropy(torch::eye(5).unsqueeze(0), power).item<double>() ==
          doctest::Approx(0));
    CHECK(categorical_entropy(torch::full({1, 3, 4}, 0.25), power).item<double>() == 3);
    const torch::Tensor p = torch::linspace(0, 1, 12).view({2, 6});
    CHECK(
        categorical_entropy(torch::stack({p, 1 - p}, 2), power).allclose(binary_entropy(p, power)));
  }
  CHECK(binary_entropy(torch::full({1, 1}, 0.75), 4).item<double>() == 1 - 1.0 / 16);
}

TEST_CASE("the diversity is the replica count times the summed standard deviation") {
  torch::manual_seed(3);
  const torch::Tensor x = torch::rand({5, 4});
  CHECK(replica_diversity(x).item<double>() ==
        doctest::Approx(5 * x.std(0, /*unbiased=*/false).sum().item<double>()));
  CHECK(testing::gradient_error([](const torch::Tensor& at) { return replica_diversity(at); }, x) <
        1e-6);
  for (const int replicas : {1, 3}) {
    const torch::Tensor agreeing = torch::ones({replicas, 4}).requires_grad_();
    replica_diversity(agreeing).backward();
    CHECK(agreeing.grad().abs().max().item<double>() == 0);
  }
}

}  // namespace pqqa
