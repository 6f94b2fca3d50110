#include "pqqa/problems/formats/solutions/solution_file.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <unordered_map>
#include <utility>

#include "pqqa/problems/formats/tables/table.hpp"
#include "pqqa/problems/formats/text/decode_text.hpp"
#include "pqqa/problems/formats/text/input_bytes.hpp"

namespace pqqa {
namespace {

using namespace formats;

/// Quotes a name that would otherwise be split, or be taken for a comment or a file's signature.
std::string cell_for(const std::string& name) {
  const auto opens = [&](const char* mark) { return name.starts_with(mark); };
  if (!name.empty() && std::ranges::none_of(std::array{"#", "%", "\"", "sep=", "BZh"}, opens) &&
      std::ranges::none_of(name, [](unsigned char byte) { return byte < ' '; })) {
    return name;
  }
  std::string cell = "\"";
  for (const char byte : name) cell.append(byte == '"' ? 2 : 1, byte);
  return cell + '"';
}

/// Collects the values, by position or by name.
class Assignment {
 public:
  Assignment(const Lines& lines, Node nodes, const std::vector<std::string>& names,
             std::int32_t categories)
      : lines_(lines), names_(names), categories_(categories), labels_(nodes, kUnset) {}

  void append(std::string_view value) {
    if (appended_ < nodes()) labels_[appended_] = parse_value(value);
    ++appended_;
  }

  void assign(std::string_view name, std::string_view value) {
    // A data frame numbers its rows from 0, so the file must start there.
    if (std::exchange(is_first_pair_, false) && name == "0") first_number_ = 0;
    const Node node = find(name);
    if (labels_[node] != kUnset) lines_.fail("node {} is listed twice", excerpt(name));
    labels_[node] = parse_value(value);
  }

  Labels finish(bool by_name) {
    if (!by_name && appended_ != nodes()) {
      lines_.fail("the file has {} values, but the graph has {} nodes", appended_, nodes());
    }
    if (const auto unset = std::ranges::find(labels_, kUnset); unset != labels_.end()) {
      const auto node = unset - labels_.begin();
      lines_.fail("node {} has no value; {} of the {} nodes have none",
                  names_.empty() ? std::to_string(node + first_number_) : excerpt(names_[node]),
                  std::ranges::count(labels_, kUnset), nodes());
    }
    return std::move(labels_);
  }

 private:
  static constexpr std::int32_t kUnset = -1;

  [[nodiscard]] Node nodes() const { return static_cast<Node>(labels_.size()); }

  Node find(std::string_view name) {
    const auto id = to_whole_number(name);
    if (names_.empty()) {
      if (id >= first_number_ && id < first_number_ + nodes()) {
        return static_cast<Node>(*id - first_number_);
      }
      lines_.fail("{} is not a node: the graph numbers them 1 to {}", excerpt(name), nodes());
    }
    if (node_of_.empty()) {
      for (Node node = 0; node < nodes(); ++node) node_of_.emplace(names_[node], node);
    }
    auto found = node_of_.find(name);
    if (found == node_of_.end() && id) found = node_of_.find(std::to_string(*id));
    if (found != node_of_.end()) return found->second;
    const bool ascii = std::ranges::none_of(name, [](char byte) { return (byte & 0x80) != 0; });
    lines_.fail("{} is not a node of the graph{}", excerpt(name),
                ascii ? "" : "; its encoding or the composition of its accents may differ");
  }

  std::int32_t parse_value(std::string_view word) {
    const std::optional<bool> truth = to_truth(word);
    const auto value = truth ? std::optional<std::int64_t>(*truth) : to_whole_number(word);
    if (!value) lines_.fail("the value {} is not a whole number", excerpt(word));
    // Ising solvers write the two sides as -1 and 1.
    const bool spin = categories_ == 2 && *value == -1;
    if (!spin && (*value < 0 || *value >= categories_)) {
      lines_.fail("the value {} is out of range: values run from 0 to {}", *value, categories_ - 1);
    }
    has_spin_ = has_spin_ || spin;
    has_zero_ = has_zero_ || *value == 0;
    if (has_spin_ && has_zero_) lines_.fail("the values mix -1 with 0; use 0 and 1, or -1 and 1");
    return spin ? 0 : static_cast<std::int32_t>(*value);
  }

  const Lines& lines_;
  const std::vector<std::string>& names_;
  std::int32_t categories_;
  Labels labels_;
  std::unordered_map<std::string_view, Node> node_of_;
  std::int64_t appended_ = 0;
  Node first_number_ = 1;
  bool is_first_pair_ = true;
  bool has_spin_ = false;
  bool has_zero_ = false;
};

/// A value ends every row, so the separator is what comes before the last row's value.
char delimiter_of(Lines& lines) {
  if (lines.rest().starts_with("sep=")) return choose_delimiter(lines, "auto");
  char delimiter = ' ';
  for (Lines ahead = lines; ahead.next_data();) {
    const std::string_view line = ahead.line();
    const std::size_t last = line.find_last_of("0123456789eE");
    if (last == std::string_view::npos) continue;
    const std::size_t before = line.find_last_not_of("0123456789+-.\" TtRrUuEeFfAaLlSs", last);
    const char found = before == std::string_view::npos ? ' ' : line[before];
    delimiter = std::string_view("\t,;|").find(found) == std::string_view::npos ? ' ' : found;
  }
  return delimiter;
}

/// Reads a whole solution that is written on one line, with or without brackets.
bool append_single_line(Lines& lines, Node nodes, Assignment& assignment) {
  Lines only = lines;
  if (!only.next_data() || Lines(only).next_data()) return false;
  if (nodes == 1 && only.line().find('\t') != std::string_view::npos) return false;
  std::string line(only.line());
  for (const char punctuation : {',', ';', '[', ']'}) std::ranges::replace(line, punctuation, ' ');
  Words start(line);
  if (!to_whole_number(start.next()) || (nodes == 1 && !start.next().empty())) return false;
  lines = only;
  Words words(line);
  for (auto word = words.next(); !word.empty(); word = words.next()) assignment.append(word);
  return true;
}

}  // namespace

std::string format_solution(const Labels& labels, const std::vector<std::string>& names) {
  if (!names.empty() && names.size() != labels.size()) {
    throw InputError(fmt::format("{} names for {} values", names.size(), labels.size()));
  }
  std::string text;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (!names.empty()) text.append(cell_for(names[node])) += '\t';
    text.append(std::to_string(labels[node])) += '\n';
  }
  return text;
}

Labels read_solution(const std::string& path, Node nodes, const std::vector<std::string>& names,
                     std::int32_t categories, const std::string& encoding) {
  return parse_solution(read_bytes(path), display_name(path), nodes, names, categories, encoding);
}

Labels parse_solution(std::string bytes, std::string_view name, Node nodes,
                      const std::vector<std::string>& names, std::int32_t categories,
                      const std::string& encoding) {
  if (nodes < 0 || (!names.empty() && std::ssize(names) != nodes)) {
    throw InputError(fmt::format("{} names for {} nodes", names.size(), nodes));
  }
  const Text text = decode_text(decompress(std::move(bytes), name), name, encoding);
  Lines lines(text.contents, name);
  Assignment assignment(lines, nodes, names, categories);
  if (append_single_line(lines, nodes, assignment)) return assignment.finish(false);

  std::size_t width = 0;
  bool has_rows = false;
  bool has_index = false;  // a data frame's, before the nodes
  for (Table table(lines, delimiter_of(lines)); table.next();) {
    std::span cells(table.cells());
    if (width == 0 && cells.size() == 3 && cells[0].empty()) {
      has_index = true;
      continue;
    }
    if (has_index && cells.size() == 3) cells = cells.subspan(1);
    if (width == 0) {
      has_rows = true;
      // Whatever precedes the first value is a title or a header. A row lost so is missed later.
      const std::string_view value = cells.size() > 2 ? cells[0] : cells.back();
      if (cells[0].empty() || !(looks_numeric(value) || to_truth(value))) continue;
      width = cells.size();
    }
    if (cells.size() != width || width > 2) {
      lines.fail("expected {}, but found {}", width == 1 ? "one value" : "a node and its value",
                 excerpt(lines.line()));
    }
    width == 1 ? assignment.append(cells[0]) : assignment.assign(cells[0], cells[1]);
  }
  if (width == 0 && has_rows && nodes > 0) {
    lines.fail("no row is a value, or a node and then its value, with nothing after it");
  }
  return assignment.finish(width == 2);
}

}  // namespace pqqa
