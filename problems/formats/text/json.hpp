#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

using Json = nlohmann::json;

/// The rest of the file. The source is left on its first line, as values remember no place.
Json parse_json(Source& source);

/// A string or a number as it is, and a list as Python writes the tuple that it came from.
std::string json_name(const Json& label, const Lines& lines);

/// Throws unless `object` has a list under this key.
const Json& json_list(const Json& object, const std::string& key, const Lines& lines);

}  // namespace pqqa::formats
