#pragma once

#include <vector>

#include "pqqa/optim/structure.hpp"

namespace pqqa {

/// How hard random neighbours pull on each variable, over the mean of those that are pulled at all.
/// It is 1 for the rest.
std::vector<double> relative_pulls(const Structure& structure);

}  // namespace pqqa
