#include "pqqa/problems/formats/read_models.hpp"

#include <doctest/doctest.h>

#include <functional>

#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

/// The value of the first problem with every variable at 1, and with only the first.
std::pair<double, double> qubo_values(const std::string& text,
                                      const QuboReadOptions& options = {}) {
  const Qubo qubo(read_qubos({text, "q"}, options).contents.front().terms);
  return {qubo.score({1, 1}).objective, qubo.score({1, 0}).objective};
}

std::vector<double> tsp_distances(const std::string& type, const std::string& body) {
  return read_tsplib({"TYPE: TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE: " + type + "\n" + body, "t"})
      .contents.distances;
}

std::string complaint_of(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("each QUBO format counts an entry off the diagonal in its own way") {
  const std::pair once(3.0 + 5, 3.0);
  const std::pair twice(3.0 + 2 * 5, 3.0);
  CHECK(qubo_values("c x\np qubo 0 2 1 1\n0 0 3\nc y\n0 1 5\n") == once);
  CHECK(qubo_values("# vartype=BINARY\n4 4 3\n4 9 2\n9 4 3\n") == once);
  CHECK(qubo_values("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 3\n1 2 5\n") ==
        once);
  CHECK(qubo_values("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 5\n") ==
        twice);
  CHECK(qubo_values("2 2\n1 1 3\n1 2 5\n") == twice);
  CHECK(read_qubos({"2 2 2\n1 1 3\n1 2 5\n", "bare.mtx"}).contents[0].terms.linear ==
        std::vector<double>{3, 0});
  CHECK(qubo_values("2\n2 2\n1 1 3\n1 2 5\n3 1\n1 3 1\n") == twice);
  CHECK(qubo_values("2 2\n1 1 3\n1 2 5\n", {.pairs = "once"}) == once);
  CHECK(qubo_values("# vartype=SPIN\n0 0 3\n0 1 5\n") == std::pair(3.0 + 5, 3.0 - 5));
  CHECK(qubo_values("2 2\n2 2 3\n1 2 5\n", {.ising = true}) == std::pair(3.0 + 5, -3.0 - 5));
}

TEST_CASE("both forms of WCNF give the same formula") {
  for (const char* text :
       {"c x\np wcnf 3 3 9\n9 1 -2 0\n4 2\n 3 0\n2 -1 0\n", "c x\nh 1 -2 0\n4 2 3 0\n2 -1 0\n"}) {
    const MaxSat problem(read_formula({text, "f"}).contents);
    CHECK(problem.score({0, 0, 0}).objective == 4);
    CHECK(problem.score({1, 0, 0}).objective == 6);
    CHECK(problem.score({1, 1, 0}).feasible);
    CHECK(!problem.score({0, 1, 0}).feasible);
  }
}

TEST_CASE("TSPLIB's distances follow its definitions") {
  const std::string places = "NODE_COORD_SECTION\n1 0 0\n3 30 40\n2 1 2.4\nEOF\n";
  CHECK(tsp_distances("EUC_2D", places)[1] == 3);
  CHECK(tsp_distances("EUC_2D", places)[2] == 50);
  CHECK(tsp_distances("MAN_2D", places)[2] == 70);
  CHECK(tsp_distances("MAX_2D", places)[2] == 40);
  CHECK(tsp_distances("ATT", places)[2] == 16);
  CHECK(tsp_distances("CEIL_2D", places)[5] == 48);
  // The first cities of burma14, whose distances are published.
  const auto burma =
      tsp_distances("GEO", "NODE_COORD_SECTION\n1 16.47 96.10\n2 16.47 94.44\n3 20.09 92.54\n");
  CHECK(burma == std::vector<double>{0, 153, 510, 153, 0, 422, 510, 422, 0});
  for (const auto& [layout, numbers] :
       {std::pair<std::string, std::string>{"FULL_MATRIX", "9 1 2 1 9\n3 2 3 9"},
        {"UPPER_ROW", "1 2 3"},
        {"LOWER_DIAG_ROW", "0 1 0 2 3 0"},
        {"UPPER_DIAG_ROW", "0 1 2 0 3 0"},
        {"UPPER_DIAG_COL", "0 1 0 2 3 0"}}) {
    CHECK(tsp_distances("EXPLICIT", "EDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" +
                                        numbers) == std::vector<double>{0, 1, 2, 1, 0, 3, 2, 3, 0});
  }
}

TEST_CASE("tables of numbers may wrap anywhere") {
  const auto tables = read_knapsacks({"2\n2 1 0 5\n6.5 1 2\n3\n1 2 4 4 1 1 1 1", "k"}).contents;
  REQUIRE(tables.size() == 2);
  CHECK(tables[0].profits == std::vector<double>{5, 6.5});
  CHECK(tables[0].capacities == std::vector<double>{3});
  CHECK(tables[1].weights.size() == 2);
  const QuadraticAssignment qap(read_qaplib({"2\n\n0 2 3\n0\n0 5\n7 0\n", "q"}).contents);
  CHECK(qap.score({0, 1}).objective == 2 * 5 + 3 * 7);
  CHECK(qap.score({1, 0}).objective == 2 * 7 + 3 * 5);
}

TEST_CASE("a faulty model file is refused with its line and cause") {
  const auto check = [](const auto& reader, const std::string& text, const std::string& start) {
    CHECK(complaint_of([&] { reader(InputFile{text, "f"}); }).substr(0, start.size()) == start);
  };
  const auto qubo = [](const InputFile& file) { read_qubos(file); };
  const auto formula = [](const InputFile& file) { read_formula(file); };
  const auto knapsack = [](const InputFile& file) { read_knapsacks(file); };
  const auto tsp = [](const InputFile& file) { read_tsplib(file); };
  const auto qap = [](const InputFile& file) { read_qaplib(file); };
  check(qubo, "", "f:1: the file is empty");
  check(qubo, "p qubo 0 3 1 2\n0 0 1\n0 1 1\n", "f:3: the file is cut off");
  check(qubo, "p qubo 0 3 0 1\n0 3 1\n", "f:2: a variable must be a whole number from 0 to 2");
  check(qubo, "2 2\n1 2 1\n2 1 1\n", "f:3: a pair is listed in both orders");
  check(qubo, "3 1\n1 2\n", "f:1: if this is 'variables entries', the entry is cut off");
  check(qubo, "3 2\n1 1 1\n1 2\n", "f:3: expected 'i j value'");
  check(formula, "p wcnf 2 2 5\n1 1 0\n", "f:2: the file is cut off");
  check(formula, "h 1 2 0\n3 1\n", "f:2: without a 'p' line");
  check(formula, "p cnf 2 1\n1 3 0\n", "f:2: literal 3 is out of range");
  check(knapsack, "2 1 0\n1 2\n3 4\n", "f:3: the file is cut off");
  check(knapsack, "2 1 0\n1 2\n3 -4\n5\n", "f:3: the weights that end here must not be negative");
  check(tsp, "TYPE: CVRP\n", "f:1: the TYPE must be TSP or ATSP");
  check(tsp, "DIMENSION: 1000000000000\n", "f:1: there must be one DIMENSION");
  check(tsp, "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\nEOF\n", "f:3: the file is cut off");
  check(tsp, "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n1 1 1\n", "f:4: city 1 is listed twice");
  check(qap, "1\n2\n3\n4\n", "f:4: the file goes on");
}

}  // namespace pqqa
