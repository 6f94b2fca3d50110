#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pqqa/core/problem.hpp"
#include "pqqa/optim/support/archive.hpp"

namespace pqqa {

/// What tells problems apart on a GPU, which adds in no fixed order: there the last digits of a
/// score differ from call to call, and no hash of them holds.
struct Likeness {
  std::uint64_t form = 0;                   // a hash of the variables and the structure
  std::vector<std::vector<double>> probes;  // the score and metrics of some fixed solutions

  [[nodiscard]] bool resembles(const Likeness& other) const;
  void transfer(Archive& archive) { archive(form, probes); }
};

struct Fingerprint {
  /// Of the problem's variables, energy and way of scoring. Stored checkpoints depend on it, so it
  /// must not change; nor must what it reads: structure(), metrics() and random_labels().
  std::uint64_t hash = 0;
  std::optional<Likeness> likeness;  // only off the CPU

  [[nodiscard]] bool matches(const Fingerprint& other) const;
  void transfer(Archive& archive) { archive(hash, likeness); }
};

Fingerprint fingerprint(const Problem& problem, bool on_cpu);

}  // namespace pqqa
