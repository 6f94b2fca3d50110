#include "pqqa/core/run/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

constexpr double kSamplesPerAnneal = 48;
constexpr int kMostWatched = 16;
constexpr double kNeverAgain = 2;

/// Sums over the discrete variables of some replicas.
class StateSums {
 public:
  explicit StateSums(const Domain& domain)
      : domain_(domain), sums_(domain.cells()), squares_(domain.cells()) {}

  void add(const std::vector<float>& state) {
    ++replicas_;
    for (const Block& block : domain_.blocks()) {
      if (block.is_continuous()) continue;
      for (Node i = 0; i < block.variables; ++i) add_variable(block, state, block.first_cell + i);
    }
  }

  [[nodiscard]] Snapshot snapshot() const {
    Snapshot snapshot{.entropy = entropy_ / std::max(variables_, 1.0)};
    for (std::size_t cell = 0; cell < sums_.size(); ++cell) {
      const double variance = squares_[cell] / replicas_ - std::pow(sums_[cell] / replicas_, 2);
      snapshot.diversity += std::sqrt(std::max(variance, 0.0)) / static_cast<double>(sums_.size());
    }
    std::ranges::transform(counts_, snapshot.histogram.begin(),
                           [&](double count) { return count / std::max(variables_, 1.0); });
    return snapshot;
  }

 private:
  void add_variable(const Block& block, const std::vector<float>& state, std::int64_t first) {
    const auto cell = [&](std::int64_t plane) { return first + plane * block.variables; };
    double total = block.has_planes() ? 0 : 1;
    for (int plane = 0; block.has_planes() && plane < block.values; ++plane) {
      total += state[cell(plane)];
    }
    double largest = 0;
    double purity = 0;
    for (int plane = 0; plane < block.planes(); ++plane) {
      const double value = state[cell(plane)] / total;
      sums_[cell(plane)] += value;
      squares_[cell(plane)] += value * value;
      largest = std::max(largest, value);
      purity += value * value;
    }
    if (!block.has_planes()) purity += std::pow(1 - largest, 2);
    if (block.values > 1) entropy_ += (1 - purity) * block.values / (block.values - 1);
    ++counts_[std::min(static_cast<int>(largest * Snapshot::kBins), Snapshot::kBins - 1)];
    ++variables_;
  }

  const Domain& domain_;
  std::vector<double> sums_;
  std::vector<double> squares_;
  std::array<double, Snapshot::kBins> counts_{};
  double replicas_ = 0;
  double variables_ = 0;
  double entropy_ = 0;
};

}  // namespace

void Tracer::note(std::int64_t step, double best, std::span<const double> objectives) {
  sample_.step = step;
  sample_.best = best;
  if (objectives.empty()) return;
  const auto count = static_cast<double>(objectives.size());
  double sum = 0;
  double squares = 0;
  for (const double objective : objectives) sum += objective;
  for (const double objective : objectives) squares += std::pow(objective - sum / count, 2);
  sample_.mean = sum / count;
  sample_.spread = std::sqrt(squares / count);
}

void Tracer::begin_anneal(const Course& course) {
  const bool detailed = course.steps > longest_;
  longest_ = std::max(longest_, course.steps);
  anneals_ += detailed ? 1 : 0;
  next_progress_ = detailed ? 0 : kNeverAgain;
  previous_.clear();
}

void Tracer::watch(const Replicas& replicas, const Course& course, const Step& latest,
                   const std::function<void(const std::vector<Labels>&)>& score) {
  constexpr double kShareOfTime = 0.25;
  constexpr double kFreeSeconds = 2;
  const double began = control_.seconds();
  const bool affordable = seconds_spent_ < kFreeSeconds + kShareOfTime * began;
  if (course.progress < next_progress_ || !(affordable || course.finished())) return;
  next_progress_ = (std::floor(course.progress * kSamplesPerAnneal) + 1) / kSamplesPerAnneal;

  const Domain& domain = replicas.setup().domain;
  StateSums sums(domain);
  std::vector<Labels> current;
  for (int replica = 0; replica < std::min(replicas.setup().replicas, kMostWatched); ++replica) {
    const std::vector<float> state = replicas.state(replica);
    sums.add(state);
    current.push_back(round_all(domain, state));
  }
  Snapshot snapshot = sums.snapshot();
  snapshot.anneal = anneals_;
  snapshot.progress = course.progress;
  snapshot.gamma = latest.gamma;
  snapshot.moving = previous_.empty() ? 1 : 0;
  for (std::size_t replica = 0; replica < previous_.size(); ++replica) {
    snapshot.moving += hamming_distance(previous_[replica], current[replica]) /
                       static_cast<double>(previous_.size() * std::max(domain.variables(), 1));
  }
  if (score) score(current);
  previous_ = std::move(current);
  emit(snapshot);
  seconds_spent_ += control_.seconds() - began;
}

void Tracer::end_round(bool last) {
  constexpr double kLeastGap = 1.02;
  if (last || control_.seconds() > kLeastGap * sample_.seconds) emit(std::nullopt);
}

void Tracer::emit(std::optional<Snapshot> state) {
  sample_.seconds = control_.seconds();
  sample_.state = state;
  trace_(sample_);
}

}  // namespace pqqa
