#include "pqqa/core/engines/compiled_replicas.hpp"

#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {
namespace {

class CompiledReplicas final : public Replicas {
 public:
  CompiledReplicas(const ReplicaSetup& setup, const compiled::Program& program,
                   const compiled::Motion& motion, Campaign& campaign)
      : Replicas(setup),
        formula_(program.space.formula),
        space_(program.space),
        step_work_(program.step_work()),
        campaign_(campaign),
        episodes_(setup.replicas),
        starts_(setup.replicas) {
    for_each_replica([&](std::int64_t replica) {
      episodes_[replica] =
          std::make_unique<compiled::Episode>(program, campaign.lessons[replica], motion);
    });
  }

  [[nodiscard]] Labels best(int replica) const override {
    return formula_.labels_of(space_.inputs_at(episodes_[replica]->walk().best()));
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    const std::vector<double> values = episodes_[replica]->values();
    std::vector<float> cells(setup().domain.cells());
    for_each_cell([&](std::int64_t cell, compiled::Index input) {
      const compiled::Input& own = formula_.inputs[input];
      cells[cell] = own.high > own.low
                        ? static_cast<float>((values[input] - own.low) / (own.high - own.low))
                        : 0;
    });
    return cells;
  }

  [[nodiscard]] Step as_taken(const Step& step) const override {
    return {episodes_.front()->gamma(), 0, step.progress};
  }

 private:
  template <typename Body>
  void for_each_replica(const Body& body) {
    parallel_for(setup().replicas, setup().threads,
                 [&](std::int64_t replica, int /*worker*/) { body(replica); });
  }

  /// Calls visit(place in a state, input).
  template <typename Visit>
  void for_each_cell(const Visit& visit) const {
    compiled::Index input = 1;
    for (const Block& block : setup().domain.blocks()) {
      for (Node i = 0; i < block.variables; ++i) {
        for (std::int64_t plane = 0; plane < block.planes(); ++plane)
          visit(block.first_cell + plane * block.variables + i, input++);
      }
    }
  }

  void place(int replica, const std::vector<float>& state) override {
    starts_[replica].resize(formula_.first_unit());
    for_each_cell([&](std::int64_t cell, compiled::Index input) {
      starts_[replica][input] =
          std::lerp(formula_.inputs[input].low, formula_.inputs[input].high, double{state[cell]});
    });
  }

  void begin() override {
    for_each_replica([&](std::int64_t replica) {
      const std::int64_t number = setup().first_replica + replica;
      episodes_[replica]->start(campaign_.methods[number % 2], derive_seed(seed(), number),
                                starts_[replica]);
      record(replica);
    });
  }

  void take(std::span<const Step> steps, std::int64_t /*first*/) override {
    for_each_replica([&](std::int64_t replica) {
      for (const Step& step : steps) episodes_[replica]->advance(step.progress, step_work_);
      record(replica);
    });
  }

  void record(std::int64_t replica) {
    const compiled::Walk& walk = episodes_[replica]->walk();
    track(replica) = {walk.merit(), walk.best_merit()};
  }

  void transfer_state(Archive& archive) override {
    for (const auto& episode : episodes_) archive(*episode);
  }

  const compiled::Formula& formula_;
  const compiled::Space& space_;
  double step_work_;
  Campaign& campaign_;
  std::vector<std::unique_ptr<compiled::Episode>> episodes_;
  std::vector<std::vector<double>> starts_;
};

}  // namespace

std::unique_ptr<Replicas> make_compiled_replicas(const ReplicaSetup& setup,
                                                 const compiled::Program& program,
                                                 const compiled::Motion& motion,
                                                 Campaign& campaign) {
  return std::make_unique<CompiledReplicas>(setup, program, motion, campaign);
}

}  // namespace pqqa
