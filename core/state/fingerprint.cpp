#include "pqqa/core/state/fingerprint.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "pqqa/core/formula_problem.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

class Hash {
 public:
  void add_bits(std::uint64_t bits) { state_ = derive_seed(state_, bits); }
  void add(double value) { add_bits(std::bit_cast<std::uint64_t>(value + 0.0)); }

  template <typename Value>
  void add(const std::vector<Value>& values) {
    add(static_cast<double>(values.size()));
    for (const Value value : values) add(static_cast<double>(value));
  }

  [[nodiscard]] std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace

bool Likeness::resembles(const Likeness& other) const {
  // Single precision, with room for millions of terms in any order.
  constexpr double kTolerance = 1e-4;
  // Terms may cancel in one probe, so each value is judged by its largest size in any.
  std::vector<double> sizes;
  for (const std::vector<double>& values : probes) {
    sizes.resize(std::max(sizes.size(), values.size()));
    for (std::size_t i = 0; i < values.size(); ++i)
      sizes[i] = std::max(sizes[i], std::abs(values[i]));
  }
  const auto are_close = [&](const std::vector<double>& own, const std::vector<double>& theirs) {
    if (own.size() != theirs.size()) return false;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (std::abs(own[i] - theirs[i]) > kTolerance * sizes[i]) return false;
    }
    return true;
  };
  return form == other.form && std::ranges::equal(probes, other.probes, are_close);
}

bool Fingerprint::matches(const Fingerprint& other) const {
  return hash == other.hash || (likeness && other.likeness && likeness->resembles(*other.likeness));
}

Fingerprint fingerprint(const Problem& problem, bool on_cpu) {
  const Domain domain = problem.domain();
  Hash hash;
  hash.add(problem.maximizes() ? 1 : 0);
  for (const Block& block : domain.blocks()) {
    hash.add(std::vector{static_cast<int>(block.kind), block.variables, block.values});
  }
  const std::optional<Structure> structure = problem.structure();
  if (structure) {
    hash.add(structure->pattern->offsets);
    hash.add(structure->pattern->targets);
    hash.add(std::vector{structure->coupling, structure->constant, structure->crowding});
    for (const auto* values : {&structure->weights, &structure->linear, &structure->masses}) {
      hash.add(*values);
    }
  }

  if (const auto* model = dynamic_cast<const FormulaProblem*>(&problem)) {
    hash.add_bits(model->digest());
  }

  // What the structure does not show, a few solutions' scores do.
  constexpr int kProbes = 16;
  const int hashed = structure ? 1 : kProbes;
  Likeness likeness{hash.value()};
  Random random(0);
  for (int probe = 0; probe < (on_cpu ? hashed : kProbes); ++probe) {
    const Labels labels = random_labels(domain, random);
    const Score score = problem.score(labels);
    std::vector<double>& values =
        likeness.probes.emplace_back(std::vector{score.objective, score.violation});
    if (probe < hashed) hash.add(values);
    for (const auto& [name, value] : problem.metrics(labels)) {
      if (probe < hashed) hash.add(value);
      values.push_back(value);
    }
  }
  if (on_cpu) return {hash.value()};
  return {hash.value(), std::move(likeness)};
}

}  // namespace pqqa
