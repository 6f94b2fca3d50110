#pragma once

#include "pqqa/core/formula/formula.hpp"
#include "pqqa/core/run/driver.hpp"

namespace pqqa {

/// What the driver may assume of the problem that a formula stands for.
struct Trust {
  bool is_thread_safe = false;
  /// From the formula's objective to the problem's, if they are known to be the same up to that.
  std::optional<double> sign;
};

/// The compiled engine. The options must outlive it.
std::unique_ptr<Driver> make_compiled_driver(std::shared_ptr<const compiled::Formula> formula,
                                             const Options& options, Trust trust);

}  // namespace pqqa
