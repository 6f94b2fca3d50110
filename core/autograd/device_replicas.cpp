#include "pqqa/core/autograd/device_replicas.hpp"

#include <ATen/ops/tensor.h>
#include <ATen/ops/zeros.h>

#include <cmath>

#include "pqqa/core/autograd/device.hpp"
#include "pqqa/core/autograd/tensor_state.hpp"
#include "pqqa/optim/device/arrays.hpp"
#include "pqqa/optim/kernels/rows.hpp"

#if PQQA_WITH_CUDA
#include <c10/cuda/CUDAGuard.h>
#include <c10/cuda/CUDAStream.h>
#endif

namespace pqqa {
namespace {

using device::Pass;

void run_pass(const device::Launch& launch, [[maybe_unused]] at::Device where) {
#if PQQA_WITH_CUDA
  if (where.is_cuda()) {
    // A kernel is launched on the current device, whichever device its stream belongs to.
    const c10::cuda::CUDAGuard guard(where);
    const char* fault =
        device::queue_on_stream(launch, c10::cuda::getCurrentCUDAStream(where.index()).stream());
    if (fault != nullptr) throw Error(std::string("a CUDA kernel could not be started: ") + fault);
    return;
  }
#endif
  device::run_on_host(launch);
}

class DeviceReplicas final : public Replicas {
 public:
  DeviceReplicas(const ReplicaSetup& setup, const Structure& structure)
      : Replicas(setup),
        device_(energy_device()),
        block_(setup.domain.blocks().front()),
        constant_(structure.constant) {
    arrays_.variables = block_.variables;
    arrays_.planes = block_.planes();
    arrays_.replicas = setup.replicas;
    arrays_.width = static_cast<std::int64_t>(row_width(setup.replicas));
    // Both levels of a sum are then equally short.
    arrays_.chunk = 1 + static_cast<std::int64_t>(std::sqrt(block_.variables));
    arrays_.chunks = (block_.variables + arrays_.chunk - 1) / arrays_.chunk;
    arrays_.binary = !block_.has_planes();
    arrays_.normalises = setup.normalises(block_);
    upload_structure(structure);
    allocate();
  }

  void forget_lowest() override {
    Replicas::forget_lowest();
    energies_.fill_(std::numeric_limits<double>::infinity());
  }

  void score() override {
    take_gradient(arrays_.rounded);
    record();
    fetch_tracks();
  }

  [[nodiscard]] Labels best(int replica) const override {
    return to_labels(best_.select(1, replica));
  }

  [[nodiscard]] std::vector<float> state(int replica) const override {
    return to_vector<float>(moving_[0].select(1, replica));
  }

 private:
  /// The tensor's memory, which then lives as long as this engine.
  template <typename Value>
  Value* keep(const at::Tensor& tensor) {
    return kept_.emplace_back(tensor.to(device_)).data_ptr<Value>();
  }

  template <typename Value>
  [[nodiscard]] at::Tensor zeros(at::IntArrayRef shape) const {
    return at::zeros(shape,
                     at::TensorOptions(c10::CppTypeToScalarType<Value>::value).device(device_));
  }

  void upload_structure(const Structure& structure) {
    const double scale = setup().rule.scale;
    const auto floats = [&](const std::vector<double>& values, double factor) {
      return keep<float>(at::tensor(values).mul(factor).to(at::kFloat));
    };
    arrays_.offsets = keep<std::int64_t>(at::tensor(structure.pattern->offsets));
    arrays_.targets = keep<std::int32_t>(at::tensor(structure.pattern->targets));
    const bool weighted = !structure.weights.empty();
    if (weighted) arrays_.weights = floats(structure.weights, structure.coupling / scale);
    arrays_.coupling = weighted ? 1 : static_cast<float>(structure.coupling / scale);
    arrays_.linear = structure.linear.empty() ? keep<float>(zeros<float>(block_.cells()))
                                              : floats(structure.linear, 1 / scale);
    if (structure.crowding != 0) {
      const std::vector<double> ones(block_.variables, 1);
      arrays_.masses = floats(structure.masses.empty() ? ones : structure.masses, 1);
      arrays_.crowding = static_cast<float>(structure.crowding / scale);
    }
    const auto table = [&](const auto& values) {
      return keep<float>(at::tensor(at::ArrayRef<float>(values)));
    };
    arrays_.noise = {table(NoiseTable::instance().normals()),
                     table(NoiseTable::instance().signs())};
  }

  void allocate() {
    const std::int64_t rows = block_.cells();
    const std::int64_t width = arrays_.width;
    moving_ = zeros<float>({3, rows, width});
    relaxed_ = zeros<float>({rows, width});
    best_ = zeros<std::int32_t>({block_.variables, width});
    energies_ = zeros<double>({2, width});
    arrays_.state = keep<float>(moving_[0]);
    arrays_.first_moment = keep<float>(moving_[1]);
    arrays_.second_moment = keep<float>(moving_[2]);
    arrays_.relaxed = keep<float>(relaxed_);
    arrays_.rounded = keep<float>(zeros<float>({rows, width}));
    arrays_.gradient = keep<float>(zeros<float>({rows, width}));
    arrays_.labels = keep<std::int32_t>(zeros<std::int32_t>(best_.sizes()));
    arrays_.best = keep<std::int32_t>(best_);
    arrays_.means = keep<float>(zeros<float>(rows));
    arrays_.deviations = keep<float>(zeros<float>(rows));
    arrays_.chunk_sums = keep<double>(zeros<double>({arrays_.planes, arrays_.chunks, width}));
    arrays_.loads = keep<float>(zeros<float>({arrays_.planes, width}));
    arrays_.energies = keep<double>(energies_[0]);
    arrays_.lowest = keep<double>(energies_[1]);
    arrays_.improved = keep<std::int32_t>(zeros<std::int32_t>(width));
  }

  void run(Pass pass, const float* point = nullptr) const {
    run_pass({.pass = pass, .arrays = arrays_, .point = point}, device_);
  }

  void take_gradient(const float* point) const {
    if (arrays_.masses != nullptr) {
      run(Pass::sum_chunk_loads, point);
      run(Pass::sum_loads, point);
    }
    run(Pass::gradient, point);
  }

  /// Needs the gradient at the rounded state.
  void record() const {
    for (const Pass pass : {Pass::sum_chunk_energies, Pass::record, Pass::keep_best}) {
      run(pass, arrays_.rounded);
    }
  }

  void fetch_tracks() {
    const auto values = to_vector<double>(energies_);
    const auto energy = [&](std::int64_t at) {
      return constant_ + values[at] * setup().rule.scale;
    };
    for (int replica = 0; replica < setup().replicas; ++replica) {
      track(replica) = {energy(replica), energy(arrays_.width + replica)};
    }
  }

  void place(int replica, const std::vector<float>& values) override {
    moving_[0].select(1, replica).copy_(at::tensor(values));
  }

  void begin() override {
    moving_.narrow(0, 1, 2).zero_();
    run(Pass::derive);
    score();
  }

  void take(std::span<const Step> steps, std::int64_t number) override {
    const UpdateRule& rule = setup().rule;
    const bool at_rounded = setup().gradient == Gradient::rounded;
    const auto diversity =
        static_cast<float>(setup().has_diversity() ? rule.diversity / rule.scale : 0);
    for (const Step& step : steps) {
      take_gradient(at_rounded ? arrays_.rounded : arrays_.relaxed);
      if (at_rounded) record();
      if (diversity != 0) run(Pass::spread);
      run_pass({Pass::update, arrays_, nullptr, constants(block_, step, number), noise_key(number),
                diversity},
               device_);
      if (++number % kScorePeriod == 0 && !at_rounded) {
        take_gradient(arrays_.rounded);
        record();
      }
    }
    fetch_tracks();
  }

  [[nodiscard]] std::vector<double> relaxed_sums() const override {
    return sums_over(relaxed_.narrow(1, 0, setup().replicas), 1);
  }

  void remote_changed() override {
    remote_ = at::tensor(remote()).to(device_);
    arrays_.remote_means = remote_.data_ptr<float>();
    arrays_.remote_squares = arrays_.remote_means + block_.cells();
    arrays_.remote_count = static_cast<float>(setup().remote_replicas);
  }

  void transfer_state(Archive& archive) override {
    transfer_tensor<float>(archive, moving_);
    transfer_tensor<double>(archive, energies_);
    transfer_tensor<std::int32_t>(archive, best_);
    if (archive.reading()) run(Pass::derive);
  }

  at::Device device_;
  const Block& block_;
  double constant_;
  device::Arrays arrays_{};
  std::vector<at::Tensor> kept_;
  at::Tensor moving_;  // the state and its two moments
  at::Tensor relaxed_;
  at::Tensor best_;
  at::Tensor energies_;  // each replica's latest, and then its lowest
  at::Tensor remote_;
};

}  // namespace

std::unique_ptr<Replicas> make_device_replicas(const ReplicaSetup& setup,
                                               const Structure& structure) {
  return std::make_unique<DeviceReplicas>(setup, structure);
}

}  // namespace pqqa
