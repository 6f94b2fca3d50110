#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pqqa/core/callback.hpp"
#include "pqqa/core/sample.hpp"
#include "pqqa/optim/adjacency.hpp"
#include "pqqa/optim/schedule.hpp"

namespace pqqa {

class Team;

enum class Preset {
  automatic,  // the best we know
  paper,      // the published method and settings, nothing added
};

enum class Engine {
  automatic,  // the fastest of the others that can run the problem
  fused,      // for a quadratic energy
  autograd,   // for any energy, on any device
  compiled,   // for any energy and constraints that can be recorded, on the CPU
};

/// Where the energy's gradient is taken.
enum class Gradient { relaxed, rounded };

enum class Update {
  adamw,     // the preset's own rule of that family; Summary::rule says which ran
  langevin,  // the paper's plain gradient step with noise, for study
};

/// From a parameter to a value in [0, 1]. The last two are for study, and need autograd.
enum class Map {
  clamp,
  sigmoid,  // categorical weights are then divided by their sum
  softmax,  // for a binary variable, this is the sigmoid
};

/// How to solve. A value left unset comes from the preset and the instance.
struct Options {
  Preset preset = Preset::automatic;
  Engine engine = Engine::automatic;
  std::string device = "cpu";  // as LibTorch names it; plain "cuda" is the current GPU
  std::optional<int> threads;  // default: the cores this process may use
  std::uint64_t seed = 0;

  std::optional<std::int64_t> steps;  // in total, over all anneals
  std::optional<double> time_limit;   // seconds from `clock_start`
  std::optional<double> target;       // stop at a feasible objective this good
  std::optional<std::chrono::steady_clock::time_point> clock_start;  // default: the call of solve()

  int solutions = 1;     // how many of the best distinct solutions to return
  int min_distance = 1;  // the variables in which any two of them differ, at least

  Team* team = nullptr;      // Team::launched(), to share the replicas among MPI processes
  int exchange_period = 10;  // steps between exchanges of the diversity term's sums
  bool gpu_by_rank = false;  // a machine's processes take its GPUs in turn for plain "cuda"

  std::optional<int> replicas;  // over all processes
  std::optional<double> learning_rate;
  std::optional<double> temperature;  // T in the noise √(2ηT), at the start of an anneal
  std::optional<double> gamma_min;    // entropy weight at the start, in units of the energy
  std::optional<double> gamma_max;    // and at the end
  std::optional<int> entropy_power;   // even
  std::optional<double> diversity;    // weight of the replicas' standard deviation
  std::optional<double> weight_decay;
  std::optional<double> penalty;  // constraint weight, for problems that have one
  std::optional<Gradient> gradient;
  Update update = Update::adamw;
  Map map = Map::clamp;
  Schedule schedule = linear_schedule;

  // What the automatic preset adds to the annealer. The paper preset uses none of them.
  bool polish = true;     // local search on the annealer's answers
  bool reduce = true;     // exact reductions first
  bool cooperate = true;  // merge the replicas' answers, and re-anneal from the best

  Labels initial;  // a solution to start from; the result is never worse

  std::string checkpoint;           // file saved periodically, and when the run is stopped
  double checkpoint_interval = 10;  // seconds
  std::string resume;               // checkpoint to continue from

  std::vector<Callback> callbacks;
  Trace trace;
  const std::atomic<bool>* interrupt = nullptr;  // set it, even in a signal handler, to stop early

  /// The device without its index: "cuda" for "cuda:1".
  [[nodiscard]] std::string device_type() const;

  /// Throws OptionError for the first value that breaks its rule.
  void validate() const;
};

}  // namespace pqqa
