// A program written against release 6791a8d. Usage: library [save] CHECKPOINT_FOLDER

#include <iostream>
#include <pqqa/pqqa.hpp>

namespace release {

using torch::Tensor;

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds) std::cerr << "FAILED: " << what << '\n';
  failures += holds ? 0 : 1;
}

/// Whole numbers, so that a checkpoint's fingerprint is the same on every machine.
Tensor table(std::int64_t rows, std::int64_t columns) {
  const Tensor index = torch::arange(rows * columns);
  return ((index * index * 7 + index * 3) % 23).to(torch::kFloat).view({rows, columns});
}

/// Overrides everything that a subclass could: the heaviest items, of which no two are neighbours.
class Spaced : public pqqa::Problem {
 public:
  explicit Spaced(double penalty = 20) : penalty_(penalty) {}
  pqqa::Domain domain() const override { return pqqa::binary(5); }
  Tensor energy(const Tensor& x) const override {
    return penalty_ * (x.slice(1, 1) * x.slice(1, 0, 4)).sum(1) -
           pqqa::weighted_sum(worth_, x, uploads_);
  }
  std::vector<pqqa::Constraint> constraints() const override { return {}; }
  bool multilinear() const override { return true; }
  std::optional<pqqa::Structure> structure() const override { return std::nullopt; }
  pqqa::Score score(const pqqa::Labels& labels) const override {
    return {std::inner_product(worth_.begin(), worth_.end(), labels.begin(), 0.0), true, 0};
  }
  bool maximizes() const override { return true; }
  pqqa::Metrics metrics(const pqqa::Labels& labels) const override {
    return {{"first", labels[0]}};
  }
  std::optional<double> bound() const override { return 14; }
  std::optional<pqqa::Settings> settings(pqqa::Preset preset) const override {
    pqqa::Settings own = preset == pqqa::Preset::paper
                             ? pqqa::Settings::paper()
                             : pqqa::Settings::automatic(5, pqqa::Dynamics().stable_for(2));
    own.penalty = 20;
    return own;
  }
  std::unique_ptr<Problem> with_penalty(double penalty) const override {
    return std::make_unique<Spaced>(penalty);
  }
  pqqa::Labels first_solution() const override { return {1, 0, 0, 0, 0}; }
  void repair(pqqa::Labels& labels) const override {
    for (int i = 1; i < 5; ++i) labels[i] *= 1 - labels[i - 1];
  }
  void polish(pqqa::Labels& labels, pqqa::Effort& effort) const override {
    if (effort.spend(1) && effort.random().uniform() < 2) Problem::polish(labels, effort);
  }
  double polish_share() const override { return 0.1; }
  bool separable() const override { return false; }
  void merge(pqqa::Labels& /*labels*/, const pqqa::Labels& /*other*/) const override {}
  std::optional<pqqa::Reduction> reduce(pqqa::Control& /*control*/) const override { return {}; }
  bool decomposes(const pqqa::Options& options) const override { return options.seed == 9; }
  pqqa::Proposal propose(pqqa::Attempt& attempt) const override {
    const pqqa::Settings own = *settings(attempt.options().preset);
    const pqqa::Labels labels = attempt.anneal(*this, own, attempt.steps());
    return {labels, attempt.search(pqqa::Model(domain(), energy_function()), 300, labels).labels};
  }

 private:
  pqqa::Energy energy_function() const {
    return [this](const Tensor& x) { return energy(x); };
  }

  double penalty_;
  std::vector<double> worth_{1, 6, 2, 8, 3};
  pqqa::Uploads uploads_;
};

void use_lambdas() {
  const auto near = [](float goal) {
    return [goal](const Tensor& x) { return (x - goal).square().flatten(1).sum(1); };
  };
  expect(pqqa::solve(pqqa::spins(4), near(-1)).energy == 0, "spins");
  expect(pqqa::solve(pqqa::one_of(4, {0.5, 2, 7}), near(2)).energy == 0, "one_of");
  expect(pqqa::solve(pqqa::integers(4, -50, 50), near(17)).energy == 0, "integers");
  expect(pqqa::solve(pqqa::reals(4, 0, 1), near(0.25)).energy < 1e-5, "reals");

  const pqqa::Domain mixed =
      pqqa::blocks({{"order", pqqa::permutation(3)}, {"kind", pqqa::categorical(2, 3)}});
  const pqqa::Constraint last{pqqa::Constraint::Kind::at_most_zero, "last",
                              [](const pqqa::Variables& x) { return 1 - x["kind"].select(2, 2); },
                              std::nullopt, 1e-4};
  const auto reversed = [](const pqqa::Variables& x) {
    return -(x.block("order") * torch::eye(3).flip(0)).sum({1, 2});
  };
  int calls = 0;
  pqqa::Options options{.threads = 1, .seed = 2, .steps = 600, .solutions = 2};
  options.callbacks.emplace_back([&](const pqqa::Progress& progress) {
    calls += progress.fraction <= 1 ? 1 : 0;
    return pqqa::Action::proceed;
  });
  int samples = 0;
  options.trace = [&](const pqqa::Sample& sample) { samples += sample.state ? 1 : 0; };
  const pqqa::Result result = pqqa::solve(mixed, reversed, {last}, options);
  expect(result.feasible && result.violations.empty() && result.objective == -3, "blocks");
  expect(result["order"].equal(torch::tensor({2, 1, 0})), "a block of the result");
  expect(result.values_of(result.solutions.at(1).labels).numel() == 5, "a second solution");
  expect(calls > 0 && samples > 0 && result.steps == 600, "callbacks and the trace");
  expect(result.stop_reason == pqqa::StopReason::steps && result.seconds.total > 0, "the summary");
  const pqqa::Options& resolved = result.options;
  expect(resolved.replicas && resolved.learning_rate && resolved.temperature &&
             resolved.gamma_min && resolved.gamma_max && resolved.entropy_power &&
             resolved.diversity && resolved.weight_decay && resolved.gradient,
         "every setting is resolved");
  expect(pqqa::solve(mixed, reversed, {last}, resolved).feasible, "resolved options run again");

  pqqa::Options tuned{.steps = 300, .replicas = 8, .learning_rate = 0.2, .diversity = 0.01};
  tuned.schedule = [](double at, double low, double high) {
    return pqqa::linear_schedule(at * at, low, high);
  };
  const auto two = pqqa::equal_to_zero(
      "two", [](const Tensor& x) { return x.sum(1) - 2; }, 9);
  const pqqa::Result weighted = pqqa::solve(pqqa::binary(4), near(1), {two}, tuned);
  expect(weighted.energy == 2 && weighted.options.learning_rate == 0.2, "annealing options");
  const auto batch =
      pqqa::solve_batch(3, pqqa::binary(4), [](const Tensor& x) { return -x.sum(2); });
  expect(batch.size() == 3 && batch[2].energy == -4, "a batch");
}

void use_problems() {
  expect(pqqa::solve(Spaced(), {.penalty = 30}).objective == 14, "a subclass");
  expect(pqqa::solve(Spaced(), {.seed = 9}).objective == 14, "a subclass that proposes");
  const pqqa::Graph ring(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}});
  const pqqa::MaxCut cut(ring);
  for (const auto engine : {pqqa::Engine::automatic, pqqa::Engine::fused, pqqa::Engine::autograd}) {
    for (const auto preset : {pqqa::Preset::automatic, pqqa::Preset::paper}) {
      const pqqa::Options options{.preset = preset, .engine = engine, .steps = 100};
      expect(pqqa::solve(cut, options).objective == 4, "max cut");
    }
  }
  expect(cut.energy(torch::tensor({{1.F, 0.F, 1.F, 0.F, 0.F}})).item<float>() == -4, "an energy");
  expect(pqqa::solve_batch({&cut, &cut})[1].objective == 4, "a batch of problems");
  expect(pqqa::solve(pqqa::MaxClique(ring)).objective == 2, "clique");
  expect(pqqa::solve(pqqa::Partition(ring, 2), {.steps = 400}).objective == 2, "partition");
  expect(pqqa::solve(pqqa::Coloring(ring, 3)).feasible, "colouring");
  expect(pqqa::solve(pqqa::FewestColors(ring), {.steps = 400}).objective == 3, "fewest colours");
  expect(pqqa::solve(pqqa::Quadratic(cut.domain(), *cut.structure())).energy == -4, "Quadratic");
  expect(pqqa::solve(pqqa::Qubo({ring, {-1, -1, -1, -1, -1}})).objective == -2, "QUBO");
  const pqqa::Formula formula{2, {{{1, 2}, 1, true}, {{-1}, 3}, {{-2}, 2}}};
  expect(pqqa::solve(pqqa::MaxSat(formula), {.steps = 200}).objective == 2, "MaxSAT");
  const pqqa::Cities cities{3, {0, 3, 4, 3, 0, 5, 4, 5, 0}};
  expect(pqqa::solve(pqqa::TravellingSalesman(cities), {.steps = 200}).objective == 12, "TSP");
  const pqqa::QapMatrices matrices{2, {0, 2, 3, 0}, {0, 5, 7, 0}};
  expect(pqqa::solve(pqqa::QuadraticAssignment(matrices), {.steps = 200}).objective == 29, "QAP");
  try {
    pqqa::solve(cut, {.team = pqqa::Team::launched(), .replicas = 0});
    expect(false, "a bad option throws");
  } catch (const pqqa::OptionError& error) {
    expect(error.option() == "replicas", "the error names its option");
  }
}

void use_parts() {
  const Tensor p = torch::full({2, 3}, 0.75).requires_grad_();
  pqqa::NoisyAdamW optimizer({p}, pqqa::NoisyAdamWOptions(1).temperature(0).lower(0).upper(1));
  (pqqa::binary_entropy(p, 4).sum() - pqqa::replica_diversity(p)).backward();
  optimizer.step();
  expect(p.min().item<float>() == 1, "NoisyAdamW");
  expect(pqqa::all_pairs_sum(p)[0].item<float>() == 3, "all_pairs_sum");
  expect(pqqa::categorical_entropy(torch::eye(2).unsqueeze(0), 2).item<float>() == 0, "entropy");
}

void use_checkpoint(const std::string& path, bool saves, const pqqa::Problem& problem,
                    pqqa::Options options, double optimum) {
  constexpr int kStop = 450;
  if (saves) {
    options.checkpoint = path;
    options.callbacks.emplace_back([](const pqqa::Progress& progress) {
      return progress.step < kStop ? pqqa::Action::proceed : pqqa::Action::stop;
    });
    pqqa::solve(problem, options);
    return;
  }
  std::int64_t first_step = -1;
  pqqa::Options resumed{.resume = path};
  resumed.callbacks.emplace_back([&](const pqqa::Progress& progress) {
    if (first_step < 0) first_step = progress.step;
    return pqqa::Action::proceed;
  });
  const pqqa::Result result = pqqa::solve(problem, resumed);
  std::cout << path << ": from step " << first_step << " to energy " << result.energy << '\n';
  expect(first_step >= kStop && result.steps == options.steps, "the spent budget is kept");
  expect(result.options.seed == options.seed && result.options.replicas == 4, "options are kept");
  expect(result.feasible && result.energy == optimum, "a resumed run reaches the optimum");
}

void use_checkpoints(const std::string& folder, bool saves) {
  const Tensor couplings = table(12, 12) - 11;
  const auto form = [&](const Tensor& x) { return (x.matmul(couplings) * x).sum(1); };
  const auto four = [](const Tensor& x) { return x.sum(1) - 4; };
  const Tensor all = torch::cartesian_prod(std::vector(12, torch::tensor({0.F, 1.F})));
  const auto least = form(all).min().item<double>();
  const pqqa::Model free(pqqa::binary(12), form);
  const pqqa::Model counted(pqqa::binary(12), form, {pqqa::equal_to_zero("four", four)});
  pqqa::Options options{.seed = 7, .steps = 1500, .replicas = 4};
  use_checkpoint(folder + "/lambda", saves, free, options, least);
  use_checkpoint(folder + "/lambda-constrained", saves, counted, options,
                 form(all).masked_select(four(all) == 0).min().item<double>());
  options.engine = pqqa::Engine::fused;
  use_checkpoint(folder + "/lambda-fused", saves, free, options, least);
}

}  // namespace release

int main(int argc, char** argv) {
  release::use_lambdas();
  release::use_problems();
  release::use_parts();
  release::use_checkpoints(argv[argc - 1], /*saves=*/argc > 2);
  return release::failures == 0 ? 0 : 1;
}
