#pragma once

#include <memory>

#include "pqqa/core/formula/episode.hpp"
#include "pqqa/core/formula/program.hpp"
#include "pqqa/core/linear/explorer.hpp"

namespace pqqa::compiled {

/// A round of the explorer, which must outlive it.
std::unique_ptr<Episode> make_tree_episode(linear::Explorer& explorer);

/// A round of the weighted search. Both arguments must outlive it, and the prices may be unknown.
std::unique_ptr<Episode> make_weighted_episode(const linear::Program& program,
                                               const linear::Prices& prices);

/// From values by node to values by column, and back.
std::vector<double> as_columns(const linear::Program& program, std::span<const double> values);
std::vector<double> as_inputs(std::vector<double> columns);

}  // namespace pqqa::compiled
