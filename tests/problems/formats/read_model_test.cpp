#include "pqqa/problems/formats/read_model.hpp"

#include <fmt/format.h>

#include <map>

#include "reading.hpp"

namespace pqqa::testing {
namespace {

Loaded<MathModel> model_from(std::string text, const std::string& name = "m") {
  return read_model({std::move(text), name});
}

/// With like terms added up and in the order of their names.
std::string spelled(const MathModel& model, const MathModel::Sum& sum) {
  std::map<std::string, double> weights;
  for (const auto [variable, weight] : sum.terms) weights[model.variables[variable].name] += weight;
  for (const MathModel::Product& product : sum.products) {
    std::vector<std::string> names;
    for (const auto [variable, is_negated] : product.factors)
      names.push_back((is_negated ? "~" : "") + model.variables[variable].name);
    std::ranges::sort(names);
    weights[fmt::format("{}", fmt::join(names, "*"))] += product.weight;
  }
  std::string text;
  for (const auto& [name, weight] : weights) text += fmt::format(" {:+}{}", weight, name);
  return text;
}

std::string spelled(const MathModel& model) {
  std::string text = fmt::format("{} {}{}", model.maximize ? "max" : "min", model.constant + 0.0,
                                 spelled(model, model.objective));
  for (const MathModel::Row& row : model.rows)
    text += fmt::format("; {}:{} in {} {}", row.name, spelled(model, row.sum), row.low, row.high);
  for (const auto& [name, low, high, is_integer] : model.variables)
    text += fmt::format("; {} {} {} {}", is_integer ? "int" : "real", name, low, high);
  return text;
}

std::string model_refusal(const std::string& text, const std::string& name = "m") {
  return refusal([&] { model_from(text, name); });
}

TEST_CASE("MPS: ranges, markers, the sense and the constant") {
  const auto [model, warnings] = model_from(
      "* a remark\nNAME test\nOBJSENSE\n    MAX\nROWS\n N cost\n L below\n G above\n E up\n E "
      "down\n N spare\n"
      "COLUMNS\n m 'MARKER' 'INTORG'\n x cost 1 below 2\n x above 1.5D1\n m 'MARKER' 'INTEND'\n"
      " y cost -3 up 1\n y down 1 spare 9\nRHS\n rhs cost -7 below 10\n rhs above 1\n up 4 down "
      "4\n other below 99\n"
      "RANGES\n r below -3 above 2\n r up 2 down -2\nENDATA\n");
  CHECK(spelled(model) ==
        "max 7 +1x -3y; below: +2x in 7 10; above: +15x in 1 3; up: +1y in 4 6; down: +1y in 2 4; "
        "int x 0 1; real y 0 inf");
  REQUIRE(warnings.size() == 3);
  check_contains(warnings[0], "'spare' on line 11");
  check_contains(warnings[1], "'other' on line 23");
  check_contains(warnings[2], "binary");
}

TEST_CASE("MPS: every bound type") {
  for (const auto& [lines, expected] :
       std::map<std::string, std::string>{{" UP b x 4", "real x 0 4"},
                                          {" UP x 4", "real x 0 4"},
                                          {" UP b x -4", "real x -inf -4"},
                                          {" LO b x -9\n UP b x -4", "real x -9 -4"},
                                          {" UP b x -4\n LO b x -9", "real x -9 -4"},
                                          {" LO b x 2", "real x 2 inf"},
                                          {" FX b x 2.5", "real x 2.5 2.5"},
                                          {" FR b x", "real x -inf inf"},
                                          {" FR x", "real x -inf inf"},
                                          {" MI b x", "real x -inf inf"},
                                          {" UP b x 1\n PL b x", "real x 0 inf"},
                                          {" BV b x", "int x 0 1"},
                                          {" BV b x 1.", "int x 0 1"},
                                          {" LI b x -2", "int x -2 inf"},
                                          {" UI b x 7", "int x 0 7"},
                                          {" LO b x -1e30", "real x -inf inf"}}) {
    CHECK(spelled(
              model_from("ROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n" + lines + "\nENDATA").contents) ==
          "min 0 +1x; " + expected);
  }
}

TEST_CASE("MPS: the quadratic sections, and PuLP's sense") {
  const auto with = [](const std::string& section) {
    return spelled(model_from("*SENSE:Maximize\nNAME\nROWS\n N c\n L r\nCOLUMNS\n x c 0\n y c 0\n" +
                              section + "ENDATA\n")
                       .contents);
  };
  const std::string rest = " in -inf 0; real x 0 inf; real y 0 inf";
  CHECK(with("QUADOBJ\n x x 4\n x y 3\n") == "max 0 +2x*x +3x*y; r:" + rest);
  CHECK(with("QSECTION c\n x x 4\n x y 3\n") == "max 0 +2x*x +3x*y; r:" + rest);
  CHECK(with("QMATRIX\n x x 4\n x y 3\n y x 3\n") == "max 0 +2x*x +3x*y; r:" + rest);
  CHECK(with("QCMATRIX r\n x x 4\n x y 3\n y x 3\n") == "max 0; r: +4x*x +6x*y" + rest);
}

TEST_CASE("fixed MPS has blanks in names") {
  CHECK(spelled(model_from("NAME          A B\nROWS\n N  all cost\n G  row 1\nCOLUMNS\n"
                           "    my x      all cost           2.0   row 1              1.0\n"
                           "RHS\n              row 1              3.0\nBOUNDS\n UP set 1     my x  "
                           "             8.0\nENDATA\n")
                    .contents) == "min 0 +2my x; row 1: +1my x in 3 inf; real my x 0 8");
}

TEST_CASE("LP: sums, rows and bounds as programs write them") {
  CHECK(spelled(
            model_from(
                "\\* a remark *\\\nMAXIMIZE\n obj: 3x - y[1,2] + 2 e1\n + 1.5e+1 z#2 + 4 \\ more\n"
                "Subject To\n first: x + x - - z#2 =< 5\n -2 <= x - e1 + 1 <= 8\n"
                " bound: y[1,2]\n >= -1e30\n 3 >= x\n none: 0 x = 0\n"
                "Bounds\n -inf <= x <= 4\n y[1,2] free\n e1 = 2\n 1 <= z#2\n"
                "Generals\n x\nBinary\n z#2 b\nSemi-Continuous\nEnd\n")
                .contents) ==
        "max 4 +2e1 +3x -1y[1,2] +15z#2; first: +2x +1z#2 in -inf 5; c2: -1e1 +1x in -3 7; "
        "bound: +1y[1,2] in -inf inf; c4: +1x in -inf 3; none: +0x in 0 0; "
        "int x -inf 4; real y[1,2] -inf inf; real e1 2 2; int z#2 1 1; int b 0 1");
}

TEST_CASE("LP: products") {
  CHECK(spelled(model_from(
                    "min\nobj: a + [ 4 a^2 - 6 a * b + b ^ 2 ]/2\nst\nq: - [ 2 a*b ] + b >= 1\nend")
                    .contents) ==
        "min 0 +1a +2a*a -3a*b +0.5b*b; q: -2a*b +1b in 1 inf; real a 0 inf; real b 0 inf");
}

TEST_CASE("OPB: products, negations and large coefficients") {
  const auto [model, warnings] = model_from(
      "* #variable= 4 #constraint= 2\nmin: +2 x2 ~x1 x3 -3 ~x2;\n+1 x1 +4 ~x3\n>= +2 "
      ";\n+36893488147419103232 x1 -1*x2=0;\n");
  CHECK(spelled(model) ==
        "min -3 +3x2 +2x2*x3*~x1; c1: +1x1 -4x3 in -2 inf; c2: +3.6893488147419103e+19x1 -1x2 in 0 "
        "0; "
        "int x1 0 1; int x2 0 1; int x3 0 1; int x4 0 1");
  REQUIRE(warnings.size() == 1);
  check_contains(warnings[0], "line 5");
}

TEST_CASE("a model that cannot be read whole is refused by line and cause") {
  const std::string mps = "NAME\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n";
  const std::string lp = "Minimize\n x\nSubject To\n";
  for (const auto& [text, message] : std::map<std::string, std::string>{
           {mps, "m:6: the file is cut off"},
           {mps + "SOS\n S1 SOS s 1\nENDATA", "m:7: SOS constraints are not supported"},
           {mps + " S1 s 'MARKER' 'SOSORG'\nENDATA", "m:7: SOS constraints are not"},
           {mps + "INDICATORS\n IF r x 1\nENDATA", "m:7: indicator constraints are not"},
           {mps + "BOUNDS\n SC b x 4\nENDATA", "m:8: semi-continuous variables are not"},
           {mps + " y q 1\nENDATA", "m:7: 'q' is not a row"},
           {mps + " x r 2\nENDATA", "m:7: 'x' has two values in the row 'r'"},
           {mps + " y r 1,5\nENDATA", "m:7: expected a number, but found '1,5'; the decimal mark"},
           {mps + "BOUNDS\n LO b x 4\n UP b x 3\nENDATA", "m:9: 'x' must be from 4 to 3"},
           {mps + "BOUNDS\n UP b y 3\nENDATA", "m:8: 'y' is not a variable"},
           {lp + " x >= 1\n", "m:4: the file is cut off"},
           {lp + " c: b = 1 -> x >= 1\nEnd", "m:4: indicator constraints are not"},
           {lp + " x >= 1\nSOS\n s: S1:: x:1\nEnd", "m:6: SOS constraints are not"},
           {lp + " x >= 1\nSemi-Continuous\n x\nEnd", "m:6: semi-continuous variables are not"},
           {lp + " x >= 1\nGeneral Constraints\n g: y = MAX ( x )\nEnd",
            "m:6: general constraints are not"},
           {lp + " x >= 2 y\n x <= 3\nEnd", "m:4: expected the end of the row, but found 'y'"},
           {lp + " x * y >= 2\nEnd", "m:4: products must stand within"},
           {lp + " [ x ^ 3 ] >= 2\nEnd", "m:4: expected the power 2"},
           {lp + " x y >= 2\nEnd", "m:4: expected a sign, <=, >= or =, but found 'y'"},
           {lp + " 1,5 x >= 2\nEnd", "m:4: expected a number"},
           {lp + " x >= 1\nBounds\n x <= -1\nEnd", "m:6: 'x' must be from 0 to -1"},
           {"* #variable= 1 #constraint= 2\n+1 x1 >= 1;\n",
            "m:2: the file is cut off: it ends after 1 of the 2"},
           {"min: +1 x1;\n+1 x1 >= 1\n", "m:2: the file is cut off"},
           {"soft: 5;\n[2] +1 x1 >= 1;\n", "m:1: soft constraints (WBO) are not"},
           {"* #variable= 999999999999999 #constraint= 0\nmin: +1 x1;", "of memory"},
           {"p edge 2 1\n", "m:1: expected the start of an LP, MPS or OPB file"}}) {
    check_contains(model_refusal(text), message);
  }
  check_contains(model_refusal("max: +3 x +2 y;\n+1 x +1 y <= 4;\n", "m.lp"), "lp_solve");
}

TEST_CASE("solutions are read as other solvers write them") {
  const MathModel model = model_from("min\n obj: 2 a + b#1 + c\nst\n a + c >= 0\nend").contents;
  const std::vector<double> values{1, 0, 0.1 + 0.2};
  CHECK(read_values({format_values(model, values), "s"}, model).contents == values);
  const char* highs =
      "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2.5\nMIP_rel_gap "
      "0\n# Columns 3\na 1\nb#1 0\nc 0.5\n# Rows 1\nc1 1.5\n";
  for (const char* text :
       {"=obj= 2.5\na 1\nc 0.5\n", "# Objective value = 2.5\na 1\nb#1 0\nc 5e-1\n",
        "solution status: optimal\nobjective value: 2.5\na   1 \t(obj:2)\nc   0.5 \t(obj:1)\n",
        highs, "Optimal - objective value 2.50000000\n      0 a   1   2\n      2 c   0.5   1\n",
        "name,value\n\"a\",1\nb#1,0\nc,0.5\n"}) {
    const auto [read, warnings] = read_values({text, "s"}, model);
    CHECK(read == std::vector<double>{1, 0, 0.5});
    CHECK(warnings.empty());
  }
  check_contains(read_values({"=obj= 9\na 1\n", "s"}, model).warnings.at(0),
                 "states the objective 9, but its values give 2");
  check_contains(read_values({"a 1\n", "s"}, model).warnings.at(0), "lists 1 of the 3 variables");
  check_contains(refusal([&] {
                   read_values({"z 1\na 1\n", "s"}, model);
                 }),
                 "s:1: expected a variable of the model");
  check_contains(refusal([&] {
                   read_values({"a 1\na 0\n", "s"}, model);
                 }),
                 "s:2: 'a' is listed twice");
  check_contains(refusal([&] { read_values({"a;0,5\n", "s"}, model); }), "s:1: the value '0,5'");
}

}  // namespace
}  // namespace pqqa::testing
