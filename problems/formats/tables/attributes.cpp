#include "pqqa/problems/formats/tables/attributes.hpp"

#include <cmath>

namespace pqqa::formats {
namespace {

/// Takes the text before the first `mark` that is outside quotes and brackets, and drops the mark.
std::string_view take_until(std::string_view& text, char mark) {
  int depth = 0;
  char quote = '\0';
  std::size_t at = 0;
  for (; at < text.size() && (quote != '\0' || depth > 0 || text[at] != mark); ++at) {
    const char byte = text[at];
    if (quote != '\0') {
      if (byte == '\\') ++at;
      if (byte == quote) quote = '\0';
    } else if (byte == '\'' || byte == '"') {
      quote = byte;
    } else {
      depth += int{byte == '(' || byte == '[' || byte == '{'};
      depth -= int{byte == ')' || byte == ']' || byte == '}'};
    }
  }
  const std::string_view taken = text.substr(0, at);
  text.remove_prefix(std::min(at + 1, text.size()));
  return trim(taken);
}

/// A Python value without its quotes, or its type as in np.float64(2.0) and Decimal('2').
std::string_view unwrapped(std::string_view value) {
  const std::size_t open = value.find('(');
  if (value.ends_with(')') && open > 0 && open != std::string_view::npos) {
    value = value.substr(open + 1, value.size() - open - 2);
  }
  const bool quoted = value.size() > 1 && (value[0] == '\'' || value[0] == '"');
  return quoted && value.back() == value[0] ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

std::string quoted_list(const std::vector<std::string>& names) {
  constexpr std::size_t kMostShown = 5;
  std::string list;
  for (std::size_t at = 0; at < names.size(); ++at) {
    if (at == kMostShown) return fmt::format("{} and {} more", list, names.size() - at);
    list += (at == 0 ? "" : at + 1 == names.size() ? " and " : ", ") + excerpt(names[at]);
  }
  return list;
}

void Attributes::add(std::int64_t owner, std::string_view key, std::string_view value,
                     const Lines& lines) {
  auto found = keys_.find(key);
  if (found == keys_.end()) found = keys_.emplace(key, Values()).first;
  Values& values = found->second;
  if (const auto number = to_real(trim(value)); number && std::isfinite(*number)) {
    values.numbers.emplace_back(owner, *number);
  } else if (values.other_line == 0) {
    values.other = value;
    values.other_line = std::max<std::int64_t>(lines.number(), 1);
  }
}

void Attributes::add_dictionary(std::int64_t owner, std::string_view dictionary,
                                const Lines& lines) {
  if (!dictionary.starts_with('{') || !dictionary.ends_with('}')) {
    lines.fail("expected attributes in braces, but found {}", excerpt(dictionary));
  }
  for (std::string_view rest = trim(dictionary.substr(1, dictionary.size() - 2)); !rest.empty();) {
    const std::string_view key = unwrapped(take_until(rest, ':'));
    add(owner, key, unwrapped(take_until(rest, ',')), lines);
  }
}

Attributes::Keys::const_iterator Attributes::find(std::string_view key) const {
  if (const auto exact = keys_.find(key); exact != keys_.end()) return exact;
  return std::ranges::find(keys_, lower_case(key),
                           [](const auto& entry) { return lower_case(entry.first); });
}

Attributes::Keys::const_iterator Attributes::choose_edge_key(Source& source) const {
  const std::string& stated = source.options.weight_column;
  if (stated == "none") return keys_.end();
  // A position can only have been that of the attributes as a whole.
  if (stated != "auto" && !to_integer(stated)) {
    if (find(stated) != keys_.end()) return find(stated);
    source.lines.fail("--weight-column {} is no attribute of any edge", excerpt(stated));
  }
  if (find("weight") != keys_.end() || !source.options.uses_edge_weights) return find("weight");
  std::vector<std::string> numeric;
  for (const auto& [key, values] : keys_) {
    if (!values.numbers.empty()) numeric.push_back(key);
  }
  if (numeric.empty()) return keys_.end();
  if (numeric.size() > 1) {
    source.lines.fail("{} could each hold the weights; pass --weight-column with a name or none",
                      quoted_list(numeric));
  }
  source.warn("took the attribute {} for the weights; --weight-column none ignores it",
              excerpt(numeric[0]));
  return find(numeric[0]);
}

std::vector<double> Attributes::weights(Keys::const_iterator key, std::size_t owners, bool used,
                                        const Lines& lines) const {
  if (key == keys_.end()) return {};
  const Values& values = key->second;
  if (values.other_line != 0 && used) {
    lines.fail_at(values.other_line, "the weight {}, under the key {}, is not a finite number",
                  excerpt(values.other), excerpt(key->first));
  }
  const auto usual =
      std::ranges::find(values.numbers, kEveryOwner, &std::pair<std::int64_t, double>::first);
  std::vector<double> weights(owners, usual != values.numbers.end() ? usual->second : 1);
  for (const auto& [owner, number] : values.numbers) {
    if (owner != kEveryOwner) weights[owner] = number;
  }
  return weights;
}

void Attributes::warn_of_others(Keys::const_iterator taken, std::string_view owner,
                                Source& source) const {
  std::vector<std::string> others;
  for (auto key = keys_.begin(); key != keys_.end(); ++key) {
    if (key != taken) others.push_back(key->first);
  }
  if (!others.empty()) source.warn("ignored the {}' {}", owner, quoted_list(others));
}

void Attributes::weigh_edges(std::vector<Edge>& edges, Source& source) const {
  const auto key = choose_edge_key(source);
  const std::vector<double> found =
      weights(key, edges.size(), source.options.uses_edge_weights, source.lines);
  for (std::size_t edge = 0; edge < found.size(); ++edge) edges[edge].weight = found[edge];
  if (source.options.weight_column == "auto") warn_of_others(key, "edges", source);
}

std::vector<double> Attributes::node_weights(Node nodes, Source& source) const {
  const auto key = find("weight");
  warn_of_others(key, "nodes", source);
  return weights(key, nodes, source.options.uses_node_weights, source.lines);
}

}  // namespace pqqa::formats
