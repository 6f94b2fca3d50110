#pragma once

#include "pqqa/apps/cli/app.hpp"

// Holding a result against what files say about it. Each adds to the task's review.

namespace pqqa::cli {

/// Warns of a result that beats the optimum, which means that the file is wrong or was misread.
void watch_optimum(Task& task, double stated_optimum);

/// Has the task read TSPLIB tours, QAPLIB solutions and lists from 0 or 1, and warn if such a file
/// states another objective than it has. Some of QAPLIB's list the inverse, as their cost shows.
void accept_permutations(Task& task, bool may_be_inverse);

}  // namespace pqqa::cli
