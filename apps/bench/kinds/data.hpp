#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace kinds {

struct Array {
  std::vector<std::int64_t> shape;
  std::vector<double> values;

  double operator[](std::size_t index) const { return values[index]; }
  double operator()(std::size_t row, std::size_t column) const {
    return values[row * shape[1] + column];
  }
};

using Data = std::map<std::string, Array>;

/// Simulated annealing written for the model, on two threads. Empty for a model that has none.
std::vector<double> anneal_plainly(const std::string& model, const Data& data, double seconds,
                                   std::uint64_t seed);

}  // namespace kinds
