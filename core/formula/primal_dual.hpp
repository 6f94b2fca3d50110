#pragma once

#include <vector>

#include "pqqa/core/formula/passes.hpp"
#include "pqqa/core/formula/relaxation.hpp"
#include "pqqa/optim/random.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa::compiled {

/// Anneals kLanes relaxed states by primal-dual steps (Chambolle and Pock), with one multiplier per
/// row. While γ is negative the multipliers find the relaxation's prices; a growing γ then drives
/// the state to whole values.
class PrimalDual {
 public:
  /// The first two must outlive this object. `pace` shortens or lengthens the state's steps.
  PrimalDual(const Space& space, const Relaxation& relaxation, double pace);

  void start(Random& random);
  /// γ and the strength of the random field are in typical costs.
  void step(double gamma, double field, Random& random);
  [[nodiscard]] static double step_work(const Relaxation& relaxation);

  /// Of the inputs.
  [[nodiscard]] std::vector<double> values(int lane) const;
  /// The size of a row's multiplier, over all lanes.
  [[nodiscard]] double price(std::size_t row) const;
  /// Per input, the least that it costs at these prices to move it from where the relaxation has
  /// it.
  [[nodiscard]] std::vector<float> reduced_costs() const;

  void transfer(Archive& archive);

 private:
  void move_state(float gamma);
  void move_multipliers();
  void rebalance();
  void set_step_sizes();
  void draw_field(float strength, Random& random);

  const Space& space_;
  const Relaxation& relaxation_;
  const Formula& formula_;
  float pace_;

  std::vector<Lanes> values_;
  std::vector<Lanes> sums_;
  std::vector<Lanes> slopes_;
  std::vector<Lanes> fields_;      // by input
  std::vector<Lanes> step_sizes_;  // by dial
  std::vector<Lanes> multipliers_;
  std::vector<Lanes> earlier_;  // the priced nodes' values a step ago
  std::vector<Lanes> scratch_;
  Lanes balance_{};  // of the two steps: the size of the multipliers over that of the state
  Lanes leaning_{};  // each lane's own factor on it
  std::int64_t steps_ = 0;
};

}  // namespace pqqa::compiled
