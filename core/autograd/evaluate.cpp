#include "pqqa/core/autograd/evaluate.hpp"

#include <ATen/core/grad_mode.h>
#include <ATen/ops/zeros_like.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <torch/csrc/autograd/autograd.h>

#include <cmath>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/openmp.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/solutions/labels.hpp"
#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// LibTorch's words for operands that do not match are about kernels, not about what to change.
void explain_mismatch(const c10::Error& error, std::string_view what, const at::Tensor& x) {
  const std::string whole = error.what_without_backtrace();
  const std::string cause = whole.substr(0, whole.find('\n'));
  const auto says = [&](const char* words) { return cause.find(words) != std::string::npos; };
  if (says("expected scalar type") || says("same dtype")) {
    throw InputError(
        fmt::format("{} mixes types: x holds 32-bit floats, so convert the other tensors with "
                    ".to(torch::kFloat) (LibTorch says: {})",
                    what, cause));
  }
  if (says("same device") || says("expected device")) {
    throw InputError(fmt::format(
        "{} mixes devices: x is on {}, so move the other tensors there (LibTorch says: {})", what,
        x.device().str(), cause));
  }
}

template <typename Call>
at::Tensor call_checked(std::string_view what, const at::Tensor& x, const Call& call) {
  watch_for_crowding();
  at::Tensor values;
  try {
    values = call();
  } catch (const c10::Error& error) {
    explain_mismatch(error, what, x);
    throw;
  }
  if (!values.defined()) throw InputError(fmt::format("{} returned an undefined tensor", what));
  if (!values.is_floating_point()) {
    throw InputError(fmt::format("{} must return floating-point numbers, but returned {}", what,
                                 c10::toString(values.scalar_type())));
  }
  if (values.device() != x.device()) {
    throw InputError(fmt::format("{} must return a tensor on x's device, {}, not on {}", what,
                                 x.device().str(), values.device().str()));
  }
  // Checking on another device would make every step wait for it.
  if (values.is_cpu() && !std::isfinite(values.detach().sum(at::kDouble).item<double>())) {
    throw InputError(fmt::format(
        "{} is NaN or infinite; it must be finite for all x from the lowest to the highest value",
        what));
  }
  return values;
}

std::string title_of(const Constraint& constraint) {
  return "the constraint '" + constraint.name + "'";
}

/// Each shortfall that is beyond the tolerance, and 0 for the others.
at::Tensor excess(const Constraint& constraint, const Variables& x) {
  const at::Tensor missed = shortfall(constraint, checked_values(constraint, x));
  return missed.mul(missed.gt(constraint.tolerance));
}

}  // namespace

at::Tensor cells_of(const Domain& domain, const std::vector<Labels>& rows) {
  return encode(domain, to_tensor(rows).to(energy_device()));
}

at::Tensor checked_energy(const Problem& problem, const at::Tensor& x) {
  at::Tensor energies = call_checked("the energy", x, [&] { return problem.energy(x); });
  if (energies.dim() != 1 || energies.size(0) != x.size(0)) {
    throw InputError(fmt::format(
        "the energy must return one value per replica, shape [{}], for x of shape [{}], but "
        "returned shape [{}]",
        x.size(0), fmt::join(x.sizes(), ", "), fmt::join(energies.sizes(), ", ")));
  }
  return energies;
}

std::vector<Constraint> checked_constraints(const Problem& problem) {
  std::vector<Constraint> constraints = problem.constraints();
  for (const Constraint& constraint : constraints) {
    if (!constraint.function) throw InputError(title_of(constraint) + " is an empty function");
    const double weight = constraint.weight.value_or(1);
    if (!(weight > 0 && constraint.tolerance >= 0 && std::isfinite(weight))) {
      throw InputError(fmt::format(
          "{} needs a finite weight above 0 and a tolerance of 0 or more, not {} and {}",
          title_of(constraint), weight, constraint.tolerance));
    }
  }
  return constraints;
}

at::Tensor checked_values(const Constraint& constraint, const Variables& x) {
  const at::Tensor values =
      call_checked(title_of(constraint), x, [&] { return constraint.function(x); });
  if (values.dim() == 0 || values.size(0) != x.size(0) || values.numel() == 0) {
    throw InputError(
        fmt::format("{} must return values for each replica, shape [{}, ...], but returned [{}]",
                    title_of(constraint), x.size(0), fmt::join(values.sizes(), ", ")));
  }
  if (x.requires_grad() && !values.requires_grad()) {
    throw InputError(title_of(constraint) + " has no gradient: it is detached from x");
  }
  return values.reshape({x.size(0), -1});
}

at::Tensor shortfall(const Constraint& constraint, const at::Tensor& values) {
  return constraint.kind == Constraint::Kind::at_most_zero ? values.relu() : values.abs();
}

void require_finite_gradient(const at::Tensor& gradient) {
  if (gradient.is_cpu() && !std::isfinite(gradient.sum().item<double>())) {
    throw InputError(
        "the energy's gradient is NaN or infinite; it must be finite for all x, the lowest and "
        "highest values included, which that of sqrt(x) or log(x) at 0 is not");
  }
}

at::Tensor checked_gradient(const at::Tensor& values, const at::Tensor& x) {
  at::Tensor gradient;
  if (values.requires_grad()) {
    gradient = torch::autograd::grad({values.sum()}, {x}, {}, /*retain_graph=*/true,
                                     /*create_graph=*/false, /*allow_unused=*/true)[0];
  }
  if (!gradient.defined()) {
    throw InputError(
        "the energy has no gradient: it is detached from x, as by detach(), item(), a comparison "
        "or a cast to integers");
  }
  require_finite_gradient(gradient);
  return gradient;
}

at::Tensor energy_gradient(const Problem& problem, const at::Tensor& cells) {
  const at::AutoGradMode recording(true);
  const at::Tensor leaf = cells.detach().requires_grad_();
  return checked_gradient(checked_energy(problem, decode(problem.domain(), leaf)), leaf);
}

void require_separate_replicas(const Problem& problem) {
  constexpr int kReplicas = 3;
  const Domain domain = problem.domain();
  const at::AutoGradMode recording(true);
  Random random(0);
  const at::Tensor cells =
      cells_of(domain, random_rows(domain, kReplicas, random)).requires_grad_();
  const Variables x = decode(domain, cells);
  const auto require = [&](const at::Tensor& values, const std::string& what) {
    for (int replica = 0; replica < kReplicas; ++replica) {
      const at::Tensor reached = checked_gradient(values[replica], cells).flatten(1).ne(0).any(1);
      if (reached.sum().item<int>() == reached[replica].item<int>()) continue;
      throw InputError(what +
                       " mixes replicas: one replica's value depends on another's x. Axis 0 holds "
                       "the replicas, so write sum(1) or mean(1), not sum() or mean(0)");
    }
  };
  require(checked_energy(problem, x), "the energy");
  for (const Constraint& constraint : checked_constraints(problem)) {
    require(checked_values(constraint, x), title_of(constraint));
  }
}

std::vector<Score> tensor_scores(const Problem& problem, const std::vector<Labels>& rows) {
  const at::NoGradGuard guard;
  const Domain domain = problem.domain();
  const Variables x = decode(domain, cells_of(domain, rows));
  const at::Tensor energies = checked_energy(problem, x);
  at::Tensor violations = at::zeros_like(energies);
  for (const Constraint& constraint : checked_constraints(problem)) {
    violations = violations.add(excess(constraint, x).sum(1));
  }
  const auto objectives = to_vector<double>(energies);
  std::vector<Score> scores;
  for (const double violation : to_vector<double>(violations)) {
    const double objective = objectives[scores.size()];
    if (!std::isfinite(objective + violation)) throw InputError("the energy is NaN or infinite");
    scores.push_back({objective, violation == 0, violation});
  }
  return scores;
}

std::vector<std::vector<double>> all_values(const Problem& problem,
                                            const std::vector<Labels>& rows) {
  const at::NoGradGuard guard;
  const Domain domain = problem.domain();
  const Variables x = decode(domain, cells_of(domain, rows));
  std::vector<at::Tensor> pieces{checked_energy(problem, x).to(at::kDouble).unsqueeze(1)};
  for (const Constraint& constraint : checked_constraints(problem))
    pieces.push_back(checked_values(constraint, x).to(at::kDouble));
  std::vector<std::vector<double>> values;
  for (const at::Tensor& row : join_blocks(pieces).unbind(0))
    values.push_back(to_vector<double>(row));
  return values;
}

std::vector<Violation> list_violations(const Problem& problem, const Labels& labels) {
  const at::NoGradGuard guard;
  const Domain domain = problem.domain();
  std::vector<Violation> violations;
  for (const Constraint& constraint : checked_constraints(problem)) {
    const auto amounts =
        to_vector<double>(excess(constraint, decode(domain, cells_of(domain, {labels}))));
    for (std::int64_t index = 0; index < std::ssize(amounts); ++index) {
      if (amounts[index] > 0) violations.push_back({constraint.name, index, amounts[index]});
    }
  }
  return violations;
}

}  // namespace pqqa
