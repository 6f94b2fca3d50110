#pragma once

#include <span>
#include <vector>

#include "pqqa/core/linear/prices.hpp"

namespace pqqa::linear {

/// Primal-dual steps on a program's relaxation (PDHG), which restart from their mean. They come
/// near its optimum long before the simplex on a large or dense program, and any multipliers give a
/// valid bound.
class Pricer {
 public:
  /// The program must outlive this object.
  explicit Pricer(const Program& program);

  /// Takes one step, and returns its work.
  std::int64_t step();

  [[nodiscard]] std::int64_t steps() const { return steps_; }
  /// Those of the highest bound so far.
  [[nodiscard]] const Prices& prices() const { return prices_; }

  void transfer(Archive& archive);

 private:
  /// A column's value or a row's multiplier.
  struct Coordinate {
    double sum = 0;     // since the restart
    double anchor = 0;  // at the restart
    double load = 0;    // the inverse of its step size
  };

  void restart();
  void keep_if_best();

  const Program& program_;
  std::vector<double> values_;
  std::vector<double> leaps_;  // the values, one more step ahead
  std::vector<double> multipliers_;
  std::vector<Coordinate> columns_;
  std::vector<Coordinate> rows_;
  double balance_ = 1;
  std::int64_t steps_ = 0;
  std::int64_t since_restart_ = 0;
  Prices prices_;
};

}  // namespace pqqa::linear
