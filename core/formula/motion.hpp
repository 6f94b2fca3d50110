#pragma once

#include <cmath>

#include "pqqa/core/settings.hpp"
#include "pqqa/core/tuning/compiled.hpp"

namespace pqqa::compiled {

/// How the relaxed anneal moves. γ and the field are in typical costs.
struct Motion {
  double pace = 1;
  double field = tuning::kFieldStrength;
  double gamma_min = tuning::kPricingGamma;
  double gamma_max = tuning::kFinalGamma;

  /// At that progress of the relaxed anneal.
  [[nodiscard]] double gamma(double progress) const {
    if (progress < tuning::kPricingShare) return gamma_min;
    return gamma_max * std::pow(tuning::kGammaGrowth, (progress - 1) / (1 - tuning::kPricingShare));
  }

  /// In the terms that options and reports use.
  [[nodiscard]] Settings as_settings() const {
    return {.rule = {.learning_rate = pace, .weight_decay = 0, .entropy_power = 2},
            .temperature = field,
            .gamma_min = gamma_min,
            .gamma_max = gamma_max};
  }
};

}  // namespace pqqa::compiled
