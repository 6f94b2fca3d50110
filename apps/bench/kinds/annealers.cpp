// Simulated annealing as one would write it for each model: the usual move, its cost updated where
// that is easy, and a geometric schedule between two temperatures that suit the instance.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <future>
#include <numeric>

#include "pqqa/apps/bench/kinds/data.hpp"
#include "pqqa/optim/random.hpp"

namespace kinds {
namespace {

using pqqa::Random;
using State = std::vector<int>;
using Found = std::pair<double, State>;

struct Run {
  double seconds;
  Random random;

  /// `attempt(limit)` makes a move if it costs less than the limit, and returns what it paid.
  template <typename Attempt>
  Found anneal(State& x, double energy, double hot, double cold, const Attempt& attempt) {
    Found best{energy, x};
    const auto start = std::chrono::steady_clock::now();
    for (double progress = 0; progress < 1;) {
      const double temperature = hot * std::pow(cold / hot, progress);
      for (int move = 0; move < 1000; ++move) {
        energy += attempt(-temperature * std::log(1 - random.uniform()));
        if (energy < best.first - 1e-9) best = {energy, x};
      }
      progress =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / seconds;
    }
    return best;
  }

  /// Insertions, swaps and reversals behind the first `fixed` places, each scored in full.
  template <typename Cost>
  Found reorder(int size, int fixed, double hot, double cold, const Cost& cost) {
    State x(size);
    std::iota(x.begin(), x.end(), 0);
    double energy = cost(x);
    State trial;
    return anneal(x, energy, hot, cold, [&](double limit) {
      trial = x;
      const auto [from, to] =
          std::minmax({fixed + random.below(size - fixed), fixed + random.below(size - fixed)});
      const auto first = trial.begin() + from;
      const auto last = trial.begin() + to;
      const int kind = random.below(4);
      if (kind == 0) std::iter_swap(first, last);
      if (kind == 1) std::reverse(first, last + 1);
      if (kind >= 2) std::rotate(first, kind == 2 ? first + 1 : last, last + 1);
      const double change = cost(trial) - energy;
      if (change > limit) return 0.0;
      x.swap(trial);
      energy += change;
      return change;
    });
  }
};

Found flow_shop(Run run, const Data& data) {
  const Array& times = data.at("times");
  return run.reorder(50, 0, 12, 0.7, [&](const State& order) {
    std::array<double, 11> done{};
    for (const int job : order) {
      for (int machine = 0; machine < 10; ++machine)
        done[machine + 1] = std::max(done[machine], done[machine + 1]) + times(job, machine);
    }
    return done.back();
  });
}

Found vehicles(Run run, const Data& data) {
  const Array& distances = data.at("distances");
  const Array& demand = data.at("demand");
  const double capacity = data.at("capacity")[0];
  return run.reorder(46, 1, 150, 8, [&](const State& stops) {
    double cost = 0;
    double load = 0;
    for (std::size_t i = 0; i < stops.size(); ++i) {
      const int next = stops[(i + 1) % stops.size()];
      load += demand[stops[i]];
      cost += distances(stops[i], next) +
              (next < 6 ? 200 * std::max(std::exchange(load, 0) - capacity, 0.0) : 0);
    }
    return cost;
  });
}

Found tour(Run run, const Data& data) {
  const Array& d = data.at("distances");
  State x = run.random.permutation(100);
  double length = 0;
  for (int i = 0; i < 100; ++i) length += d(x[i], x[(i + 1) % 100]);
  return run.anneal(x, length, 80, 5, [&](double limit) {
    const auto [i, j] = std::minmax({run.random.below(100), run.random.below(100)});
    const int after = x[(j + 1) % 100];
    const double change =
        d(x[i], x[j]) + d(x[(i + 1) % 100], after) - d(x[i], x[(i + 1) % 100]) - d(x[j], after);
    if (i == j || change > limit) return 0.0;
    std::reverse(x.begin() + i + 1, x.begin() + j + 1);
    return change;
  });
}

Found layout(Run run, const Data& data) {
  const Array& flows = data.at("flows");
  const Array& d = data.at("distances");
  State x = run.random.permutation(30);
  double cost = 0;
  for (int at = 0; at < 900; ++at) cost += flows[at] * d(x[at / 30], x[at % 30]);
  return run.anneal(x, cost, 500, 60, [&](double limit) {
    const int i = run.random.below(30);
    const int j = run.random.below(30);
    double change = 0;
    for (int k = 0; k < 30; ++k) {
      if (k != i && k != j)
        change += 2 * (flows(i, k) - flows(j, k)) * (d(x[j], x[k]) - d(x[i], x[k]));
    }
    if (change > limit) return 0.0;
    std::swap(x[i], x[j]);
    return change;
  });
}

Found equal_clusters(Run run, const Data& data) {
  const Array& d = data.at("distances");
  State x = run.random.permutation(240);
  for (int& cluster : x) cluster %= 8;
  std::vector<std::array<double, 240>> far(8);  // from each point to each cluster
  double cost = 0;
  for (int at = 0; at < 240 * 240; ++at) {
    far[x[at / 240]][at % 240] += d[at];
    cost += x[at / 240] == x[at % 240] ? d[at] / 2 : 0;
  }
  return run.anneal(x, cost, 900, 60, [&](double limit) {
    const int i = run.random.below(240);
    const int j = run.random.below(240);
    const double change = far[x[j]][i] - far[x[i]][i] + far[x[i]][j] - far[x[j]][j] - 2 * d(i, j);
    if (x[i] == x[j] || change > limit) return 0.0;
    for (int k = 0; k < 240; ++k) {
      far[x[i]][k] += d(j, k) - d(i, k);
      far[x[j]][k] -= d(j, k) - d(i, k);
    }
    std::swap(x[i], x[j]);
    return change;
  });
}

Found team(Run run, const Data& data) {
  const Array& gains = data.at("gains");
  const Array& salary = data.at("salary");
  State x(300);
  std::vector<double> worth(300);
  for (int i = 0; i < 300; ++i) worth[i] = gains(i, i);
  double room = 2500;
  const auto flip = [&](int i) {
    const int sign = 1 - 2 * x[i];
    x[i] += sign;
    room -= sign * salary[i];
    for (int k = 0; k < 300; ++k) worth[k] += k != i ? sign * (gains(i, k) + gains(k, i)) : 0;
  };
  return run.anneal(x, 0, 500, 15, [&](double limit) {
    const int i = run.random.below(300);
    const int j = run.random.below(300);
    const bool swaps = x[i] == 0 && x[j] == 1;
    const double change =
        (2 * x[i] - 1) * worth[i] + (swaps ? worth[j] + gains(i, j) + gains(j, i) : 0);
    if (change > limit || (1 - 2 * x[i]) * salary[i] > room + (swaps ? salary[j] : 0)) return 0.0;
    flip(i);
    if (swaps) flip(j);
    return change;
  });
}

Found three_spins(Run run, const Data& data) {
  std::vector<double> terms = data.at("couplings").values;
  std::vector<State> terms_of(200);
  for (int at = 0; at < 1800; ++at)
    terms_of[static_cast<int>(data.at("triples")[at])].push_back(at / 3);
  State s(200, 1);
  return run.anneal(s, std::accumulate(terms.begin(), terms.end(), 0.0), 1.5, 0.5,
                    [&](double limit) {
                      const int i = run.random.below(200);
                      double change = 0;
                      for (const int term : terms_of[i]) change -= 2 * terms[term];
                      if (change > limit) return 0.0;
                      s[i] = -s[i];
                      for (const int term : terms_of[i]) terms[term] = -terms[term];
                      return change;
                    });
}

Found equal_shares(Run run, const Data& data) {
  const Array& traits = data.at("traits");
  State s(120, 1);
  std::array<double, 12> gaps{};
  for (int at = 0; at < 120 * 12; ++at) gaps[at % 12] += traits[at];
  return run.anneal(s, std::inner_product(gaps.begin(), gaps.end(), gaps.begin(), 0.0), 12000, 3000,
                    [&](double limit) {
                      const int i = run.random.below(120);
                      const int j = run.random.below(120);
                      const int second = s[i] != s[j] ? s[j] : 0;
                      std::array<double, 12> next{};
                      double change = 0;
                      for (int k = 0; k < 12; ++k) {
                        next[k] = gaps[k] - 2 * (s[i] * traits(i, k) + second * traits(j, k));
                        change += next[k] * next[k] - gaps[k] * gaps[k];
                      }
                      if (change > limit) return 0.0;
                      gaps = next;
                      s[i] = -s[i];
                      s[j] -= 2 * second;
                      return change;
                    });
}

Found ternary_network(Run run, const Data& data) {
  using Column = std::array<double, 200>;
  const Array& inputs = data.at("inputs");
  State x(136);
  std::vector<Column> sums(8);
  std::vector<Column> outputs(8);
  Column errors{};
  for (int n = 0; n < 200; ++n) errors[n] = -data.at("targets")[n];
  const double loss = std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0) / 200;
  return run.anneal(x, loss, 0.03, 0.001, [&](double limit) {
    const int i = run.random.below(136);
    const int unit = i % 8;
    const int value = (x[i] + 2 + run.random.below(2)) % 3 - 1;
    Column sum = sums[unit];
    Column output = outputs[unit];
    Column error = errors;
    double change = 0;
    for (int n = 0; n < 200; ++n) {
      if (i < 128) {
        sum[n] += (value - x[i]) * inputs(n, i / 8);
        output[n] = 1 - 2 / (std::exp(sum[n]) + 1);
      }
      error[n] += (i < 128 ? x[128 + unit] : value) * output[n] - x[128 + unit] * outputs[unit][n];
      change += (error[n] * error[n] - errors[n] * errors[n]) / 200;
    }
    if (change > limit) return 0.0;
    std::tie(x[i], sums[unit], outputs[unit], errors) = std::tie(value, sum, output, error);
    return change;
  });
}

}  // namespace

std::vector<double> anneal_plainly(const std::string& model, const Data& data, double seconds,
                                   std::uint64_t seed) {
  const std::map<std::string, Found (*)(Run, const Data&)> annealers{
      {"flow_shop", flow_shop},
      {"vehicles", vehicles},
      {"tour", tour},
      {"layout", layout},
      {"equal_clusters", equal_clusters},
      {"team", team},
      {"three_spins", three_spins},
      {"equal_shares", equal_shares},
      {"ternary_network", ternary_network}};
  if (!annealers.contains(model)) return {};
  auto other = std::async(std::launch::async, annealers.at(model), Run{seconds, Random(~seed)},
                          std::cref(data));
  const Found own = annealers.at(model)({seconds, Random(seed)}, data);
  const State best = std::min(own, other.get()).second;
  return {best.begin(), best.end()};
}

}  // namespace kinds
