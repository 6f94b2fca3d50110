#include "pqqa/core/formula/linear_episode.hpp"

#include <cmath>

#include "pqqa/core/formula/walk.hpp"
#include "pqqa/core/linear/rounding.hpp"
#include "pqqa/core/linear/weighted_search.hpp"
#include "pqqa/core/tuning/compiled.hpp"
#include "pqqa/core/tuning/linear.hpp"

namespace pqqa::compiled {
namespace {

/// Such a search shows only its best solution.
class LinearEpisode : public Episode {
 public:
  void advance(double /*progress*/, double work) final {
    for (credit_ += work; credit_ > 0;) credit_ -= static_cast<double>(step());
  }
  [[nodiscard]] double merit() const final { return best_merit(); }
  [[nodiscard]] std::vector<double> values() const final { return best_values(); }

 protected:
  virtual std::int64_t step() = 0;

  double credit_ = 0;  // work that is due
};

class TreeEpisode final : public LinearEpisode {
 public:
  explicit TreeEpisode(linear::Explorer& explorer) : explorer_(explorer) {}

  void start(int /*method*/, std::uint64_t seed, std::span<const double> values) override {
    explorer_.reseed(seed);
    start_.assign(values.begin(), values.end());
    credit_ = 0;
  }
  [[nodiscard]] double best_merit() const override {
    return merit_of(explorer_.best().objective, std::min(explorer_.best().violation, 1e100));
  }
  [[nodiscard]] std::vector<double> best_values() const override {
    return explorer_.best().values.empty() ? start_ : as_inputs(explorer_.best().values);
  }
  void transfer(Archive& archive) override { archive(credit_, start_); }

 private:
  std::int64_t step() override { return explorer_.step(); }

  linear::Explorer& explorer_;
  std::vector<double> start_;
};

class WeightedEpisode final : public LinearEpisode {
 public:
  WeightedEpisode(const linear::Program& program, const linear::Prices& prices)
      : program_(program), prices_(prices) {}

  void start(int method, std::uint64_t seed, std::span<const double> values) override {
    Random random(seed);
    std::int64_t work = 0;
    std::vector<double> columns = as_columns(program_, values);
    if (tuning::kMethods[method].is_fresh) {
      const bool follows_prices =
          prices_.are_known() && random.uniform() < tuning::kPricedStartShare;
      columns = linear::round_with_propagation(program_, follows_prices ? prices_.values : columns,
                                               random, work);
    }
    search_.reset();
    core_.reset();
    if (prices_.are_known() && random.uniform() < tuning::kCoreShare) focus(columns, random, work);
    search_.emplace(searched(), core_ ? core_->lifting.restrict(columns) : std::move(columns),
                    random.bits());
    credit_ = -static_cast<double>(work);
  }

  [[nodiscard]] double best_merit() const override {
    return merit_of(search_->best().objective, search_->best().violation);
  }
  [[nodiscard]] std::vector<double> best_values() const override {
    return as_inputs(core_ ? core_->lifting.lift(search_->best().values) : search_->best().values);
  }

  void transfer(Archive& archive) override {
    archive(credit_, core_);
    if (archive.reading()) search_.emplace(searched(), std::vector<double>(searched().width()), 0);
    archive(*search_);
  }

 private:
  [[nodiscard]] const linear::Program& searched() const {
    return core_ ? core_->program : program_;
  }
  std::int64_t step() override { return search_->step(); }

  /// Fixes the integers of a high reduced cost that are where the relaxation has them.
  void focus(std::span<const double> columns, Random& random, std::int64_t& work) {
    const double gap = std::abs(program_.objective(columns) - prices_.bound);
    const double highest = gap * std::pow(tuning::kNarrowestCore, random.uniform());
    std::vector<linear::Range> bounds = program_.bounds;
    for (std::int32_t column = 0; column < program_.width(); ++column) {
      if (program_.is_integer(column) && std::abs(prices_.reduced_costs[column]) > highest &&
          prices_.values[column] == columns[column])
        bounds[column] = {columns[column], columns[column]};
    }
    core_ = linear::restricted(program_, bounds, work);
  }

  const linear::Program& program_;
  const linear::Prices& prices_;
  std::optional<linear::Presolved> core_;
  std::optional<linear::WeightedSearch> search_;
};

}  // namespace

std::unique_ptr<Episode> make_tree_episode(linear::Explorer& explorer) {
  return std::make_unique<TreeEpisode>(explorer);
}

std::unique_ptr<Episode> make_weighted_episode(const linear::Program& program,
                                               const linear::Prices& prices) {
  return std::make_unique<WeightedEpisode>(program, prices);
}

std::vector<double> as_columns(const linear::Program& program, std::span<const double> values) {
  std::vector<double> columns;
  for (std::int32_t column = 0; column < program.width(); ++column) {
    const double value = values[column + 1];
    columns.push_back(
        program.bounds[column].clamp(program.is_integer(column) ? std::rint(value) : value));
  }
  return columns;
}

std::vector<double> as_inputs(std::vector<double> columns) {
  columns.insert(columns.begin(), 1);
  return columns;
}

}  // namespace pqqa::compiled
