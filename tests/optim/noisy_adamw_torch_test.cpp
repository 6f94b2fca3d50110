#include "../torch_test.hpp"

#include <sstream>

#include "pqqa/optim/annealer.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/noisy_adamw.hpp"

// NoisyAdamW among LibTorch's other parts: groups, schedulers, modules, archives and modes.

namespace pqqa {
namespace {

using torch::optim::OptimizerParamGroup;
using Tensors = std::vector<torch::Tensor>;

template <typename GroupOptions>
OptimizerParamGroup group_of(const torch::Tensor& parameter, const GroupOptions& options) {
  return {{parameter}, std::make_unique<GroupOptions>(options)};
}

Tensors fresh_copies(const Tensors& parameters) {
  Tensors copies;
  for (const torch::Tensor& own : parameters)
    copies.push_back(own.detach().clone().requires_grad_());
  return copies;
}

Tensors three_parameters() {
  torch::manual_seed(31);
  return fresh_copies(torch::rand({3, 40}, torch::kDouble).unbind());
}

void train(torch::optim::Optimizer& optimizer, const Tensors& parameters, int steps) {
  for (int step = 0; step < steps; ++step) {
    optimizer.zero_grad();
    for (const torch::Tensor& x : parameters) (x.pow(4) + (3 * x).cos()).sum().backward();
    optimizer.step();
  }
}

double distance(const Tensors& first, const Tensors& second) {
  return (torch::cat(first) - torch::cat(second)).abs().max().item<double>();
}

void save_and_load(const NoisyAdamW& from, NoisyAdamW& to) {
  std::stringstream stream;
  torch::save(from, stream);
  torch::load(to, stream);
}

}  // namespace

TEST_CASE("groups and a scheduler act on NoisyAdamW as on LibTorch's AdamW") {
  using torch::optim::AdamWOptions;
  const Tensors ours = three_parameters();
  const Tensors theirs = fresh_copies(ours);
  NoisyAdamW noisy(
      {group_of(ours[0], NoisyAdamWOptions(0.2).betas({0.5, 0.9})), OptimizerParamGroup({ours[1]})},
      NoisyAdamWOptions(0.03));
  torch::optim::AdamW plain(
      {group_of(theirs[0], AdamWOptions(0.2).betas({0.5, 0.9})), OptimizerParamGroup({theirs[1]})},
      AdamWOptions(0.03));
  noisy.add_param_group(group_of(ours[2], NoisyAdamWOptions(0.07).weight_decay(0.4)));
  plain.add_param_group(group_of(theirs[2], AdamWOptions(0.07).weight_decay(0.4)));
  torch::optim::StepLR our_schedule(noisy, 2, 0.5);
  torch::optim::StepLR their_schedule(plain, 2, 0.5);
  for (int epoch = 0; epoch < 5; ++epoch) {
    train(noisy, ours, 2);
    train(plain, theirs, 2);
    our_schedule.step();
    their_schedule.step();
  }
  CHECK(noisy.param_groups()[0].options().get_lr() == 0.05);
  CHECK(distance(ours, theirs) < 1e-10);
}

TEST_CASE("each group of NoisyAdamW keeps its own bounds, and must have its kind of options") {
  const Tensors x = three_parameters();
  NoisyAdamW optimizer({group_of(x[0], NoisyAdamWOptions(0.1).lower(0.3).upper(0.4))});
  optimizer.add_param_group(group_of(x[1], NoisyAdamWOptions(0.1).lower(2).upper(3)));
  train(optimizer, x, 1);
  CHECK(x[0].min().item<double>() == 0.3);
  CHECK(x[0].max().item<double>() == 0.4);
  CHECK(x[1].eq(2).all().item<bool>());
  CHECK_THROWS_AS(optimizer.add_param_group(group_of(x[2], torch::optim::AdamWOptions())),
                  OptionError);
  CHECK(optimizer.param_groups().size() == 2);
}

TEST_CASE("a saved NoisyAdamW brings along each group's options") {
  const Tensors x = three_parameters();
  const auto unusual = NoisyAdamWOptions(0.2)
                           .betas({0.6, 0.8})
                           .eps(0.1)
                           .weight_decay(0.3)
                           .temperature(0.2)
                           .lower(0.2)
                           .upper(0.9)
                           .seed(~std::uint64_t{0});
  NoisyAdamW first({group_of(x[0], unusual), group_of(x[1], NoisyAdamWOptions().adaptive(false))});
  train(first, x, 3);
  first.param_groups()[1].options().set_lr(0.04);
  first.add_param_group(group_of(x[2], NoisyAdamWOptions(0.5)));  // saved before its first step

  const Tensors y = fresh_copies(x);
  NoisyAdamW second(
      {OptimizerParamGroup({y[0]}), OptimizerParamGroup({y[1]}), OptimizerParamGroup({y[2]})});
  save_and_load(first, second);
  train(first, x, 4);
  train(second, y, 4);
  CHECK(distance(x, y) == 0);
}

TEST_CASE("NoisyAdamW loads a state without options, as the first release saved it") {
  torch::serialize::OutputArchive archive;
  archive.write("steps0", c10::IValue(std::int64_t{1}));
  archive.write("first0", torch::tensor({2.F}), /*is_buffer=*/true);
  archive.write("second0", torch::tensor({0.F}), /*is_buffer=*/true);
  std::stringstream stream;
  archive.save_to(stream);

  const torch::Tensor x = torch::zeros({1}).requires_grad_();
  NoisyAdamW optimizer({x}, NoisyAdamWOptions(3).betas({0.5, 0.5}).adaptive(false));
  torch::load(optimizer, stream);
  x.mutable_grad() = torch::zeros({1});
  optimizer.step();
  // The moment halves to 1, and the second step divides it by 1 - 0.5².
  CHECK(x.item<float>() == -4);
}

TEST_CASE("NoisyAdamW refuses the state of other parameters, and stays as it was") {
  const Tensors x = three_parameters();
  NoisyAdamW optimizer({x[0], x[1]}, NoisyAdamWOptions(0.3));
  train(optimizer, x, 2);
  const auto refuses = [&](const NoisyAdamW& other, const char* words) {
    CHECK_THROWS_WITH_AS(save_and_load(other, optimizer), doctest::Contains(words), InputError);
  };
  refuses(NoisyAdamW(x), "has 3 parameters, but this one has 2");
  refuses(NoisyAdamW(Tensors{x[0], torch::ones({7})}), "has shape [40], but its moments have [7]");
  refuses(NoisyAdamW({OptimizerParamGroup({x[0]}), OptimizerParamGroup({x[1]})}), "other groups");
  CHECK(optimizer.moments()[0].steps == 2);
  CHECK(optimizer.param_groups()[0].options().get_lr() == 0.3);
}

TEST_CASE("NoisyAdamW follows a module that moves after the optimizer was made") {
  torch::manual_seed(32);
  torch::nn::Linear module(6, 1);
  NoisyAdamW noisy(module->parameters(), NoisyAdamWOptions(0.1));
  module->to(torch::kDouble);
  const Tensors ours{module->weight};
  const Tensors theirs = fresh_copies(ours);
  torch::optim::AdamW plain(theirs, torch::optim::AdamWOptions(0.1));
  train(noisy, ours, 10);
  train(plain, theirs, 10);
  CHECK(distance(ours, theirs) < 1e-12);  // out of reach for moments in single precision

  module->to(torch::kFloat);
  train(noisy, ours, 10);
  train(plain, theirs, 10);
  CHECK((noisy.moments()[0].second.scalar_type() == torch::kFloat));
  CHECK(distance(ours, theirs) < 1e-5);

  NoisyAdamW elsewhere(
      Tensors{torch::empty({1, 6}, torch::kMeta), torch::empty({1}, torch::kMeta)});
  save_and_load(noisy, elsewhere);
  CHECK(elsewhere.moments()[0].first.is_meta());
}

TEST_CASE("the annealer takes the same steps under InferenceMode") {
  const auto run = [] {
    torch::manual_seed(33);
    const torch::Tensor matrix = torch::randn({20, 20});
    const torch::Tensor order = torch::randperm(20);
    return Annealer(torch::rand({4, 20}), {.steps = 30}).run([&](const torch::Tensor& p) {
      return (p.matmul(matrix.t()) * p.index({torch::indexing::Slice(), order})).sum(1);
    });
  };
  const torch::Tensor expected = run();
  const c10::InferenceMode inference;
  CHECK(run().equal(expected));
  CHECK(c10::InferenceMode::is_enabled());
}

}  // namespace pqqa
