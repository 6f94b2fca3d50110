#include "pqqa/problems/formats/tables/table_head.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>

#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

constexpr std::size_t kSampleRows = 1000;
constexpr std::size_t kSampleBytes = 1'000'000;
constexpr std::size_t kMaxTitleRows = 20;

/// In order of trust. Single letters are left out, as they are common names of nodes.
constexpr auto kEndNames =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"source", "target"},
                                                                  {"source", "destination"},
                                                                  {"source", "dest"},
                                                                  {"src", "dst"},
                                                                  {"src", "dest"},
                                                                  {"src", "tgt"},
                                                                  {"src", "trg"},
                                                                  {"from", "to"},
                                                                  {"origin", "destination"},
                                                                  {"origin", "dest"},
                                                                  {"tail", "head"},
                                                                  {"start", "end"}});
/// These also name nodes, so they do not mark a header on their own.
constexpr auto kNumberedEndNames =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"node1", "node2"},
                                                                  {"nodea", "nodeb"},
                                                                  {"vertex1", "vertex2"},
                                                                  {"id1", "id2"},
                                                                  {"u", "v"},
                                                                  {"i", "j"},
                                                                  {"v1", "v2"}});

template <typename Names>
std::optional<std::pair<std::size_t, std::size_t>> find_pair(const Row& header,
                                                             const Names& pairs) {
  Row keys;
  for (const std::string& name : header) {
    std::string& key = keys.emplace_back(column_key(name));
    for (const std::string_view suffix : {"id", "name", "node", "vertex"}) {
      if (key.ends_with(suffix)) key.resize(key.size() - suffix.size());
    }
  }
  for (const auto& [from, to] : pairs) {
    const std::size_t first = std::ranges::find(keys, from) - keys.begin();
    const std::size_t second = std::ranges::find(keys, to) - keys.begin();
    if (first < keys.size() && second < keys.size()) return std::pair(first, second);
  }
  return std::nullopt;
}

bool has_number(const Row& row, std::size_t column) {
  return column < row.size() && looks_numeric(row[column]);
}

/// The first rows of a table, and what they say about each other.
class Sample {
 public:
  Sample(Lines lines, char delimiter) {
    const std::size_t size = lines.rest().size();
    std::map<std::size_t, int> rows_of_width;
    before.push_back(lines);
    for (Table table(lines, delimiter);
         rows.size() < kSampleRows && size - lines.rest().size() < kSampleBytes && table.next();) {
      const Row& row = rows.emplace_back(table.cells().begin(), table.cells().end());
      before.push_back(lines);
      if (++rows_of_width[row.size()] >= rows_of_width[usual_width_]) usual_width_ = row.size();
    }
  }

  [[nodiscard]] std::span<const Row> after(std::size_t row) const {
    return std::span(rows).subspan(row + 1);
  }

  /// How many of a row's first two cells are nodes of later, different rows.
  [[nodiscard]] int recurrences(std::size_t row) const {
    const auto recurs = [&](const std::string& cell) {
      return std::ranges::any_of(after(row), [&](const Row& other) {
        return other != rows[row] && other.size() >= 2 && (other[0] == cell || other[1] == cell);
      });
    };
    return rows[row].size() < 2 ? 0
                                : (recurs(rows[row][0]) ? 1 : 0) + (recurs(rows[row][1]) ? 1 : 0);
  }

  [[nodiscard]] bool numbers_below(std::size_t row, std::size_t column) const {
    const auto differs = [&](const Row& other) { return other != rows[row]; };
    return std::ranges::any_of(after(row), differs) &&
           std::ranges::all_of(after(row), [&](const Row& other) {
             return has_number(other, column) || other == rows[row];
           });
  }

  [[nodiscard]] bool is_title(std::size_t row, bool width_decides) const {
    if (after(row).empty() || usual_width_ < 2) return false;
    if (rows[row].size() < 2) return true;
    return width_decides && rows[row].size() != usual_width_ && !has_number(rows[row], 0) &&
           recurrences(row) == 0 &&
           !(has_number(rows[row], rows[row].size() - 1) && rows[row].size() == 3);
  }

  std::vector<Row> rows;
  /// A cursor just before each row, and one after the last.
  std::vector<Lines> before;

 private:
  std::size_t usual_width_ = 0;
};

bool names_columns(const Sample& sample, std::size_t row, const ReadOptions& options) {
  for (const std::string& name :
       {options.source_column, options.target_column, options.weight_column}) {
    if (is_one_of(name, {"auto", "none"}) || to_integer(name)) continue;
    const auto matches = [&](const auto& cell) { return lower_case(cell) == lower_case(name); };
    if (std::ranges::any_of(sample.rows[row], matches)) return true;
  }
  return find_pair(sample.rows[row], kEndNames) && sample.recurrences(row) < 2;
}

/// R's write.table, and pandas between blanks, put nothing above the names of the rows.
bool lacks_corner(const Sample& sample, std::size_t row) {
  const Row& cells = sample.rows[row];
  const std::span<const Row> below = sample.after(row);
  std::set<std::string_view> row_names;
  for (const Row& other : below) {
    if (other.size() != cells.size() + 1 || !row_names.insert(other[0]).second) return false;
  }
  if (cells.size() < 2 || below.empty()) return false;
  const std::string_view line = sample.before[row + 1].line();
  if (counts_columns(cells)) return is_blank(line[0]) && has_row_numbers(below);
  if (has_number(cells, 0)) return false;
  const bool quoted = line.starts_with('"') && sample.before[row + 2].line().starts_with('"');
  // Under two names, a path with weights looks much the same.
  const bool may_be_path =
      cells.size() == 2 && sample.numbers_below(row, 2) && !is_blank(line[0]) && cells[0] != "V1";
  return (quoted && has_number(below[0], 0)) ||
         (has_row_numbers(below) && find_end_columns(cells) && !may_be_path);
}

/// Judges a first row of 0, 1, ..., which could be an edge as well.
bool is_default_header(const Sample& sample, std::size_t row, char delimiter, Source& source) {
  const std::span<const Row> below = sample.after(row);
  const bool from_pandas = delimiter != ' ' && sample.before[row + 1].number() == 1;
  for (std::size_t column = 0; column < sample.rows[row].size(); ++column) {
    const auto is_number = [&](const Row& other) { return has_number(other, column); };
    const auto has_point_zero = [&](const Row& other) {
      return is_number(other) && other[column].ends_with(".0");
    };
    const auto is_attributes = [&](const Row& other) { return other.back().starts_with('{'); };
    if (std::ranges::none_of(below, is_number) && !is_attributes(below[0])) return true;
    // What writes 3.0 below would have written 2.0 above.
    if (from_pandas && std::ranges::any_of(below, has_point_zero)) return true;
  }
  if (!from_pandas) return false;
  const auto repeats = [](const Row& other) {
    return other.size() > 1 && other[0] == "0" && other[1] == "1";
  };
  // Rows are mostly in order, in which this one would not be the first.
  const bool is_out_of_order = below[0].size() > 1 && below[0][0] == "0" && below[0][1] == "0";
  if (is_out_of_order || std::ranges::any_of(below, repeats)) return true;
  source.warn(
      "read the first row as data, but pandas writes {} above columns without names; --header yes "
      "or --header no settles it",
      excerpt(sample.before[row + 1].line()));
  return false;
}

/// Judges a first row whose words are not known as column names.
bool is_unfamiliar_header(const Sample& sample, std::size_t row, char delimiter, Source& source) {
  const Row& cells = sample.rows[row];
  if (cells.size() < 2 || sample.after(row).empty()) return false;
  if (counts_columns(cells)) return is_default_header(sample, row, delimiter, source);
  if (cells[0].empty()) return true;  // The unnamed index of a data frame.
  const bool numeric_ids = sample.numbers_below(row, 0) && sample.numbers_below(row, 1);
  if (has_number(cells, 0) && has_number(cells, 1)) return false;
  if (numeric_ids && !has_number(cells, 0) && !has_number(cells, 1)) return true;
  if (sample.recurrences(row) > 0 || std::ranges::count(sample.rows, cells) > 1) return false;
  for (std::size_t column = 2; column < cells.size() && !numeric_ids; ++column) {
    if (sample.numbers_below(row, column)) return !has_number(cells, column);
  }
  const std::string doubt = fmt::format(
      "{} and {} could be column names or the ends of an edge; --header yes or --header no "
      "settles it",
      excerpt(cells[0]), excerpt(cells[1]));
  if (find_pair(cells, kNumberedEndNames)) {
    source.warn("read the first row as a header, but {}", doubt);
    return true;
  }
  // Where most nodes recur, two that do not are suspect.
  std::size_t recurring = 0;
  const std::size_t checked = std::min<std::size_t>(sample.after(row).size(), 50);
  for (std::size_t other = 1; other <= checked; ++other) {
    recurring += sample.recurrences(row + other) > 0 ? 1 : 0;
  }
  if (numeric_ids || 4 * recurring > checked) sample.before[row + 1].fail("{}", doubt);
  source.warn("read the first row as an edge, but {}", doubt);
  return false;
}

/// SNAP and NumPy name the columns in the last comment before the data.
Row commented_header(Lines lines, char delimiter, std::size_t width) {
  std::string comment;
  while (lines.next() && (lines.comment() || lines.blank())) {
    if (lines.comment()) comment = lines.comment_text();
  }
  std::erase(comment, '"');
  for (const char separator : {delimiter, ','}) {
    Lines line(comment, lines.name());
    Table table(line, separator);
    if (!table.next()) break;
    Row header(table.cells().begin(), table.cells().end());
    if (header.size() == width && find_pair(header, kEndNames)) return header;
  }
  return {};
}

}  // namespace

bool has_row_numbers(std::span<const Row> rows) {
  std::int64_t number = rows.empty() ? -1 : to_short_count(rows[0][0]);
  const auto is_next = [&](const Row& row) { return to_short_count(row[0]) == number++; };
  return (number == 0 || number == 1) && std::ranges::all_of(rows, is_next);
}

bool counts_columns(const Row& row) {
  std::size_t number = 0;
  const auto is_next = [&](const std::string& cell) { return cell == std::to_string(number++); };
  return !row.empty() && std::ranges::all_of(row, is_next);
}

std::string column_key(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](char byte) { return !is_digit(byte) && (byte < 'a' || byte > 'z'); });
  return key;
}

std::optional<std::pair<std::size_t, std::size_t>> find_end_columns(const Row& header) {
  const auto ends = find_pair(header, kEndNames);
  return ends ? ends : find_pair(header, kNumberedEndNames);
}

TableHead read_table_head(Source& source, char delimiter) {
  const std::string& stated = source.options.header;
  const Sample sample(source.lines, delimiter);
  if (sample.rows.empty()) source.lines.fail("the file has no edges, only comments or blanks");

  const std::size_t searched = std::min(sample.rows.size(), kMaxTitleRows);
  std::size_t first = stated == "no" ? searched : 0;
  while (first < searched && !names_columns(sample, first, source.options) &&
         !lacks_corner(sample, first)) {
    ++first;
  }
  bool has_header = first < searched;
  if (!has_header) {
    for (first = 0; first + 1 < searched && sample.is_title(first, stated == "auto");) ++first;
    has_header = stated == "yes" ||
                 (stated == "auto" && is_unfamiliar_header(sample, first, delimiter, source));
  }
  if (first > 0) source.skip_title(sample.before[1]);

  TableHead head;
  head.line = sample.before[first + 1].number();
  if (has_header) {
    head.header = sample.rows[first];
    if (lacks_corner(sample, first++)) head.header.insert(head.header.begin(), "");
    // The last columns may have empty names.
    if (first < sample.rows.size() && sample.before[first].line().ends_with(delimiter) &&
        delimiter != ' ') {
      head.header.resize(std::max(head.header.size(), sample.rows[first].size()));
    }
  } else if (stated == "auto") {
    head.header = commented_header(source.lines, delimiter, sample.rows[first].size());
  }
  head.rows.assign(sample.rows.begin() + static_cast<std::ptrdiff_t>(first), sample.rows.end());
  source.lines = sample.before[first];
  return head;
}

}  // namespace pqqa::formats
