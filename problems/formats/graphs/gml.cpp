// GML is a tree of "key value" pairs, where a value is a number, a string or a list in brackets.

#include <boost/spirit/home/x3/char.hpp>
#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive/raw.hpp>
#include <boost/spirit/home/x3/operator.hpp>
#include <pugixml.hpp>

#include "pqqa/problems/formats/graphs/declared_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

/// A string without its quotes. GML escapes characters as XML does.
std::string gml_text(std::string_view value) {
  if (!value.starts_with('"')) return std::string(value);
  value = value.substr(1, value.size() - 2);
  if (value.find('&') == std::string_view::npos) return std::string(value);
  pugi::xml_document document;
  document.load_string(fmt::format("<a b=\"{}\"/>", value).c_str());
  return document.first_child().first_attribute().value();
}

/// Calls visit(key, value) for each pair, where the value of a list is "[", and visit("]", "") at
/// a list's end. Returns where the grammar stops.
template <typename Visit>
const char* parse_gml(std::string_view text, Visit visit) {
  namespace x3 = boost::spirit::x3;
  std::string_view key;
  const auto matched = [](auto& context) {
    return std::string_view(x3::_attr(context).begin(), x3::_attr(context).end());
  };
  const auto on_key = [&](auto& context) { key = matched(context); };
  const auto on_value = [&](auto& context) { visit(key, matched(context)); };
  const auto on_end = [&](auto& context) { visit(matched(context), ""); };
  const auto blank = x3::lit(' ') | '\t' | '\n' | '\f';
  const auto gap = *(blank | ('#' >> *~x3::lit('\n')));
  const auto word = +(x3::char_ - (blank | '[' | ']' | '"'));
  const auto string = '"' >> *~x3::lit('"') >> '"';
  const auto pair = x3::raw[word][on_key] >> gap >> x3::raw[x3::lit('[') | string | word][on_value];
  const char* next = text.data();
  x3::parse(next, text.data() + text.size(),
            gap >> *((x3::raw[x3::lit(']')][on_end] | pair) >> gap));
  return next;
}

class GmlReader {
 public:
  explicit GmlReader(Source& source) : source_(source), start_(source.lines), graph_(source) {}

  /// An edge may come before its nodes, so each kind takes a pass.
  Listing read() {
    const std::string_view text = start_.rest();
    for (const std::string_view kind : {"node", "edge"}) {
      source_.lines = start_;
      kind_ = kind;
      graphs_ = 0;
      const char* stop = parse_gml(text, [&](auto key, auto value) { take(key, value); });
      source_.lines.move_to(stop);
      if (stop != text.data() + text.size()) {
        source_.lines.fail("expected a key and its value, but found {}",
                           excerpt(text.substr(stop - text.data())));
      }
      if (!path_.empty()) source_.lines.fail("the file is cut off: a '[' is never closed");
    }
    return graph_.finish();
  }

 private:
  [[nodiscard]] bool is_in_item() const {
    return path_.size() == 2 && is_one_of(path_[0], {"graph"}) && is_one_of(path_[1], {kind_});
  }

  void take(std::string_view key, std::string_view value) {
    Lines& lines = source_.lines;
    if (key == "]") {
      if (is_in_item()) kind_ == "node" ? add_node() : add_edge();
      lines.move_to(key.data());
      if (path_.empty()) lines.fail("this ']' closes nothing");
      path_.pop_back();
    } else if (value == "[") {
      if (path_.size() < 2) {
        lines.move_to(key.data());
        pairs_.clear();
      }
      if (path_.empty() && is_one_of(key, {"graph"}) && ++graphs_ > 1) {
        lines.fail("a second graph: a file holds one");
      }
      path_.push_back(key);
    } else if (is_in_item()) {
      pairs_.emplace_back(key, gml_text(value));
    }
  }

  /// Takes a key out of the item. Empty if it has none.
  std::string extract(std::string_view key) {
    const auto found = std::ranges::find_if(
        pairs_, [&](const auto& pair) { return is_one_of(pair.first, {key}); });
    if (found == pairs_.end()) return "";
    std::string value = std::move(found->second);
    pairs_.erase(found);
    return value;
  }

  void add_node() {
    graph_.add_node(extract("id"));
    const std::string label = extract("label");
    graph_.label_node(label.empty() ? extract("name") : label);
    for (const auto& [key, value] : pairs_) graph_.describe_node(key, value);
  }

  void add_edge() {
    const std::string from = extract("source");
    graph_.add_edge(from, extract("target"));
    for (const auto& [key, value] : pairs_) {
      if (!is_one_of(key, {"id", "key"})) graph_.describe_edge(key, value);
    }
  }

  Source& source_;
  Lines start_;
  DeclaredGraph graph_;
  std::string_view kind_;
  int graphs_ = 0;
  std::vector<std::string_view> path_;                           // the keys of the open lists
  std::vector<std::pair<std::string_view, std::string>> pairs_;  // of the open node or edge
};

}  // namespace

Listing read_gml(Source& source) { return GmlReader(source).read(); }

}  // namespace pqqa::formats
