#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "pqqa/optim/structure.hpp"
#include "pqqa/optim/support/buffer.hpp"

namespace pqqa {

/// A structure's sparse and linear terms as floats in units of `scale`, on a grid so coarse that
/// every sum of a row is exact. Fields that are updated flip by flip then never drift, and do not
/// depend on the order of the flips.
class FieldTable {
 public:
  FieldTable(const Structure& structure, int planes, double scale);

  /// The fields of the state in which no plane is set, `plane_size` apart.
  [[nodiscard]] const Buffer<float>& empty_fields() const { return empty_fields_; }

  [[nodiscard]] const Adjacency& pattern() const { return *pattern_; }
  /// Per arc; empty when all equal uniform_coupling().
  [[nodiscard]] const std::vector<float>& couplings() const { return couplings_; }
  [[nodiscard]] float uniform_coupling() const { return uniform_coupling_; }

  /// Asks for the variable's row ahead of spread().
  void prefetch(Node variable) const {
    const std::int64_t begin = pattern_->offsets[variable];
    const std::int64_t end = pattern_->offsets[variable + 1];
    if (begin == end) return;
    const auto touch = [&](const auto& array) {
      __builtin_prefetch(&array[begin]);
      __builtin_prefetch(&array[end - 1]);
    };
    if (short_targets_.empty()) {
      touch(pattern_->targets);
    } else {
      touch(short_targets_);
    }
    if (!couplings_.empty()) touch(couplings_);
  }

  /// Adds `sign` times the variable's couplings to its neighbours' fields in one plane.
  void spread(Node variable, float sign, float* fields) const {
    if (short_targets_.empty()) {
      spread_row(pattern_->targets.data(), variable, sign, fields);
    } else {
      spread_row(short_targets_.data(), variable, sign, fields);
    }
  }

 private:
  template <typename Target>
  void spread_row(const Target* targets, Node variable, float sign, float* fields) const {
    const std::int64_t begin = pattern_->offsets[variable];
    const std::int64_t end = pattern_->offsets[variable + 1];
    if (couplings_.empty()) {
      const float change = sign * uniform_coupling_;
#pragma GCC unroll 4
      for (std::int64_t arc = begin; arc < end; ++arc) fields[targets[arc]] += change;
    } else {
      const float* couplings = couplings_.data();
      for (std::int64_t arc = begin; arc < end; ++arc)
        fields[targets[arc]] += sign * couplings[arc];
    }
  }

  std::shared_ptr<const Adjacency> pattern_;
  std::vector<std::uint16_t> short_targets_;  // half the cache, where the variables are few enough
  std::vector<float> couplings_;
  float uniform_coupling_ = 0;
  Buffer<float> empty_fields_;
};

}  // namespace pqqa
