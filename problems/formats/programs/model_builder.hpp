#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>

#include "pqqa/problems/formats/programs/name_table.hpp"
#include "pqqa/problems/formats/read_model.hpp"
#include "pqqa/problems/formats/text/lines.hpp"

namespace pqqa::formats {

/// A model that is being read, with its variables by name. The text must outlive it.
class ModelBuilder {
 public:
  /// Throws if a model of this text cannot fit in memory.
  explicit ModelBuilder(const Lines& text);

  /// Adds the variable if it is new.
  Node variable(std::string_view name);
  [[nodiscard]] std::optional<Node> find(std::string_view name) const {
    return variables_.find(name);
  }
  /// Notes where a variable's bounds were last set, for the message if they cross.
  void note_bound(Node variable) { bound_lines_[variable] = lines.number(); }

  /// Refuses a feature, by its name.
  [[noreturn]] void refuse(std::string_view feature) const {
    lines.fail("{} are not supported", feature);
  }

  template <typename... Args>
  void warn(fmt::format_string<Args...> warning, Args&&... args) {
    warnings_.push_back(fmt::format(warning, std::forward<Args>(args)...));
  }

  /// A finite number.
  [[nodiscard]] double coefficient(std::string_view word) const;
  /// A number, of which the largest stand for infinity.
  [[nodiscard]] double limit(std::string_view word) const;

  Loaded<MathModel> finish();

  Lines lines;
  MathModel model;

 private:
  NameTable variables_;
  std::unordered_map<Node, std::int64_t> bound_lines_;
  std::vector<std::string> warnings_;
};

Loaded<MathModel> read_lp(const Lines& text);
/// In the fixed layout, fields are known by their columns, and names may hold blanks.
Loaded<MathModel> read_mps(const Lines& text, bool is_fixed);
Loaded<MathModel> read_opb(const Lines& text);

/// Splits at blanks.
void split_words(std::string_view line, std::vector<std::string_view>& words);

}  // namespace pqqa::formats
