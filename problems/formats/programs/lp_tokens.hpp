#pragma once

#include <string_view>

#include "pqqa/problems/formats/programs/model_builder.hpp"

namespace pqqa::formats {

enum class LpSection {
  minimize,
  maximize,
  rows,
  bounds,
  generals,
  binaries,
  semi_continuous,
  sos,
  general_constraints,
  piecewise,
  end
};

struct LpToken {
  enum class Kind { name, label, number, sign, relation, symbol, section, end_of_file };

  Kind kind = Kind::end_of_file;
  std::string_view text;  // of a label, without its colon
  LpSection section = LpSection::end;
  bool starts_line = false;

  [[nodiscard]] bool is(char symbol) const {
    return kind == Kind::symbol && text.front() == symbol;
  }
};

/// The tokens of an LP file. The builder's line is that of the latest.
class LpTokens {
 public:
  explicit LpTokens(ModelBuilder& builder) : builder_(builder) {}

  LpToken next();

 private:
  /// False at the end of the file.
  bool skip_gaps();
  std::string_view take(std::size_t size);
  [[nodiscard]] std::size_t number_size() const;
  [[nodiscard]] std::size_t name_size() const;
  bool take_section(LpToken& token);

  ModelBuilder& builder_;
  std::string_view rest_;  // of the line
  bool starts_line_ = true;
};

}  // namespace pqqa::formats
