#include "pqqa/problems/formats/models/city_files.hpp"

#include <array>

#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"
#include "pqqa/problems/tours/distances.hpp"
#include "pqqa/problems/tours/place_tree.hpp"

namespace pqqa::formats {
namespace {

using Metric = Cities::Metric;

/// In the order of the enumeration.
constexpr auto kMetricNames = std::to_array<std::string_view>(
    {"euc_2d", "ceil_2d", "man_2d", "max_2d", "att", "geo", "exact", "globe"});

/// Whole coordinates are mostly those of a TSPLIB instance.
Metric guess_metric(const Cities& cities, Source& source) {
  const auto is_whole = [](const Cities::Place& place) {
    return place.x == std::floor(place.x) && place.y == std::floor(place.y);
  };
  if (!std::ranges::all_of(cities.places, is_whole)) {
    source.warn("measured straight lines without rounding; --metric picks another distance");
    return Metric::exact;
  }
  source.warn(
      "rounded the distances as TSPLIB's EUC_2D does; --metric exact leaves them as they are");
  return Metric::euc_2d;
}

/// Tours are made of steps between neighbours. Where most of those are less than 1, the rounding
/// decides more than the places do.
void warn_of_rounding(const Cities& cities, Source& source) {
  if (*cities.metric > Metric::att || cities.count < 2) return;
  const PlaceTree tree(cities);
  Node apart = 0;
  Node close = 0;
  for (Node city = 0; city < cities.count; city += 1 + cities.count / 1000) {
    const Cities::Place& neighbor = cities.places[tree.nearest(city, 1).front()];
    const double distance = measure(Metric::exact, cities.places[city], neighbor);
    apart += distance >= 1 ? 1 : 0;
    close += distance > 0 && distance < 1 ? 1 : 0;
  }
  if (close <= apart) return;
  source.warn(
      "most cities are less than 1 from the next, but TSPLIB rounds distances to whole numbers; "
      "--metric exact does not");
}

void measure_places(Cities& cities, const std::string& stated, Source& source) {
  for (const auto [x, y] : cities.places) {
    if (std::max(std::abs(x), std::abs(y)) >= 1e150) source.lines.fail("a coordinate is too large");
  }
  if (stated != "auto") cities.metric = metric_named(stated);
  if (!cities.metric) cities.metric = guess_metric(cities, source);
  if (stated == "auto") warn_of_rounding(cities, source);
  if (cities.count > kLargestPermutation) return;
  const Distances distance(cities);
  std::vector<double> table(std::int64_t{cities.count} * cities.count);
  for (Node from = 0; from < cities.count; ++from) {
    for (Node to = 0; to < from; ++to) {
      table[from * cities.count + to] = table[to * cities.count + from] = distance(from, to);
    }
  }
  cities.distances = std::move(table);
}

}  // namespace

std::optional<Metric> metric_named(std::string_view name) {
  const auto found = std::ranges::find(kMetricNames, name);
  if (found == kMetricNames.end()) return std::nullopt;
  return static_cast<Metric>(found - kMetricNames.begin());
}

}  // namespace pqqa::formats

namespace pqqa {

Loaded<Cities> read_tsplib(InputFile file, const ReadOptions& options, const std::string& metric) {
  using namespace formats;
  require_choice("metric", metric, {kMetricNames.begin(), kMetricNames.end()});
  const std::string text = plain_text(std::move(file.bytes), file.name, options);
  Source source(text, file.name, options);
  const bool tsplib = is_tsplib(source.lines);
  Cities cities = tsplib ? read_tsplib_entries(source) : read_city_table(source);
  source.edge_weights.require_unambiguous(source.lines);
  if (cities.distances.empty()) {
    if (tsplib && !cities.metric && metric == "auto") {
      source.lines.fail("the file ends without an EDGE_WEIGHT_TYPE; --metric gives one");
    }
    measure_places(cities, metric, source);
  } else if (metric != "auto") {
    throw OptionError("metric", "has no use where the file lists the distances");
  }
  return {std::move(cities), std::move(source.warnings)};
}

}  // namespace pqqa
