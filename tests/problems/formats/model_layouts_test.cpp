// One small instance of each problem that is not a graph, in every layout that it comes in.

#include <doctest/doctest.h>

#include <numbers>

#include "pqqa/problems/formats/solutions/permutation_file.hpp"
#include "reading.hpp"

namespace pqqa::testing {
namespace {

template <typename Contents>
std::string warnings_of(const Loaded<Contents>& loaded) {
  std::string all;
  for (const std::string& warning : loaded.warnings) all += warning + '\n';
  return all;
}

/// Holds a file against offset - 3 x + 2 z + 4 x y - y z at every point.
void check_qubo(const std::string& text, double offset = 0, const QuboReadOptions& options = {}) {
  INFO(text);
  const QuboTerms terms = read_qubos({text, "q"}, options).contents.at(0).terms;
  REQUIRE(terms.linear.size() == 3);
  for (int bits = 0; bits < 8; ++bits) {
    const Labels labels{bits & 1, bits >> 1 & 1, bits >> 2};
    const auto at = [&](int i) { return terms.spins ? 2 * labels[i] - 1 : labels[i]; };
    const double value = offset - 3 * at(0) + 2 * at(2) + 4 * at(0) * at(1) - at(1) * at(2);
    CHECK(Qubo(terms).score(labels).objective == value);
    CHECK(Qubo(terms, /*maximize=*/true).score(labels).objective == value);
  }
}

TEST_CASE("a QUBO as a matrix, as a table and as dimod's JSON") {
  check_qubo("-3 4 0\n0 0 -1\n0 0 2\n");
  check_qubo(",x,y,z\nx,-3,2,0\ny,2,0,-0.5\nz,0,-0.5,2\n");
  check_qubo(npy_file<double>("<f8", "(3, 3)", {-3, 1, 0, 3, 0, 0, 0, -1, 2}));
  check_qubo("i,j,value\n0,0,-3\n0,1,4\n1,2,-1\n2,2,2\n");
  check_qubo(",bias,u,v\n0,-3,a,a\n1,4,a,b\n2,-1,b,c\n3,2,c,c\n");
  check_qubo("0,1,2\n0,0,-3.0\n0,1,4.0\n1,2,-1.0\n2,2,2.0\n");
  check_qubo("c0 c0 -3\nc0 c1 4\nc1 p -1\np p 2\n");
  check_qubo(
      "# vartype=SPIN\n(0, 0) (0, 0) -3\n(0, 0) (0, 1) 4\n(0, 1) (1, 1) -1\n(1, 1) (1, 1) 2\n");
  const std::string json = R"({"variable_labels": [["a", 1], "b", 3], "variable_type": "SPIN",
      "offset": 1.5, "linear_biases": [-3, 0, 2], "quadratic_biases": [4, -1],
      "quadratic_head": [0, 2], "quadratic_tail": )";
  check_qubo(json + "[1, 1]}", 1.5);
  const QuboInstance instance = read_qubos({json + "[1, 1]}", "q"}).contents[0];
  CHECK(instance.terms.spins);
  CHECK(instance.names == std::vector<std::string>{"('a', 1)", "b", "3"});
  check_contains(refusal([&] {
                   read_qubos({json + "[1, 3]}", "q"});
                 }),
                 "interaction 2 is not between");
  check_contains(refusal([&] { read_qubos({json + "[1]}", "q"}); }), "has 1 values for 2 biases");
  check_contains(refusal([] { read_qubos({"a,b\nb,c\nc,a\n", "q"}); }), "'i j value'");
}

TEST_CASE("three rows that fit a QUBO both ways need a format") {
  const InputFile either{"1 2 -6\n0 1 -3\n0 0 2\n", "q"};
  check_contains(refusal([&] { read_qubos(either); }), "q:1: these three rows could be a matrix");
  const auto sum = [&](const std::string& format) {
    return Qubo(read_qubos(either, {format}).contents[0].terms).score({1, 1, 1}).objective;
  };
  CHECK(sum("matrix") == -3);
  CHECK(sum("coo") == -7);
}

TEST_CASE("a QUBO's offset is added, or else warned of") {
  check_qubo("# ObjectiveOffset 100\n3 4\n1 1 -3\n1 2 2\n2 3 -0.5\n3 3 2\n", 100);
  const std::string entries = "0 0 -3\n0 1 4\n1 2 -1\n2 2 2\n";
  check_qubo("c offset: -2.5\np qubo 0 3 2 2\n" + entries, -2.5);
  check_qubo(entries + "# constant term = 7\n", 7);
  check_contains(warnings_of(read_qubos({"# add 5 as an offset\n" + entries, "q"})),
                 "line 1 mentions an offset");
}

TEST_CASE("MaxSAT weights above 2^53 stay exact") {
  const MaxSat problem(read_formula({"p wcnf 2 3 1152921504606846978\n1152921504606846978 1 0\n"
                                     "1152921504606846977 -1 0\n3 2 0\n",
                                     "f"})
                           .contents);
  CHECK(!problem.score({0, 1}).feasible);
  CHECK(problem.score({1, 0}).feasible);
  CHECK(problem.exact_cost({1, 0}) == (1ULL << 60) + 4);
  check_contains(warnings_of(read_formula({"1e30 1 0\n", "f"})), "rounded");
}

TEST_CASE("each knapsack layout gives the same table") {
  const auto check = [](const std::string& text, const KnapsackTable& expected,
                        const char* format = "auto") {
    INFO(text);
    const auto loaded = read_knapsacks({text, "k"}, {}, format);
    const KnapsackTable& table = loaded.contents.back();
    CHECK(
        std::tie(table.profits, table.weights, table.capacities, table.stated_optimum) ==
        std::tie(expected.profits, expected.weights, expected.capacities, expected.stated_optimum));
    CHECK(warnings_of(loaded) == "");
  };
  const KnapsackTable two{{6, 5, 4}, {3, 2, 2, 1, 4, 2}, {4, 7}, 9};
  const std::string mknap2 = "2 3 // sizes\n6 5 4\n4 7\n3 2 2\n1 4 2\n9\n";
  check("3 2 9\n6 5 4\n3 2 2\n1 4 2\n4 7\n", two);
  check("3 2\n6 5 4\n3 2 2\n1 4 2\n4 7\n9\n", two);
  check(mknap2, two);
  check("A preface of\n48 problems\nproblem A.DAT\n+++++\n1 1\n1\n1\n1\n1\nproblem B.DAT\n+++++\n" +
            mknap2,
        two);
  // With as many constraints as items, only the values tell.
  const KnapsackTable square{{6, 5}, {3, 2, 1, 4}, {4, 7}, 6};
  check("2 2\n6 5\n4 7\n3 2\n1 4\n6\n", square);
  const std::string either = "2 2\n6 5\n4 4\n4 4\n4 4\n6\n";
  check_contains(refusal([&] {
                   read_knapsacks({either, "k"});
                 }),
                 "--format mknap2 or --format optimum-last");
  check(either, {{6, 5}, {4, 4, 4, 4}, {4, 4}, 6}, "optimum-last");

  KnapsackTable one{{6, 5, 4}, {3, 2, 2}, {4}};
  check("3 4\n6 3\n5 2\n4 2\n", one);
  check("\n3\n4\n\n6 3\n5 2\n4 2\n", one);
  check("3\n0 6 3\n1 5 2\n2 4 2\n4\n", one);
  one.stated_optimum = 9;
  check("3 4\n6 3\n5 2\n4 2\n0 1 1\n", one);
  const std::string knappi =
      "knapPI_1\nn 3\nc 4\nz 9\ntime 0.00\n1,6,3,0\n2,5,2,1\n3,4,2,1\n-----\n\n";
  check(knappi + knappi, one);
  check("n 3,,\n\"c 4\",,\nz 9,,\n1,6,3\n2,5,2\n3,4,2\n", one);
  check_contains(refusal([] {
                   read_knapsacks({"3 4\n6 3\n5 2\n", "k"});
                 }),
                 "k:3: the file is cut off");
  check_contains(warnings_of(read_knapsacks({"2 1 99\n1 2\n1 1\n2\n", "k"})), "99 cannot be right");
}

TEST_CASE("cities as TSPLIB, as coordinates and as a matrix") {
  const std::vector<double> square{0, 3, 5, 4, 3, 0, 4, 5, 5, 4, 0, 3, 4, 5, 3, 0};
  for (const char* text :
       {"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n0 0 0\n1 3 0\n3 0 4\n2 3 4\n",
        "0 0\n3 0\n3 4\n0 4\n", "4\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n",
        ",0,1\n0,0,0\n1,3,0\n2,3,4\n3,0,4\n", "0,1\n0.0,0.0\n3.0,0.0\n3.0,4.0\n0.0,4.0\n",
        "town;Y;X\nA b;0;0,5\nc;0;3,5\nd;4;3,5\ne;4;0,5\n",
        "0,3,5,4\n3,0,4,5\n5,4,0,3\n4,5,3,0\n"}) {
    INFO(text);
    CHECK(read_tsplib({text, "t"}).contents.distances == square);
  }
  CHECK(read_tsplib({"lon,lat\n10,0\n77,90\n", "t"}).contents.distances[1] ==
        doctest::Approx(6371.0088 * std::numbers::pi / 2));

  check_contains(refusal([] {
                   read_tsplib({"x,y\nn/a,0\n3,0\n3,4\n", "t"});
                 }),
                 "t:2: the weight 'n/a'");

  const InputFile tiny{
      "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 .25\n", "t"};
  check_contains(warnings_of(read_tsplib(tiny)), "--metric exact");
  CHECK(read_tsplib(tiny, {}, "exact").contents.distances[1] == 0.25);
  check_contains(warnings_of(read_tsplib({tiny.bytes + "EOF\n3 1 1\n", "t"})), "what follows EOF");

  const std::string matrix =
      "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
      "EDGE_WEIGHT_SECTION\n9999 1\n2 9999\n";
  CHECK(read_tsplib({"TYPE: ATSP\n" + matrix, "t"}).contents.distances ==
        std::vector<double>{0, 1, 2, 0});
  check_contains(refusal([&] { read_tsplib({"TYPE: TSP\n" + matrix, "t"}); }), "needs TYPE: ATSP");
}

TEST_CASE("a number beside a QAP's size is a cost only if it is one too many") {
  CHECK(read_qaplib({"2 29\n0 2\n3 0\n0 5\n7 0\n", "q"}).contents.stated_optimum == 29);
  CHECK(read_qaplib({"2 1\n2 3 0\n0 5 7 0\n", "q"}).contents.flows ==
        std::vector<double>{1, 2, 3, 0});
}

TEST_CASE("permutations from 0 and from 1, in each frame") {
  for (const char* text :
       {"2\n0\n3\n1\n", "3 1 4 2\n", "[3, 1, 4, 2, 3]", "4\n2 0\n3 1\n", "4 57\n3 1\n4 2\n",
        " 4 57\n3,1,4,2\n", "2\t1\n1\t3\n3\t4\n4\t2\n", ",0\n0,2\n1,0\n2,3\n3,1\n",
        "TYPE : TOUR\nTOUR_SECTION\n3 1\n4\n2\n-1\n-1\nEOF\n"}) {
    INFO(text);
    CHECK(read_permutation({text, "s"}, 4).labels == Labels{2, 0, 3, 1});
  }
  CHECK(read_permutation({"2 29\n2 1\n", "s"}, 2).stated_objective == 29);
  CHECK(
      read_permutation({"COMMENT : Length = 12\nTOUR_SECTION\n1\n2\n", "s"}, 2).stated_objective ==
      12);
  const auto complaint = [](const char* text) {
    return refusal([&] { read_permutation({text, "s"}, 3); });
  };
  check_contains(complaint("TOUR_SECTION\n1\n2\n-1\n"), "s:4: the tour has 2 cities");
  check_contains(complaint("TOUR_SECTION\n1\n2\n4\n"), "s:4: '4' is none of the 3 cities");
  check_contains(complaint("1\n2\n"), "the file has 2 values");
}

}  // namespace
}  // namespace pqqa::testing
