#include <cmath>

#include "pqqa/problems/formats/models/city_files.hpp"
#include "pqqa/problems/formats/tables/attributes.hpp"
#include "pqqa/problems/formats/tables/matrix.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

/// Two or three cities with their coordinates may form a square too.
bool is_distance_matrix(const Source& source) {
  const std::optional<MatrixLayout> layout = find_matrix(source);
  if (!layout) return false;
  const std::optional<Matrix> matrix = layout->size > 12 ? std::nullopt : try_matrix(source);
  if (!matrix) return layout->size > 3;
  return matrix->has_zero_diagonal() || (layout->size > 3 && layout->column_labels.empty()) ||
         matrix->is_named_alike;
}

Cities read_distance_matrix(Source& source) {
  Matrix matrix = read_matrix(source);
  for (std::size_t city = 0; city < matrix.size; ++city)
    matrix.values[city * (matrix.size + 1)] = 0;
  return {static_cast<Node>(matrix.size), std::move(matrix.values)};
}

/// The first delimiter that gives the last line two numbers.
char coordinate_delimiter(Lines& lines, std::string_view stated) {
  std::string_view last;
  for (Lines ahead = lines; ahead.next_data();) {
    if (std::ranges::any_of(ahead.line(), is_digit)) last = ahead.line();
  }
  const std::string candidates = possible_delimiters(lines, stated, outline(last));
  for (const char delimiter : candidates) {
    Lines line(last, lines.name());
    Table row(line, delimiter);
    const auto has_blank = [](std::string_view cell) {
      return is_digit(cell.empty() ? ' ' : cell[0]) && cell.find(' ') != std::string_view::npos &&
             is_digit(cell.back());
    };
    if (row.next() && std::ranges::count_if(row.cells(), looks_numeric) >= 2 &&
        std::ranges::none_of(row.cells(), has_blank)) {
      return delimiter;
    }
  }
  return candidates.front();
}

class CoordinateReader {
 public:
  explicit CoordinateReader(Source& source) : source_(source), lines_(source.lines) {}

  Cities read() {
    const char delimiter = coordinate_delimiter(lines_, source_.options.delimiter);
    if (delimiter == ';') source_.edge_weights.expect_decimal_commas();
    for (Table table(lines_, delimiter); table.next();) {
      rows_.emplace_back(table.cells().begin(), table.cells().end());
      places_in_file_.push_back(lines_);
    }
    take_header(delimiter);
    choose_columns();
    for (std::size_t row = first_; row < rows_.size(); ++row) {
      const Lines& at = places_in_file_[row];
      if (rows_[row].size() != rows_[first_].size()) {
        at.fail("the line has {} columns, but the first city's has {}", rows_[row].size(),
                rows_[first_].size());
      }
      cities_.places.push_back({source_.edge_weights.parse(rows_[row][x_], at),
                                source_.edge_weights.parse(rows_[row][y_], at)});
      if (cities_.metric && std::abs(cities_.places.back().x) > 90) {
        at.fail("{} is no latitude", excerpt(rows_[row][x_]));
      }
    }
    cities_.count = static_cast<Node>(cities_.places.size());
    return std::move(cities_);
  }

 private:
  [[nodiscard]] std::span<const Row> data() const { return std::span(rows_).subspan(first_); }

  void take_header(char delimiter) {
    const auto numbers = [](const Row& row) { return std::ranges::count_if(row, looks_numeric); };
    const auto is_city = [&](const Row& row) { return !row[0].empty() && numbers(row) >= 2; };
    first_ = std::ranges::find_if(rows_, is_city) - rows_.begin();
    if (data().empty()) {
      lines_.fail(
          "expected a TSPLIB file, a matrix of distances, or a row of coordinates per city");
    }
    // A damaged city must not pass for a header.
    const auto is_damaged = [&](const Row& row) {
      return numbers(row) == 1 && row.size() > 1 && (delimiter != ' ' || first_ > 1);
    };
    while (first_ > 0 && is_damaged(rows_[first_ - 1])) --first_;
    if (first_ == 0 && data().size() > 1 && counts_columns(rows_[0])) judge_default_header();

    bool has_title = false;
    for (Row row : std::span(rows_).first(first_)) {
      if (row.size() == 1 && to_short_count(row[0]) >= 0) {
        if (to_short_count(row[0]) == std::ssize(data())) continue;
        lines_.fail("the file has {} cities, but declares {}", data().size(), row[0]);
      }
      if (row.size() > 1 && row.size() + 1 == data()[0].size()) row.insert(row.begin(), "");
      // Units may follow the names.
      const bool is_header = row.size() == data()[0].size() && !x_column() && !latitude_column();
      has_title = has_title || !is_header || !header_.empty();
      if (is_header) header_ = std::move(row);
    }
    if (has_title)
      source_.warn("skipped the titles above line {}", places_in_file_[first_].number());
  }

  /// pandas writes 0,1 above columns without names.
  void judge_default_header() {
    const auto has_point = [](const std::string& cell) {
      return cell.find('.') != std::string::npos;
    };
    const std::string& stated = source_.options.header;
    const bool is_header =
        stated == "auto" ? has_point(rows_[1].back()) || rows_[0].size() + 1 == rows_[1].size()
                         : stated == "yes";
    first_ = is_header ? 1 : 0;
    if (stated != "auto") return;
    source_.warn("read the first row as {}; --header {} overrides",
                 is_header ? "the header of pandas" : "a city", is_header ? "no" : "yes");
  }

  [[nodiscard]] std::optional<std::size_t> named(
      std::initializer_list<std::string_view> keys) const {
    const auto found = std::ranges::find_if(
        header_, [&](const std::string& name) { return is_one_of(column_key(name), keys); });
    return found == header_.end() ? std::nullopt
                                  : std::optional<std::size_t>(found - header_.begin());
  }

  [[nodiscard]] std::optional<std::size_t> x_column() const {
    return named({"x", "xcoord", "xcoordinate"});
  }
  [[nodiscard]] std::optional<std::size_t> latitude_column() const {
    return named({"lat", "latitude"});
  }

  void choose_columns() {
    const std::size_t width = data()[0].size();
    auto x = x_column();
    auto y = named({"y", "ycoord", "ycoordinate"});
    if (!x || !y) {
      x = latitude_column();
      y = named({"lon", "lng", "long", "longitude"});
      if (x && y) cities_.metric = Cities::Metric::globe;
    }
    const bool has_labels = has_row_numbers(data()) || !looks_numeric(data()[0][0]) ||
                            (!header_.empty() && header_[0].empty());
    if (!(x && y) && width != 2 && !(width == 3 && has_labels)) {
      places_in_file_[first_].fail(
          "a city's row must be 'x y', perhaps after its number or name; or else head two of the "
          "{} "
          "columns x and y, or lat and lon",
          width);
    }
    x_ = x && y ? *x : width - 2;
    y_ = x && y ? *y : width - 1;
    Row unused;
    for (std::size_t column = has_labels ? 1 : 0; column < header_.size(); ++column) {
      if (column != x_ && column != y_) unused.push_back(header_[column]);
    }
    if (!unused.empty()) source_.warn("ignored the cities' {}", quoted_list(unused));
  }

  Source& source_;
  Lines& lines_;
  std::vector<Row> rows_;
  std::vector<Lines> places_in_file_;
  std::size_t first_ = 0;  // the first city's row
  Row header_;
  std::size_t x_ = 0;
  std::size_t y_ = 1;
  Cities cities_;
};

}  // namespace

Cities read_city_table(Source& source) {
  return is_distance_matrix(source) ? read_distance_matrix(source)
                                    : CoordinateReader(source).read();
}

}  // namespace pqqa::formats
