#include "pqqa/core/run/choose_engine.hpp"

#include <fmt/core.h>

#include "pqqa/core/expression.hpp"
#include "pqqa/core/formula_problem.hpp"
#include "pqqa/core/quadratic.hpp"
#include "pqqa/core/run/backend.hpp"
#include "pqqa/core/run/compilation.hpp"
#include "pqqa/core/run/compiled_driver.hpp"
#include "pqqa/core/run/fused_driver.hpp"
#include "pqqa/core/run/moves_driver.hpp"
#include "pqqa/core/run/overrides.hpp"
#include "pqqa/core/run/restated.hpp"
#include "pqqa/core/solutions/structure_energy.hpp"
#include "pqqa/core/state/checkpoint.hpp"

namespace pqqa {
namespace {

using Reason = std::optional<std::string>;

std::unique_ptr<const Structure> structure_of(const Problem& problem) {
  std::optional<Structure> structure = problem.structure();
  if (!structure) return nullptr;
  if (!problem.constraints().empty()) {
    throw InputError("a problem cannot have both a structure and constraints");
  }
  check_structure(*structure, problem.domain());
  return std::make_unique<const Structure>(std::move(*structure));
}

class Chooser {
 public:
  Chooser(WorkingProblem& working, Options& options, const Circumstances& circumstances)
      : working_(working),
        problem_(working.problem()),
        options_(options),
        circumstances_(circumstances),
        asked_(options.engine) {
    choice_.structure = structure_of(problem_);
  }

  Choice run() {
    if (const auto* model = dynamic_cast<const FormulaProblem*>(&problem_)) {
      use_model(*model);
    } else if (asked_ == Engine::autograd) {
      use_autograd("it was asked for");
    } else if (problem_.proposes_by_moves() && problem_.decomposes(options_)) {
      settle(Engine::automatic, make_moves_driver(options_),
             "the problem is too large to anneal, and is left to its own local search");
    } else if (choice_.structure && asked_ != Engine::compiled) {
      if (!try_packing()) use_structure("the problem has a quadratic structure");
    } else if (const Reason reason = try_formula()) {
      do_without_formula(*reason);
    }
    return std::move(choice_);
  }

 private:
  void settle(Engine engine, std::unique_ptr<Driver> driver, std::string note) {
    options_.engine = engine;
    choice_.driver = std::move(driver);
    choice_.note = std::move(note);
  }

  void use_autograd(std::string note) {
    choice_.formula.reset();
    choice_.recorded = nullptr;
    if (!choice_.structure && problem_.domain().variables() > 0)
      tensor_backend().check_energy(problem_);
    settle(Engine::autograd,
           tensor_backend().autograd_driver(problem_, choice_.structure.get(), options_,
                                            circumstances_.version),
           std::move(note));
  }

  void use_structure(std::string note, bool is_thread_safe = true) {
    if (options_.map != Map::clamp) return use_autograd("only autograd has the smooth maps");
    if (!has_fused_kernels(options_)) {
      const std::string lack =
          fmt::format("fused has no kernels for '{}' in this build", options_.device);
      if (asked_ == Engine::fused) throw OptionError("engine", lack);
      return use_autograd(lack);
    }
    settle(Engine::fused,
           make_fused_driver(working_.problem(), *choice_.structure, options_, is_thread_safe),
           std::move(note));
  }

  void use_restated(std::unique_ptr<Problem> restated, std::string note, bool is_thread_safe) {
    working_.replace(std::move(restated));
    choice_.structure = structure_of(working_.problem());
    use_structure(std::move(note), is_thread_safe);
  }

  /// For a QUBO whose penalties say no more than that some pairs conflict.
  bool try_packing() {
    const bool is_bare =
        dynamic_cast<const Quadratic*>(&problem_) != nullptr && problem_.domain().is_binary();
    if (!is_bare || !options_.reduce || against_recording() || against_compiled()) return false;
    std::optional<compiled::Packing> packing = compiled::as_packing(*choice_.structure);
    if (!packing) return false;
    use_restated(restate(problem_, std::move(*packing)), "the QUBO is an independent set",
                 /*is_thread_safe=*/true);
    return true;
  }

  void refuse_tensor_options() const {
    const auto refuse_if = [](bool is_set, std::string_view option, std::string_view value = "") {
      if (is_set)
        throw OptionError(
            std::string(option),
            fmt::format("{}does not apply to a model, which has no tensor expression", value));
    };
    refuse_if(asked_ == Engine::autograd, "engine", "autograd ");
    refuse_if(options_.preset == Preset::paper, "preset", "paper ");
    refuse_if(options_.device != "cpu", "device", options_.device + " ");
    const auto name = annealer_override(options_, /*is_meant_for_them=*/true);
    refuse_if(name && (asked_ != Engine::fused || *name == "map"), name.value_or(""));
  }

  void use_model(const FormulaProblem& model) {
    refuse_tensor_options();
    if (!circumstances_.has_time)
      return settle(Engine::automatic, make_moves_driver(options_),
                    "the time limit leaves room only for the first solution");
    try {
      choice_.formula = model.formula();
    } catch (const compiled::Uncompilable& cause) {
      throw InputError(std::string("the model ") + cause.what());
    }
    const compiled::Formula& formula = *choice_.formula;
    if (asked_ != Engine::compiled && formula.first_unit() > 1) {
      if (auto packing = options_.reduce ? compiled::as_packing(formula) : std::nullopt)
        return use_restated(restate(problem_, std::move(*packing)),
                            "the model is an independent set", /*is_thread_safe=*/true);
      if (auto structure = formula.rows.empty() ? compiled::as_structure(formula) : std::nullopt)
        return use_restated(restate(problem_, std::move(*structure)), "the model is a QUBO",
                            /*is_thread_safe=*/true);
      if (asked_ == Engine::fused)
        throw OptionError("engine", "fused runs only a model that is a QUBO or an independent set");
    }
    if (!options_.polish)
      throw OptionError("polish", "cannot be off for this model, since a search by moves is one");
    if (options_.steps == 0) throw OptionError("steps", "must be at least 1 for this model");
    settle(Engine::compiled,
           make_compiled_driver(choice_.formula, options_, {true, model.maximizes() ? -1 : 1}),
           fmt::format("the model's formula has {} variables, {} terms and {} rows",
                       formula.first_unit() - 1, formula.terms.size(), formula.rows.size()));
  }

  void do_without_formula(const std::string& reason) {
    if (asked_ == Engine::compiled) throw OptionError("engine", "compiled cannot run: " + reason);
    if (asked_ == Engine::automatic) return use_autograd(reason);
    choice_.formula.reset();
    choice_.recorded = nullptr;
    tensor_backend().check_energy(problem_);
    std::optional<Structure> probed = tensor_backend().probe(problem_, circumstances_.control);
    if (!probed) return use_autograd("the energy takes too long to probe for a structure");
    use_restated(std::make_unique<Quadratic>(problem_.domain(), std::move(*probed)),
                 "the energy's gradients show a quadratic structure", /*is_thread_safe=*/true);
  }

  [[nodiscard]] Reason against_recording() const {
    if (!circumstances_.distrust.empty()) return circumstances_.distrust;
    if (circumstances_.version == 1) return "the run began with a version that compiled nothing";
    if (problem_.domain().variables() == 0) return "the problem has no variables";
    if (options_.preset == Preset::paper)
      return "the paper's preset anneals the energy as it is written";
    if (options_.device != "cpu") return "formulas run only on the CPU";
    if (options_.map != Map::clamp) return "only autograd has the smooth maps";
    if (problem_.decomposes(options_)) return "the problem anneals parts of itself";
    return std::nullopt;
  }

  /// An option that the compiled engine would ignore, or that was chosen for another one.
  [[nodiscard]] Reason against_compiled() const {
    const bool by_name = asked_ == Engine::compiled;
    if (options_.steps == 0) return "a run of no steps is left to the polish";
    if (!options_.polish) return "the option polish is off, and a search by moves is one";
    if (const auto name = annealer_override(options_, by_name)) {
      return fmt::format("the option {} is set for the annealer on autograd", *name);
    }
    if (!by_name && problem_.settings(options_.preset))
      return "the problem has settings of its own";
    return std::nullopt;
  }

  /// Says why no formula is used, if none is.
  Reason try_formula() {
    if (Reason reason = against_recording()) return reason;
    try {
      return use_formula(Compilation::of(problem_, circumstances_.control));
    } catch (const compiled::Uncompilable& cause) {
      return std::string("the energy ") + cause.what();
    }
  }

  Reason use_formula(Compilation compilation) {
    choice_.formula = std::make_unique<const compiled::Formula>(std::move(compilation.formula));
    choice_.recorded = compilation.is_recorded ? &problem_ : nullptr;
    const Reason obstacle = against_compiled();
    if (asked_ != Engine::compiled && compilation.is_recorded) {
      // Restating an energy as a set keeps its optima, but not its other solutions or its scale.
      auto packing =
          options_.reduce && !obstacle ? compiled::as_packing(*choice_.formula) : std::nullopt;
      if (packing) {
        use_restated(restate(problem_, std::move(*packing)),
                     "the recorded energy is an independent set", problem_.is_lambda());
        return std::nullopt;
      }
      if (compilation.structure) {
        use_restated(restate(problem_, std::move(*compilation.structure)),
                     "the recorded energy is quadratic", problem_.is_lambda());
        return std::nullopt;
      }
    }
    if (asked_ == Engine::fused) return "the formula is not quadratic";
    if (obstacle) return obstacle;

    const compiled::Formula& formula = *choice_.formula;
    Trust trust{.is_thread_safe = !compilation.is_recorded || choice_.structure};
    if (!compilation.is_recorded || problem_.is_lambda())
      trust.sign = problem_.maximizes() ? -1 : 1;
    settle(Engine::compiled, make_compiled_driver(choice_.formula, options_, trust),
           fmt::format("the {} formula has {} terms and {} rows",
                       compilation.is_recorded ? "recorded" : "problem's", formula.terms.size(),
                       formula.rows.size()));
    return std::nullopt;
  }

  WorkingProblem& working_;
  const Problem& problem_;  // as it was before any restating
  Options& options_;
  const Circumstances& circumstances_;
  Engine asked_;
  Choice choice_;
};

}  // namespace

Choice choose_engine(WorkingProblem& working, Options& options,
                     const Circumstances& circumstances) {
  return Chooser(working, options, circumstances).run();
}

void place_part(Options& options) {
  // One replica of a part is too little work for a device, unless its tensors are there anyway.
  if (options.engine == Engine::fused) options.device = "cpu";
  options.initial.clear();
}

Choice choose_engine_for_part(const Problem& part, const Options& options) {
  Choice choice{options.engine == Engine::fused ? structure_of(part) : nullptr};
  choice.driver =
      choice.structure
          ? make_fused_driver(part, *choice.structure, options, /*is_thread_safe=*/true)
          : tensor_backend().autograd_driver(part, nullptr, options, kCheckpointVersion);
  return choice;
}

}  // namespace pqqa
