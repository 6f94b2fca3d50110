#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "pqqa/optim/error.hpp"
#include "pqqa/problems/formats/read_graph.hpp"

namespace pqqa::testing {

/// "nodes: from-to[=weight] ... [| node weights]", in the file's own names.
inline std::string describe(const Instance& instance) {
  const auto name = [&](Node node) {
    return instance.names.empty() ? std::to_string(node + 1) : instance.names[node];
  };
  std::string text = fmt::format("{}:", instance.graph.nodes());
  instance.graph.for_each_edge([&](Node from, Node to, double weight) {
    text += fmt::format(" {}-{}", name(from), name(to));
    if (weight != 1) text += fmt::format("={}", weight);
  });
  if (!instance.graph.node_weights().empty()) text += " |";
  for (const double weight : instance.graph.node_weights()) text += fmt::format(" {}", weight);
  return text;
}

/// ReadOptions with one text field set.
inline ReadOptions with(std::string ReadOptions::*field, const std::string& value) {
  ReadOptions options;
  options.*field = value;
  return options;
}

inline void check_contains(const std::string& text, std::string_view part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, fmt::format("'{}' lacks '{}'", text, part));
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

/// An empty `warning` asks for none at all.
inline void reads(const std::string& bytes, const std::string& graph,
                  const std::string& warning = "", const ReadOptions& options = {}) {
  INFO(bytes);
  Instance instance;
  CHECK(refusal([&] { instance = parse_graph(bytes, "g", options); }) == "(accepted)");
  CHECK(describe(instance) == graph);
  std::string warnings;
  for (const std::string& line : instance.warnings) warnings += line + '\n';
  if (warning.empty()) CHECK(warnings == "");
  check_contains(warnings, warning);
}

inline void refuses(const std::string& bytes, const std::string& message,
                    const ReadOptions& options = {}) {
  INFO(bytes);
  check_contains(refusal([&] { parse_graph(bytes, "g", options); }), message);
}

inline ReadOptions unweighted() {
  ReadOptions options;
  options.uses_edge_weights = options.uses_node_weights = false;
  return options;
}

/// A file as numpy.save writes it, given the header's three values.
template <typename Value>
std::string npy_file(const std::string& type, const std::string& shape,
                     const std::vector<Value>& values, bool by_columns = false) {
  const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }}\n",
                                         type, by_columns ? "True" : "False", shape);
  std::string bytes =
      fmt::format("\x93NUMPY\x01{0}{1}{0}{2}", '\0', static_cast<char>(header.size()), header);
  for (const Value& value : values) {
    std::string item(reinterpret_cast<const char*>(&value), sizeof value);
    if (type[0] == '>') std::ranges::reverse(item);
    bytes += item;
  }
  return bytes;
}

}  // namespace pqqa::testing
