#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "pqqa/optim/adjacency.hpp"

namespace pqqa {

/// One value per line in node order, or "name<TAB>value" lines when `names` is not empty.
std::string format_solution(const Labels& labels, const std::vector<std::string>& names = {});

/// Reads either form of format_solution from a file, or standard input for "-". `names` is
/// Instance::names. Values lie in [0, categories). Throws InputError reading "file:line: cause".
Labels read_solution(const std::string& path, Node nodes, const std::vector<std::string>& names,
                     std::int32_t categories, const std::string& encoding = "auto");

/// As read_solution, from a file's bytes. `name` appears in messages.
Labels parse_solution(std::string bytes, std::string_view name, Node nodes,
                      const std::vector<std::string>& names, std::int32_t categories,
                      const std::string& encoding = "auto");

}  // namespace pqqa
