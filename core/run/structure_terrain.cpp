#include "pqqa/core/run/terrain.hpp"

namespace pqqa {
namespace {

/// Measuring changes few cells from one call to the next, so only their neighbours are updated.
class StructureGradient {
 public:
  StructureGradient(const Structure& structure, const Domain& domain)
      : structure_(structure), planes_(domain.planes()), width_(domain.cells()) {}

  Cells operator()(const Cells& cells) {
    if (cells.size() != earlier_.size()) earlier_ = fields_ = Cells(cells.size());
    Cells gradient(cells.size());
    for (std::int64_t row = 0; row < std::ssize(cells); row += width_) {
      for (int plane = 0; plane < planes_; ++plane) {
        const std::int64_t first = row + plane;
        const double crowd = update_plane(&cells[first], &earlier_[first], &fields_[first]);
        for (Node i = 0; i < structure_.variables(); ++i) {
          const std::int64_t cell = first + i * planes_;
          const double mass = structure_.mass(i);
          gradient[cell] = fields_[cell] + structure_.linear_at(plane, i) +
                           structure_.crowding * mass * (crowd - mass * cells[cell]);
        }
      }
    }
    return gradient;
  }

 private:
  /// Returns the mass in the plane.
  double update_plane(const double* cells, double* earlier, double* fields) const {
    const Adjacency& pattern = *structure_.pattern;
    double crowd = 0;
    for (Node i = 0; i < pattern.nodes(); ++i) {
      const double value = cells[i * planes_];
      const double change = value - earlier[i * planes_];
      earlier[i * planes_] = value;
      crowd += structure_.mass(i) * value;
      if (change == 0) continue;
      for (std::int64_t arc = pattern.offsets[i]; arc < pattern.offsets[i + 1]; ++arc)
        fields[pattern.targets[arc] * planes_] += change * structure_.coupling_at(arc);
    }
    return crowd;
  }

  const Structure& structure_;
  std::int64_t planes_;
  std::int64_t width_;
  Cells earlier_;
  Cells fields_;
};

}  // namespace

Terrain terrain_of(const Structure& structure, const Domain& domain) {
  return {domain, StructureGradient(structure, domain)};
}

}  // namespace pqqa
