#include "pqqa/core/problem.hpp"

#include "pqqa/core/expression.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/descent.hpp"
#include "pqqa/core/run/generic_polish.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/core/specialist.hpp"
#include "pqqa/core/tuning/run.hpp"

namespace pqqa {

std::vector<Constraint> Problem::constraints() const { return {}; }

Score Problem::score(const Labels& labels) const {
  return tensor_backend().scores(*this, {labels}).front();
}

void Problem::repair(Labels& labels) const { repair_permutations(domain(), labels); }

void Problem::polish(Labels& labels, Effort& effort) const {
  if (!SkipGenericPolish::holds()) descend(*this, labels, effort);
}

double Problem::polish_share() const {
  const bool pays =
      domain().cells() <= tuning::kSmallDomain || domain().has(Block::Kind::permutation);
  return pays ? tuning::kLongPolishShare : tuning::kShortPolishShare;
}

void Problem::merge(Labels& /*labels*/, const Labels& /*other*/) const {
  if (separable()) throw InputError("the problem is separable(), but does not override merge()");
}

Proposal Problem::propose(Attempt& /*attempt*/) const {
  throw InputError("the problem decomposes(), but does not override propose()");
}

std::vector<Specialist> Problem::specialists(const Settings& /*settings*/) const { return {}; }

}  // namespace pqqa
