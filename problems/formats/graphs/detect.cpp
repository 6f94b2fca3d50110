#include <algorithm>
#include <array>
#include <filesystem>

#include "pqqa/problems/formats/graphs/readers.hpp"

namespace pqqa::formats {
namespace {

constexpr int kMaxTitleLines = 20;

std::string_view hinted_format(std::string_view name) {
  std::filesystem::path path = lower_case(name);
  if (path.extension() == ".gz") path = path.stem();
  const std::string extension = path.extension();
  if (is_one_of(extension, {".graph", ".metis", ".chaco"})) return "metis";
  if (is_one_of(extension, {".mc", ".gset", ".rudy"})) return "gset";
  if (is_one_of(extension, {".edges", ".edgelist", ".el", ".csv", ".tsv"})) return "edgelist";
  if (is_one_of(extension, {".col", ".clq", ".mis", ".dimacs", ".gph", ".cnf"})) return "dimacs";
  if (is_one_of(extension, {".adjlist", ".multiline_adjlist"})) return "adjlist";
  if (extension == ".sif") return "sif";
  return extension == ".tgf" ? "tgf" : "";
}

/// The formats that are trees rather than lines, by how they open.
std::string_view nested_format(Lines lines) {
  constexpr std::size_t kOpeningBytes = 4096;
  const std::string opening = lower_case(lines.rest().substr(0, kOpeningBytes));
  if (!lines.next_data()) return {};
  const std::string_view line = trim(lines.line());
  if (line.starts_with('<') && opening.find("graphml") != std::string::npos) return "graphml";
  if (line.starts_with('{') && (line.size() == 1 || trim(line.substr(1)).starts_with('"'))) {
    return "json";
  }
  for (int count = 0; count < kMaxTitleLines; ++count) {
    Words words = lines.words();
    const std::string first = lower_case(words.next());
    std::string_view second = words.next();
    if (!lines.next_data() && second.empty() && first == "graph") break;
    if (second.empty()) second = lines.words().next();
    if (first.starts_with("graph[") || (first == "graph" && second.starts_with('['))) return "gml";
  }
  return {};
}

/// Several of these would pass for a list of named edges.
void refuse_foreign_format(Lines lines) {
  constexpr auto kOpenings = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"<?xml", "XML"},
       {"<gexf", "GEXF"},
       {"<!doctype", "a web page"},
       {"<html", "a web page"},
       {"[[", "JSON"},
       {"[{", "JSON"},
       {"*vertices", "Pajek"},
       {"*network", "Pajek"},
       {"name:", "TSPLIB"},
       {"name :", "TSPLIB"},
       {"version https:", "a Git LFS pointer"}});
  if (!lines.next_data()) return;
  const std::string line = lower_case(trim(lines.line()));
  std::string_view kind;
  if (line == "[") kind = "JSON";
  if (line.find("graph") < line.find('{') && line.find('{') != std::string::npos &&
      is_one_of(lines.words().next(), {"graph", "digraph", "strict"})) {
    kind = "Graphviz";
  }
  for (const auto& [opening, name] : kOpenings) {
    if (line.starts_with(opening)) kind = name;
  }
  if (kind.empty()) return;
  lines.fail(
      "this looks like {}, which is not read; save the graph as an edge list, or pass "
      "--format if it is one",
      kind);
}

std::string_view format_of_problem(std::string_view kind) {
  if (is_one_of(kind, {"cnf"})) return "cnf";
  return is_one_of(kind, {"td", "tw", "ds", "vc", "cep", "tww"}) ? "pace" : "dimacs";
}

/// The format that a banner or a "p" line announces, if any.
std::string_view announced_format(Lines lines) {
  for (int titles = 0; titles < kMaxTitleLines && lines.next();) {
    if (lines.blank()) continue;
    Words words(lines.comment_text());
    const std::string_view first = words.next();
    const Words rest = words;
    const std::string_view second = words.next();
    if (lines.comment()) {
      if (is_one_of(first, {"matrixmarket"})) return "mtx";
      if (is_one_of(first, {"nodes:"}) && is_one_of(Words(words).next(), {"edges:"}))
        return "edgelist";
      if (is_one_of(first, {"sym", "asym", "bip"}) && words.next().empty()) return "konect";
    } else if (is_one_of(first, {"p"})) {
      if (to_counts(words).size() >= 2 || is_one_of(second, {"edge", "edges", "col", "cnf"})) {
        return format_of_problem(second);
      }
    } else if (is_one_of(first, {"e"}) && to_counts(rest).size() >= 2 && titles == 0) {
      return "dimacs";  // Its "p" line is missing, which the reader reports.
    } else if (!is_one_of(first, {"c"})) {
      if (to_integer(first)) break;
      ++titles;
    }
  }
  return {};
}

bool only_dimacs_comments(Lines lines) {
  while (lines.next_data()) {
    if (!is_one_of(lines.words().next(), {"c"})) return false;
  }
  return true;
}

/// The outline of the rows below a line that may be a header.
struct Shape {
  Shape(Lines lines, double nodes, double edges) {
    constexpr double kRowsToJudge = 1000;
    for (int width = 0; rows <= std::max(nodes, edges) + kRowsToJudge && lines.next_data();) {
      // Past the rows that METIS could have, only their number matters; the reader checks the rest.
      if (rows <= nodes + kRowsToJudge) {
        Words line = lines.words();
        for (width = 0; !line.next().empty();) ++width;
      }
      ++rows;
      words += width;
      if (width == 2) ++pairs;
      if (width == 3) ++triples;
    }
  }

  double rows = 0;
  double words = 0;
  double pairs = 0;
  double triples = 0;
};

bool ids_within(Lines lines, double nodes) {
  while (lines.next_data()) {
    Words words = lines.words();
    for (int end = 0; end < 2; ++end) {
      const auto id = to_integer(words.next());
      if (!id || *id < 0 || static_cast<double>(*id) > nodes) return false;
    }
  }
  return true;
}

/// METIS lists each edge from both ends, which no other format does by chance.
bool reads_as_metis(Source trial) {
  try {
    read_metis(trial);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool has_metis_words(const std::vector<double>& header, const Shape& shape) {
  const double code = header.size() > 2 ? header[2] : 0;
  if (header.size() > 4 || code > 111) return false;
  const int digits = static_cast<int>(code);
  const double weights = header.size() > 3 ? std::max(header[3], 1.0) : 1;
  const int sizes = digits / 100;
  const int weighted_nodes = digits / 10 % 10;
  const int weighted_edges = digits % 10;
  return weighted_nodes <= 1 && weighted_edges <= 1 && shape.rows <= header[0] &&
         shape.words ==
             header[0] * (sizes + weighted_nodes * weights) + 2 * header[1] * (1 + weighted_edges);
}

/// Every line is a pair, so the first is either "nodes edges" or an edge like the rest.
std::string_view format_of_pairs(const Lines& first, double nodes, double edges, double rows,
                                 Source& source) {
  const bool plausible = edges <= nodes * (nodes - 1) / 2;
  if (!plausible || (edges < rows && edges <= nodes)) return "edgelist";
  if (!ids_within(first, nodes)) {
    if (edges == rows) {
      source.warn("read line {} as an edge, as later ids are too large for it to be 'nodes edges'",
                  first.number());
    }
    return "edgelist";
  }
  if (edges == rows) {
    source.warn("read line {} as 'nodes edges'; --format edgelist reads it as an edge",
                first.number());
    return "gset";
  }
  if (edges >= nodes || rows == 0) {
    first.fail(
        "if this is 'nodes edges', the file {}: it has {} of {} edges; if it is an edge, "
        "pass --format edgelist",
        rows < edges ? "is cut off" : "is too long", rows, edges);
  }
  source.warn("read line {} as an edge; if it is 'nodes edges', the file is cut off",
              first.number());
  return "edgelist";
}

/// Gset, METIS and plain edge lists are all bare numbers, told apart by what adds up.
std::string_view format_of_numbers(Source& source, std::string_view hint) {
  Lines first = source.lines;
  int titles = 0;
  while (first.next_data() && titles < kMaxTitleLines && !looks_numeric(first.words().next())) {
    ++titles;
  }
  const std::vector<double> header = to_counts(first.words());
  if (header.size() < 2 || header.size() > 4) return "edgelist";
  const double nodes = header[0];
  const double edges = header[1];
  if (nodes == 0 && edges > 0) return "edgelist";
  const Shape shape(first, nodes, edges);
  const bool all_pairs = header.size() == 2 && shape.pairs == shape.rows;
  const bool uniform = all_pairs || (header.size() == 3 && shape.triples == shape.rows);
  if (uniform && (hint == "edgelist" || (titles > 0 && hint.empty() && shape.rows > 0))) {
    if (all_pairs && edges == shape.rows && ids_within(first, nodes)) {
      source.warn("read line {} as an edge; --format gset reads it as 'nodes edges'",
                  first.number());
    }
    return "edgelist";
  }
  if (all_pairs && shape.rows == 0 && edges == 0 && hint != "metis") return "gset";
  if (has_metis_words(header, shape)) {
    const bool may_be_edges = shape.rows > 0 && (uniform || shape.triples == shape.rows);
    if (!may_be_edges || reads_as_metis(source)) return "metis";
  }
  if (header.size() == 3 && nodes == edges && header[2] == shape.rows && shape.rows > 0) {
    return "mtx";
  }
  if (hint == "gset" && header.size() == 2) return hint;
  const bool weighted_edges = header.size() == 2 && shape.triples > 0 &&
                              shape.triples >= std::min(shape.rows - 1, 0.9 * shape.rows);
  if (weighted_edges && shape.triples == edges) return "gset";
  if (hint == "edgelist" || (hint == "metis" && shape.rows <= nodes)) return hint;
  if (weighted_edges && (shape.rows != nodes || shape.rows == edges)) return "gset";
  if (all_pairs) return format_of_pairs(first, nodes, edges, shape.rows, source);
  const auto width = static_cast<double>(header.size());
  const bool ragged = shape.words != width * shape.rows || (!uniform && width < 4);
  const bool one_odd_row =
      shape.rows > 4 && (width == 2 ? shape.pairs : shape.triples) + 1 == shape.rows;
  return ragged && !one_odd_row && shape.rows <= nodes ? "metis" : "edgelist";
}

}  // namespace

std::string_view detect_format(Source& source) {
  if (const std::string_view format = nested_format(source.lines); !format.empty()) return format;
  if (const std::string_view format = announced_format(source.lines); !format.empty())
    return format;
  const std::string_view hint = hinted_format(source.lines.name());
  if (is_one_of(hint, {"adjlist", "sif", "tgf"})) return hint;
  const ReadOptions& options = source.options;
  if (options.source_column != "auto" || options.target_column != "auto") return "edgelist";
  const bool of_table =
      options.header != "auto" || options.delimiter != "auto" || options.weight_column != "auto";
  if (!of_table) refuse_foreign_format(source.lines);
  if (hint == "dimacs" && only_dimacs_comments(source.lines)) return hint;
  if (is_tgf(source)) return "tgf";
  // Whatever else its rows resemble, a file whose every edge is listed from both ends is METIS.
  Source trial = source;
  const bool is_matrix = !to_integer(options.weight_column) && is_adjacency_matrix(trial);
  if ((is_matrix || is_adjacency_list(trial)) && !reads_as_metis(source)) {
    source.warnings = std::move(trial.warnings);
    return is_matrix ? "matrix" : "adjlist";
  }
  const std::string_view format =
      of_table ? "edgelist" : format_of_numbers(source, hint == "dimacs" ? "" : hint);
  if (format == "edgelist") std::ranges::move(trial.warnings, std::back_inserter(source.warnings));
  return format;
}

}  // namespace pqqa::formats
