#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pqqa/core/linear/program.hpp"

namespace pqqa::linear {

/// How the columns of a presolved program give those of the original.
struct Lifting {
  /// A column is its value in `base` plus a sum over others.
  struct Definition {
    std::int32_t column;
    bool is_integer;
    Range bounds;
  };

  std::vector<std::int32_t> kept;       // the original column of each
  std::vector<double> base;             // by original column
  std::vector<Definition> definitions;  // each reads only kept, fixed and later ones
  Matrix sums;

  [[nodiscard]] std::vector<double> lift(std::span<const double> values) const;
  template <typename Item>
  [[nodiscard]] std::vector<Item> restrict(const std::vector<Item>& original) const {
    std::vector<Item> own;
    for (const std::int32_t column : kept) own.push_back(original[column]);
    return own;
  }

  void transfer(Archive& archive) {
    archive(kept, base, sums);
    archive.raw(definitions);
  }
};

/// A smaller program whose optima lift to optima of the original.
struct Presolved {
  Program program;
  Lifting lifting;

  void transfer(Archive& archive) { archive(program, lifting); }
};

/// The program as it is.
Presolved as_presolved(Program program);

/// The program within other bounds, without its fixed columns and the rows that always hold.
/// Nothing if a row cannot hold.
std::optional<Presolved> restricted(const Program& program, std::span<const Range> bounds,
                                    std::int64_t& work);

/// Tightens bounds and coefficients, fixes the columns that only one end suits, and substitutes
/// those that an equality defines. `read_elsewhere` is empty, or flags the original columns that
/// matter beyond the program. False if the rows turn out to contradict each other.
bool presolve(Presolved& presolved, std::span<const std::uint8_t> read_elsewhere,
              std::int64_t& work);

/// One round of those substitutions. The columns go out of all rows and are fixed at 0.
bool substitute(Presolved& presolved, std::span<const std::uint8_t> read_elsewhere);

}  // namespace pqqa::linear
