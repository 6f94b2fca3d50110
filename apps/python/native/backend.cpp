// The search's tensor back end, on the user's own torch.

#include "pqqa/core/run/backend.hpp"

#include <algorithm>
#include <cmath>

#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/apps/python/native/driver.hpp"
#include "pqqa/apps/python/native/energy_problem.hpp"
#include "pqqa/apps/python/native/recorder.hpp"
#include "pqqa/core/effort.hpp"
#include "pqqa/core/loader/module.hpp"
#include "pqqa/core/solutions/cells.hpp"

namespace pqqa::python {
namespace {

/// The values of the energy, and then of each constraint, at rows of labels.
class Evaluation {
 public:
  Evaluation(const Problem& problem, const std::vector<Labels>& rows)
      : constraints_(problem.constraints()), rows_(rows.size()) {
    const nb::handle functions = EnergyProblem::from(problem).functions();
    Cells cells = encode_rows(problem.domain(), rows);
    const nb::gil_scoped_acquire gil;
    const nb::object parts = functions.attr("evaluate")(to_numpy(std::move(cells)), rows_);
    for (const nb::handle part : parts) parts_.push_back(copy_of<double>(part));
  }

  [[nodiscard]] std::vector<double> all(std::size_t row) const {
    std::vector<double> values;
    for (std::size_t part = 0; part < parts_.size(); ++part)
      values.insert(values.end(), of(part, row).begin(), of(part, row).end());
    return values;
  }

  [[nodiscard]] Score score(std::size_t row) const {
    double sum = 0;
    for_each_violation(row, [&](const Constraint&, std::int64_t, double amount) { sum += amount; });
    return {parts_.front()[row], sum == 0, sum};
  }

  template <typename Visit>
  void for_each_violation(std::size_t row, const Visit& visit) const {
    for (std::size_t part = 1; const Constraint& constraint : constraints_) {
      const bool is_equality = constraint.kind == Constraint::Kind::equal_to_zero;
      for (std::int64_t index = 0; const double value : of(part++, row)) {
        const double amount = is_equality ? std::abs(value) : value;
        if (amount > constraint.tolerance) visit(constraint, index, amount);
        ++index;
      }
    }
  }

 private:
  [[nodiscard]] std::span<const double> of(std::size_t part, std::size_t row) const {
    const std::size_t width = parts_[part].size() / rows_;
    return std::span(parts_[part]).subspan(row * width, width);
  }

  std::vector<Constraint> constraints_;
  std::size_t rows_;
  std::vector<std::vector<double>> parts_;
};

class TorchBackend final : public TensorBackend {
 public:
  std::shared_ptr<void> enter(int /*threads*/, const std::string& device,
                              std::optional<int> /*gpu_turn*/) override {
    if (device != "cpu") throw OptionError("device", "must be cpu in Python, not " + device);
    return nullptr;
  }
  std::string device() override { return "cpu"; }

  std::vector<Score> scores(const Problem& problem, const std::vector<Labels>& rows) override {
    const Evaluation evaluation(problem, rows);
    std::vector<Score> all;
    for (std::size_t row = 0; row < rows.size(); ++row) all.push_back(evaluation.score(row));
    return all;
  }

  std::vector<Violation> violations(const Problem& problem, const Labels& labels) override {
    std::vector<Violation> all;
    Evaluation(problem, {labels})
        .for_each_violation(0, [&](const Constraint& broken, std::int64_t index, double amount) {
          all.push_back({broken.name, index, amount});
        });
    return all;
  }

  std::vector<std::vector<double>> values(const Problem& problem,
                                          const std::vector<Labels>& rows) override {
    const Evaluation evaluation(problem, rows);
    std::vector<std::vector<double>> all;
    for (std::size_t row = 0; row < rows.size(); ++row) all.push_back(evaluation.all(row));
    return all;
  }

  std::vector<Labels> refine_reals(const Problem& problem, const std::vector<Labels>& rows,
                                   Effort& effort) override {
    const nb::handle functions = EnergyProblem::from(problem).functions();
    const nb::gil_scoped_acquire gil;
    const nb::object solved =
        nb::module_::import_("pqqa._torch.reals")
            .attr("refine_reals")(
                functions, to_numpy(encode_rows(problem.domain(), rows)),
                nb::cpp_function([&effort](std::int64_t work) { return effort.proceed(work); }));
    std::vector<Labels> refined;
    for (const nb::handle row : solved) refined.push_back(copy_of<std::int32_t>(row));
    return refined;
  }

  void check_energy(const Problem& problem) override {
    const nb::handle functions = EnergyProblem::from(problem).functions();
    const nb::gil_scoped_acquire gil;
    functions.attr("require_separate_replicas")();
  }

  void record(const Problem& problem, Control& control, compiled::Tape& tape) override {
    record_functions(EnergyProblem::from(problem), control, tape);
  }

  std::optional<Structure> probe(const Problem& /*problem*/, Control& /*control*/) override {
    throw OptionError("engine", "fused runs only an energy that is recorded as a quadratic one");
  }

  bool has_device_kernels() override { return false; }
  std::unique_ptr<Replicas> device_replicas(const ReplicaSetup& /*setup*/,
                                            const Structure& /*structure*/) override {
    refuse_libtorch();
  }

  std::unique_ptr<Driver> autograd_driver(const Problem& problem, const Structure* /*structure*/,
                                          const Options& options, int /*version*/) override {
    if (options.map != Map::clamp) throw OptionError("map", "must be clamp in Python");
    return make_torch_driver(EnergyProblem::from(problem), options);
  }
};

}  // namespace
}  // namespace pqqa::python

namespace pqqa {

TensorBackend& open_backend() {
  static python::TorchBackend backend;
  return backend;
}

bool backend_is_open() { return true; }

std::chrono::steady_clock::duration backend_loading_time() { return {}; }

void* module_symbol(const char* /*name*/) { python::refuse_libtorch(); }

}  // namespace pqqa
