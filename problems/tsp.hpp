#pragma once

#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/uploads.hpp"
#include "pqqa/problems/square_matrix.hpp"

namespace pqqa {

struct Cities {
  struct Place {
    double x = 0;
    double y = 0;
  };

  Node count = 0;
  std::vector<double> distances;  // symmetric, row after row, with a diagonal of 0
  std::vector<Place> places{};    // for drawing; may be empty
};

/// The shortest round trip through all cities. A solution lists the cities in the order of the
/// tour.
class TravellingSalesman : public Problem {
 public:
  /// Throws InputError unless the distances are as Cities describes them.
  explicit TravellingSalesman(Cities cities);

  [[nodiscard]] Domain domain() const override { return permutation(cities_.count); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] bool multilinear() const override { return true; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Labels first_solution() const override;
  void polish(Labels& labels, Effort& effort) const override;
  [[nodiscard]] double polish_share() const override { return 1; }
  bool write_formula(compiled::Tape& tape) const override;

 private:
  [[nodiscard]] SquareMatrix distances() const { return {cities_.distances, cities_.count}; }

  Cities cities_;
  Uploads uploads_;
};

}  // namespace pqqa
