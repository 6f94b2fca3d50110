#include "pqqa/problems/formats/programs/model_builder.hpp"

#include <cmath>

#include "pqqa/optim/support/memory.hpp"

namespace pqqa::formats {

ModelBuilder::ModelBuilder(const Lines& text) : lines(text) {
  // A term takes two words or more in each format, and a search keeps several copies of it.
  constexpr double kBytesPerWord = 40;
  const std::string_view bytes = text.rest();
  std::int64_t ends = 0;
#pragma omp simd reduction(+ : ends)
  for (std::size_t at = 1; at < bytes.size(); ++at)
    ends += static_cast<int>(bytes[at - 1] > ' ') & static_cast<int>(bytes[at] <= ' ');
  const auto words = static_cast<double>(ends);
  require_memory(kBytesPerWord * words,
                 fmt::format("{}: a model of about {:.2g} terms", text.name(), words / 2.5));
}

Node ModelBuilder::variable(std::string_view name) {
  const auto [number, is_new] = variables_.add(name, static_cast<Node>(model.variables.size()));
  if (is_new) model.variables.push_back({std::string(name)});
  return number;
}

double ModelBuilder::limit(std::string_view word) const {
  constexpr double kLeastInfinity = 1e20;
  std::optional<double> value = to_real(word);
  if (const std::size_t mark = value ? std::string_view::npos : word.find_first_of("dD");
      mark != std::string_view::npos)
    value = to_real(std::string(word).replace(mark, 1, "e"));  // as Fortran writes an exponent
  if (!value || std::isnan(*value)) {
    lines.fail("expected a number, but found {}{}", excerpt(word),
               looks_numeric(word) ? "; the decimal mark must be a point" : "");
  }
  return std::abs(*value) >= kLeastInfinity ? std::copysign(MathModel::kInfinity, *value) : *value;
}

double ModelBuilder::coefficient(std::string_view word) const {
  const double value = limit(word);
  if (std::isinf(value))
    lines.fail("the coefficient {} is infinite, or 1e20 or more", excerpt(word));
  return value;
}

Loaded<MathModel> ModelBuilder::finish() {
  for (Node index = 0; index < std::ssize(model.variables); ++index) {
    const auto& [name, low, high, is_integer] = model.variables[index];
    const bool is_empty = is_integer ? std::ceil(low - MathModel::kTolerance) >
                                           std::floor(high + MathModel::kTolerance)
                                     : low > high;
    if (!is_empty && low != MathModel::kInfinity && high != -MathModel::kInfinity) continue;
    lines.fail_at(bound_lines_[index], "{} must be from {} to {}, which no {}number is",
                  excerpt(name), low, high, is_integer ? "whole " : "");
  }
  if (model.variables.empty()) lines.fail("the model has no variables");
  for (MathModel::Row& row : model.rows) row.sum.terms.shrink_to_fit();
  return {std::move(model), std::move(warnings_)};
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  const char* end = line.data() + line.size();
  for (const char* first = line.data(); (first = std::find_if_not(first, end, is_blank)) != end;) {
    const char* last = std::find_if(first, end, is_blank);
    words.emplace_back(std::exchange(first, last), last);
  }
}

}  // namespace pqqa::formats
