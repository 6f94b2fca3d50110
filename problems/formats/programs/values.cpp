#include <fmt/format.h>

#include <cmath>

#include "pqqa/problems/formats/programs/model_builder.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa {
namespace formats {
namespace {

class ValueReader {
 public:
  ValueReader(const Lines& text, const MathModel& model)
      : lines_(text), model_(model), values_(model.variables.size()), is_listed_(values_.size()) {
    for (Node variable = 0; variable < std::ssize(values_); ++variable)
      variables_.emplace(model.variables[variable].name, variable);
  }

  Loaded<std::vector<double>> run() {
    // In a file of HiGHS, the rows' values follow.
    while (lines_.next() && !lines_.line().starts_with("# Rows")) {
      const std::string_view line = trim(lines_.line());
      split_words(line, words_);
      is_in_summary_ = line == "Model status" || (is_in_summary_ && !line.starts_with("# Columns"));
      if (line.find_first_not_of(" \t,;") != std::string_view::npos &&
          (is_in_summary_ || !read_value(line)))
        read_remark(line);
    }
    if (listed_ == 0 && !stated_) lines_.fail("the file gives no variable of the model a value");
    Loaded<std::vector<double>> result{std::move(values_)};
    const double objective = model_.objective_at(result.contents);
    if (!stated_ && listed_ < result.contents.size())
      result.warnings.push_back(fmt::format("{} lists {} of the {} variables; the others are 0",
                                            lines_.name(), listed_, result.contents.size()));
    if (stated_ && std::abs(*stated_ - objective) > 1e-5 * (1 + std::abs(objective)))
      result.warnings.push_back(fmt::format("{} states the objective {}, but its values give {}",
                                            lines_.name(), *stated_, objective));
    return result;
  }

 private:
  static std::string_view unquoted(std::string_view cell) {
    cell = trim(cell);
    return cell.size() > 1 && cell.front() == '"' && cell.back() == '"'
               ? cell.substr(1, cell.size() - 2)
               : cell;
  }

  bool assign(std::string_view name, std::string_view word) {
    const auto found = variables_.find(unquoted(name));
    if (found == variables_.end()) return false;
    const std::optional<double> value = to_real(unquoted(word));
    if (!value || !std::isfinite(*value))
      lines_.fail("the value {} is not a number with a decimal point", excerpt(word));
    if (is_listed_[found->second]) lines_.fail("{} is listed twice", excerpt(name));
    is_listed_[found->second] = true;
    values_[found->second] = *value;
    ++listed_;
    return true;
  }

  bool read_value(std::string_view line) {
    if (words_.size() == 3 && words_[2].starts_with("(obj:")) return assign(words_[0], words_[1]);
    if (words_.size() == 4 && to_short_count(words_[0]) >= 0 && assign(words_[1], words_[2]))
      return true;
    line = line.substr(0, line.find_last_not_of(",;") + 1);
    for (const char* separators : {" \t", ";", ",", "|"}) {
      const std::size_t last = line.find_last_of(separators);
      if (last != std::string_view::npos && assign(line.substr(0, last), line.substr(last + 1)))
        return true;
    }
    const std::size_t comma = line.rfind(", ");
    return comma != std::string_view::npos && assign(line.substr(0, comma), line.substr(comma + 1));
  }

  void read_remark(std::string_view line) {
    if (words_[0] == "=infeas=") lines_.fail("the file says that there is no solution");
    const std::string lowered = lower_case(line);
    const std::optional<double> number = to_real(words_.back());
    const bool states_objective = words_[0] == "=obj=" || lowered.starts_with("objective ") ||
                                  lowered.find("objective value") != std::string::npos;
    if (states_objective && number) {
      stated_ = number;
      return;
    }
    if (line.starts_with('#') || is_in_summary_) return;
    // A status, a title or a header has no value, and comes before those that have.
    const std::string_view last = unquoted(line.substr(line.find_last_of(" \t,;|") + 1));
    if (listed_ == 0 && !looks_numeric(last)) return;
    lines_.fail("expected a variable of the model and its value, but found {}", excerpt(line));
  }

  Lines lines_;
  const MathModel& model_;
  std::unordered_map<std::string_view, Node> variables_;
  std::vector<double> values_;
  std::vector<bool> is_listed_;
  std::size_t listed_ = 0;
  bool is_in_summary_ = false;  // HiGHS's, whose figures vary with its version
  std::optional<double> stated_;
  std::vector<std::string_view> words_;
};

}  // namespace
}  // namespace formats

Loaded<std::vector<double>> read_values(InputFile file, const MathModel& model,
                                        const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  return formats::ValueReader({text, file.name}, model).run();
}

std::string format_values(const MathModel& model, const std::vector<double>& values) {
  if (values.size() != model.variables.size())
    throw InputError(
        fmt::format("{} values for {} variables", values.size(), model.variables.size()));
  std::string text;
  for (std::size_t index = 0; index < values.size(); ++index)
    fmt::format_to(std::back_inserter(text), "{}\t{}\n", model.variables[index].name,
                   values[index] + 0.0);
  return text;
}

}  // namespace pqqa
