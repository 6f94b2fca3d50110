#include "pqqa/core/solve.hpp"

#include "pqqa/core/autograd/negated.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/search.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// The block's part of `labels`, as [1, variables].
at::Tensor block_values(const Block& block, const Labels& labels) {
  const at::Tensor own = to_tensor(labels).narrow(0, block.first_variable, block.variables);
  if (block.is_one_hot()) return own.unsqueeze(0);
  return decode_block(block, encode(Domain({block}), own.unsqueeze(0)));
}

}  // namespace

Result::Result(Summary summary, Domain problem_domain)
    : Summary(std::move(summary)), domain(std::move(problem_domain)) {
  solution = values_of(labels);
}

at::Tensor Result::operator[](std::string_view block) const {
  return block_values(domain.block(block), labels)[0];
}

at::Tensor Result::values_of(const Labels& other) const {
  domain.check(other);
  return map_blocks(domain, [&](const Block& block) {
    const at::Tensor values = block_values(block, other);
    return domain.blocks().size() == 1 ? values : values.to(at::kFloat);
  })[0];
}

Energy maximize(Expression objective) {
  if (!objective) throw InputError("the objective is an empty function");
  return Negated{std::move(objective)};
}

Model::Model(Domain domain, Energy energy, std::vector<Constraint> constraints)
    : domain_(std::move(domain)), energy_(std::move(energy)), constraints_(std::move(constraints)) {
  if (!energy_) throw InputError("the energy is an empty function");
}

at::Tensor Model::energy(const at::Tensor& x) const { return energy_({x, domain_}); }

bool Model::maximizes() const { return is_negated(energy_); }

Score Model::score(const Labels& labels) const {
  Score score = Problem::score(labels);
  if (is_negated(energy_)) score.objective = 0 - score.objective;
  return score;
}

Result solve(const Problem& problem, const Options& options) {
  return {search(problem, options), problem.domain()};
}

Result solve(const Domain& domain, const Energy& energy, const Options& options) {
  return solve(Model(domain, energy), options);
}

}  // namespace pqqa
