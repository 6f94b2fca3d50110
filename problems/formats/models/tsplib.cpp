#include <cmath>
#include <map>

#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa::formats {
namespace {

using Metric = double (*)(const Cities::Place&, const Cities::Place&);

double nearest(double value) { return std::floor(value + 0.5); }

double straight(const Cities::Place& a, const Cities::Place& b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/// TSPLIB's own constants and truncations, on which its published lengths depend.
double geographical(const Cities::Place& a, const Cities::Place& b) {
  constexpr double kPi = 3.141592;
  constexpr double kEarthRadius = 6378.388;
  const auto radians = [](double degrees_and_minutes) {
    const double degrees = std::trunc(degrees_and_minutes);
    return kPi * (degrees + 5 * (degrees_and_minutes - degrees) / 3) / 180;
  };
  const double across = std::cos(radians(a.y) - radians(b.y));
  const double cosine = (1 + across) * std::cos(radians(a.x) - radians(b.x)) -
                        (1 - across) * std::cos(radians(a.x) + radians(b.x));
  return std::trunc(kEarthRadius * std::acos(std::clamp(cosine / 2, -1.0, 1.0)) + 1);
}

Metric metric_named(const std::string& name) {
  using Place = const Cities::Place&;
  static const std::map<std::string, Metric> kMetrics{
      {"euc_2d", [](Place a, Place b) { return nearest(straight(a, b)); }},
      {"ceil_2d", [](Place a, Place b) { return std::ceil(straight(a, b)); }},
      {"man_2d",
       [](Place a, Place b) { return nearest(std::abs(a.x - b.x) + std::abs(a.y - b.y)); }},
      {"max_2d",
       [](Place a, Place b) {
         return nearest(std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)));
       }},
      {"att",
       [](Place a, Place b) {
         return std::ceil(std::sqrt(((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) / 10));
       }},
      {"geo", geographical}};
  const auto found = kMetrics.find(name);
  return found != kMetrics.end() ? found->second : nullptr;
}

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
    source_.edge_weights.require_unambiguous(lines_);
    if (weight_type_ != "explicit") measure();
    if (cities_.distances.empty()) lines_.fail("the file ends without an EDGE_WEIGHT_SECTION");
    return std::move(cities_);
  }

 private:
  void read_entry(const std::string& key, const std::string& value) {
    if (key == "type") {
      if (value != "tsp") lines_.fail("the TYPE must be TSP, not {}", excerpt(value));
    } else if (key == "dimension") {
      const auto count = to_whole_number(value).value_or(0);
      if (count < 1 || count > kLargestPermutation || cities_.count != 0) {
        lines_.fail("there must be one DIMENSION, from 1 to the limit of {}, not {}",
                    kLargestPermutation, excerpt(value));
      }
      cities_.count = static_cast<Node>(count);
    } else if (key == "edge_weight_type") {
      if (value != "explicit" && metric_named(value) == nullptr) {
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
    std::vector<Cities::Place> places(cities_.count);
    std::vector<bool> seen(cities_.count);
    for (Node listed = 0; listed < cities_.count; ++listed) {
      Lines ahead = lines_;
      if (!ahead.next_data() || !looks_numeric(ahead.words().next())) {
        source_.require_complete(listed, cities_.count, "cities");
      }
      NumberStream numbers(source_);
      const std::int64_t city = numbers.whole(1, cities_.count, "city's number") - 1;
      if (seen[city]) lines_.fail("city {} is listed twice", city + 1);
      seen[city] = true;
      places[city] = {numbers.real("x coordinate"), numbers.real("y coordinate")};
      if (lines_.number() != ahead.number()) lines_.fail_at(ahead.number(), "expected 'city x y'");
      numbers.require_line_end();
    }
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
    matrix.assign(count * count, 0);
    NumberStream numbers(source_);
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t column = upper ? row : 0; column < (lower ? row + 1 : count); ++column) {
        if (row == column && !diagonal) continue;
        const double distance = numbers.real("last of the distances");
        if (full && column < row && distance != matrix[row * count + column]) {
          lines_.fail("cities {} and {} have two different distances", column + 1, row + 1);
        }
        if (row != column) matrix[row * count + column] = matrix[column * count + row] = distance;
      }
    }
    numbers.require_line_end();
  }

  void measure() {
    if (weight_type_.empty()) lines_.fail("the file ends without an EDGE_WEIGHT_TYPE");
    if (cities_.places.empty()) lines_.fail("the file ends without a NODE_COORD_SECTION");
    const Metric metric = metric_named(weight_type_);
    cities_.distances.clear();
    for (const Cities::Place& from : cities_.places) {
      for (const Cities::Place& to : cities_.places) {
        cities_.distances.push_back(&from == &to ? 0 : metric(from, to));
      }
    }
  }

  Source& source_;
  Lines& lines_;
  Cities cities_;
  std::string weight_type_;
  std::string layout_;
};

}  // namespace
}  // namespace pqqa::formats

namespace pqqa {

Loaded<Cities> read_tsplib(InputFile file, const ReadOptions& options) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  Cities cities = formats::TsplibReader(source).read();
  return {std::move(cities), std::move(source.warnings)};
}

}  // namespace pqqa
