#include "pqqa/problems/formats/read_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/tables/table.hpp"
#include "pqqa/problems/formats/text/decode_text.hpp"
#include "pqqa/problems/formats/text/input_bytes.hpp"

namespace pqqa {
namespace {

using namespace formats;

struct Format {
  std::string_view name;
  Listing (*read)(Source&);
};

constexpr auto kFormats = std::to_array<Format>({{"dimacs", read_dimacs},
                                                 {"dimacs-binary", read_dimacs_binary},
                                                 {"gset", read_gset},
                                                 {"biqmac", read_gset},
                                                 {"metis", read_metis},
                                                 {"mtx", read_matrix_market},
                                                 {"pace", read_dimacs},
                                                 {"edgelist", read_edge_list},
                                                 {"snap", read_edge_list},
                                                 {"konect", read_konect},
                                                 {"csv", read_edge_list},
                                                 {"tsv", read_edge_list},
                                                 {"cnf", read_cnf},
                                                 {"matrix", read_adjacency_matrix},
                                                 {"adjlist", read_adjacency_list},
                                                 {"sif", read_sif},
                                                 {"tgf", read_tgf},
                                                 {"graphml", read_graphml},
                                                 {"gml", read_gml},
                                                 {"json", read_node_link}});

void warn_of_guessed_names(const std::vector<std::string>& names, Source& source) {
  const auto accented = std::ranges::find_if(names, [](const std::string& name) {
    return std::ranges::any_of(name, [](char byte) { return (byte & 0x80) != 0; });
  });
  if (accented == names.end()) return;
  source.warn(
      "the file is not UTF-8, so names such as {} were read as Windows-1252; --encoding "
      "picks another code page",
      excerpt(*accented));
}

/// A file that no mark identifies may have been taken for the wrong format, so errors say which.
Listing read_as(std::string_view format, Source& source) {
  try {
    return std::ranges::find(kFormats, format, &Format::name)->read(source);
  } catch (const InputError& error) {
    if (source.options.format != "auto" || !is_one_of(format, {"gset", "metis"})) throw;
    throw InputError(
        fmt::format("{} (read as {}; --format overrides{})", error.what(), format,
                    format == "metis" ? ", such as adjlist if each row starts with its node" : ""));
  }
}

}  // namespace

void formats::require_choice(const std::string& option, const std::string& value,
                             const std::vector<std::string_view>& choices) {
  if (value == "auto" || std::ranges::find(choices, value) != choices.end()) return;
  throw OptionError(option, fmt::format("must be auto or one of {}, not {}",
                                        fmt::join(choices, ", "), excerpt(value)));
}

void validate(const ReadOptions& options) {
  std::vector<std::string_view> names(kFormats.size());
  std::ranges::transform(kFormats, names.begin(), &Format::name);
  require_choice("format", options.format, names);
  require_choice("header", options.header, {"yes", "no"});
  require_choice("delimiter", options.delimiter, {"comma", "semicolon", "tab", "pipe", "space"});
  require_choice("decimal", options.decimal, {"point", "comma"});
  require_choice("repeated_edges", options.repeated_edges, {"sum", "min", "max", "first", "last"});
  if (options.threads < 1)
    throw OptionError("threads", fmt::format("must be 1 or more, not {}", options.threads));
  if (!is_known_encoding(options.encoding)) {
    throw OptionError("encoding", fmt::format("must be auto or a name that iconv knows, not {}",
                                              excerpt(options.encoding)));
  }
}

InputFile open_input(const std::string& path) { return {read_bytes(path), display_name(path)}; }

Instance read_graph(const std::string& path, const ReadOptions& options) {
  validate(options);
  return parse_graph(read_bytes(path), display_name(path), options);
}

Instance parse_graph(std::string bytes, std::string_view name, const ReadOptions& options) {
  validate(options);
  Text text{decompress(std::move(bytes), name)};
  std::string format = options.format;
  if (is_one_of(format, {"auto", "dimacs"}) && is_dimacs_binary(text.contents)) {
    format = "dimacs-binary";
  }
  if (format != "dimacs-binary")
    text = decode_text(std::move(text.contents), name, options.encoding);

  Source source(text.contents, name, options);
  if (text.contents.find_first_not_of(" \t\n") == std::string::npos) {
    source.lines.fail("the file is empty");
  }
  if (format == "auto" && text.is_array) {
    format = is_adjacency_matrix(source) ? "matrix" : "edgelist";
  }
  if (format == "auto") format = detect_format(source);
  if (Lines start = source.lines; format == "edgelist" && options.format == "auto") {
    const char delimiter = choose_delimiter(start, options.delimiter);
    if (delimiter != ' ' && delimiter != '\t') format = "csv";
  }
  Listing listing = read_as(format, source);
  if (options.weight_column == "none" && format == "matrix") {
    for (Edge& edge : listing.edges) edge.weight = 1;
  }
  if (text.code_page_guessed) warn_of_guessed_names(listing.names, source);
  std::string().swap(text.contents);  // Building the graph needs the room, and only line numbers.
  Graph graph = simplify(listing, source);
  return {std::move(graph), std::move(listing.names), format, std::move(source.warnings)};
}

}  // namespace pqqa
