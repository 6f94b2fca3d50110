#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pqqa/problems/formats/read_graph.hpp"
#include "pqqa/problems/knapsack.hpp"
#include "pqqa/problems/maxsat.hpp"
#include "pqqa/problems/qap.hpp"
#include "pqqa/problems/qubo.hpp"
#include "pqqa/problems/tsp.hpp"

// Readers for the problems that are not graphs. Of ReadOptions they use `encoding` and `decimal`,
// and for a table the fields about its columns. They throw InputError reading "file:line: cause".

namespace pqqa {

/// A file's bytes, perhaps gzipped, and its name for messages.
struct InputFile {
  std::string bytes;
  std::string name;
};

/// Reads a file, or standard input for "-".
InputFile open_input(const std::string& path);

/// What a file holds, with one sentence for each kind of data that was passed over.
template <typename Contents>
struct Loaded {
  Contents contents;
  std::vector<std::string> warnings;
};

/// Settles what a QUBO file leaves open.
struct QuboReadOptions {
  std::string format = "auto";  // qbsolv, sparse (Biq Mac, OR-Library), mtx, coo, matrix or json
  std::string pairs = "auto";   // how often an entry off the diagonal counts: once or twice
  bool ising = false;

  /// Throws OptionError for a field with an unknown value.
  void validate() const;
};

struct QuboInstance {
  QuboTerms terms;
  std::vector<std::string> names;  // empty when the variables are numbered from 1
  std::string format;
  bool pairs_twice = false;
};

Loaded<std::vector<QuboInstance>> read_qubos(InputFile file, const QuboReadOptions& qubo = {},
                                             const ReadOptions& options = {});

/// DIMACS CNF, whose clauses are all soft, or WCNF with or without its "p" line.
Loaded<Formula> read_formula(InputFile file, const ReadOptions& options = {});

/// `format` is orlib, mknap2, optimum-last, pairs, numbered or knappi; see docs/formats.md.
Loaded<std::vector<KnapsackTable>> read_knapsacks(InputFile file, const ReadOptions& options = {},
                                                  const std::string& format = "auto");

/// A TSPLIB instance, a matrix of distances or a table of coordinates. `metric` names a
/// Cities::Metric in place of the file's. Above kLargestPermutation, places get no table.
Loaded<Cities> read_tsplib(InputFile file, const ReadOptions& options = {},
                           const std::string& metric = "auto");

Loaded<QapMatrices> read_qaplib(InputFile file, const ReadOptions& options = {});

}  // namespace pqqa
