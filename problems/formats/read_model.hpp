#pragma once

#include <string>
#include <vector>

#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/math_model.hpp"

// LP, MPS and OPB files, and their solutions. Of ReadOptions they use `encoding`. They throw
// InputError reading "file:line: cause".

namespace pqqa {

/// `format` is lp, mps, fixed-mps or opb; by default the content decides.
Loaded<MathModel> read_model(InputFile file, const ReadOptions& options = {},
                             const std::string& format = "auto");

/// A value for each variable, from lines of a name and a value: what format_values, MIPLIB, SCIP,
/// HiGHS, Gurobi and Cbc write. A variable that is not listed is 0.
Loaded<std::vector<double>> read_values(InputFile file, const MathModel& model,
                                        const ReadOptions& options = {});

/// A line "name<TAB>value" for each variable, with all the digits that it takes.
std::string format_values(const MathModel& model, const std::vector<double>& values);

}  // namespace pqqa
