#pragma once

#include <cstddef>
#include <cstdint>

#include "pqqa/optim/update_rule.hpp"

namespace pqqa {

/// A run of whole strips of cells; a cell is one variable of one replica. The update does not
/// care which, so engines order their cells as suits them. All pointers are aligned.
struct Cells {
  float* state;
  float* first_moment;
  float* second_moment;  // unused unless the rule is adaptive
  float* relaxed;        // optional: receives the new relaxed values
  std::size_t stride;    // between the planes of the four arrays above
  const float* gradient;
  std::size_t gradient_stride;
  std::size_t strips;
  std::uint64_t noise_key;
  std::uint64_t first_strip;       // the noise counter of the first strip
  const float* springs = nullptr;  // optional, in a lean binary step: a factor on each entropy
};

/// Adds the entropy's gradient, takes an AdamW step, adds noise and clamps to [0, 1].
/// `rounded`, if given, receives one word per strip, with a bit set for each state above one half.
void update_binary(const Cells& cells, const StepConstants& step, std::uint64_t* rounded);

/// The same for one weight per category, in [kSmallestWeight, 1]; `labels` receives each cell's
/// heaviest plane. With step.categories set, the relaxed values are W / ΣW, as in the paper, and
/// `cells.gradient` is with respect to those. Otherwise each weight is like a binary variable that
/// feels its gradient less the least of all planes, and `cells.relaxed` is not written.
void update_categorical(const Cells& cells, int planes, const StepConstants& step,
                        std::int32_t* labels);

}  // namespace pqqa
