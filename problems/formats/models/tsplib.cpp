#include <limits>

#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/models/city_files.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa::formats {
namespace {

class TsplibReader {
 public:
  explicit TsplibReader(Source& source) : source_(source), lines_(source.lines) {}

  Cities read() {
    while (lines_.next_data()) {
      const std::string line = lower_case(trim(lines_.line()));
      const std::size_t end = std::min(line.find_first_of(": \t"), line.size());
      const std::size_t start = std::min(line.find_first_not_of(": \t", end), line.size());
      if (line == "eof") break;
      read_entry(line.substr(0, end),
                 std::string(Words(std::string_view(line).substr(start)).next()));
    }
    if (Lines after = lines_; after.next_data()) {
      source_.warn("ignored what follows EOF, from line {}", after.number());
    }
    if (weight_type_ == "explicit" && cities_.distances.empty()) {
      lines_.fail("the file ends without an EDGE_WEIGHT_SECTION");
    }
    if (cities_.metric && !cities_.distances.empty()) {
      source_.warn("ignored the EDGE_WEIGHT_SECTION, as the EDGE_WEIGHT_TYPE is not EXPLICIT");
      cities_.distances.clear();
    }
    if (cities_.distances.empty() && cities_.places.empty()) {
      lines_.fail("the file ends without a NODE_COORD_SECTION");
    }
    return std::move(cities_);
  }

 private:
  static constexpr double kBytesPerCity = 300;
  /// Positions on a tour are counted up to twice around.
  static constexpr Node kMostCities = std::numeric_limits<Node>::max() / 2;

  void read_entry(const std::string& key, const std::string& value) {
    if (key == "type") {
      if (!is_one_of(value, {"tsp", "atsp"})) {
        lines_.fail("the TYPE must be TSP or ATSP, not {}", excerpt(value));
      }
      declared_symmetric_ = value == "tsp";
    } else if (key == "dimension") {
      const auto count = to_whole_number(value).value_or(0);
      if (count < 1 || count > kMostCities || cities_.count != 0) {
        lines_.fail("there must be one DIMENSION, from 1 to the limit of {}, not {}", kMostCities,
                    excerpt(value));
      }
      cities_.count = static_cast<Node>(count);
    } else if (key == "edge_weight_type") {
      cities_.metric = metric_named(value);
      if (value != "explicit" && !cities_.metric) {
        lines_.fail(
            "the EDGE_WEIGHT_TYPE must be EUC_2D, CEIL_2D, MAN_2D, MAX_2D, ATT, GEO or "
            "EXPLICIT, not {}",
            excerpt(value));
      }
      weight_type_ = value;
    } else if (key == "edge_weight_format") {
      layout_ = value;
    } else if (key.ends_with("_section")) {
      read_section(key);
    } else if (looks_numeric(key)) {
      lines_.fail("expected a keyword, but found more numbers than the DIMENSION declares");
    } else if (!is_one_of(key, {"name", "comment", "node_coord_type", "display_data_type"})) {
      source_.skip_title(lines_);
    }
  }

  void read_section(const std::string& key) {
    if (cities_.count == 0) lines_.fail("the DIMENSION must come before this section");
    if (key == "edge_weight_section") return read_matrix();
    if (key != "node_coord_section" && key != "display_data_section") {
      lines_.fail("the section {} is not supported", excerpt(key));
    }
    require_memory(
        kBytesPerCity * cities_.count,
        fmt::format("{}:{}: a tour of {} cities", lines_.name(), lines_.number(), cities_.count));
    // The cities are numbered from 1, or else from 0.
    std::vector<Cities::Place> places(cities_.count + 1);
    std::vector<bool> seen(cities_.count + 1);
    for (Node listed = 0; listed < cities_.count; ++listed) {
      Lines ahead = lines_;
      if (!ahead.next_data() || !looks_numeric(ahead.words().next())) {
        source_.require_complete(listed, cities_.count, "cities");
      }
      NumberStream numbers(source_);
      const std::int64_t city = numbers.whole(0, cities_.count, "city's number");
      if (seen[city]) lines_.fail("city {} is listed twice", city);
      seen[city] = true;
      if (seen.front() && seen.back()) {
        lines_.fail("cities 0 and {0} cannot both be among {0}", cities_.count);
      }
      places[city] = {numbers.real("x coordinate"), numbers.real("y coordinate")};
      if (lines_.number() != ahead.number()) lines_.fail_at(ahead.number(), "expected 'city x y'");
      numbers.require_line_end();
    }
    places.erase(seen.front() ? places.end() - 1 : places.begin());
    if (cities_.places.empty() || key == "node_coord_section") cities_.places = std::move(places);
  }

  void read_matrix() {
    const bool full = layout_ == "full_matrix";
    const bool diagonal = full || layout_.find("_diag_") != std::string::npos;
    // By columns, one triangle of a symmetric matrix is the other by rows.
    const bool upper =
        is_one_of(layout_, {"upper_row", "upper_diag_row", "lower_col", "lower_diag_col"});
    const bool lower =
        is_one_of(layout_, {"lower_row", "lower_diag_row", "upper_col", "upper_diag_col"});
    if (!full && !upper && !lower) {
      lines_.fail("expected an EDGE_WEIGHT_FORMAT such as FULL_MATRIX or UPPER_ROW before this");
    }
    const std::size_t count = cities_.count;
    std::vector<double>& matrix = cities_.distances;
    // A false DIMENSION must allocate nothing.
    if (count * (count - 1) / 2 > lines_.rest().size()) {
      lines_.fail("the file is cut off: it is too short for the distances of {} cities", count);
    }
    require_memory(
        static_cast<double>(sizeof(double) * count * count),
        fmt::format("{}:{}: a table of {} cities", lines_.name(), lines_.number(), count));
    matrix.assign(count * count, 0);
    NumberStream numbers(source_);
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t column = upper ? row : 0; column < (lower ? row + 1 : count); ++column) {
        if (row == column && !diagonal) continue;
        const double distance = numbers.real("last of the distances");
        if (row == column) continue;
        matrix[row * count + column] = distance;
        if (!full) matrix[column * count + row] = distance;
        if (declared_symmetric_ && column < row && distance != matrix[column * count + row]) {
          lines_.fail("cities {} and {} have two different distances, which needs TYPE: ATSP",
                      column + 1, row + 1);
        }
      }
    }
    numbers.require_line_end();
  }

  Source& source_;
  Lines& lines_;
  Cities cities_;
  std::string weight_type_;
  std::string layout_;
  bool declared_symmetric_ = false;
};

}  // namespace

bool is_tsplib(Lines lines) {
  while (lines.next_data() && !looks_numeric(lines.words().next())) {
    const std::string line = lower_case(trim(lines.line()));
    const std::string_view key = trim(std::string_view(line).substr(0, line.find(':')));
    if (Words(key).next().ends_with("_section") || is_one_of(key, {"type", "edge_weight_type"}) ||
        is_one_of(Words(key).next(), {"dimension"})) {
      return true;
    }
  }
  return false;
}

Cities read_tsplib_entries(Source& source) { return TsplibReader(source).read(); }

}  // namespace pqqa::formats
