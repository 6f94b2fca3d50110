// Random graphs are written in each format by the simple writers here, saved in the ways that
// people's tools save them, and read back.

#include <doctest/doctest.h>

#include <algorithm>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "pqqa/optim/random.hpp"
#include "pqqa/problems/formats/graphs/write_dimacs.hpp"
#include "pqqa/problems/formats/solutions/solution_file.hpp"
#include "pqqa/problems/generators/generate.hpp"
#include "reading.hpp"

namespace pqqa::testing {
namespace {

using Pairs = std::map<std::pair<Node, Node>, double>;

struct Sample {
  /// Every node has an edge, as edge lists cannot show the others.
  explicit Sample(Random& random) : nodes(3 + random.below(30)) {
    const double density = random.uniform();
    for (Node to = 1; to < nodes; ++to) {
      const Node anchor = random.below(to);
      for (Node from = 0; from < to; ++from) {
        if (from != anchor && random.uniform() > density) continue;
        pairs[{from, to}] = random.below(2) == 0 ? random.below(9) - 4 : random.uniform() * 1e3;
        edges.push_back({from, to, pairs[{from, to}]});
        if (random.below(2) == 0) std::swap(edges.back().from, edges.back().to);
      }
    }
    random.shuffle(edges);
  }

  /// `pattern` takes the two ids from 1 and the weight.
  [[nodiscard]] std::string list(std::string_view head, std::string_view pattern) const {
    std::string text = fmt::format(fmt::runtime(head), nodes, edges.size());
    for (const auto& [from, to, weight] : edges) {
      text += fmt::format(fmt::runtime(pattern), from + 1, to + 1, weight);
    }
    return text;
  }

  [[nodiscard]] std::string metis(bool weighted) const {
    std::vector<std::string> rows(nodes);
    for (const auto& [from, to, weight] : edges) {
      const std::string suffix = weighted ? fmt::format(" {}", weight) : "";
      rows[from] += fmt::format(" {}{}", to + 1, suffix);
      rows[to] += fmt::format(" {}{}", from + 1, suffix);
    }
    std::string text = fmt::format("{} {}{}\n", nodes, edges.size(), weighted ? " 1" : "");
    for (const std::string& row : rows) text += row + '\n';
    return text;
  }

  [[nodiscard]] std::string binary_dimacs() const {
    const std::string preamble = fmt::format("c sample\np edge {} {}\n", nodes, edges.size());
    std::string text = fmt::format("{}\n{}", preamble.size(), preamble);
    for (Node to = 0; to < nodes; ++to) {
      std::vector<unsigned char> row(to / 8 + 1);
      for (Node from = 0; from < to; ++from) {
        if (pairs.contains({from, to})) row[from / 8] |= 0x80 >> from % 8;
      }
      text.append(row.begin(), row.end());
    }
    return text;
  }

  void check(const std::string& bytes, const std::string& format, bool weighted) const {
    INFO(bytes);
    const Instance instance = parse_graph(bytes, "sample");
    CHECK(instance.format == format);
    CHECK(instance.graph.nodes() == nodes);
    CHECK(instance.warnings.empty());
    const auto original = [&](Node node) {
      if (instance.names.empty()) return node;
      const std::string& name = instance.names[node];
      return std::stoi(name.substr(name.find_first_of("0123456789"))) - 1;
    };
    Pairs found;
    instance.graph.for_each_edge([&](Node from, Node to, double weight) {
      found[std::minmax({original(from), original(to)})] = weight;
    });
    Pairs expected = pairs;
    for (auto& [pair, weight] : expected) weight = weighted ? weight : 1;
    CHECK((found == expected));
  }

  Node nodes;
  Pairs pairs;
  std::vector<Edge> edges;
};

std::string replaced(const std::string& text, char byte, std::string_view replacement) {
  std::string result;
  for (const char& next : text) result += next == byte ? replacement : std::string_view(&next, 1);
  return result;
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char byte : ascii)
    wide += big_endian ? std::string{'\0', byte} : std::string{byte, '\0'};
  return wide;
}

std::string gzip(const std::string& text) {
  std::string packed;
  boost::iostreams::filtering_ostream stream;
  stream.push(boost::iostreams::gzip_compressor());
  stream.push(boost::iostreams::back_inserter(packed));
  stream << text;
  stream.reset();
  return packed;
}

std::vector<std::string> as_people_save(const std::string& text) {
  return {text,
          "\xef\xbb\xbf" + text,
          "\xff\xfe" + utf16(replaced(text, '\n', "\r\n"), false),
          utf16(text, true),
          replaced(text, '\n', "\r"),
          replaced(text, '\n', " \n\n"),
          text.substr(0, text.size() - 1),
          gzip(text.substr(0, 5)) + gzip(text.substr(5))};
}

TEST_CASE("every format gives back the graph that was written") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Sample sample(random);
    const auto check = [&](const std::string& text, const std::string& format, bool weighted) {
      for (const std::string& bytes : as_people_save(text)) sample.check(bytes, format, weighted);
    };
    check(sample.list("p edge {} {}\n", "e {} {} {}\n"), "dimacs", true);
    check(sample.list("p td {} {}\n", "{} {}\n"), "pace", false);
    check(sample.list("{} {}\n", "{}\t{}  {}\n"), "gset", true);
    check(sample.metis(true), "metis", true);
    check(sample.metis(false), "metis", false);
    check(sample.list("%%MatrixMarket matrix coordinate real general\n{0} {0} {1}\n", "{} {} {}\n"),
          "mtx", true);
    check(sample.list("% asym signed\n% {1} {0} {0}\n", "{} {} {}\n"), "konect", true);
    check(sample.list("# Nodes: {} Edges: {}\n", "{}\t{}\n"), "edgelist", false);
    check(sample.list("", "n{} n{} {}\n"), "edgelist", true);
    check(sample.list("Source,Target,Weight\n", "\"n, {}\",\"n, {}\",{}\n"), "csv", true);
    check(replaced(sample.list("", "n {};n {};{}\n"), '.', ","), "csv", true);
    sample.check(sample.binary_dimacs(), "dimacs-binary", false);
    sample.check(gzip(sample.binary_dimacs()), "dimacs-binary", false);
  }
}

TEST_CASE("a file with a declared size is refused wherever a line is cut off") {
  Random random(7);
  const Sample sample(random);
  for (const std::string& text : {sample.list("p edge {} {}\n", "e {} {}\n"),
                                  sample.list("{} {}\n", "{} {} {}\n"), sample.metis(true)}) {
    const std::size_t header_end = text.find('\n');
    for (auto end = text.find('\n', header_end + 1); end + 1 < text.size();
         end = text.find('\n', end + 1)) {
      INFO(text.substr(0, end));
      const std::string start = text.substr(0, end);
      if (text[0] == 'p' && 2 * std::ranges::count(start, '\n') == std::ssize(sample.edges)) {
        // Just half of the edges is also what a header that counts both ends stands above.
        check_contains(parse_graph(start, "sample").warnings.at(0), "unless the file is cut off");
      } else {
        CHECK_THROWS_AS(parse_graph(start, "sample"), InputError);
      }
    }
  }
}

TEST_CASE("a shuffled list of many nodes gives the graph that it came from") {
  const Graph graph = random_regular(5000, 6);
  std::vector<Edge> edges;
  graph.for_each_edge([&](Node from, Node to, double) {
    edges.insert(edges.end(), {{from, to}, {to, from}});
  });
  Random(1).shuffle(edges);
  // Ids this large take the path of names.
  std::string text;
  for (const Edge& edge : edges)
    text += fmt::format("{} {}\n", 9'000'000 + edge.from, 9'000'000 + edge.to);
  const Instance instance = parse_graph(text, "sample");
  CHECK(instance.graph.adjacency()->targets == graph.adjacency()->targets);
  CHECK(instance.graph.arc_weights().empty());
  CHECK(instance.names.back() == "9004999");
}

TEST_CASE("written DIMACS keeps every weight exactly") {
  CHECK(format_dimacs(Graph(3, {{2, 0}}), "two\nlines") == "c two lines\np edge 3 1\ne 1 3\n");
  const Graph graph(4,
                    {{0, 1, 0.1}, {1, 2, -2.2250738585072014e-308}, {0, 2, 1.0 / 3}, {0, 3, 1e22}},
                    {1, 1.234, 0, 7});
  const Graph again = parse_graph(format_dimacs(graph), "saved").graph;
  CHECK(again.adjacency()->targets == graph.adjacency()->targets);
  CHECK(again.arc_weights() == graph.arc_weights());
  CHECK(again.node_weights() == graph.node_weights());
}

TEST_CASE("solutions are written and read in both forms") {
  const Labels labels{0, 2, 1};
  CHECK(format_solution(labels) == "0\n2\n1\n");
  CHECK(format_solution(labels, {"a", "b c", "7"}) == "a\t0\nb c\t2\n7\t1\n");
  for (const std::vector<std::string>& names : {std::vector<std::string>{},
                                                {"0", "5", "9"},
                                                {"PK\x03\x04", "x", "y"},
                                                {"#a", "b\t\"c\"", "d, e"}}) {
    for (const std::string& bytes : as_people_save(format_solution(labels, names))) {
      INFO(bytes);
      CHECK(parse_solution(bytes, "s", 3, names, 3) == labels);
    }
  }
  for (const char* text : {"0 2 1", "[0, 2, 1]\n", "# by x\n0.0\n2.0\n1.0\n", "3 1\n1 0\n2 2\n",
                           "node,part\n1,0\n2,2\n3,1\n"}) {
    CHECK(parse_solution(text, "s", 3, {}, 3) == labels);
  }
  CHECK(parse_solution("1\n-1\n", "s", 2, {}, 2) == Labels{1, 0});
  CHECK(parse_solution("5\t1\n", "s", 1, {"5"}, 2) == Labels{1});
}

TEST_CASE("a solution that does not fit the graph is refused") {
  const auto refuses = [](const std::string& text, const std::string& message) {
    check_contains(refusal([&] { parse_solution(text, "s", 3, {"a", "b", "c"}, 2); }), message);
  };
  refuses("0\n1\n", "s:2: the file has 2 values, but the graph has 3 nodes");
  refuses("0\n1\n0\n1\n", "the file has 4 values");
  refuses("", "the file has 0 values");
  refuses("0\n2\n1\n", "s:2: the value 2 is out of range: values run from 0 to 1");
  refuses("0\n0.5\n1\n", "s:2: the value '0.5' is not a whole number");
  refuses("0\n-1\n1\n", "s:2: the values mix -1 with 0");
  refuses("a\t0\nz\t1\n", "s:2: 'z' is not a node");
  refuses("a\t0\na\t1\n", "s:2: node 'a' is listed twice");
  refuses("a\t0\nc\t1\n", "node 'b' has no value");
}

TEST_CASE("the public instances have their published sizes") {
  const std::filesystem::path folder = PQQA_DATA_DIR;
  std::ifstream table(folder / "best_known.csv");
  if (!table) {
    MESSAGE("skipped: there are no instances in ", folder.string());
    return;
  }
  int checked = 0;
  for (std::string line; std::getline(table, line);) {
    std::istringstream row(line);
    std::vector<std::string> cells(5);
    for (std::string& cell : cells) std::getline(row, cell, ',');
    const std::string& file = cells[0];
    if (file == "file" || file.starts_with("qubo/") || file.starts_with("other/")) continue;
    CAPTURE(file);
    const Graph graph = read_graph(folder / file).graph;
    CHECK(graph.nodes() == std::stoi(cells[3]));
    CHECK(graph.edges() == std::stoi(cells[4]));
    ++checked;
  }
  CHECK(checked > 100);
  CHECK(describe(read_graph(folder / "clique/keller4.clq.b")) ==
        describe(read_graph(folder / "clique/keller4.clq")));
}

}  // namespace
TEST_CASE("threads read a large shuffled file into the graph that was written") {
  const Graph graph = random_regular(140000, 3);
  std::vector<std::string> lines;
  graph.for_each_edge([&](Node from, Node to, double /*weight*/) {
    lines.push_back(std::to_string(to + 1) + " " + std::to_string(from + 1) + " " +
                    std::to_string(from + to) + "\n");
  });
  Random(1).shuffle(lines);
  std::string text = "140000 210000\n";
  for (const std::string& line : lines) text += line;
  const Graph read = parse_graph(text, "large", {.threads = 2}).graph;
  CHECK(read.adjacency()->targets == graph.adjacency()->targets);
  int wrong_weights = 0;
  read.for_each_edge(
      [&](Node from, Node to, double weight) { wrong_weights += weight != from + to ? 1 : 0; });
  CHECK(wrong_weights == 0);
}

}  // namespace pqqa::testing
