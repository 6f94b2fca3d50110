#include "pqqa/core/formula/squares.hpp"

#include <algorithm>
#include <limits>

#include "pqqa/core/tuning/compiled.hpp"
#include "pqqa/optim/random.hpp"

namespace pqqa::compiled {
namespace {

/// Adds a term over inputs to a line. An input is its middle plus half its range times a spin.
void add_in_spins(const Formula& formula, const Term& term, std::size_t line, Squares& squares) {
  const auto split = [&](Index node) {
    const Input& input = formula.inputs[node];
    return node == kOne ? std::pair(1.0, 0.0)
                        : std::pair((input.low + input.high) / 2, (input.high - input.low) / 2);
  };
  const auto [middle, half] = split(term.first);
  const auto [other_middle, other_half] = split(term.second);
  const Node first = term.first - 1;
  const Node second = term.second - 1;
  squares.constants[line] += term.weight * middle * other_middle;
  squares.linear[first * squares.lines() + line] += term.weight * half * other_middle;
  if (term.second == kOne) return;
  squares.linear[second * squares.lines() + line] += term.weight * middle * other_half;
  const double weight = term.weight * half * other_half;
  if (first == second) {
    squares.constants[line] += weight;
    return;
  }
  squares.pairs[first].push_back({second, static_cast<std::int32_t>(line), weight});
  squares.pairs[second].push_back({first, static_cast<std::int32_t>(line), weight});
}

class SquaresEpisode final : public Episode {
 public:
  SquaresEpisode(const Formula& formula, const Squares& squares)
      : formula_(formula),
        squares_(squares),
        spins_(squares.pairs.size()),
        best_(spins_.size()),
        sums_(squares.lines()),
        changes_(squares.linear.size()),
        tabu_until_(spins_.size()) {}

  void start(int /*method*/, std::uint64_t seed, std::span<const double> values) override {
    random_ = Random(seed);
    sums_ = squares_.constants;
    for (std::size_t i = 0; i < spins_.size(); ++i)
      spins_[i] = values[i + 1] == formula_.inputs[i + 1].high ? 1 : -1;
    for (std::size_t i = 0; i < spins_.size(); ++i) {
      for (std::size_t line = 0; line < sums_.size(); ++line) {
        const double term = spins_[i] * squares_.linear[i * sums_.size() + line];
        sums_[line] += term;
        changes_of(i)[line] = -2 * term;
      }
      for (const auto [other, line, weight] : squares_.pairs[i]) {
        sums_[line] += weight * spins_[i] * spins_[other] / 2;
        changes_of(i)[line] -= 2 * weight * spins_[i] * spins_[other];
      }
    }
    std::ranges::fill(tabu_until_, 0);
    best_ = spins_;
    best_merit_ = merit();
    steps_ = 0;
    credit_ = 0;
  }

  void advance(double /*progress*/, double work) override {
    const auto step_work = static_cast<double>(changes_.size() + 20 * spins_.size() + 100) / 2;
    for (credit_ += work; credit_ > 0; credit_ -= step_work) step();
  }

  [[nodiscard]] double merit() const override {
    double total = sums_.back();
    for (std::size_t line = 0; line < squares_.weights.size(); ++line)
      total += squares_.weights[line] * sums_[line] * sums_[line];
    return total;
  }
  [[nodiscard]] double best_merit() const override { return best_merit_; }
  [[nodiscard]] std::vector<double> values() const override { return inputs_of(spins_); }
  [[nodiscard]] std::vector<double> best_values() const override { return inputs_of(best_); }

  void transfer(Archive& archive) override {
    archive(random_, best_merit_, steps_, credit_);
    for (std::vector<double>* array : {&spins_, &best_, &sums_, &changes_}) archive.fixed(*array);
    archive.fixed(tabu_until_);
  }

 private:
  double* changes_of(std::size_t variable) { return &changes_[variable * sums_.size()]; }

  [[nodiscard]] std::vector<double> inputs_of(const std::vector<double>& spins) const {
    std::vector<double> inputs{1};
    for (const double spin : spins) {
      const Input& input = formula_.inputs[inputs.size()];
      inputs.push_back(spin > 0 ? input.high : input.low);
    }
    return inputs;
  }

  double merit_after(std::size_t variable) {
    const double* changes = changes_of(variable);
    const double* sums = sums_.data();
    const double* weights = squares_.weights.data();
    const std::size_t last = squares_.weights.size();
    double total = sums[last] + changes[last];
#pragma omp simd reduction(+ : total)
    for (std::size_t line = 0; line < last; ++line)
      total += weights[line] * (sums[line] + changes[line]) * (sums[line] + changes[line]);
    return total;
  }

  void step() {
    ++steps_;
    const std::size_t size = spins_.size();
    std::size_t chosen = random_.below(size);
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t look = 0, i = chosen; look < size; ++look, i = i + 1 < size ? i + 1 : 0) {
      const double after = merit_after(i);
      if (after >= least || (tabu_until_[i] > steps_ && after >= best_merit_)) continue;
      least = after;
      chosen = i;
    }
    flip(chosen);
    tabu_until_[chosen] = steps_ + 2 + random_.below(tuning::flip_tenure(std::ssize(spins_)));
    if (least > best_merit_) return;
    best_merit_ = least;
    best_ = spins_;
  }

  void flip(std::size_t variable) {
    const double spin = spins_[variable] = -spins_[variable];
    double* changes = changes_of(variable);
    for (std::size_t line = 0; line < sums_.size(); ++line) {
      sums_[line] += changes[line];
      changes[line] = -changes[line];
    }
    for (const auto [other, line, weight] : squares_.pairs[variable])
      changes_of(other)[line] -= 4 * weight * spin * spins_[other];
  }

  const Formula& formula_;
  const Squares& squares_;
  Random random_{0};
  std::vector<double> spins_;
  std::vector<double> best_;
  std::vector<double> sums_;     // the lines' values
  std::vector<double> changes_;  // per variable and line: what its flip would add
  std::vector<std::int64_t> tabu_until_;
  double best_merit_ = 0;
  std::int64_t steps_ = 0;
  double credit_ = 0;  // work that is due
};

}  // namespace

std::optional<Squares> Squares::of(const Formula& formula) {
  const std::span<const Input> inputs = std::span(formula.inputs).subspan(1);
  const auto is_flip = [](const Input& input) { return input.kind == Input::Kind::two_valued; };
  if (!formula.rows.empty() || !std::ranges::all_of(inputs, is_flip)) return std::nullopt;
  const auto in_inputs = [&](const Term& term) {
    return formula.is_input(term.first) && formula.is_input(term.second);
  };
  const Unit& objective = formula.unit(formula.objective);
  Squares squares;
  std::vector<const Unit*> lines;
  for (const Term& term : formula.terms_of(objective)) {
    if (in_inputs(term)) continue;
    if (formula.is_input(term.first)) return std::nullopt;
    const Unit& unit = formula.unit(term.first);
    const bool is_square = term.second == kOne
                               ? unit.function == Function::square
                               : term.second == term.first && unit.function == Function::identity;
    if (!is_square || !std::ranges::all_of(formula.terms_of(unit), in_inputs)) return std::nullopt;
    lines.push_back(&unit);
    squares.weights.push_back(term.weight);
  }
  lines.push_back(&objective);
  const std::size_t cells = inputs.size() * lines.size();
  if (objective.function != Function::identity || lines.size() == 1 ||
      cells >
          std::min(tuning::kMostSquaresCells, tuning::kSquaresCellsPerTerm * formula.terms.size()))
    return std::nullopt;

  for (const Unit* line : lines) squares.constants.push_back(line->constant);
  squares.linear.resize(cells);
  squares.pairs.resize(inputs.size());
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (const Term& term : formula.terms_of(*lines[line])) {
      if (in_inputs(term)) add_in_spins(formula, term, line, squares);
    }
  }
  return squares;
}

std::unique_ptr<Episode> make_squares_episode(const Formula& formula, const Squares& squares) {
  return std::make_unique<SquaresEpisode>(formula, squares);
}

}  // namespace pqqa::compiled
