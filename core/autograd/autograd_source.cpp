#include "pqqa/core/autograd/autograd_source.hpp"

#include <ATen/ops/empty.h>

#include "pqqa/core/autograd/landscape.hpp"
#include "pqqa/core/autograd/tensors.hpp"
#include "pqqa/core/engines/tensor_source.hpp"

namespace pqqa {
namespace {

class AutogradSource final : public TensorSource {
 public:
  AutogradSource(const ReplicaSetup& setup, const Landscape& landscape)
      : TensorSource(setup),
        landscape_(landscape),
        shape_(cells_shape(setup.domain, setup.replicas)) {}

  void evaluate_at(Point point, double progress) override {
    slope_ = landscape_.slope(as_tensor(point), progress);
  }

  bool latest_energies(std::span<double> per_replica) const override {
    copy_merits(slope_.merits, per_replica);
    return true;
  }

  void energies(Point point, std::span<double> per_replica) override {
    copy_merits(landscape_.merits(as_tensor(point)), per_replica);
  }

 private:
  static void copy_merits(const at::Tensor& merits, std::span<double> per_replica) {
    std::copy_n(merits.contiguous().data_ptr<double>(), per_replica.size(), per_replica.begin());
  }

  [[nodiscard]] const float* latest_gradient() const override {
    return slope_.gradient.data_ptr<float>();
  }

  [[nodiscard]] at::Tensor as_tensor(Point point) const {
    at::Tensor x = at::empty(shape_, at::kFloat);
    write_cells(point, x.data_ptr<float>());
    return x;
  }

  const Landscape& landscape_;
  std::vector<std::int64_t> shape_;
  Landscape::Slope slope_;
};

}  // namespace

std::unique_ptr<EnergySource> make_autograd_source(const ReplicaSetup& setup,
                                                   const Landscape& landscape) {
  return std::make_unique<AutogradSource>(setup, landscape);
}

}  // namespace pqqa
