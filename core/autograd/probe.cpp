#include "pqqa/core/autograd/probe.hpp"

#include <ATen/ops/zeros.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// Single precision, with room for the rounding of a long sum.
constexpr double kProbePrecision = 1e-6;

class Prober {
 public:
  Prober(const Problem& problem, Control& control)
      : problem_(problem),
        control_(control),
        domain_(problem.domain()),
        variables_(domain_.variables()),
        at_zero_(gradient(blank(1))[0]) {}

  std::optional<Structure> run() {
    Structure structure;
    const std::vector<double> diagonal = find_couplings(structure);
    if (!control_.stopped()) find_linear_terms(structure, diagonal);
    if (control_.stopped()) return std::nullopt;
    const Labels zeros(variables_);
    structure.constant =
        tensor_scores(problem_, {zeros})[0].objective - structure_energy(structure, domain_, zeros);
    structure.mirrored = domain_.is_binary() && is_mirrored(structure);
    return structure;
  }

 private:
  [[nodiscard]] at::Tensor blank(std::int64_t rows) const {
    return at::zeros({rows, variables_, domain_.planes()},
                     at::TensorOptions(at::kFloat).device(energy_device()));
  }

  [[nodiscard]] at::Tensor gradient(const at::Tensor& x) const {
    return energy_gradient(problem_, domain_.is_binary() ? x.squeeze(2) : x).reshape(x.sizes());
  }

  /// Turning one variable on changes the gradient by its row. Returns the rows' diagonal.
  std::vector<double> find_couplings(Structure& structure) const {
    const std::int64_t per_call = std::clamp<std::int64_t>((1 << 19) / domain_.cells(), 1, 256);
    const auto base = to_vector<float>(at_zero_.select(1, 0));
    // Only the lower triangle is read, and mirrored, so that rounding cannot break the symmetry.
    std::vector<std::vector<std::pair<Node, double>>> rows(variables_);
    std::vector<double> diagonal(variables_);
    for (std::int64_t first = 0; first < variables_; first += per_call) {
      if (control_.stopped()) return {};
      const at::Tensor x = blank(std::min(per_call, variables_ - first));
      x.select(2, 0).diagonal(first).fill_(1);
      const auto answers = to_vector<float>(gradient(x).select(2, 0));
      for (auto i = static_cast<Node>(first); i < first + x.size(0); ++i) {
        const float* answer = &answers[(i - first) * variables_];
        diagonal[i] = double{answer[i]} - base[i];
        for (Node j = 0; j < i; ++j) {
          const double weight = double{answer[j]} - base[j];
          if (std::abs(weight) <= kProbePrecision * std::abs(base[j])) continue;
          rows[i].emplace_back(j, weight);
          rows[j].emplace_back(i, weight);
        }
      }
    }
    Adjacency pattern;
    for (const auto& row : rows) {
      for (const auto& [target, weight] : row) {
        pattern.targets.push_back(target);
        structure.weights.push_back(weight);
      }
      pattern.offsets.push_back(std::ssize(pattern.targets));
    }
    structure.pattern = std::make_shared<const Adjacency>(std::move(pattern));
    auto& weights = structure.weights;
    if (!weights.empty() && std::ranges::count(weights, weights[0]) == std::ssize(weights)) {
      structure.coupling = weights[0];
      weights.clear();
    }
    return diagonal;
  }

  [[nodiscard]] static double row_sum(const Structure& structure, Node variable) {
    const auto& offsets = structure.pattern->offsets;
    double sum = 0;
    for (auto arc = offsets[variable]; arc < offsets[variable + 1]; ++arc) {
      sum += structure.coupling_at(arc);
    }
    return sum;
  }

  /// On 0 and 1, a variable's square is a linear term.
  void find_linear_terms(Structure& structure, std::vector<double> diagonal) const {
    for (int plane = 0; plane < domain_.planes() && !control_.stopped(); ++plane) {
      const auto slopes = to_vector<double>(at_zero_.select(1, plane));
      if (plane > 0) {
        const at::Tensor x = blank(1);
        x.select(2, plane).fill_(1);
        diagonal = to_vector<double>(gradient(x)[0].select(1, plane));
        for (Node i = 0; i < variables_; ++i) diagonal[i] -= slopes[i] + row_sum(structure, i);
      }
      for (Node i = 0; i < variables_; ++i) structure.linear.push_back(slopes[i] + diagonal[i] / 2);
    }
  }

  [[nodiscard]] static bool is_mirrored(const Structure& structure) {
    for (Node i = 0; i < structure.variables(); ++i) {
      if (2 * structure.linear[i] + row_sum(structure, i) != 0) return false;
    }
    return true;
  }

  const Problem& problem_;
  Control& control_;
  Domain domain_;
  Node variables_;
  at::Tensor at_zero_;
};

void require_agreement(const Problem& problem, const Structure& structure) {
  constexpr int kStates = 64;
  const Domain domain = problem.domain();
  double size = std::abs(structure.constant);
  for (const double term : structure.linear) size += std::abs(term);
  for (std::int64_t arc = 0; arc < structure.pattern->arcs(); ++arc) {
    size += std::abs(structure.coupling_at(arc));
  }
  Random random(0);
  const std::vector<Labels> rows = random_rows(domain, kStates, random);
  const std::vector<Score> scores = tensor_scores(problem, rows);
  for (int row = 0; row < kStates; ++row) {
    const double predicted = structure_energy(structure, domain, rows[row]);
    if (std::abs(predicted - scores[row].objective) <= kProbePrecision * size) continue;
    throw OptionError(
        "engine",
        fmt::format("fused needs a quadratic energy{}, and this one is not: at a random state it "
                    "is {:.7g}, but its quadratic form gives {:.7g}",
                    domain.is_binary() ? "" : " that couples only equal categories, all alike",
                    scores[row].objective, predicted));
  }
}

}  // namespace

std::optional<Structure> probe_structure(const Problem& problem, Control& control) {
  if (!problem.domain().is_plain() || problem.domain().variables() == 0 || problem.maximizes() ||
      !problem.constraints().empty()) {
    throw OptionError("engine",
                      "fused needs a declared structure, or else an energy to minimise over "
                      "binary, spin or categorical variables, without constraints");
  }
  if (control.stopped()) return std::nullopt;
  std::optional<Structure> structure = Prober(problem, control).run();
  if (structure) require_agreement(problem, *structure);
  return structure;
}

}  // namespace pqqa
