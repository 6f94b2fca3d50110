#include <set>
#include <span>

#include "pqqa/problems/formats/tables/matrix.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

constexpr std::size_t kMostRowsAbove = 20;

bool is_value(const std::string& cell) { return looks_numeric(cell) || to_truth(cell); }

bool are_values(std::span<const std::string> cells) { return std::ranges::all_of(cells, is_value); }

/// The first row and column of a symmetric matrix match too, but seldom look like this.
bool could_be_labels(const Row& cells) {
  const auto is_label = [](const std::string& cell) {
    return !is_value(cell) || to_whole_number(cell) >= 0;
  };
  return std::ranges::all_of(cells, is_label) &&
         std::set(cells.begin(), cells.end()).size() == cells.size();
}

/// A line that is surely within the table. Empty if there are more lines than it can have numbers.
std::string_view line_within(Lines lines) {
  std::string_view line;
  for (std::size_t count = 0; lines.next_data(); ++count) {
    if (count <= kMostRowsAbove && lines.line().find_first_not_of(",; \t") != std::string::npos) {
      line = lines.line();
    }
    if (count > line.size() + 2 * kMostRowsAbove) return {};
  }
  return line;
}

/// The rows as one delimiter splits them.
class Grid {
 public:
  Grid(Lines lines, char delimiter) : delimiter_(delimiter), before_{lines} {
    for (Table table(lines, delimiter); table.next(); ++count_) {
      if (count_ > kMostRowsAbove) {
        first_column_.emplace_back(table.cells()[0]);
        continue;
      }
      first_column_.push_back(rows_.emplace_back(table.cells().begin(), table.cells().end())[0]);
      before_.push_back(lines);
    }
  }

  [[nodiscard]] std::optional<MatrixLayout> layout() const {
    for (std::size_t top = 0; top + 1 < rows_.size(); ++top) {
      // So pandas heads a second index, which only a table has.
      if (rows_[top].size() > 2 && rows_[top][1].starts_with("Unnamed: ")) break;
      std::optional<MatrixLayout> found = layout_from(top);
      if (found && top > 0 && rows_[0] != Row{std::to_string(found->size)})
        found->title = before_[1];
      if (found) return found;
      // Above the table there may be titles, and its size.
      if (rows_[top].size() > 1 && is_value(rows_[top][0])) break;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::optional<MatrixLayout> layout_from(std::size_t top) const {
    const Row& first = rows_[top];
    const std::size_t rows = count_ - top;
    const std::size_t width = rows_.back().size();
    if (width < 2 || rows_[top + 1].size() != width || first.size() + 1 < width ||
        first.size() > width || !are_values(std::span(rows_.back()).subspan(1))) {
      return std::nullopt;
    }
    const auto laid_out = [&](std::size_t size, Row header, bool has_row_labels) {
      const std::size_t start = top + (header.empty() ? 0 : 1);
      return MatrixLayout{before_[start], delimiter_, size, std::move(header), has_row_labels};
    };
    const Row labels(first_column_.begin() + static_cast<std::ptrdiff_t>(top), first_column_.end());
    const bool full = first.size() == width;
    if (rows == width && full && are_values(first)) return laid_out(width, {}, false);
    if (rows == width && width > 2) {
      // R leaves out the corner.
      const Row header(first.begin() + (full ? 1 : 0), first.end());
      const bool has_corner = !full || !is_value(first[0]);
      const bool has_words = std::ranges::none_of(header, is_value);
      const bool names_rows = std::ranges::is_permutation(header, std::span(labels).subspan(1)) &&
                              could_be_labels(header);
      if (has_corner && (has_words || names_rows || (full && are_default_labels(header)))) {
        return laid_out(width - 1, header, true);
      }
      // The reader will point at the cell that is no number.
      if (full && width > 3 && is_value(labels.back()) && !has_words)
        return laid_out(width, {}, false);
    }
    if (rows == width + 1 && full && !first[0].empty() && is_value(labels.back()) &&
        (!is_value(first[0]) || are_default_labels(first))) {
      return laid_out(width, first, false);
    }
    if (rows + 1 == width && full && rows > 2 && are_values(std::span(first).subspan(1)) &&
        (std::ranges::none_of(labels, is_value) || are_default_labels(labels))) {
      return laid_out(rows, {}, true);
    }
    return std::nullopt;
  }

  char delimiter_;
  std::vector<Lines> before_;
  std::vector<Row> rows_;  // the first few
  Row first_column_;
  std::size_t count_ = 0;
};

}  // namespace

bool are_default_labels(const Row& labels) {
  const auto count_from = [&](std::string_view prefix, std::size_t number) {
    return std::ranges::all_of(labels, [&](const std::string& label) {
      return label == fmt::format("{}{}", prefix, number++);
    });
  };
  return !labels.empty() &&
         (count_from("", 0) || count_from("", 1) || count_from("V", 1) || count_from("X", 1));
}

std::optional<MatrixLayout> find_matrix(const Source& source) {
  Lines lines = source.lines;
  const std::string_view line = line_within(lines);
  if (line.empty()) return std::nullopt;
  for (const char delimiter : possible_delimiters(lines, source.options.delimiter, line)) {
    try {
      std::optional<MatrixLayout> layout = Grid(lines, delimiter).layout();
      if (layout && source.options.header != (layout->column_labels.empty() ? "yes" : "no")) {
        return layout;
      }
    } catch (const InputError&) {
      continue;  // The quotes do not go with this delimiter.
    }
  }
  return std::nullopt;
}

}  // namespace pqqa::formats
