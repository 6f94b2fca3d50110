#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "pqqa/problems/formats/graphs/numbered_graph.hpp"
#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/models/qubo_forms.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/tables/matrix.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"
#include "pqqa/problems/formats/text/problem_line.hpp"

namespace pqqa::formats {
namespace {

constexpr Node kHighestLabel = std::numeric_limits<Node>::max() - 2;

/// The rest of the file as "i j value" lines, between "c" comments.
std::vector<Edge> read_entries(Source& source, Node highest) {
  Lines& lines = source.lines;
  std::vector<Edge> entries;
  while (lines.next_data()) {
    Words words = lines.words();
    const std::array fields{words.next(), words.next(), words.next()};
    if (starts_comment(fields[0])) continue;
    if (entries.empty() && !looks_numeric(fields[0])) {
      source.skip_title(lines);
      continue;
    }
    if (fields[2].empty() || !words.next().empty()) {
      lines.fail("expected 'i j value' or a square matrix, but found {}", excerpt(lines.line()));
    }
    const auto index = [&](std::string_view word) {
      const auto value = to_whole_number(word).value_or(-1);
      if (value < 0 || value > highest) {
        lines.fail("a variable must be a whole number from 0 to {}, not {}", highest,
                   excerpt(word));
      }
      return static_cast<Node>(value);
    };
    entries.push_back(
        {index(fields[0]), index(fields[1]), source.edge_weights.parse(fields[2], lines)});
  }
  return entries;
}

Listing read_qbsolv(Source& source) {
  Lines& lines = source.lines;
  Words words("");
  while (lines.next_data() && !is_one_of((words = lines.words()).next(), {"p"})) {
    if (looks_numeric(lines.words().next())) break;
    if (!starts_comment(lines.words().next())) source.skip_title(lines);
  }
  const bool named = is_one_of(words.next(), {"qubo"}) && !words.next().empty();
  const std::vector<double> counts = to_counts(words);
  if (!named || counts.size() != 3)
    lines.fail("expected 'p qubo topology variables diagonals couplers'");
  source.require_room(counts[0], counts[1] + counts[2]);
  Listing listing{.nodes = static_cast<Node>(counts[0])};
  listing.edges = read_entries(source, listing.nodes - 1);
  const auto diagonals =
      std::ranges::count_if(listing.edges, [](const Edge& e) { return e.from == e.to; });
  const auto couplers = std::ssize(listing.edges) - diagonals;
  if (static_cast<double>(diagonals) != counts[1] || static_cast<double>(couplers) != counts[2]) {
    lines.fail(
        "the file is cut off or miscounted: it has {} diagonals and {} couplers, but "
        "declares {} and {}; --format coo reads the entries as they are",
        diagonals, couplers, counts[1], counts[2]);
  }
  for (Node i = 0; i < listing.nodes; ++i) listing.names.push_back(std::to_string(i));
  return listing;
}

/// The variables are the labels that occur.
Listing read_coo(Source& source) {
  if (!has_bare_entries(source)) return read_pair_table(source, /*needs_values=*/true);
  Listing listing{.edges = read_entries(source, kHighestLabel)};
  if (listing.edges.empty()) source.lines.fail("the file has no entries");
  std::vector<Node> labels;
  for (const Edge& entry : listing.edges) labels.insert(labels.end(), {entry.from, entry.to});
  std::ranges::sort(labels);
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  listing.nodes = static_cast<Node>(labels.size());
  for (Edge& entry : listing.edges) {
    for (Node* end : {&entry.from, &entry.to}) {
      *end = static_cast<Node>(std::ranges::lower_bound(labels, *end) - labels.begin());
    }
  }
  if (labels.front() == 1 && labels.back() == listing.nodes) return listing;
  for (const Node label : labels) listing.names.push_back(std::to_string(label));
  return listing;
}

/// OR-Library puts the number of problems in front.
std::vector<Listing> read_sparse(Source& source) {
  std::vector<double> counts = source.read_counts();
  const double problems = counts.size() == 1 ? counts[0] : 1;
  std::vector<Listing> listings;
  do {
    if (counts.size() == 1 || !listings.empty()) counts = source.read_counts();
    if (counts.size() != 2) source.lines.fail("expected 'variables entries' to start a problem");
    NumberedGraph graph(source, counts[0], counts[1]);
    while (graph.listed_edges() < graph.declared_edges() && source.lines.next_data()) {
      Words words = source.lines.words();
      words.next(), words.next();
      if (words.next().empty()) source.lines.fail("expected 'i j value'");
      graph.parse_edge(source.lines.words());
    }
    source.require_complete(graph.listed_edges(), graph.declared_edges(), "entries");
    listings.push_back(graph.finish());
  } while (static_cast<double>(listings.size()) < problems);
  if (source.lines.next_data()) source.lines.fail("more entries than the header declares");
  return listings;
}

void require_one_triangle(const Listing& listing, const Lines& lines) {
  std::set<std::pair<Node, Node>> below;
  for (const Edge& entry : listing.edges) {
    if (entry.from > entry.to) below.emplace(entry.to, entry.from);
  }
  for (const Edge& entry : listing.edges) {
    if (!below.contains({entry.from, entry.to})) continue;
    lines.fail(
        "a pair is listed in both orders, but this format lists one triangle and counts it "
        "twice; settle it with --pairs once or --pairs twice");
  }
}

QuboTerms to_terms(Listing& listing, bool twice, bool spins, double offset) {
  std::vector<double> linear(listing.nodes);
  for (Edge& entry : listing.edges) {
    if (entry.from == entry.to) linear[entry.from] += entry.weight;
    if (twice) entry.weight *= 2;
  }
  return {Graph(listing.nodes, listing.edges), std::move(linear), spins, offset};
}

}  // namespace
}  // namespace pqqa::formats

namespace pqqa {

void QuboReadOptions::validate() const {
  formats::require_choice("format", format, {"qbsolv", "sparse", "mtx", "coo", "matrix", "json"});
  formats::require_choice("pairs", pairs, {"once", "twice"});
}

Loaded<std::vector<QuboInstance>> read_qubos(InputFile file, const QuboReadOptions& qubo,
                                             const ReadOptions& options) {
  qubo.validate();
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::Source source(text, file.name, options);
  const std::string format =
      qubo.format == "auto" ? formats::detect_qubo_format(source) : qubo.format;
  std::vector<formats::Listing> listings;
  formats::QuboRemarks remarks = formats::read_qubo_remarks(source);
  if (format == "json") listings.push_back(formats::read_dimod_json(source, remarks));
  const bool spins = remarks.spins.value_or(qubo.ising);
  if (qubo.ising && !spins) source.lines.fail("the vartype is BINARY, so --ising does not apply");
  const bool triangle =
      format == "mtx" ? formats::lists_one_triangle(source) : format == "sparse" && !spins;
  const bool twice = qubo.pairs == "auto" ? triangle : qubo.pairs == "twice";

  if (format == "matrix") listings.push_back(formats::read_matrix(source).entries(source));
  if (format == "sparse") listings = formats::read_sparse(source);
  if (format == "mtx") listings.push_back(formats::read_matrix_market(source));
  if (format == "qbsolv") listings.push_back(formats::read_qbsolv(source));
  if (format == "coo") listings.push_back(formats::read_coo(source));
  source.edge_weights.require_unambiguous(source.lines);

  std::vector<QuboInstance> instances;
  for (formats::Listing& listing : listings) {
    if (triangle && qubo.pairs == "auto") formats::require_one_triangle(listing, source.lines);
    instances.push_back({formats::to_terms(listing, twice, spins, remarks.offset),
                         std::move(listing.names), format, twice});
  }
  return {std::move(instances), std::move(source.warnings)};
}

}  // namespace pqqa
