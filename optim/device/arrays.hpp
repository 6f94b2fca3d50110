#pragma once

#include <cstdint>

#include "pqqa/optim/kernels/noise.hpp"
#include "pqqa/optim/update_rule.hpp"

namespace pqqa::device {

/// What the device kernels read and write; every pointer is to device memory. Arrays of cells run
/// plane after plane, with one row of `width` replicas per variable, so that neighbouring threads
/// touch neighbouring addresses. Energies count in units of the rule's scale.
struct Arrays {
  std::int64_t variables;
  std::int64_t planes;
  std::int64_t replicas;
  std::int64_t width;
  std::int64_t chunk;   // variables that one thread sums over
  std::int64_t chunks;  // such sums per plane and replica
  bool binary;
  bool normalises;

  // The Structure.
  const std::int64_t* offsets;
  const std::int32_t* targets;
  const float* weights;  // null means 1
  float coupling;
  const float* linear;
  const float* masses;  // null without crowding
  float crowding;

  // Per cell.
  float* state;
  float* first_moment;
  float* second_moment;
  float* relaxed;
  float* rounded;
  float* gradient;
  std::int32_t* labels;  // one plane
  std::int32_t* best;    // one plane

  // Per plane and variable: the STD term, and the replicas that other processes hold.
  float* means;
  float* deviations;
  const float* remote_means;
  const float* remote_squares;
  float remote_count;

  double* chunk_sums;  // per plane, chunk and replica
  float* loads;        // per plane and replica
  double* energies;    // per replica, as are the next two
  double* lowest;
  std::int32_t* improved;

  NoiseTable::Window noise;
};

/// The kernels, in the order of a step.
enum class Pass {
  sum_chunk_loads,
  sum_loads,
  gradient,
  sum_chunk_energies,
  record,
  keep_best,
  spread,
  update,
  derive,  // labels, relaxed and rounded values from the state; `update` ends with it
};

/// One kernel launch. It is passed by value, well within CUDA's 4 KB for parameters.
struct Launch {
  Pass pass;
  Arrays arrays;
  const float* point;  // where the loads, gradient and energy are taken
  StepConstants step;
  std::uint64_t noise_key;
  float diversity;
};

/// Runs the pass's items one after another, on arrays in the CPU's memory.
void run_on_host(const Launch& launch);

/// Queues the pass on a cudaStream_t. Returns null, or CUDA's words for what went wrong.
/// Defined only in builds with CUDA.
const char* queue_on_stream(const Launch& launch, void* stream);

}  // namespace pqqa::device
