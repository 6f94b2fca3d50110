#pragma once

#include <string>
#include <string_view>

#include "pqqa/apps/cli/request.hpp"

namespace pqqa::cli {

/// Where this instance's solution goes: the --output file, or NAME.sol in the --output folder.
/// Empty without --output.
std::string solution_path(const Request& request, const Origin& origin);

/// Throws OptionError for a flag that takes a single instance. `several` says how many there are.
void require_room_for_several(const Request& request, const std::string& several);

/// Throws InputError if a file that the run would write cannot be written, or would replace an
/// input or another output. This is cheap, and a failure after a long run is not.
void check_destinations(const Request& request);

/// Whether one of the files goes to standard output, which leaves no room there for a report.
bool writes_data_to_standard_output(const Request& request);

/// Writes a file atomically, or standard output for "-". Throws OutputError.
void write_destination(const std::string& path, std::string_view contents);

}  // namespace pqqa::cli
