#include "pqqa/apps/python/native/driver.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "pqqa/apps/python/native/arrays.hpp"
#include "pqqa/core/engines/lockstep_replicas.hpp"
#include "pqqa/core/engines/tensor_source.hpp"
#include "pqqa/core/run/gradient_driver.hpp"
#include "pqqa/core/run/terrain.hpp"

namespace pqqa::python {
namespace {

class TorchSource final : public TensorSource {
 public:
  TorchSource(const ReplicaSetup& setup, nb::handle landscape)
      : TensorSource(setup), landscape_(landscape), cells_(setup.replicas * setup.domain.cells()) {}

  void evaluate_at(Point point, double progress) override {
    const nb::gil_scoped_acquire gil;
    const nb::object slope = landscape_.attr("slope")(as_array(point), progress);
    gradient_ = copy_of<float>(nb::object(slope[0]));
    merits_ = copy_of<double>(nb::object(slope[1]));
  }

  bool latest_energies(std::span<double> per_replica) const override {
    std::ranges::copy(merits_, per_replica.begin());
    return true;
  }

  void energies(Point point, std::span<double> per_replica) override {
    const nb::gil_scoped_acquire gil;
    std::ranges::copy(copy_of<double>(landscape_.attr("merits")(as_array(point))),
                      per_replica.begin());
  }

 private:
  [[nodiscard]] const float* latest_gradient() const override { return gradient_.data(); }

  [[nodiscard]] nb::object as_array(Point point) const {
    std::vector<float> cells(cells_);
    write_cells(point, cells.data());
    return to_numpy(std::move(cells));
  }

  nb::handle landscape_;
  std::size_t cells_;
  std::vector<float> gradient_;
  std::vector<double> merits_;
};

class TorchDriver final : public GradientDriver {
 public:
  TorchDriver(const EnergyProblem& problem, const Options& options)
      : GradientDriver(problem, nullptr, options), functions_(problem.functions()) {}
  TorchDriver(const TorchDriver&) = delete;
  TorchDriver& operator=(const TorchDriver&) = delete;

  ~TorchDriver() override {
    const nb::gil_scoped_acquire gil;
    landscape_.reset();
  }

  Settings prepare(const std::optional<Settings>& /*own*/,
                   const std::function<Control()>& allowance) override {
    const Settings base = unmeasured_settings(options_.preset);
    if (allowance().stopped() || domain_.variables() == 0) return base;
    Terrain terrain{domain_, [this](const Cells& cells) { return gradient_at(cells); }};
    {
      const nb::gil_scoped_acquire gil;
      adapts_ = nb::cast<bool>(landscape().attr("adapts"));
      terrain.is_constrained = nb::cast<bool>(landscape().attr("is_constrained"));
      terrain.permutation_weight =
          nb::cast<std::optional<double>>(landscape().attr("permutation_weight")());
      if (options_.gradient.value_or(base.gradient) == Gradient::rounded) {
        Control control = allowance();
        landscape().attr("correct_gradients")(
            nb::cpp_function([&control] { return control.stopped(); }));
      }
    }
    if (options_.preset == Preset::paper) return base;
    Control control = allowance();
    return measure_settings(terrain, control);
  }

  [[nodiscard]] std::unique_ptr<Replicas> make_replicas(const ReplicaSetup& setup) override {
    require_memory(setup);
    // Torch's threads keep spinning between its calls, and more would only compete with them.
    ReplicaSetup alone = setup;
    alone.threads = 1;
    const nb::gil_scoped_acquire gil;
    return make_lockstep_replicas(alone, std::make_unique<TorchSource>(alone, landscape()));
  }

  [[nodiscard]] bool learns() const override { return adapts_; }

  void learn(const Replicas& ended) override {
    Cells ends = encode_rows(domain_, note_ends(ended));
    const nb::gil_scoped_acquire gil;
    landscape().attr("reweigh")(to_numpy(std::move(ends)));
  }

  void transfer(Archive& archive) override {
    const nb::gil_scoped_acquire gil;
    auto lessons = nb::cast<std::vector<double>>(landscape().attr("lessons")());
    archive.fixed(lessons);
    if (archive.reading()) landscape().attr("restore")(lessons);
  }

 private:
  /// Made on first use, after the memory has been checked. It needs the GIL.
  nb::handle landscape() {
    if (!landscape_.is_valid())
      landscape_ = nb::module_::import_("pqqa._torch.landscape").attr("Landscape")(functions_);
    return landscape_;
  }

  Cells gradient_at(const Cells& cells) {
    const nb::gil_scoped_acquire gil;
    const nb::object slope = landscape().attr("slope")(to_numpy(cells), 0.0);
    const std::vector<float> gradient = copy_of<float>(nb::object(slope[0]));
    return {gradient.begin(), gradient.end()};
  }

  nb::handle functions_;
  nb::object landscape_;
  bool adapts_ = false;
};

}  // namespace

std::unique_ptr<Driver> make_torch_driver(const EnergyProblem& problem, const Options& options) {
  return std::make_unique<TorchDriver>(problem, options);
}

}  // namespace pqqa::python
