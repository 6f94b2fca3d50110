#include "pqqa/core/autograd/union.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pqqa/core/autograd/evaluate.hpp"
#include "pqqa/core/autograd/measure.hpp"
#include "pqqa/core/effort.hpp"
#include "pqqa/core/run/working_problem.hpp"
#include "pqqa/core/solutions/incumbents.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

void require_joinable(const std::vector<const Problem*>& problems) {
  for (std::size_t index = 0; index < problems.size(); ++index) {
    const Problem* problem = problems[index];
    if (problem == nullptr) throw InputError(fmt::format("problem {} of the batch is null", index));
    const Domain domain = problem->domain();
    const Domain first = problems.front()->domain();
    if (domain.is_plain() && problem->constraints().empty() && domain.values() == first.values() &&
        domain.blocks().front().kind == first.blocks().front().kind) {
      continue;
    }
    throw InputError(fmt::format(
        "problem {} of the batch does not fit: all must be binary, or spin, or categorical with "
        "equally many categories, and have no constraints",
        index));
  }
}

double measured_scale(const Problem& problem) {
  Control control{Options()};
  return measure_settings(Landscape(problem), control).rule.scale;
}

template <typename Change>
void change_parts(const std::vector<Union::Part>& parts, Labels& labels, const Change& change) {
  for (const Union::Part& part : parts) {
    Labels own = part.labels_in(labels);
    change(part, own);
    std::ranges::copy(own, labels.begin() + part.first);
  }
}

}  // namespace

Union::Union(const std::vector<const Problem*>& problems, const Options& options) {
  require_joinable(problems);
  std::int64_t variables = 0;
  Node largest = -1;
  double reference_unit = 1;
  for (const Problem* problem : problems) {
    Part part{{problem, [](const Problem* /*borrowed*/) {}},
              static_cast<Node>(variables),
              problem->domain().variables()};
    const std::optional<Settings> own = problem->settings(options.preset);
    if (auto copy = penalised(*problem, chosen_penalty(own, options))) {
      part.problem = std::move(copy);
    }
    if (options.preset == Preset::automatic) {
      part.unit = 1 / (own ? own->rule.scale : measured_scale(*problem));
    }
    if (part.variables > largest) {
      largest = part.variables;
      settings_ = own;
      if (settings_) settings_->penalty.reset();  // the parts have theirs
      penalty_ = chosen_penalty(own, options);
      reference_unit = part.unit;
    }
    variables += part.variables;
    parts_.push_back(std::move(part));
  }
  for (Part& part : parts_) part.unit /= reference_unit;
  Block block = problems.front()->domain().blocks().front();
  block.variables = binary(variables).variables();
  domain_ = Domain({block});
}

at::Tensor Union::energy(const at::Tensor& x) const {
  std::vector<std::int64_t> sizes;
  for (const Part& part : parts_) sizes.push_back(part.variables);
  // One split has one backward pass; each narrow() would fill a whole gradient with zeros.
  const std::vector<at::Tensor> pieces = x.split_with_sizes(sizes, 1);
  at::Tensor sum = x.new_zeros({x.size(0)}, at::kDouble);
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    sum = sum.add(checked_energy(*parts_[index].problem, pieces[index]), parts_[index].unit);
  }
  return sum;
}

std::optional<Structure> Union::structure() const {
  Adjacency pattern;
  Structure all{.linear = std::vector<double>(domain_.cells())};
  for (const Part& part : parts_) {
    const std::optional<Structure> own = part.problem->structure();
    if (!own || own->crowding != 0) return std::nullopt;
    all.constant += part.unit * own->constant;
    for (Node i = 0; i < part.variables; ++i) {
      for (std::int64_t plane = 0; plane < domain_.planes(); ++plane) {
        all.linear[plane * domain_.variables() + part.first + i] =
            part.unit * own->linear_at(static_cast<int>(plane), i);
      }
      for (auto arc = own->pattern->offsets[i]; arc < own->pattern->offsets[i + 1]; ++arc) {
        pattern.targets.push_back(part.first + own->pattern->targets[arc]);
        all.weights.push_back(part.unit * own->coupling_at(arc));
      }
      pattern.offsets.push_back(std::ssize(pattern.targets));
    }
  }
  all.pattern = std::make_shared<const Adjacency>(std::move(pattern));
  return all;
}

Score Union::score(const Labels& labels) const {
  Score total;
  for (const Part& part : parts_) {
    const Score own = part.problem->score(part.labels_in(labels));
    total.objective += part.unit * (part.problem->maximizes() ? -own.objective : own.objective);
    total.violation += own.feasible ? 0 : 1 + own.violation;
  }
  total.feasible = total.violation == 0;
  return total;
}

void Union::repair(Labels& labels) const {
  change_parts(parts_, labels, [](const Part& part, Labels& own) { part.problem->repair(own); });
}

void Union::polish(Labels& labels, Effort& effort) const {
  change_parts(parts_, labels, [&](const Part& part, Labels& own) {
    Effort share = effort.share(static_cast<double>(part.variables) / domain_.variables());
    part.problem->polish(own, share);
  });
}

void Union::merge(Labels& labels, const Labels& other) const {
  change_parts(parts_, labels, [&](const Part& part, Labels& own) {
    const Problem& problem = *part.problem;
    Labels theirs = part.labels_in(other);
    if (!beats(problem, problem.score(own), problem.score(theirs))) own = std::move(theirs);
  });
}

}  // namespace pqqa
