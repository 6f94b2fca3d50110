#pragma once

// Everything a program needs. Files that want to compile faster can include single headers.

#include <torch/torch.h>

#include "pqqa/core/attempt.hpp"
#include "pqqa/core/batch.hpp"
#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/solve.hpp"
#include "pqqa/core/team.hpp"
#include "pqqa/optim/annealer.hpp"
#include "pqqa/optim/diversity.hpp"
#include "pqqa/optim/entropy.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/noisy_adamw.hpp"
#include "pqqa/optim/pair_sum.hpp"
#include "pqqa/problems/clique.hpp"
#include "pqqa/problems/coloring.hpp"
#include "pqqa/problems/fewest_colors.hpp"
#include "pqqa/problems/formats/read_graph.hpp"
#include "pqqa/problems/formats/read_model.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "pqqa/problems/maxcut.hpp"
#include "pqqa/problems/mis.hpp"
#include "pqqa/problems/model.hpp"
#include "pqqa/problems/partition.hpp"
