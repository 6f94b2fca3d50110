#pragma once

#include <functional>
#include <optional>

#include "pqqa/core/control.hpp"
#include "pqqa/core/settings.hpp"
#include "pqqa/core/solutions/cells.hpp"
#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// An energy with its penalties, known only by its gradients.
struct Terrain {
  Domain domain;
  std::function<Cells(const Cells&)> gradient;
  bool is_constrained = false;
  /// The penalty weight of a permutation that holds most of the cells, if there is one.
  std::optional<double> permutation_weight{};
};

/// The structure must outlive the result.
Terrain terrain_of(const Structure& structure, const Domain& domain);

/// The automatic preset's settings for it.
Settings measure_settings(const Terrain& terrain, Control& control);

}  // namespace pqqa
