#pragma once

#include <array>

// The tuned constants of the audition among motions.

namespace pqqa::tuning {

/// Factors on a problem's own Dynamics.
struct Motion {
  double friction = 1;
  double temperature = 1;
  double hot = 1;
  double cold = 1;
  double hub_heat = 0;  // see ReplicaSetup
};

inline constexpr std::array kMotions{
    Motion{},
    // Hubs freeze long before the rest, unless they swing faster.
    Motion{.friction = 1.3, .temperature = 1.8, .hot = 0.82, .cold = 0.97, .hub_heat = 0.6},
    // A clique swings in unison, until noise breaks it up or the spring is all but gone.
    Motion{.friction = 0.6, .temperature = 2, .hot = 1.2, .cold = 0.3},
    Motion{.friction = 0.8, .temperature = 4, .hot = 0.7, .cold = 0.3, .hub_heat = 0.3},
};

/// The audition is held where the pulls' standard deviation is above this share of their mean.
inline constexpr double kUnevenPulls = 0.125;
/// Each motion gets this share of the run, in up to so many anneals of these lengths.
inline constexpr double kAuditionShare = 0.015;
inline constexpr int kMostAuditionPasses = 8;
inline constexpr double kShortestAudition = 200;
inline constexpr double kLongestAudition = 8000;

}  // namespace pqqa::tuning
