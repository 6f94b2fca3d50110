#include "pqqa/core/autograd/landscape.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/where.h>

#include <algorithm>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/team.hpp"

namespace pqqa {

Landscape::Landscape(const Problem& problem) : problem_(problem), domain_(problem.domain()) {
  for (Constraint& constraint : checked_constraints(problem)) {
    penalties_.emplace_back(domain_, std::move(constraint));
  }
  for (const Block& block : domain_.blocks()) {
    if (block.kind == Block::Kind::permutation) penalties_.emplace_back(domain_, block);
  }
  if (penalties_.empty()) return;
  Random random(0);
  const auto samples = static_cast<int>(
      std::clamp<std::int64_t>((1 << 20) / std::max<std::int64_t>(domain_.cells(), 1), 4, 64));
  const at::Tensor cells = cells_of(domain_, random_rows(domain_, samples, random));
  const at::Tensor gradients = energy_gradient(problem, cells).contiguous();
  const at::Tensor slopes = centre_planes(domain_, gradients).square().mean(0).sqrt();
  for (Penalty& penalty : penalties_) penalty.measure(cells, slopes);
}

void Landscape::correct_gradients(Control& control) {
  corrects_ = true;
  if (!problem_.multilinear()) {
    const auto gradient_at = [&](const at::Tensor& cells) {
      return energy_gradient(problem_, cells).contiguous();
    };
    curvature_ = Curvature(domain_, gradient_at, control);
  }
  for (Penalty& penalty : penalties_) penalty.probe_curvature(control);
}

/// The step size suits the first weights, so where those grow, everything else shrinks instead.
double Landscape::softening(double progress) const {
  double growth = 1;
  for (const Penalty& penalty : penalties_) growth = std::max(growth, penalty.growth(progress));
  return 1 / growth;
}

Landscape::Terms Landscape::evaluate(const at::Tensor& cells, double progress) const {
  constexpr double kInfeasible = 1e100;
  const Variables x = decode(domain_, cells);
  Terms terms{.total = checked_energy(problem_, x)};
  at::Tensor violation;
  for (const Penalty& penalty : penalties_) {
    const at::Tensor& values = terms.values.emplace_back(penalty.values(x));
    terms.total = terms.total.add(penalty.cost(x, values), penalty.weight(progress));
    violation =
        violation.defined() ? violation.add(penalty.violation(values)) : penalty.violation(values);
  }
  terms.merits = terms.total.detach().to(at::kDouble);
  if (violation.defined()) {
    terms.merits =
        at::where(violation.gt(0), violation.to(at::kDouble).add(1).mul(kInfeasible), terms.merits);
  }
  return terms;
}

Landscape::Slope Landscape::slope(const at::Tensor& cells, double progress) const {
  const at::AutoGradMode recording(true);
  const at::Tensor leaf = cells.detach().requires_grad_();
  const Terms terms = evaluate(leaf, progress);
  // The product is also the copy that corrections need: autograd may hand out a broadcast view.
  const double factor = softening(progress);
  const at::Tensor gradient = checked_gradient(terms.total, leaf).mul(factor).contiguous();
  if (corrects_) {
    curvature_.correct(domain_, cells.detach(), factor, gradient);
    for (std::size_t index = 0; index < penalties_.size(); ++index) {
      const Penalty& penalty = penalties_[index];
      penalty.correct(leaf, terms.values[index], factor * penalty.weight(progress), gradient);
    }
  }
  return {gradient, terms.merits};
}

at::Tensor Landscape::energy(const at::Tensor& cells, double progress) const {
  return evaluate(cells, progress).total.mul(softening(progress));
}

at::Tensor Landscape::merits(const at::Tensor& cells) const {
  const at::NoGradGuard guard;
  return evaluate(cells, 1).merits;
}

void Landscape::reweigh(const std::vector<Labels>& ends, Team* team) {
  const at::NoGradGuard guard;
  const Variables x = decode(domain_, cells_of(domain_, ends));
  std::vector<double> counts;
  for (const Penalty& penalty : penalties_) {
    // The repair mends a few repeats in a permutation at little cost.
    constexpr double kMendedShare = 0.1;
    const Block* block = penalty.permutation();
    const double allowed = block != nullptr ? kMendedShare * block->variables : 0;
    counts.push_back(penalty.violation(penalty.values(x)).gt(allowed).sum().item<double>());
  }
  counts.push_back(static_cast<double>(ends.size()));
  if (team != nullptr) team->sum(counts);
  for (std::size_t index = 0; index < penalties_.size(); ++index) {
    penalties_[index].reweigh(counts[index] / counts.back());
  }
}

bool Landscape::adapts() const { return std::ranges::any_of(penalties_, &Penalty::adapts); }

std::optional<double> Landscape::permutation_weight() const {
  for (const Penalty& penalty : penalties_) {
    const Block* block = penalty.permutation();
    if (block != nullptr && 2 * block->cells() > domain_.cells()) return penalty.weight(1);
  }
  return std::nullopt;
}

void Landscape::transfer(Archive& archive) {
  for (Penalty& penalty : penalties_) archive(penalty);
}

}  // namespace pqqa
