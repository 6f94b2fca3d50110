#include "pqqa/core/solutions/tabu_flips.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace pqqa {
namespace {

class FlipWalk {
 public:
  FlipWalk(const Structure& structure, const Labels& labels, Effort& effort)
      : structure_(structure),
        pattern_(*structure.pattern),
        effort_(effort),
        labels_(labels),
        costs_(labels.size()) {
    for (Node i = 0; i < pattern_.nodes(); ++i) {
      double field = structure.linear_at(0, i);
      for (auto arc = pattern_.offsets[i]; arc < pattern_.offsets[i + 1]; ++arc) {
        field += structure.coupling_at(arc) * labels[pattern_.targets[arc]];
      }
      costs_[i] = field * direction(i);
      noise_ += 1e-10 * std::abs(field) / pattern_.nodes();
    }
  }

  Labels run() {
    descend();
    Labels best = labels_;
    const Node size = pattern_.nodes();
    std::vector<std::int64_t> tabu_until(size);
    double above_best = 0;
    for (std::int64_t move = 1; effort_.spend(size + std::exchange(work_, 0)); ++move) {
      Node chosen = effort_.random().below(size);
      double least = std::numeric_limits<double>::infinity();
      // Starting at random breaks ties fairly.
      for (Node look = 0, i = chosen; look < size; ++look, i = i + 1 < size ? i + 1 : 0) {
        if (costs_[i] >= least) continue;
        if (tabu_until[i] > move && above_best + costs_[i] >= -noise_) continue;
        least = costs_[chosen = i];
      }
      above_best += costs_[chosen];
      flip(chosen);
      tabu_until[chosen] =
          move + 2 + size / 100 + effort_.random().below(std::min(size / 2, 20) + 1);
      if (above_best < -noise_) {
        best = labels_;
        above_best = 0;
      }
    }
    return best;
  }

 private:
  [[nodiscard]] int direction(Node variable) const { return 1 - 2 * labels_[variable]; }

  void flip(Node variable) {
    const int sign = direction(variable);
    for (auto arc = pattern_.offsets[variable]; arc < pattern_.offsets[variable + 1]; ++arc) {
      const Node other = pattern_.targets[arc];
      costs_[other] += structure_.coupling_at(arc) * (sign * direction(other));
    }
    costs_[variable] = -costs_[variable];
    labels_[variable] += sign;
    work_ += 2 * std::ssize(pattern_.row(variable)) + 20;
  }

  void descend() {
    do {
      work_ = 0;
      for (Node i = 0; i < pattern_.nodes(); ++i) {
        if (costs_[i] < -noise_) flip(i);
      }
    } while (work_ > 0 && effort_.proceed(work_ + pattern_.nodes()));
  }

  const Structure& structure_;
  const Adjacency& pattern_;
  Effort& effort_;
  Labels labels_;
  std::vector<double> costs_;  // of flipping each variable
  double noise_ = 0;           // gains below this may be rounding error
  std::int64_t work_ = 0;
};

}  // namespace

void tabu_flips(const Structure& structure, Labels& labels, Effort& effort) {
  if (!labels.empty()) labels = FlipWalk(structure, labels, effort).run();
}

}  // namespace pqqa
