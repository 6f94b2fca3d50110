#include "pqqa/problems/formats/tables/columns.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "pqqa/problems/formats/tables/attributes.hpp"

namespace pqqa::formats {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const TableHead& head, Source& source)
      : head_(head), source_(source), options_(source.options) {
    columns_.width = named() ? head.header.size() : head.rows.front().size();
  }

  Columns choose(char delimiter) {
    choose_ends(delimiter);
    if (columns_.width == 3 && is_spare(2) && head_.rows[0].back().starts_with('{')) {
      columns_.attributes = 2;
    } else if (options_.weight_column == "auto") {
      named() ? choose_weight_by_name() : choose_weight_by_position(delimiter);
      if (named()) warn_of_unused_columns();
    } else if (options_.weight_column != "none") {
      columns_.weight = find_stated(options_.weight_column, "--weight-column");
      if (!is_spare(*columns_.weight)) fail("--weight-column names a column of nodes");
    }
    return columns_;
  }

 private:
  [[nodiscard]] bool named() const { return !head_.header.empty(); }
  [[nodiscard]] bool ends_stated() const {
    return options_.source_column != "auto" || options_.target_column != "auto";
  }
  [[nodiscard]] bool is_spare(std::size_t column) const {
    return column != columns_.from && column != columns_.to;
  }
  [[nodiscard]] bool is_index(std::size_t column) const {
    if (!named()) return false;
    // pandas and R call the index so once they have read it back as a column.
    const std::string key = column_key(head_.header[column]);
    return head_.header[column].empty() || is_one_of(key, {"id", "index", "edgeid"}) ||
           key.starts_with("unnamed") ||
           (head_.header[column] == "X" && column < 2 && head_.header[0].empty());
  }
  [[nodiscard]] bool has_numbers(std::size_t column) const {
    return std::ranges::any_of(head_.rows, [&](const Row& row) {
      return column < row.size() && looks_numeric(row[column]);
    });
  }
  [[noreturn]] void fail(const std::string& cause) const {
    source_.lines.fail_at(head_.line, "{}", cause);
  }

  [[nodiscard]] std::size_t find_stated(const std::string& name, std::string_view flag) const {
    for (std::size_t column = 0; column < head_.header.size() && !to_integer(name); ++column) {
      if (lower_case(head_.header[column]) == lower_case(name)) return column;
    }
    const std::int64_t position = to_integer(name).value_or(0);
    if (position < 1 || position > static_cast<std::int64_t>(columns_.width)) {
      fail(fmt::format("{} {} is none of the {} columns", flag, excerpt(name), columns_.width));
    }
    return position - 1;
  }

  [[nodiscard]] bool is_labelled_matrix() const {
    if (!named() || columns_.width < 3 || head_.rows.size() < 2) return false;
    // pandas labels both the rows and the columns of any table so.
    if (columns_.width <= 4 && to_whole_number(head_.header[1]) == 0) return false;
    const std::size_t labels = std::min(head_.rows.size(), columns_.width - 1);
    std::size_t alike = 0;
    for (std::size_t at = 0; at < labels; ++at)
      alike += head_.header[at + 1] == head_.rows[at][0] ? 1 : 0;
    return alike >= 2 && 2 * alike > labels;
  }

  [[nodiscard]] bool share_names(std::size_t column, std::size_t other) const {
    std::set<std::string_view> names;
    for (const Row& row : head_.rows) {
      if (column < row.size()) names.insert(row[column]);
    }
    return std::ranges::any_of(head_.rows, [&](const Row& row) {
      return other < row.size() && names.contains(row[other]);
    });
  }

  /// Where a third column holds names, the ends may be any two. Returns whether it moved them.
  bool choose_ends_among_names() {
    if (columns_.width < 3 || columns_.from != 0 || has_numbers(2) || head_.rows.size() < 2 ||
        head_.rows[0].back().starts_with('{')) {
      return false;
    }
    const bool with_first = share_names(2, 0);
    const bool with_second = share_names(2, 1);
    if ((with_first || with_second) && (share_names(0, 1) || (with_first && with_second))) {
      if (named()) return false;
      fail(
          "the third column holds nodes too; pass --format adjlist if each row is a node and its "
          "neighbours, or --source-column and --target-column with --weight-column none");
    }
    const auto is_same_kind = [&](const Row& row) {
      return row.size() > 1 && head_.rows[0].size() > 1 && row[1] == head_.rows[0][1];
    };
    if (with_second || (has_row_numbers(head_.rows) && !has_numbers(1))) {
      columns_.from = 1;
    } else if (!with_first &&
               (share_names(0, 1) || !std::ranges::all_of(head_.rows, is_same_kind))) {
      return false;
    }
    columns_.to = 2;
    return true;
  }

  /// Whether two columns hold ids, and make neither a self loop nor the same arc twice.
  [[nodiscard]] bool are_simple_ends(std::size_t from) const {
    std::set<std::pair<std::string_view, std::string_view>> arcs;
    return std::ranges::all_of(head_.rows, [&](const Row& row) {
      return from + 1 < row.size() && to_whole_number(row[from + 1]) &&
             row[from] != row[from + 1] && arcs.emplace(row[from], row[from + 1]).second;
    });
  }

  /// Without a header, the numbers of the rows look just like the sources of a path or a tree.
  /// Returns whether it moved the ends past them.
  bool pass_row_numbers(char delimiter) {
    if (named() || delimiter == ' ' || head_.rows.size() < 2 || !has_row_numbers(head_.rows) ||
        columns_.width < 3 || (columns_.width == 3 && !are_simple_ends(1))) {
      return false;
    }
    if (are_simple_ends(0)) {
      if (columns_.width > 3 || head_.rows.size() < 4) return false;
      source_.warn(
          "took the first column for nodes; if it numbers the rows, pass --source-column 2 "
          "--target-column 3 --weight-column none");
      return false;
    }
    columns_.from = columns_.to++;
    return true;
  }

  void choose_ends(char delimiter) {
    if (columns_.width < 2) fail("an edge needs two columns; --delimiter or --format may help");
    const auto known = find_end_columns(head_.header);
    if (known) {
      std::tie(columns_.from, columns_.to) = *known;
    } else {
      while (columns_.to + 1 < columns_.width && is_index(columns_.from)) {
        columns_.from = columns_.to++;
      }
    }
    if (options_.source_column != "auto") {
      columns_.from = find_stated(options_.source_column, "--source-column");
    }
    if (options_.target_column != "auto") {
      columns_.to = find_stated(options_.target_column, "--target-column");
    }
    if (columns_.from == columns_.to) fail("--source-column and --target-column must differ");
    if (known || ends_stated()) return;
    if (is_labelled_matrix()) {
      fail("this is labelled like an adjacency matrix, but is not a square of numbers");
    }
    moved_ends_ = choose_ends_among_names() || pass_row_numbers(delimiter);
    if (moved_ends_ && !named()) {
      source_.warn(
          "took columns {} and {} for the ends of the edges; --source-column and --target-column "
          "pick others",
          columns_.from + 1, columns_.to + 1);
    }
    if (!named()) return;
    if (columns_.width > 2) {
      source_.warn(
          "took the columns {} and {} for the ends of the edges; --source-column and "
          "--target-column pick others",
          excerpt(head_.header[columns_.from]), excerpt(head_.header[columns_.to]));
    } else if (options_.header == "auto") {
      source_.warn("took {} and {} for column names; --header no reads them as an edge",
                   excerpt(head_.header[0]), excerpt(head_.header[1]));
    }
  }

  void choose_weight_by_name() {
    std::vector<std::size_t> weights;
    std::vector<std::size_t> numeric;
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (!is_spare(column) || is_index(column)) continue;
      const std::string key = column_key(head_.header[column]);
      if (is_one_of(key, {"weight", "weights", "edgeweight", "w"})) weights.push_back(column);
      if (has_numbers(column)) numeric.push_back(column);
    }
    if (weights.size() == 1) {
      columns_.weight = weights[0];
      return;
    }
    if (numeric.empty() || !options_.uses_edge_weights) return;
    const std::string name = excerpt(head_.header[numeric[0]]);
    if (numeric.size() > 1) {
      fail(fmt::format("{} or {} could hold the weights; pass --weight-column with a name or none",
                       name, excerpt(head_.header[numeric[1]])));
    }
    columns_.weight = numeric[0];
    if (is_one_of(column_key(head_.header[numeric[0]]), {"value", "bias"})) return;
    source_.warn("took the column {} for the weights; --weight-column none ignores it", name);
  }

  void warn_of_unused_columns() {
    std::vector<std::string> unused;
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (!is_spare(column) || is_index(column) || column == columns_.weight) continue;
      unused.push_back(head_.header[column]);
    }
    if (unused.empty()) return;
    source_.warn("ignored the column{} {}", unused.size() > 1 ? "s" : "", quoted_list(unused));
  }

  void choose_weight_by_position(char delimiter) {
    if (columns_.width == 2 || (moved_ends_ && columns_.width == 3)) return;
    if (moved_ends_ && columns_.width == 4 && has_numbers(3)) {
      columns_.weight = 3;
      return;
    }
    if (columns_.width > 3) {
      if (ends_stated() && !options_.uses_edge_weights) return;
      fail(
          fmt::format("{} columns without names: if each row is an edge, pass --source-column, "
                      "--target-column and --weight-column with positions, or none for no weight; "
                      "if it is a node and its neighbours, --format adjlist; a matrix must be "
                      "square, and --format matrix reads any that is",
                      columns_.width));
    }
    const std::size_t spare = 3 - columns_.from - columns_.to;
    if (has_numbers(spare)) {
      columns_.weight = spare;
    } else if (delimiter == ' ') {
      fail(
          fmt::format("the weight {} is not a number; quote names that hold spaces, or pass "
                      "--weight-column none",
                      excerpt(head_.rows[0][spare])));
    } else {
      source_.warn("ignored column {}, which holds no numbers", spare + 1);
    }
  }

  const TableHead& head_;
  Source& source_;
  const ReadOptions& options_;
  Columns columns_;
  bool moved_ends_ = false;
};

}  // namespace

Columns choose_columns(const TableHead& head, char delimiter, Source& source) {
  return ColumnChooser(head, source).choose(delimiter);
}

}  // namespace pqqa::formats
