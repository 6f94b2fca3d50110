#include "pqqa/problems/formats/text/json.hpp"

#include "pqqa/optim/support/memory.hpp"

namespace pqqa::formats {
namespace {

std::string python_spelling(const Json& label, int depth, const Lines& lines) {
  constexpr int kDeepestTuple = 16;
  if (label.is_object() || depth > kDeepestTuple) {
    lines.fail("a label must be a string, a number or a list of them");
  }
  if (label.is_string())
    return fmt::format("{0}{1}{0}", depth > 0 ? "'" : "", label.get<std::string>());
  if (!label.is_array()) return label.dump();
  std::string tuple = "(";
  for (const Json& part : label) {
    if (tuple.size() > 1) tuple += ", ";
    tuple += python_spelling(part, depth + 1, lines);
  }
  return tuple + (label.size() == 1 ? ",)" : ")");
}

/// The library's message without its code and place, or the text that it quotes.
std::string_view json_cause(std::string_view message) {
  for (const std::string_view lead : {"] ", " - "}) {
    const std::size_t at = message.find(lead);
    if (at != std::string_view::npos) message.remove_prefix(at + lead.size());
  }
  return message.substr(0, std::min(message.find("; last read"), message.find(" parsing '")));
}

}  // namespace

Json parse_json(Source& source) {
  constexpr double kBytesPerByte = 16;
  Lines& lines = source.lines;
  const std::string_view text = lines.rest();
  require_memory(kBytesPerByte * static_cast<double>(text.size()),
                 fmt::format("{}: parsing the JSON", lines.name()));
  try {
    return Json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    lines.move_to(text.data() + std::min(error.byte, text.size()) - 1);
    lines.fail("the JSON is damaged: {}", json_cause(error.what()));
  } catch (const Json::exception& error) {
    lines.fail("the JSON is damaged: {}", json_cause(error.what()));
  }
}

std::string json_name(const Json& label, const Lines& lines) {
  return python_spelling(label, 0, lines);
}

const Json& json_list(const Json& object, const std::string& key, const Lines& lines) {
  const auto found = object.find(key);
  if (found == object.end() || !found->is_array()) lines.fail("the JSON has no list \"{}\"", key);
  return *found;
}

}  // namespace pqqa::formats
