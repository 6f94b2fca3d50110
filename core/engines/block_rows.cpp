#include "pqqa/core/engines/block_rows.hpp"

#include "pqqa/optim/kernels/update.hpp"
#include "pqqa/optim/support/parallel.hpp"

namespace pqqa {

BlockRows::BlockRows(const Block& block, const ReplicaSetup& setup)
    : block_(block),
      layout_(block, setup),
      replicas_(setup.replicas),
      normalises_(setup.normalises(block)),
      state_(layout_.planes * layout_.stride, kSmallestWeight),
      first_moment_(state_.size()),
      second_moment_(state_.size()),
      relaxed_(state_.size()),
      next_relaxed_(state_.size()),
      rounded_(state_.size()),
      labels_(block.has_planes() ? layout_.stride : 0),
      scratch_(layout_.threads, Buffer<float>(layout_.planes * layout_.chunk_stride)) {}

const float* BlockRows::round() {
  if (block_.is_continuous()) return state_.data();
  parallel_for(layout_.chunks, layout_.threads, [&](std::int64_t chunk, int /*worker*/) {
    const std::size_t first = layout_.first(chunk) * layout_.width;
    const std::size_t last = layout_.last(chunk) * layout_.width;
    for (int plane = 0; plane < layout_.planes; ++plane) {
      float* rounded = &rounded_[plane * layout_.stride];
      if (labels_.empty()) {
#pragma omp simd
        for (std::size_t i = first; i < last; ++i) rounded[i] = state_[i] > 0.5F ? 1 : 0;
      } else {
#pragma omp simd
        for (std::size_t i = first; i < last; ++i) rounded[i] = labels_[i] == plane ? 1 : 0;
      }
    }
  });
  return rounded_.data();
}

void BlockRows::place(int replica, const std::vector<float>& state) {
  for (Node i = 0; i < layout_.variables; ++i) {
    float sum = 0;
    for (int plane = 0; plane < layout_.planes; ++plane) sum += state[cell(plane, i)];
    for (int plane = 0; plane < layout_.planes; ++plane) {
      const float value = state_[at(plane, i, replica)] = state[cell(plane, i)];
      relaxed_[at(plane, i, replica)] = normalises_ ? value / sum : value;
    }
    if (!labels_.empty()) {
      labels_[at(0, i, replica)] = round_state(block_, &state[cell(0, i)], block_.variables);
    }
  }
}

void BlockRows::copy_state(int replica, std::vector<float>& state) const {
  for (int plane = 0; plane < layout_.planes; ++plane) {
    for (Node i = 0; i < layout_.variables; ++i)
      state[cell(plane, i)] = state_[at(plane, i, replica)];
  }
}

void BlockRows::copy_labels(int replica, Labels& labels) const {
  std::int32_t* own = labels.data() + block_.first_variable;
  const bool binary = labels_.empty() && !block_.is_continuous();
  for (Node i = 0; i < layout_.variables; ++i) {
    const std::size_t place = at(0, i, replica);
    own[i] = binary            ? static_cast<int>(rounded_[place])
             : labels_.empty() ? round_state(block_, &state_[place], 0)
                               : labels_[place];
  }
}

void BlockRows::add_sums(double* sums, double* squares) const {
  parallel_for(layout_.variables, layout_.threads, [&](std::int64_t variable, int /*worker*/) {
    const auto i = static_cast<Node>(variable);
    for (int plane = 0; plane < layout_.planes; ++plane) {
      const float* row = &values()[at(plane, i, 0)];
      double sum = 0;
      double square = 0;
#pragma omp simd reduction(+ : sum, square)
      for (int replica = 0; replica < replicas_; ++replica) {
        sum += row[replica];
        square += double{row[replica]} * row[replica];
      }
      sums[cell(plane, i)] += sum;
      squares[cell(plane, i)] += square;
    }
  });
}

void BlockRows::clear_moments() {
  std::fill(first_moment_.begin(), first_moment_.end(), 0);
  std::fill(second_moment_.begin(), second_moment_.end(), 0);
}

void BlockRows::add_diversity(std::int64_t chunk, RemoteSpread remote, float weight,
                              float* gradient) const {
  const Node first = layout_.first(chunk);
  for (int plane = 0; plane < layout_.planes; ++plane) {
    const RemoteSpread own = remote.count > 0
                                 ? RemoteSpread{remote.count, remote.means + cell(plane, first),
                                                remote.squares + cell(plane, first)}
                                 : remote;
    pqqa::add_diversity(&values()[at(plane, first, 0)], layout_.last(chunk) - first, layout_.width,
                        replicas_, own, weight, gradient + plane * layout_.chunk_stride);
  }
}

void BlockRows::move(std::int64_t chunk, const float* gradient, const StepConstants& step,
                     std::uint64_t noise_key) {
  const std::size_t first = layout_.first(chunk) * layout_.width;
  const std::size_t rows = layout_.last(chunk) - layout_.first(chunk);
  const Cells cells{.state = &state_[first],
                    .first_moment = &first_moment_[first],
                    .second_moment = &second_moment_[first],
                    .relaxed = &next_relaxed_[first],
                    .stride = layout_.stride,
                    .gradient = gradient,
                    .gradient_stride = layout_.chunk_stride,
                    .strips = round_up(rows * layout_.width, kStrip) / kStrip,
                    .noise_key = noise_key,
                    .first_strip = first / kStrip};
  if (labels_.empty()) {
    update_binary(cells, step, nullptr);
  } else {
    update_categorical(cells, layout_.planes, step, &labels_[first]);
  }
}

void BlockRows::transfer(Archive& archive) {
  for (auto* array : {&state_, &first_moment_, &second_moment_, &relaxed_}) archive.fixed(*array);
  archive.fixed(labels_);
}

}  // namespace pqqa
