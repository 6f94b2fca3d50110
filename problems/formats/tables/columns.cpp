#include "pqqa/problems/formats/tables/columns.hpp"

#include <algorithm>
#include <tuple>

namespace pqqa::formats {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const TableHead& head, Source& source)
      : head_(head), source_(source), options_(source.options) {
    columns_.width = named() ? head.header.size() : head.rows.front().size();
  }

  Columns choose(char delimiter) {
    choose_ends();
    if (options_.weight_column == "auto") {
      named() ? choose_weight_by_name() : choose_weight_by_position(delimiter);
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
    return named() && (head_.header[column].empty() ||
                       is_one_of(column_key(head_.header[column]), {"id", "index", "edgeid"}));
  }
  [[nodiscard]] bool has_numbers(std::size_t column) const {
    return std::ranges::any_of(head_.rows, [&](const Row& row) {
      return column < row.size() && (looks_numeric(row[column]) || row[column].starts_with('{'));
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
    return head_.header[1] == head_.rows[0][0] && head_.header[2] == head_.rows[1][0];
  }

  void choose_ends() {
    if (columns_.width < 2) fail("an edge needs two columns; --delimiter or --format may help");
    const auto known = find_end_columns(head_.header);
    if (known) {
      std::tie(columns_.from, columns_.to) = *known;
    } else if (columns_.width > 2 && is_index(0)) {
      columns_.from = 1;
      columns_.to = 2;
    }
    if (options_.source_column != "auto") {
      columns_.from = find_stated(options_.source_column, "--source-column");
    }
    if (options_.target_column != "auto") {
      columns_.to = find_stated(options_.target_column, "--target-column");
    }
    if (columns_.from == columns_.to) fail("--source-column and --target-column must differ");
    if (known || ends_stated() || !named()) return;
    if (is_labelled_matrix()) fail("this is an adjacency matrix; save it with one edge per row");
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
    source_.warn("took the column {} for the weights; --weight-column none ignores it", name);
  }

  void choose_weight_by_position(char delimiter) {
    if (columns_.width == 2) return;
    if (columns_.width > 3) {
      if (ends_stated() && !options_.uses_edge_weights) return;
      fail(
          fmt::format("{} columns without names: if each row is an edge, pass --weight-column "
                      "with a position or none; otherwise pass --format",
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
};

}  // namespace

Columns choose_columns(const TableHead& head, char delimiter, Source& source) {
  return ColumnChooser(head, source).choose(delimiter);
}

}  // namespace pqqa::formats
