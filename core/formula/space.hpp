#pragma once

#include <span>
#include <vector>

#include "pqqa/core/formula/formula.hpp"

namespace pqqa::compiled {

/// What one change of a move sets. It need not be a variable of the domain: binary variables of
/// which a row wants exactly one are a single choice.
struct Dial {
  enum class Kind : std::uint8_t {
    flip,    // a two-valued input
    choice,  // which of its inputs is 1
    number,  // an integer or a real input
  };

  Kind kind;
  std::int32_t first;  // of its inputs, in Space::members
  std::int32_t size;
  std::int32_t family;
};

/// Consecutive dials that are alike, so that they can trade their settings.
struct Family {
  std::int32_t first;
  std::int32_t size;
  bool is_permutation = false;
};

/// One number per dial: its input's value, or the position of a choice.
using Setting = std::vector<double>;

/// A formula made ready for the search, with the dials that it is searched by.
struct Space {
  explicit Space(Formula stated);

  /// With finite ranges and its rows split, and without those that always hold or that a choice
  /// keeps.
  Formula formula;
  /// The rows from here on make choices a permutation, which every move keeps.
  std::size_t searched_rows = 0;
  /// No feasible solution has a lower objective.
  double bound = 0;

  std::vector<Dial> dials;
  std::vector<Family> families;
  std::vector<Index> members;

  // By input.
  std::vector<std::int32_t> dial_of;
  std::vector<std::int32_t> position_of;
  std::vector<Interval> ranges;  // what the rows leave of each input's own

  [[nodiscard]] std::span<const Index> inputs_of(const Dial& dial) const {
    return {members.data() + dial.first, static_cast<std::size_t>(dial.size)};
  }
  [[nodiscard]] bool is_free(Index input) const { return ranges[input].low < ranges[input].high; }
  [[nodiscard]] bool is_real(Index input) const {
    return formula.inputs[input].kind == Input::Kind::real && is_free(input);
  }
  [[nodiscard]] bool in_permutation(std::int32_t dial) const {
    return families[dials[dial].family].is_permutation;
  }
  [[nodiscard]] bool has_reals() const;

  /// A value for every node, with the inputs set and the units still 0.
  [[nodiscard]] std::vector<double> inputs_at(const Setting& setting) const;
  /// The setting that the inputs' values, which may be relaxed, are nearest to.
  [[nodiscard]] Setting rounded(std::span<const double> values) const;
};

}  // namespace pqqa::compiled
