#include "pqqa/core/autograd/stack.hpp"

#include <ATen/core/grad_mode.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/penalty.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

Domain repeated(const Domain& domain, std::int64_t instances) {
  if (domain.blocks().size() != 1 || domain.has(Block::Kind::permutation) ||
      domain.variables() == 0) {
    throw InputError("a batch needs a domain of one block, with variables, that is no permutation");
  }
  const std::int64_t most = std::numeric_limits<Node>::max() / domain.variables();
  if (instances < 1 || instances > most) {
    throw InputError(fmt::format("a batch needs from 1 to {} instances, not {}", most, instances));
  }
  Block block = domain.blocks().front();
  block.variables *= static_cast<Node>(instances);
  return Domain({block});
}

}  // namespace

Stack::Stack(std::int64_t instances, const Domain& domain, Energy energy, Preset preset)
    : instances_(instances),
      size_(domain.variables()),
      domain_(repeated(domain, instances)),
      energy_(std::move(energy)) {
  constexpr int kSamples = 8;
  if (!energy_) throw InputError("the energy is an empty function");
  if (preset == Preset::paper) return;
  Random random(0);
  const at::Tensor cells = cells_of(domain_, random_rows(domain_, kSamples, random));
  const at::Tensor forces =
      centre_planes(domain_, energy_gradient(*this, cells)).reshape({kSamples, instances, -1});
  const at::Tensor sizes = forces.square().mean(2).mean(0).sqrt();
  units_ = sizes.masked_fill(sizes.eq(0), 1).reciprocal();
}

at::Tensor Stack::energies(const at::Tensor& x) const {
  std::vector<std::int64_t> shape{x.size(0), instances_, size_};
  if (x.dim() == 3) shape.push_back(x.size(2));
  at::Tensor values = energy_({x.reshape(shape), domain_});
  if (!values.defined() || values.sizes() != at::IntArrayRef{x.size(0), instances_}) {
    throw InputError(fmt::format(
        "the energy of a batch must return one value per replica and instance, shape [{}, {}], "
        "for x of shape [{}]",
        x.size(0), instances_, fmt::join(shape, ", ")));
  }
  return values;
}

at::Tensor Stack::energy(const at::Tensor& x) const {
  const at::Tensor values = energies(x).to(at::kDouble);
  return (units_.defined() ? values.mul(units_) : values).sum(1);
}

std::vector<double> Stack::instance_energies(const Labels& labels) const {
  const at::NoGradGuard guard;
  return to_vector<double>(energies(decode(domain_, cells_of(domain_, {labels}))));
}

void Stack::merge(Labels& labels, const Labels& other) const {
  const std::vector<double> ours = instance_energies(labels);
  const std::vector<double> theirs = instance_energies(other);
  for (std::int64_t instance = 0; instance < instances_; ++instance) {
    if (theirs[instance] > ours[instance]) continue;
    std::copy_n(&other[instance * size_], size_, &labels[instance * size_]);
  }
}

}  // namespace pqqa
