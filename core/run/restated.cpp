#include "pqqa/core/run/restated.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/run/generic_polish.hpp"
#include "pqqa/core/solutions/node_sets.hpp"
#include "pqqa/core/specialists/sets.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {
namespace {

class Restated : public Quadratic {
 public:
  Restated(const Problem& original, Structure structure)
      : Quadratic(original.domain(), std::move(structure)),
        original_(original),
        is_lambda_(original.is_lambda()) {}

  [[nodiscard]] bool maximizes() const override { return original_.maximizes(); }
  [[nodiscard]] bool separable() const override { return original_.separable(); }
  void merge(Labels& labels, const Labels& other) const override { original_.merge(labels, other); }

  [[nodiscard]] Score score(const Labels& labels) const override {
    return is_lambda_ ? Score{sign() * Quadratic::score(labels).objective + 0.0}
                      : original_.score(labels);
  }
  [[nodiscard]] std::optional<double> bound() const override {
    return is_lambda_ ? sign() * *Quadratic::bound() : original_.bound();
  }
  void repair(Labels& labels) const override { original_.repair(labels); }

  void polish(Labels& labels, Effort& effort) const override {
    Effort own_share = effort.share(1);
    polish_form(labels, own_share);
    if (is_lambda_) return;
    const SkipGenericPolish skip;
    original_.repair(labels);
    original_.polish(labels, effort);
  }
  [[nodiscard]] double polish_share() const override {
    return tuning::tabu_share(domain().variables());
  }

 private:
  [[nodiscard]] double sign() const { return maximizes() ? -1 : 1; }
  virtual void polish_form(Labels& labels, Effort& effort) const {
    Quadratic::polish(labels, effort);
  }

  const Problem& original_;
  bool is_lambda_;
};

/// An independent set, annealed at the penalty that suits one.
class RestatedSet final : public Restated {
 public:
  RestatedSet(const Problem& original, compiled::Packing packing, double typical_weight,
              const tuning::SetRegime& regime)
      : Restated(original,
                 with_constant(set_structure(packing.conflicts, packing.weights, regime.penalty),
                               packing.constant)),
        packing_(std::move(packing)),
        typical_weight_(typical_weight),
        dynamics_(regime.dynamics) {}

  [[nodiscard]] std::optional<Settings> settings(Preset /*preset*/) const override {
    return Settings::automatic(typical_weight_, dynamics_);
  }
  void repair(Labels& labels) const override {
    make_maximal_set(*packing_.conflicts, packing_.weights, labels);
    Restated::repair(labels);
  }
  [[nodiscard]] double polish_share() const override {
    return set_polish_share(packing_.conflicts->nodes());
  }
  [[nodiscard]] std::vector<Specialist> specialists(const Settings& /*settings*/) const override {
    return set_specialists(packing_.conflicts, packing_.weights);
  }

 private:
  static Structure with_constant(Structure structure, double constant) {
    structure.constant = constant;
    return structure;
  }

  void polish_form(Labels& labels, Effort& effort) const override {
    // A subclass's own repair may have undone the set.
    make_maximal_set(*packing_.conflicts, packing_.weights, labels);
    swap_search(*packing_.conflicts, packing_.weights, labels, effort);
  }

  compiled::Packing packing_;
  double typical_weight_;
  Dynamics dynamics_;
};

}  // namespace

std::unique_ptr<Problem> restate(const Problem& problem, Structure structure) {
  return std::make_unique<Restated>(problem, std::move(structure));
}

std::unique_ptr<Problem> restate(const Problem& problem, compiled::Packing packing) {
  if (std::ranges::count(packing.weights, 1) == std::ssize(packing.weights))
    packing.weights.clear();
  const double weight = typical_weight(packing.weights);
  const tuning::SetRegime& regime = set_regime(*packing.conflicts);
  return std::make_unique<RestatedSet>(problem, std::move(packing), weight, regime);
}

}  // namespace pqqa
