#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "pqqa/core/domain.hpp"
#include "pqqa/core/score.hpp"
#include "pqqa/core/settings.hpp"
#include "pqqa/optim/structure.hpp"

// LibTorch's headers take long to compile, and most users of this one never touch a tensor.
namespace at {
class Tensor;
}

namespace pqqa {

class Attempt;
class Control;
class Effort;
class Problem;
struct Constraint;
struct Specialist;

namespace compiled {
class Tape;
}

/// A smaller problem whose optima lift to optima of the original.
struct Reduction {
  std::unique_ptr<Problem> kernel;
  std::vector<Node> kept;  // the original variable behind each of the kernel's
  double offset = 0;       // what lifting adds to the objective
  std::function<Labels(const Labels&)> lift;
  /// The other way, for a kernel whose labels are not those of the `kept` variables.
  std::function<Labels(const Labels&)> restrict {};
};

/// The outcome of Problem::propose. Either part is empty when there is nothing to show.
struct Proposal {
  Labels annealed;
  Labels polished;
  /// That nothing beats the better of these and the attempt's best elite.
  bool is_proof = false;
};

/// An optimisation problem. Only domain() and energy() are required; the rest makes the solver
/// faster or stronger. Methods may be called from several threads at once.
class Problem {
 public:
  virtual ~Problem() = default;

  [[nodiscard]] virtual Domain domain() const = 0;

  /// One energy per replica, differentiable in x; lower is better. See Domain for x's shape.
  [[nodiscard]] virtual at::Tensor energy(const at::Tensor& x) const = 0;

  /// Conditions on a solution; their penalties are added to the energy. See constraint.hpp.
  [[nodiscard]] virtual std::vector<Constraint> constraints() const;

  /// Whether the energy is linear in each single variable, which spares measuring that.
  [[nodiscard]] virtual bool multilinear() const { return false; }

  /// The same energy in the form that the fused engine runs, with 0 and 1 standing for spins.
  [[nodiscard]] virtual std::optional<Structure> structure() const { return std::nullopt; }

  /// By default the objective is the energy, and what meets the constraints is feasible.
  [[nodiscard]] virtual Score score(const Labels& labels) const;
  [[nodiscard]] virtual bool maximizes() const { return false; }
  [[nodiscard]] virtual Metrics metrics(const Labels& /*labels*/) const { return {}; }

  /// An objective that no feasible solution beats. The search ends when it gets there.
  [[nodiscard]] virtual std::optional<double> bound() const { return std::nullopt; }

  /// Without them, the automatic preset measures what it needs from the energy's gradients.
  [[nodiscard]] virtual std::optional<Settings> settings(Preset /*preset*/) const {
    return std::nullopt;
  }

  /// A copy with another constraint weight. A run throws without it if settings() names a penalty.
  [[nodiscard]] virtual std::unique_ptr<Problem> with_penalty(double /*penalty*/) const {
    return nullptr;
  }

  /// A solution that costs next to nothing, for when no time is left. It is repaired before use.
  [[nodiscard]] virtual Labels first_solution() const { return Labels(domain().variables()); }

  /// Makes the labels feasible, where the problem promises feasible answers. By default it
  /// completes the permutations.
  virtual void repair(Labels& labels) const;

  /// Local search on repaired labels. By default it scores neighbouring solutions with energy().
  virtual void polish(Labels& labels, Effort& effort) const;

  /// The work that the polish may do, relative to the anneal before it.
  [[nodiscard]] virtual double polish_share() const;

  /// Whether the problem falls into independent parts, as a batch does. It then needs merge().
  [[nodiscard]] virtual bool separable() const { return false; }

  /// For a separable problem: takes from `other` each part that is no worse there.
  virtual void merge(Labels& labels, const Labels& other) const;

  /// Exact reductions. They may give up once the control has stopped.
  [[nodiscard]] virtual std::optional<Reduction> reduce(Control& /*control*/) const {
    return std::nullopt;
  }

  /// Whether to search by propose() instead of annealing the whole energy. It then needs that.
  [[nodiscard]] virtual bool decomposes(const Options& /*options*/) const { return false; }

  /// Builds one solution by annealing problems derived from this one.
  [[nodiscard]] virtual Proposal propose(Attempt& attempt) const;

  // The rest is for pqqa's own problems.

  /// Whether it adds nothing to its energy and constraints.
  [[nodiscard]] virtual bool is_lambda() const { return false; }
  /// Whether propose() is a local search that anneals nothing. A run by it then needs no engine,
  /// and takes the objective for the energy.
  [[nodiscard]] virtual bool proposes_by_moves() const { return false; }
  /// Searches that share a run on the fused engine with the annealer, whose settings these are.
  [[nodiscard]] virtual std::vector<Specialist> specialists(const Settings& settings) const;
  /// Writes its formula, if it can do so without being recorded.
  virtual bool write_formula(compiled::Tape& /*tape*/) const { return false; }
};

}  // namespace pqqa
