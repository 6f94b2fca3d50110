#pragma once

#include <optional>
#include <string_view>

#include "pqqa/problems/formats/text/source.hpp"
#include "pqqa/problems/tsp.hpp"

// Both readers leave the distances empty where the file has places.

namespace pqqa::formats {

/// By its name in lower case.
std::optional<Cities::Metric> metric_named(std::string_view name);

bool is_tsplib(Lines lines);
Cities read_tsplib_entries(Source& source);

/// A matrix of distances, or a row of coordinates per city. The metric is set only where the
/// columns' names show it.
Cities read_city_table(Source& source);

}  // namespace pqqa::formats
