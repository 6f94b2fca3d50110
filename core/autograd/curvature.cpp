#include "pqqa/core/autograd/curvature.hpp"

#include <ATen/ops/stack.h>
#include <ATen/ops/zeros.h>

#include <algorithm>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"

namespace pqqa {
namespace {

/// Each variable's own gradient when it takes each value: [variables, values, planes]. A probe sets
/// a whole group of variables, so the answer is exact only for those not coupled within their
/// group.
at::Tensor own_gradients(const Domain& domain, const Block& block,
                         const Curvature::GradientAt& gradient_at, std::int64_t groups,
                         Random& random, Control& control) {
  const std::int64_t per_call = std::clamp<std::int64_t>((1 << 18) / domain.cells(), 8, 128);
  const at::Tensor base = to_tensor(random_labels(domain, random)).to(energy_device());
  const at::Tensor group_of =
      to_tensor(random.permutation(block.variables)).remainder(groups).to(base.device());
  at::Tensor answers =
      at::zeros({block.variables, block.values, block.planes()}, base.options().dtype(at::kFloat));
  const auto add_answers = [&](const at::Tensor& labels, const at::Tensor& probed, int value) {
    const at::Tensor gradient = block_cells(domain, block, gradient_at(encode(domain, labels)));
    answers.select(1, value).add_(
        gradient.reshape({labels.size(0), block.variables, -1}).mul(probed.unsqueeze(2)).sum(0));
  };
  for (int value = 0; value < block.values && !control.stopped(); ++value) {
    // Variables that have the value already are answered by the base itself.
    const at::Tensor has_it = base.narrow(0, block.first_variable, block.variables).eq(value);
    add_answers(base.unsqueeze(0), has_it.unsqueeze(0), value);
    const at::Tensor open_groups = group_of.masked_select(has_it.logical_not());
    const at::Tensor needed = at::zeros({groups}, base.options()).index_fill_(0, open_groups, 1);
    const at::Tensor all = needed.nonzero();
    for (std::int64_t first = 0; first < all.size(0) && !control.stopped(); first += per_call) {
      const at::Tensor probed =
          group_of.eq(all.slice(0, first, first + per_call)).logical_and(has_it.logical_not());
      const at::Tensor labels = base.repeat({probed.size(0), 1});
      labels.narrow(1, block.first_variable, block.variables).masked_fill_(probed, value);
      add_answers(labels, probed, value);
    }
  }
  return answers;
}

/// Half the second derivative along each move, from the gradients at its two ends.
at::Tensor surcharge(const Block& block, const at::Tensor& answers) {
  if (!block.has_planes()) return answers.diff(1, 1).flatten().div(2);
  const at::Tensor uphill = answers.diagonal(0, 1, 2).unsqueeze(2).sub(answers);
  return uphill.add(uphill.transpose(1, 2)).div(2);
}

at::Tensor probe_block(const Domain& domain, const Block& block,
                       const Curvature::GradientAt& gradient_at, Control& control) {
  constexpr std::int64_t kMostProbes = 4096;
  constexpr std::int64_t kFewestGroups = 16;
  constexpr std::int64_t kLargestTable = 1 << 25;
  if (block.is_continuous() || block.variables == 0 || control.stopped()) return {};
  Random random(0);
  const auto vote = [&](std::int64_t groups) {
    return surcharge(block, own_gradients(domain, block, gradient_at, groups, random, control));
  };
  if (block.cells() <= kMostProbes) return vote(block.variables);

  // In a sparse energy few variables are coupled within a group, and a median outvotes those.
  const std::int64_t groups = std::min<std::int64_t>(kMostProbes / 3 / block.values, 512);
  if (groups < kFewestGroups || block.cells() * block.planes() > kLargestTable) return {};
  return std::get<0>(at::stack({vote(groups), vote(groups), vote(groups)}).median(0));
}

}  // namespace

Curvature::Curvature(const Domain& domain, const GradientAt& gradient_at, Control& control) {
  for (const Block& block : domain.blocks()) {
    const at::Tensor found = probe_block(domain, block, gradient_at, control);
    const bool usable = found.defined() && !control.stopped() && found.ne(0).any().item<bool>();
    surcharges_.push_back(usable ? found : at::Tensor());
  }
}

void Curvature::correct(const Domain& domain, const at::Tensor& cells, double weight,
                        const at::Tensor& gradient) const {
  for (std::size_t index = 0; index < surcharges_.size(); ++index) {
    const at::Tensor& table = surcharges_[index];
    if (!table.defined()) continue;
    const Block& block = domain.blocks()[index];
    const at::Tensor x = block_cells(domain, block, cells);
    const at::Tensor own = block_cells(domain, block, gradient);
    if (block.has_planes()) {
      own.add_(x.transpose(0, 1).bmm(table).transpose(0, 1), weight);
    } else {
      own.add_(table, weight).addcmul_(x, table, -2 * weight);
    }
  }
}

}  // namespace pqqa
