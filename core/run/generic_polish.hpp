#pragma once

#include <utility>

namespace pqqa {

/// While it lives, Problem's default polish does nothing on this thread. That one scores neighbours
/// through LibTorch, which gains nothing after a search on the formula.
class SkipGenericPolish {
 public:
  explicit SkipGenericPolish(bool skips = true) : outer_(std::exchange(skipped_, skips)) {}
  ~SkipGenericPolish() { skipped_ = outer_; }
  SkipGenericPolish(const SkipGenericPolish&) = delete;
  SkipGenericPolish& operator=(const SkipGenericPolish&) = delete;

  [[nodiscard]] static bool holds() { return skipped_; }

 private:
  static inline thread_local bool skipped_ = false;
  bool outer_;
};

}  // namespace pqqa
