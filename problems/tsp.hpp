#pragma once

#include <optional>
#include <vector>

#include "pqqa/optim/uploads.hpp"
#include "pqqa/problems/permutation_problem.hpp"
#include "pqqa/problems/square_matrix.hpp"

namespace pqqa {

struct Cities {
  struct Place {
    double x = 0;
    double y = 0;
  };

  /// TSPLIB's distances, which are whole numbers; the straight line as it is; and kilometres on
  /// the globe, with x the latitude and y the longitude in decimal degrees.
  enum class Metric { euc_2d, ceil_2d, man_2d, max_2d, att, geo, exact, globe };

  Node count = 0;
  /// From the row's city to the column's, row after row, with a diagonal of 0. May be empty if
  /// there are places and a metric, but the tensor energy needs it.
  std::vector<double> distances;
  std::vector<Place> places{};  // may be empty
  std::optional<Metric> metric{};
};

/// The shortest round trip through all cities. A solution lists the cities in the order of the
/// tour.
class TravellingSalesman : public PermutationProblem {
 public:
  /// Throws InputError unless the distances are as Cities describes them.
  explicit TravellingSalesman(Cities cities);

  [[nodiscard]] Domain domain() const override { return permutation(cities_.count); }
  [[nodiscard]] at::Tensor energy(const at::Tensor& x) const override;
  [[nodiscard]] bool multilinear() const override { return true; }
  [[nodiscard]] Score score(const Labels& labels) const override;
  [[nodiscard]] Labels first_solution() const override;
  void polish(Labels& labels, Effort& effort) const override;
  bool write_formula(compiled::Tape& tape) const override;

 private:
  [[nodiscard]] double work_per_step() const override;
  /// Throws InputError if the distances are not in a table.
  [[nodiscard]] SquareMatrix distances() const;

  Cities cities_;
  bool symmetric_ = true;
  std::vector<Labels> near_;  // per city, the few that it is cheapest to go to
  Uploads uploads_;
};

}  // namespace pqqa
