#pragma once

#include <cstdint>

#include "pqqa/core/options.hpp"
#include "pqqa/core/score.hpp"

namespace pqqa {

enum class StopReason {
  steps,        // the step budget is spent
  time_limit,   // the time limit is reached
  target,       // Options::target is reached
  optimal,      // the objective meets a proven bound
  callback,     // a callback returned Action::stop
  interrupted,  // Options::interrupt was set
};

/// How the state followed the gradient.
enum class Rule {
  adamw,        // AdamW with noise, as in the paper
  momentum,     // the same without AdamW's scaling, as the automatic preset mostly has it
  langevin,     // plain gradient steps with noise
  primal_dual,  // with a multiplier per row; on the compiled engine, also the search by moves
};

/// Wall time. `total` and `to_best` count from Options::clock_start.
struct Timing {
  double anneal = 0;
  double polish = 0;
  double total = 0;
  double to_best = 0;
};

/// The outcome of a run, in plain C++ types.
struct Summary {
  Labels labels;                       // the best solution
  double energy = 0;                   // its energy: lower is better
  double objective = 0;                // in the problem's terms: set weight, cut, conflicts
  double objective_before_polish = 0;  // the best that the annealer handed to the polish
  bool feasible = true;
  std::vector<Violation> violations;  // of the problem's constraints
  std::vector<Candidate> solutions;   // up to Options::solutions, starting with the best
  StopReason stop_reason = StopReason::steps;
  std::int64_t steps = 0;
  Options options;  // as resolved: engine, threads and every annealing setting have a value
  Timing seconds;
  Rule rule = Rule::adamw;
  std::string engine_note;          // why options.engine ran
  std::vector<Conflict> conflicts;  // if nothing feasible was found: the most frequent first
  std::optional<double> bound;      // an objective that no feasible solution beats, if one is known
};

}  // namespace pqqa
