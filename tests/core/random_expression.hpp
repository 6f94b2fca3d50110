// Random LibTorch expressions over the operations that the recorder covers.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "../torch_test.hpp"
#include "pqqa/optim/pair_sum.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/problems/graph/graph.hpp"

namespace pqqa::testing {

/// Maps two tensors of [replicas, 9] to a third, and keeps values near 1.
struct Operation {
  std::string name;
  std::function<torch::Tensor(const torch::Tensor&, const torch::Tensor&)> apply;
};

inline std::vector<Operation> operations() {
  using torch::indexing::Slice;
  using T = const torch::Tensor&;
  torch::manual_seed(3);
  const torch::Tensor w = torch::randn({9});
  const torch::Tensor m = torch::randn({9, 9}).div(3) * torch::rand({9, 9}).lt(0.6);
  const torch::Tensor kernel = torch::randn({1, 1, 2, 2});
  const torch::Tensor at = torch::randint(9, {9}, torch::kLong);
  const Graph ring = Graph(9, {{0, 1, 2}, {1, 2}, {2, 5, -1}, {5, 8}, {8, 0}});
  const auto grid = [](T a) { return a.reshape({-1, 3, 3}); };
  const auto spread = [=](T a) { return at.expand_as(a); };
  const auto zeros = [](T a) { return torch::zeros_like(a); };
  // Thresholds are odd numbers, at which no sum of the others lands.
  return {
      {"add", [](T a, T b) { return torch::add(a, b, -0.5); }},
      {"mul", [](T a, T b) { return a * b; }},
      {"div", [](T a, T b) { return a / (b.square() + 1); }},
      {"scale", [=](T a, T) { return 1 - a * w; }},
      {"outer", [](T a, T b) { return (a.unsqueeze(2) * b.unsqueeze(1)).triu(1).mean(2); }},
      {"in place", [=](T a, T b) { return a.clone().mul_(w).add_(b).relu_(); }},
      {"through a view",
       [](T a, T b) {
         torch::Tensor own = a.clone();
         own.slice(1, 0, 4).sub_(b.slice(1, 1, 9, 2));
         own.index_put_({Slice(), 8}, b.select(1, 0));
         return own;
       }},
      {"transpose", [=](T a, T) { return grid(a).transpose(1, 2).flatten(1); }},
      {"index",
       [=](T a, T) {
         return a.index({Slice(), at});
       }},
      {"index_select", [=](T a, T) { return a.index_select(1, at); }},
      {"gather", [=](T a, T) { return a.gather(1, spread(a)); }},
      {"scatter_add", [=](T a, T b) { return a.scatter_add(1, spread(a), b) / 2; }},
      {"index_add", [=](T a, T) { return zeros(a).index_add_(1, at, a); }},
      {"cat",
       [](T a, T b) {
         return torch::cat({a.slice(1, 5), b.slice(1, 0, 5)}, 1);
       }},
      {"stack",
       [](T a, T b) {
         return torch::stack({a, b}, 2).prod(2);
       }},
      {"roll", [](T a, T) { return a.roll(2, 1).flip(1); }},
      {"unfold",
       [](T a, T b) {
         return torch::cat({a, b}, 1).unfold(1, 2, 2).mean(2);
       }},
      {"matmul", [=](T a, T) { return a.matmul(m); }},
      {"mv", [=](T a, T b) { return a.mv(w).unsqueeze(1) / 3 + b; }},
      {"bmm", [=](T a, T b) { return grid(a).bmm(grid(b)).flatten(1) / 2; }},
      {"linear", [=](T a, T) { return torch::linear(a, m, w); }},
      {"einsum",
       [=](T a, T b) {
         return torch::einsum("rij,rkj->rik", {grid(a), grid(b)}).flatten(1) / 2;
       }},
      {"convolution",
       [=](T a, T) {
         return torch::conv2d(grid(a).unsqueeze(1), kernel, {}, 1, 1).flatten(1).slice(1, 3, 12);
       }},
      {"sparse", [=](T a, T) { return torch::mm(m.to_sparse(), a.t()).t(); }},
      {"pair_sum",
       [=](T a, T b) {
         return pair_sum(*ring.adjacency(), ring.arc_weights(), a).unsqueeze(1) / 4 + b;
       }},
      {"cumsum", [](T a, T) { return a.cumsum(1) / 3; }},
      {"norm", [](T a, T b) { return (a + 0.317).norm(2, {1}, true) / 3 - b; }},
      {"var", [](T a, T b) { return a.var({1}, true, true) * b; }},
      {"amax", [=](T a, T b) { return (grid(a * w).amax(2, true) - grid(b)).flatten(1); }},
      {"amin", [=](T a, T b) { return (a + w).amin(1, true) + b; }},
      {"logsumexp", [](T a, T b) { return a.logsumexp(1, true) / 2 - b; }},
      {"softmax", [](T a, T) { return a.softmax(1); }},
      {"powers", [](T a, T b) { return a.tanh().pow(3) + (b.square() + 1).pow(-0.7); }},
      {"abs", [=](T a, T) { return (a - w).abs(); }},
      {"relu", [=](T a, T) { return (a + w).relu(); }},
      {"clamp", [](T a, T) { return a.clamp(-0.237, 0.713); }},
      {"minimum", [=](T a, T b) { return torch::minimum(a + w, b); }},
      {"maximum", [=](T a, T b) { return torch::maximum(a, b - w); }},
      {"where", [=](T a, T b) { return torch::where(w > 0, a, b); }},
      {"comparison", [](T a, T b) { return torch::where(a > 0.1379, b, a); }},
      {"exp and log", [](T a, T b) { return a.sin().exp() - (b.square() + 1).log(); }},
      {"sigmoid", [](T a, T b) { return a.sigmoid() * b.cos(); }},
      {"sqrt", [](T a, T b) { return (a.square() + 0.5).sqrt() - torch::softplus(b); }},
  };
}

struct RandomExpression {
  /// Each step reads the one before it, and any earlier one.
  RandomExpression(const Operation& last, int length, Random& random) {
    static const std::vector<Operation> all = operations();
    for (int step = 0; step < length; ++step) {
      const Operation& next = step + 1 == length ? last : all[random.below(all.size())];
      steps.push_back({next, static_cast<int>(random.below(step + 1))});
      text += next.name + "; ";
    }
  }

  /// [replicas, 9] from any x of nine cells.
  torch::Tensor operator()(const torch::Tensor& x) const {
    std::vector<torch::Tensor> made{x.flatten(1)};
    for (const auto& [operation, second] : steps)
      made.push_back(operation.apply(made.back(), made[second]));
    return made.back();
  }

  std::vector<std::pair<Operation, int>> steps;
  std::string text;
};

}  // namespace pqqa::testing
